/** `-z`: gives all that can be decoded of a compressed file, and then throws if anything is left. */

import { createReadStream } from "node:fs";
import type { BrotliDecompress, Gunzip } from "node:zlib";
import { statusOf } from "../../node/listing.js";
import { toOsPath } from "../../node/os-text.js";
import { codeOf } from "../blocking.js";
import { type Chunks, outputOf } from "./subprocess.js";

type BuiltIn = "createGunzip" | "createBrotliDecompress";

/** A function of `node:zlib`, or a command that reads standard input. */
const DECODERS: Partial<Record<string, BuiltIn | readonly string[]>> = {
  ".gz": "createGunzip",
  ".tgz": "createGunzip",
  ".br": "createBrotliDecompress",
  ".bz2": ["bzip2", "-dc"],
  ".tbz2": ["bzip2", "-dc"],
  ".xz": ["xz", "-dc"],
  ".txz": ["xz", "-dc"],
  ".lzma": ["xz", "-dc", "--format=lzma"],
  ".lz4": ["lz4", "-dc"],
  ".zst": ["zstd", "-dcq"],
  ".zstd": ["zstd", "-dcq"],
  ".Z": ["uncompress", "-c"],
};

const OUTPUT_BYTES = 256 << 10;
/** How much input each write has, in the first pass over a file and in those after an error. */
const WRITE_BYTES = [64 << 10, 256, 1];

/** Returns nothing unless the extension is that of a compressed file. */
export function decompress(path: string): Chunks | undefined {
  const dot = path.lastIndexOf(".");
  const decoder = dot < 0 ? undefined : DECODERS[path.slice(dot)];
  if (decoder === undefined) return undefined;
  if (typeof decoder === "string") return inflate(path, decoder);
  // bzip2 only warns of the data that it leaves out, and exits with 0.
  return outputOf(decoder, path, { name: decoder[0], failsOnWarning: true });
}

/**
 * When a write fails, `node:zlib` discards what that write had decoded. So a damaged file is decoded
 * again with smaller writes near the damage, and only the new output is given.
 */
async function* inflate(path: string, kind: BuiltIn): Chunks {
  let [given, knownGood] = [0, 0];
  for (const writeBytes of WRITE_BYTES) {
    const inflater = process.getBuiltinModule("node:zlib")[kind]({ chunkSize: OUTPUT_BYTES });
    let decoded = 0;
    try {
      for await (const chunk of decode(inflater, slicesOf(path, knownGood, writeBytes))) {
        decoded += chunk.length;
        if (decoded > given) yield chunk.subarray(-(decoded - given));
        given = Math.max(given, decoded);
      }
      return;
    } catch (error) {
      if (error !== inflater.errored) throw error;
      knownGood = inflater.bytesWritten;
      // A file that is only cut short has lost no output, and a pipe cannot be read again.
      const isCutShort = codeOf(error) === "Z_BUF_ERROR";
      if (writeBytes > 1 && !isCutShort && statusOf(path)?.isFile()) continue;
      // zlib's numbers are not the system's, and must not be taken for them.
      throw new Error(`cannot decompress: ${(error as Error).message}`, { cause: error });
    }
  }
}

/** The bytes of a file. From the offset `from` on, they come `size` at a time. */
async function* slicesOf(path: string, from: number, size: number): Chunks {
  let offset = 0;
  for await (const chunk of createReadStream(toOsPath(path)) as Chunks) {
    for (let start = 0, end; start < chunk.length; start = end) {
      end = Math.max(start + size, from - offset);
      yield chunk.subarray(start, end);
    }
    offset += chunk.length;
  }
}

async function* decode(inflater: Gunzip | BrotliDecompress, input: Chunks): Chunks {
  const failure = feed(inflater, input).then(
    () => undefined,
    (error: unknown) => error as Error,
  );
  try {
    yield* inflater.iterator({ destroyOnReturn: false }) as Chunks;
  } catch (error) {
    for (let chunk; (chunk = inflater.read() as Buffer | null) !== null;) yield chunk;
    // If reading the file failed, that is why the stream is incomplete.
    throw (await failure) ?? error;
  } finally {
    inflater.destroy();
  }
  const error = await failure;
  if (error) throw error;
}

/** Once the stream has ended, the inflater takes no more. Only zeros may follow, as on a tape. */
async function feed(inflater: Gunzip | BrotliDecompress, input: Chunks): Promise<void> {
  let onClose = (): void => undefined;
  inflater.once("close", () => onClose());
  let offset = 0;
  try {
    for await (const chunk of input) {
      if (inflater.bytesWritten === offset && !inflater.destroyed) {
        await new Promise<void>((resolve) => inflater.write(chunk, (onClose = () => resolve())));
      }
      if (inflater.destroyed && !inflater.readableEnded) return;
      const rest = chunk.subarray(Math.max(0, inflater.bytesWritten - offset));
      if (rest.some((byte) => byte !== 0)) {
        throw new Error(`cannot decompress: trailing garbage after byte ${inflater.bytesWritten}`);
      }
      offset += chunk.length;
    }
  } finally {
    if (!inflater.destroyed) inflater.end();
  }
}
