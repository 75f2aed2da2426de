/** The files to search, in order. Whatever else the walk comes across is reported on the way. */

import { FileTypes } from "../../node/file-types.js";
import { describeOsError } from "../../node/os-error.js";
import { OutputFile } from "../../node/output-file.js";
import { type FileEntry, Walker } from "../../node/walker.js";
import { STANDARD_INPUT, STDOUT } from "../blocking.js";
import type { Messages } from "./messages.js";
import type { Config } from "./config.js";
import type { Settings } from "./settings.js";

export function fileTypesOf({ typeChanges }: Pick<Settings, "typeChanges">): FileTypes {
  const types = new FileTypes();
  for (const [change, value] of typeChanges) types[change](value);
  return types;
}

export class Files {
  /** How many it has given. */
  count = 0;
  readonly #config: Config;
  readonly #messages: Messages;
  readonly #walker: Walker;
  /** The paths that the walker has yet to be given, the next one last. */
  readonly #paths: string[];

  constructor(config: Config, paths: readonly string[], messages: Messages) {
    const { globs, caseInsensitiveGlobs, globCaseInsensitive } = config;
    this.#config = config;
    this.#messages = messages;
    this.#paths = paths.toReversed();
    // It is given the paths as their turn comes, since standard input may lie among them.
    this.#walker = new Walker(paths.length === 0 ? undefined : [], {
      ...config.walk,
      globs: globCaseInsensitive ? [] : globs,
      caseInsensitiveGlobs: [...(globCaseInsensitive ? globs : []), ...caseInsensitiveGlobs],
      ignoreFiles: config.readsIgnoreFiles ? config.ignoreFiles : [],
      types: config.types,
      typeDefinitions: config.typeChanges.length > 0 ? fileTypesOf(config) : undefined,
      reportSkipped: config.debug,
      inDiskOrder: config.threads === 1,
      output: config.mode === "files" ? undefined : OutputFile.of(STDOUT),
    });
  }

  next(): FileEntry | undefined {
    const file = this.#next();
    if (file !== undefined) this.count++;
    return file;
  }

  #next(): FileEntry | undefined {
    for (;;) {
      const entry = this.#walker.next();
      if (entry === undefined) {
        if (this.#paths.length === 0) return undefined;
        if (this.#paths.at(-1) === STANDARD_INPUT) {
          return { type: "file", path: this.#paths.pop() as string, depth: 0 };
        }
        // Some orders sort all of the paths together.
        while ((this.#paths.at(-1) ?? STANDARD_INPUT) !== STANDARD_INPUT) {
          this.#walker.add(this.#paths.pop() as string);
        }
      } else if (entry.type === "file") return entry;
      else if (entry.type === "skipped") this.#messages.skipped(entry);
      else if (entry.type === "warning") this.#messages.warn(entry.message);
      else this.#messages.fail(this.#wording(entry.message, entry.error));
    }
  }

  /** With one thread, ripgrep names the path twice. */
  #wording(message: string, error: Error): string {
    const cause = `: ${describeOsError(error)}`;
    if (!this.#config.isSerial || !("errno" in error) || !message.endsWith(cause)) return message;
    const path = message.slice(0, -cause.length);
    return `${path}: IO error for operation on ${path}${cause}`;
  }
}
