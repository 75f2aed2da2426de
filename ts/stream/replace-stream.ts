/** Replaces matches in a stream of bytes of any length. */

import { Shortcut } from "../abi/index.js";
import { Program } from "../binding/program.js";
import { asBytes, concatenate, typeOf } from "../core/bytes.js";
import { checkKeys, wrongType } from "../core/check.js";
import type { CaseOptions, Options, Replacement } from "../core/types.js";
import { markOf, NO_BYTES } from "../lines/decode.js";
import { UTF8 } from "../lines/encodings.js";
import { LineScanner } from "../lines/line-scanner.js";
import { resolveQuery, type LinePatterns } from "../lines/query-definition.js";
import { DEFAULT_LINE_LIMIT, queryOf } from "../lines/query.js";
import { preservesCase } from "../regex/expand.js";
import { OPTION_KEYS, settingsOfRegex, SHORTCUTS } from "../regex/options.js";
import { resolvePatterns } from "../regex/patterns.js";
import { WholeReplacer } from "./across-lines.js";
import { LineReplacer } from "./by-lines.js";
import { Rewriter, type StreamReplacer } from "./rewriter.js";

/** The options of a pattern, and how `replaceStream` cuts its input. */
export interface ReplaceStreamOptions extends Options, CaseOptions {
  /** The most bytes in a line, or with `acrossLines` the most that may be held undecided. */
  lineLimit?: number | undefined;
  /** The whole stream is one haystack, as it would be for `replaceAll`. */
  acrossLines?: boolean | undefined;
}

const KEYS = [...OPTION_KEYS, "lineLimit", "acrossLines", "preserveCase"];
/** A large chunk is taken in steps, so that it is never copied whole. */
const STEP_BYTES = 96 << 10;
const UTF16_MARK_BYTES = 2;

/**
 * A stream that replaces every match, and passes all else through byte for byte. No byte leaves it before it
 * is known to be outside every match, so a limit that is passed is an error of the stream.
 */
export function replaceStream(
  patterns: LinePatterns,
  replacement: Replacement<Uint8Array>,
  options: ReplaceStreamOptions = {},
): TransformStream<Uint8Array, Uint8Array> {
  checkKeys(options, KEYS);
  const { rewriter, replacer, expectsText } = setUp(patterns, replacement, options);
  let head: Uint8Array = NO_BYTES;
  const enqueue = (
    controller: TransformStreamDefaultController<Uint8Array>,
    pieces: Iterable<Uint8Array>,
  ) => {
    for (const piece of pieces) if (piece.length > 0) controller.enqueue(piece);
  };
  const Stream = streamClass();
  return new Stream({
    transform(chunk, controller) {
      const bytes = asBytes(chunk);
      if (bytes === undefined) throw wrongType("each chunk of a stream", "a Uint8Array", chunk);
      if (expectsText && head.length < UTF16_MARK_BYTES)
        refuseUtf16((head = concatenate([head, bytes.subarray(0, UTF16_MARK_BYTES)], Uint8Array)));
      rewriter.type = typeOf(bytes);
      for (let from = 0; from < bytes.length; from += STEP_BYTES)
        enqueue(controller, replacer.write(bytes.subarray(from, from + STEP_BYTES)));
    },
    flush: (controller) => enqueue(controller, replacer.end()),
  });
}

/** No pattern would match, so whatever was to be redacted would pass unnoticed. */
function refuseUtf16(head: Uint8Array): void {
  if ((markOf(head)?.encoding ?? UTF8) !== UTF8)
    throw new TypeError("replaceStream reads UTF-8, and this stream is UTF-16: decode it first");
}

/** Jest with jsdom hides the global. Node takes milliseconds to load it, so it is not asked for sooner. */
function streamClass(): typeof TransformStream {
  if (typeof TransformStream === "function") return TransformStream;
  return globalThis.process.getBuiltinModule("node:stream/web")
    .TransformStream as typeof TransformStream;
}

function setUp(
  patterns: LinePatterns,
  replacement: unknown,
  options: ReplaceStreamOptions,
): { rewriter: Rewriter; replacer: StreamReplacer; expectsText: boolean } {
  const { lineLimit = DEFAULT_LINE_LIMIT } = options;
  const query = queryOf(patterns, { ...options, lineLimit });
  const ofPattern = (resolveQuery(patterns, options) ?? resolvePatterns(patterns, options)).options;
  // Replacing makes no list of results, so only a limit that is asked for applies.
  const rules = { ...query.rules, resultLimit: ofPattern.resultLimit ?? Infinity };
  // A search back from the end of the input could decide nothing before that had come.
  const settings = rules.acrossLines
    ? settingsOfRegex({ ...ofPattern, [SHORTCUTS]: ~Shortcut.ReverseAnchored })
    : query.settings;
  const program = Program.of(query.patterns, settings);
  const { tables = program.groups } = new LineScanner(program, rules);
  const rewriter = new Rewriter(replacement, tables, preservesCase(options));
  const replacer = new (rules.acrossLines ? WholeReplacer : LineReplacer)(program, rules, rewriter);
  return { rewriter, replacer, expectsText: ofPattern.bytes !== true };
}
