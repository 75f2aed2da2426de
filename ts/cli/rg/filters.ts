/** `-z` and `--pre`: searches what a decompressor or the user's program makes of a file. */

import type { ChildProcess } from "node:child_process";
import { closeSync, createReadStream, openSync } from "node:fs";
import { describeOsError } from "../../node/os-error.js";
import { toOsBytes, toOsPath } from "../../node/os-text.js";
import { GlobFilter } from "../../node/rules.js";
import { codeOf } from "../blocking.js";
import type { Config } from "./config.js";

export type Pieces = AsyncIterable<Uint8Array>;

const PIECE_BYTES = 256 << 10;
const MAX_COMPLAINT_LENGTH = 64 << 10;

/** Each reads standard input and writes standard output. */
const PROGRAMS: readonly (readonly [extensions: string[], command: string[]])[] = [
  [
    [".bz2", ".tbz2"],
    ["bzip2", "-dc"],
  ],
  [
    [".xz", ".txz"],
    ["xz", "-dc"],
  ],
  [[".lzma"], ["xz", "-dc", "--format=lzma"]],
  [[".lz4"], ["lz4", "-dc"]],
  [
    [".zst", ".zstd"],
    ["zstd", "-dcq"],
  ],
  [[".Z"], ["uncompress", "-c"]],
];

/** Gives the text of a file that needs a filter, and `undefined` for any other. */
export function filterOf({
  pre,
  preGlobs,
  searchZip,
}: Config): (path: string) => Pieces | undefined {
  if (pre === "") return searchZip ? decompress : () => undefined;
  const globs = new GlobFilter(preGlobs);
  return (path) =>
    globs.excludes(path) ? undefined : outputOf(withArgument(pre, path), path, pre);
}

function decompress(path: string): Pieces | undefined {
  const extension = path.slice(path.lastIndexOf("."));
  if (extension === ".gz" || extension === ".tgz") return inflate(path, "createGunzip");
  if (extension === ".br") return inflate(path, "createBrotliDecompress");
  const command = PROGRAMS.find(([extensions]) => extensions.includes(extension))?.[1];
  return command && outputOrFile(command, path);
}

async function* inflate(path: string, kind: "createGunzip" | "createBrotliDecompress"): Pieces {
  const file = createReadStream(toOsPath(path));
  const inflater = process.getBuiltinModule("node:zlib")[kind]({ chunkSize: PIECE_BYTES });
  // Not `pipe`: if the end came with the last bytes, a file that is cut short would lose their text.
  const feed = async (): Promise<void> => {
    for await (const piece of file) await new Promise((resolve) => inflater.write(piece, resolve));
    inflater.end();
  };
  feed().catch((error: unknown) => inflater.destroy(error as Error));
  try {
    yield* inflater as Pieces;
  } catch (error) {
    for (let piece; (piece = inflater.read() as Buffer | null) !== null;) yield piece;
    if (error === file.errored) throw error;
    // zlib's numbers are not the system's, and must not be taken for them.
    throw new Error(`cannot decompress: ${(error as Error).message}`, { cause: error });
  } finally {
    file.destroy();
  }
}

/** As in ripgrep, a file whose decompressor is not installed is searched as it is. */
async function* outputOrFile(command: string[], path: string): Pieces {
  try {
    yield* outputOf(command, path, command[0]);
  } catch (error) {
    if (codeOf((error as Error).cause) !== "ENOENT") throw error;
    yield* createReadStream(toOsPath(path)) as Pieces;
  }
}

async function* outputOf([program, ...args]: string[], path: string, name: string): Pieces {
  const input = openSync(toOsPath(path), "r");
  let child: ChildProcess;
  try {
    const { spawn } = process.getBuiltinModule("node:child_process");
    child = spawn(program, args, { stdio: [input, "pipe", "pipe"] });
  } finally {
    closeSync(input);
  }
  let complaint = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    if (complaint.length < MAX_COMPLAINT_LENGTH) complaint += text;
  });
  const failure = new Promise<Error | undefined>((resolve) => {
    child.on("error", (cause) => {
      resolve(new Error(`cannot start ${name}: ${describeOsError(cause)}`, { cause }));
    });
    child.on("close", (status, signal) => {
      const ending = `${name} failed with ${signal ?? `status ${String(status)}`}`;
      resolve(status === 0 ? undefined : new Error(`${ending}\n${complaint}`.trimEnd()));
    });
  });
  try {
    if (child.stdout) yield* child.stdout as Pieces;
    const error = await failure;
    if (error) throw error;
  } finally {
    // The search may be over before the program is.
    child.kill();
    child.stderr?.destroy();
  }
}

/** Node passes only UTF-8 to a program, so a shell has to spell out any other path. */
function withArgument(program: string, path: string): string[] {
  if (path.isWellFormed()) return [program, path];
  const octal = Array.from(toOsBytes(path), (byte) => `\\${byte.toString(8)}`).join("");
  // The dot keeps the shell from dropping line feeds at the end.
  return ["sh", "-c", 'path=$(printf "$1."); exec "$0" "${path%.}"', program, octal];
}
