/**
 * Writes three files for a program. NAME.original.js and NAME.swapped.js each export a function
 * that starts the library and returns its workload; NAME.json is the workload's input.
 *
 * In the swapped bundle every regex, literals too, comes from the constructor that the function is
 * given. The original ignores its argument.
 */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import MagicString from "magic-string";
import { parseSync, Visitor } from "rolldown/utils";
import { inRoot } from "../../support/paths.js";
import type { Program } from "./programs.js";

export const FOLDER = inRoot("build/bench/programs");

export async function bundleProgram(program: Program, packages: string): Promise<void> {
  const workload = inRoot("scripts/bench/programs/workloads", `${program.name}.js`);
  const { outputFiles } = await build({
    // From its own folder, a package of the project's would hide the pinned one.
    stdin: { contents: readFileSync(workload, "utf8"), resolveDir: dirname(packages) },
    bundle: true,
    globalName: "workload",
    write: false,
  });
  const code = outputFiles[0].text;
  const write = (ending: string, text: string) =>
    writeFileSync(join(FOLDER, `${program.name}.${ending}`), text);
  mkdirSync(FOLDER, { recursive: true });
  write("original.js", asModule("", code));
  write("swapped.js", asModule("RegExp", replaceLiterals(code)));
  write("json", JSON.stringify(program.input(packages)));
}

function asModule(parameter: string, code: string): string {
  return `export default function start(${parameter}) {\n${code}\nreturn workload.run;\n}\n`;
}

/** A literal is constructed when it is first reached, and is rewound each time, as a new one is. It may have been frozen. */
export function replaceLiterals(code: string): string {
  const edited = new MagicString(code);
  let count = 0;
  new Visitor({
    Literal(node) {
      if (!("regex" in node)) return;
      const name = `$literal${count++}`;
      const args = [node.regex.pattern, node.regex.flags].map((text) => JSON.stringify(text));
      const regex = `(${name} ??= new RegExp(${args.join(", ")}))`;
      edited.update(node.start, node.end, `(${regex}.lastIndex &&= 0, ${name})`);
      edited.prepend(`var ${name};\n`);
    },
  }).visit(parseSync("bundle.js", code).program);
  return edited.toString();
}
