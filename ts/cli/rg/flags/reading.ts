/** The flags that say how a file is read. */

import { canonicalEncoding } from "../../../lines/encodings.js";
import { readCount } from "../values.js";
import { type RgFlag, sets } from "./flag.js";

function readEncoding(label: string): string {
  try {
    return label === "auto" || label === "none" ? label : canonicalEncoding(label);
  } catch (error) {
    throw error instanceof RangeError ? new Error(`unknown encoding: ${label}`) : error;
  }
}

export const readingFlags: RgFlag[] = [
  {
    short: "a",
    long: "text",
    negation: "no-text",
    summary: "Search and print binary files as if they were text.",
    apply: (s) => (s.binary = "text"),
    undo: (s) => (s.binary = "skip"),
  },
  {
    long: "binary",
    negation: "no-binary",
    summary: "Say which binary files match, and skip none.",
    details: "Files that are named on the command line are always treated so.",
    apply: (s) => (s.binary = "search"),
    undo: (s) => (s.binary = "skip"),
  },
  {
    short: "E",
    long: "encoding",
    negation: "no-encoding",
    value: "ENCODING",
    choices: ["auto", "none", "utf-8", "utf-16le", "utf-16be", "latin1", "shift_jis", "gbk"],
    summary: "Decode files from this encoding.",
    details: `Any label of the WHATWG Encoding Standard will do. The default, auto, decodes only
      files that begin with a byte order mark, and none leaves even those as they are.`,
    apply: (s, label) => (s.encoding = readEncoding(label)),
    undo: (s) => (s.encoding = "auto"),
  },
  {
    short: "z",
    long: "search-zip",
    negation: "no-search-zip",
    summary: "Decompress files, going by their extensions.",
    details: `gzip and Brotli are built in. bzip2, xz, LZMA, LZ4, Zstandard and compress need their
      programs on the PATH; what cannot be decoded is an error. It turns --pre off.`,
    apply: (s) => Object.assign(s, { searchZip: true, pre: "" }),
    undo: (s) => (s.searchZip = false),
  },
  {
    long: "pre",
    negation: "no-pre",
    value: "COMMAND",
    summary: "Search what this program prints for each file.",
    details: `It gets the path as its argument, and the file as its standard input. It turns -z
      off.`,
    apply: (s, pre) => Object.assign(s, { pre, searchZip: s.searchZip && pre === "" }),
    undo: (s) => (s.pre = ""),
  },
  {
    long: "pre-glob",
    value: "GLOB",
    summary: "Give --pre only the files that match this glob.",
    details: "It may be repeated, and a leading ! excludes.",
    apply: (s, glob) => s.preGlobs.push(glob),
  },
  {
    short: "j",
    long: "threads",
    value: "NUM",
    summary: "Use at most this many threads.",
    details: `With 0, the default, the number follows the processor's cores. A small search uses
      one in any case.`,
    apply: (s, value) => (s.threads = readCount(value)),
  },
  {
    long: "mmap",
    negation: "no-mmap",
    summary: "Detect binary data as ripgrep does in a mapped file.",
    details: `No file is ever mapped. With it, a NUL past the first 64 KiB counts only in a line that
      is printed; see "Binary files".`,
    ...sets("mmap"),
  },
];
