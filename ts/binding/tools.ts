/**
 * Calls the tools module, which `linrex/inspect` and `linrex/precompile` share. It is apart from
 * the engine, so that those who only search never download it.
 */

import type { InitOutput } from "../../build/wasm-tools/linrex.js";
import { refused, RegexError } from "../errors.js";
import { instantiate, outOfMemory } from "./memory.js";
import type { Settings } from "./program.js";

/** An instance whose memory has grown past this is not kept for the next call. */
const MAX_KEPT_BYTES = 32 << 20;
/** Four times as much would not fit in Wasm at all. */
const MAX_REQUEST_WORDS = 128 << 20;

let load: (() => WebAssembly.Module) | undefined;
let compiled: WebAssembly.Module | undefined;
let idle: InitOutput | undefined;

/** An entry that carries the tools says how to compile them. That happens on first use. */
export function provideTools(compile: () => WebAssembly.Module): void {
  load = compile;
}

/**
 * The bytes that a tool makes of the patterns, or its `RegexError`. `call` returns what an export
 * of crate/wasm/tools does.
 */
export function runTool(
  patterns: readonly string[],
  settings: Settings,
  call: (tools: InitOutput) => number,
): Uint8Array<ArrayBuffer> {
  const tools = idle ?? newTools();
  // It is given back only if it does not trap.
  idle = undefined;
  let address;
  try {
    send(tools, patterns, settings);
    address = call(tools) >>> 0;
  } catch (error) {
    throw tools.isOutOfMemory() ? outOfMemory() : error;
  }
  const { buffer } = tools.memory;
  const head = new DataView(buffer, address);
  const body = new Uint8Array(buffer, address + 8, head.getUint32(4, true)).slice();
  if (buffer.byteLength <= MAX_KEPT_BYTES) idle = tools;
  if (head.getUint32(0, true) !== 0) throw readError(body, patterns);
  return body;
}

/** Hands over the text for the next `trace`: bytes as they are, or a string as UTF-16. */
export function traceText(tools: InitOutput, text: string | Uint8Array): void {
  const isString = typeof text === "string";
  const address = tools.traced_text(text.length * (isString ? 2 : 1)) >>> 0;
  if (isString) {
    const view = new DataView(tools.memory.buffer, address);
    for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), true);
  } else {
    new Uint8Array(tools.memory.buffer).set(text, address);
  }
}

function newTools(): InitOutput {
  compiled ??= load?.();
  if (compiled === undefined) throw new Error("the entry has not provided linrex's tools");
  return instantiate(compiled) as unknown as InitOutput;
}

/** It writes in place: an array of a huge pattern's code points would exhaust JavaScript's heap. */
function send(tools: InitOutput, patterns: readonly string[], settings: Settings): void {
  const most = patterns.reduce<number>((words, { length }) => words + 1 + length, settings.length);
  if (most > MAX_REQUEST_WORDS) {
    const reason = `the patterns are too big: they have more than ${MAX_REQUEST_WORDS} characters`;
    throw new RegexError(reason, {
      kind: "too-big",
      code: "too-big",
      reason,
      span: [0, patterns[0].length],
    });
  }
  const inbox = tools.inbox(most) >>> 0;
  const words = new Int32Array(tools.memory.buffer, inbox, most);
  words.set(settings);
  let end = settings.length;
  for (const pattern of patterns) {
    const count = end++;
    for (const char of pattern) words[end++] = char.codePointAt(0) ?? 0;
    words[count] = end - count - 1;
  }
  tools.inbox(end);
}

function readError(body: Uint8Array, patterns: readonly string[]): RegexError {
  const [index, start, end, ...diagnosis] = new TextDecoder().decode(body).split("\0");
  return refused(patterns, {
    patternIndex: Number(index),
    span: [Number(start), Number(end)],
    diagnosis: diagnosis.join("\0"),
  });
}
