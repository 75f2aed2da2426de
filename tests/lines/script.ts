import { execFileSync } from "node:child_process";
import { root } from "../../scripts/support/paths.js";

/** Runs a module in a process of its own, which has `gc`. */
export function outputOf(script: string, ...flags: string[]): string {
  const args = [...flags, "--expose-gc", "--input-type=module", "--eval", script];
  return execFileSync(process.execPath, args, { cwd: root, encoding: "utf8", timeout: 60_000 });
}
