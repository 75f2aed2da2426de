/** `-z` and `--pre`: chooses what converts a file into the text that is searched. */

import { toOsBytes } from "../../node/os-text.js";
import { GlobFilter } from "../../node/rules.js";
import type { Config } from "./config.js";
import { decompress } from "./decompress.js";
import { type Chunks, outputOf } from "./subprocess.js";

export class Preprocessor {
  readonly #config: Config;
  readonly #globs: GlobFilter | undefined;

  constructor(config: Config) {
    this.#config = config;
    this.#globs = config.pre === "" ? undefined : new GlobFilter(config.preGlobs);
  }

  /** Whether the program of `--pre` is run for this file. */
  runsProgramFor(path: string): boolean {
    return this.#globs?.excludes(path) === false;
  }

  /** Returns nothing for a file that is searched as it is. */
  textOf(path: string): Chunks | undefined {
    const { pre, searchZip } = this.#config;
    if (this.runsProgramFor(path)) return outputOf(withArgument(pre, path), path, { name: pre });
    return searchZip ? decompress(path) : undefined;
  }
}

/** Node passes only UTF-8 to a program, so a shell has to spell out any other path. */
function withArgument(program: string, path: string): string[] {
  if (path.isWellFormed()) return [program, path];
  const octal = Array.from(toOsBytes(path), (byte) => `\\${byte.toString(8)}`).join("");
  // The dot keeps the shell from dropping line feeds at the end.
  return ["sh", "-c", 'path=$(printf "$1."); exec "$0" "${path%.}"', program, octal];
}
