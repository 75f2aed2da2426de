/** Says what the figures were measured on. */

import { readFileSync } from "node:fs";
import { availableParallelism, cpus, type } from "node:os";
import { lockedVersion } from "../../setup/rust.js";
import { inRoot } from "../../support/paths.js";
import { outputOf } from "../../support/programs.js";
import type { EngineName } from "../engines.js";
import type { Options } from "../options.js";
import { chromiumVersion } from "../runners/chromium.js";
import { NATIVE_CRATE, RE2_VERSION } from "../runners/install.js";

export async function describeSetting(options: Options, engines: EngineName[]): Promise<string> {
  const runtime = options.chromium
    ? `Chromium ${await chromiumVersion()}`
    : `Node ${outputOf(options.node ?? process.execPath, ["-p", "process.versions.node"]) ?? ""}`;
  const versions: Partial<Record<EngineName, string>> = {
    linrex: `linrex ${packageVersion(".")}`,
    rregex: `rregex ${packageVersion("node_modules/rregex")}`,
    re2js: `re2js ${packageVersion("node_modules/re2js")}`,
    re2: `re2 ${RE2_VERSION}`,
    native: `the \`regex\` crate ${lockedVersion(NATIVE_CRATE, "regex")}`,
  };
  const software = [runtime, ...engines.flatMap((engine) => versions[engine] ?? [])];
  return `${describeMachine()}; ${software.join(", ")}`;
}

export function describeMachine(): string {
  return `${availableParallelism()} cores of ${cpus()[0].model.trim()}, ${type()} ${process.arch}`;
}

function packageVersion(folder: string): string {
  const manifest = readFileSync(inRoot(folder, "package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}
