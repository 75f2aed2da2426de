/** `--json`: a message on each line, with ripgrep's keys in ripgrep's order. */

import { isUtf8 } from "node:buffer";
import { toOsBytes } from "../../../node/os-text.js";
import type { Output } from "../../output.js";
import type { Line } from "../line.js";
import type { Config } from "../config.js";
import type { Replacer } from "../replace.js";
import type { Outcome, Printer } from "./printer.js";
import { asSeconds, type Stats } from "./stats.js";

const [QUOTE, BACKSLASH, SPACE] = [0x22, 0x5c, 0x20];
/** A whole line might not fit a string. A multiple of three needs no padding. */
const BASE64_PIECE_BYTES = 3 << 12;

export class JsonPrinter implements Printer {
  readonly needs = "spans";
  readonly printsRawLines = false;
  readonly leastMatches = 0;
  readonly #config: Config;
  readonly #output: Output;
  readonly #replacer: Replacer | undefined;
  /** The fixed parts of a line's message, encoded once. */
  readonly #parts = {
    lineNumber: Buffer.from(',"line_number":'),
    offset: Buffer.from(',"absolute_offset":'),
    submatches: Buffer.from(',"submatches":['),
    match: Buffer.from('{"match":'),
    replacement: Buffer.from(',"replacement":'),
    start: Buffer.from(',"start":'),
    end: Buffer.from(',"end":'),
    text: Buffer.from('{"text":"'),
    textEnd: Buffer.from('"}'),
    messageEnd: Buffer.from("]}}\n"),
    escapes: Array.from({ length: BACKSLASH + 1 }, (_, code) =>
      Buffer.from(JSON.stringify(String.fromCharCode(code)).slice(1, -1)),
    ),
  };
  #path = "";
  /** How this file's messages begin, once it has any. */
  #heads: { match: Uint8Array; context: Uint8Array } | undefined;

  constructor(config: Config, output: Output, replacer: Replacer | undefined) {
    this.#config = config;
    this.#output = output;
    this.#replacer = replacer;
  }

  begin(path: string): void {
    this.#path = path;
    this.#heads = undefined;
    this.#replacer?.reset();
  }

  line(line: Line): void {
    const { bytes, start, spans } = line;
    const [output, parts] = [this.#output, this.#parts];
    const heads = (this.#heads ??= this.#open());
    const replaced = this.#replacer?.replace(line);
    output.bytes(line.isMatch ? heads.match : heads.context);
    this.#data(bytes, start, line.end);
    output.bytes(parts.lineNumber);
    if (this.#config.lineNumber) output.number(line.number);
    else output.text("null");
    output.bytes(parts.offset);
    output.number(line.offset);
    output.bytes(parts.submatches);
    for (let at = 0; at < 2 * line.spanCount; at += 2) {
      if (at > 0) output.byte(0x2c);
      output.bytes(parts.match);
      this.#data(bytes, spans[at], spans[at + 1]);
      if (replaced) {
        output.bytes(parts.replacement);
        this.#data(replaced.bytes, replaced.spans[at], replaced.spans[at + 1]);
      }
      output.bytes(parts.start);
      output.number(spans[at] - start);
      output.bytes(parts.end);
      output.number(spans[at + 1] - start);
      output.byte(0x7d);
    }
    output.bytes(parts.messageEnd);
  }

  gap(): void {
    // Line numbers and offsets show the gaps.
  }

  end({ stats, binaryOffset }: Outcome): boolean {
    if (this.#heads !== undefined) {
      const { secs, nanos, human } = durationOf(stats.milliseconds);
      const figures = { elapsed: { secs, nanos, human }, ...countsOf(stats) };
      const data = { path: this.#pathData(), binary_offset: binaryOffset ?? null, stats: figures };
      this.#output.text(`${JSON.stringify({ type: "end", data })}\n`);
    }
    return stats.matchedLines > 0;
  }

  #open(): { match: Uint8Array; context: Uint8Array } {
    const path = JSON.stringify(this.#pathData());
    const head = (type: string): string => `{"type":"${type}","data":{"path":${path}`;
    this.#output.text(`${head("begin")}}}\n`);
    return {
      match: Buffer.from(`${head("match")},"lines":`),
      context: Buffer.from(`${head("context")},"lines":`),
    };
  }

  #pathData(): object {
    const path = this.#path;
    return path.isWellFormed() ? { text: path } : { bytes: toOsBytes(path).toString("base64") };
  }

  /** Prints `{"text":…}`, or `{"bytes":…}` for what is not UTF-8. */
  #data(bytes: Uint8Array, start: number, end: number): void {
    const output = this.#output;
    let bits = 0;
    for (let at = start; at < end; at++) bits |= bytes[at];
    if (bits >= 0x80 && !isUtf8(bytes.subarray(start, end))) {
      const view = Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start);
      output.text('{"bytes":"');
      for (let at = 0; at < view.length; at += BASE64_PIECE_BYTES) {
        output.text(view.toString("base64", at, at + BASE64_PIECE_BYTES));
      }
      output.bytes(this.#parts.textEnd);
      return;
    }
    output.bytes(this.#parts.text);
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte >= SPACE && byte !== QUOTE && byte !== BACKSLASH) continue;
      output.bytes(bytes, start, at);
      output.bytes(this.#parts.escapes[byte]);
      start = at + 1;
    }
    output.bytes(bytes, start, end);
    output.bytes(this.#parts.textEnd);
  }
}

/** The last message. Here ripgrep sorts the keys. */
export function summaryMessage(stats: Stats, wholeRunMs: number): string {
  const figures = Object.entries({ elapsed: durationOf(stats.milliseconds), ...countsOf(stats) });
  const data = {
    elapsed_total: durationOf(wholeRunMs),
    stats: Object.fromEntries(figures.sort(([a], [b]) => (a < b ? -1 : 1))),
  };
  return `${JSON.stringify({ data, type: "summary" })}\n`;
}

function countsOf(stats: Stats): Record<string, number> {
  return {
    searches: stats.searches,
    searches_with_match: stats.searchesWithMatch,
    bytes_searched: stats.bytesSearched,
    bytes_printed: stats.bytesPrinted,
    matched_lines: stats.matchedLines,
    matches: stats.matches,
  };
}

function durationOf(milliseconds: number): { human: string; nanos: number; secs: number } {
  const nanos = Math.round(milliseconds * 1e6);
  return {
    human: `${asSeconds(milliseconds)}s`,
    nanos: nanos % 1e9,
    secs: Math.floor(nanos / 1e9),
  };
}
