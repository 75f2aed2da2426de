/** The replacements of `RE2`, where the input, the template and a function's values may each be bytes. */

import { Goal, NONE } from "../abi/index.js";
import type { Source } from "../binding/encode.js";
import { findGroup } from "../core/records.js";
import type { ByteBuilder } from "../regex/byte-builder.js";
import type { Pattern } from "../regexp/pattern.js";
import { byName } from "../regexp/result.js";
import { AFTER, BEFORE, templateFor, type Template } from "../regexp/template.js";
import * as buffers from "./buffers.js";
import { readGroups } from "./byte-search.js";

const DOLLAR = 0x24;

type Callback = ((...values: unknown[]) => unknown) & { useBuffers?: unknown };

/** The same replacement, as `String.prototype.replace` would take it. */
export function forString(pattern: Pattern, text: string, replacement: unknown): string | Callback {
  if (typeof replacement !== "function") return buffers.textOf(replacement);
  const callback = replacement as Callback;
  if (!callback.useBuffers) return (...values) => buffers.textOf(callback(...values));
  const offsetOf = offsetConverter((start, end) => buffers.utf8Length(text.slice(start, end)));
  return (...values) => {
    const groups = (values.slice(0, pattern.groupCount) as (string | undefined)[]).map((value) =>
      value === undefined ? undefined : buffers.encode(value),
    );
    const offset = offsetOf(values[pattern.groupCount] as number);
    return buffers.textOf(call(callback, pattern, groups, offset, text));
  };
}

/** Makes a new buffer from `bytes` and their matches, which it is given in order. */
export class ByteReplacer {
  /** What it needs to know of each match. */
  readonly goal: Goal;
  readonly #bytes: Uint8Array;
  readonly #output: ByteBuilder;
  readonly #write: Writer;
  #copied = 0;

  /** `input` is the caller's own object, which has these `bytes`. */
  constructor(pattern: Pattern, input: unknown, bytes: Uint8Array, replacement: unknown) {
    this.#bytes = bytes;
    this.#output = buffers.builderFor(bytes.length);
    if (typeof replacement === "function") {
      this.goal = pattern.goal;
      this.#write = calling(replacement as Callback, pattern, input, bytes);
    } else {
      const template = byteTemplate(buffers.sourceOf(replacement), pattern);
      this.goal = template.needsGroups ? Goal.Captures : Goal.Spans;
      this.#write = expanding(template, bytes);
    }
  }

  replace(words: Int32Array, at: number): void {
    this.#output.append(this.#bytes, this.#copied, words[at]);
    this.#copied = words[at + 1];
    this.#write(this.#output, words, at);
  }

  finish(): Uint8Array {
    this.#output.append(this.#bytes, this.#copied);
    return buffers.copyOf(this.#output.bytes, 0, this.#output.length);
  }
}

/** Adds the replacement of the match whose record is at `at`. */
type Writer = (output: ByteBuilder, words: Int32Array, at: number) => void;

function calling(callback: Callback, pattern: Pattern, input: unknown, bytes: Uint8Array): Writer {
  const { useBuffers } = callback;
  const read = useBuffers ? buffers.copyOf : buffers.decode;
  const offsetOf = offsetConverter((start, end) => buffers.utf16Length(bytes, start, end));
  return (output, words, at) => {
    const groups = readGroups<Source>(pattern, bytes, words, at, read);
    const offset = useBuffers ? words[at] : offsetOf(words[at]);
    output.append(buffers.encode(buffers.sourceOf(call(callback, pattern, groups, offset, input))));
  };
}

function call(
  callback: Callback,
  pattern: Pattern,
  groups: unknown[],
  offset: number,
  input: unknown,
): unknown {
  return pattern.named.length > 0
    ? callback(...groups, offset, input, byName(pattern, groups))
    : callback(...groups, offset, input);
}

/** Turns rising offsets into other units, and measures no part of the input twice. */
function offsetConverter(measure: (start: number, end: number) => number): (at: number) => number {
  let [last, converted] = [0, 0];
  return (offset) => {
    converted += measure(last, offset);
    last = offset;
    return converted;
  };
}

function expanding({ parts }: Template<Uint8Array>, bytes: Uint8Array): Writer {
  return (output, words, at) => {
    for (const part of parts) {
      if (typeof part !== "number") output.append(part);
      else if (part === BEFORE) output.append(bytes, 0, words[at]);
      else if (part === AFTER) output.append(bytes, words[at + 1]);
      else {
        const slot = findGroup(words, at, part);
        if (slot !== NONE) output.append(bytes, words[slot], words[slot + 1]);
      }
    }
  };
}

/** A pattern keeps its last template, and this keeps that in bytes. */
const encoded = new WeakMap<Template, Template<Uint8Array>>();

function byteTemplate(source: Source, pattern: Pattern): Template<Uint8Array> {
  if (typeof source !== "string") {
    if (!source.includes(DOLLAR)) return { parts: [source], needsGroups: false };
    // With a character for each byte, bytes that are not UTF-8 stay as they are.
    const named = pattern.named.map(({ name, group }) => ({
      name: toLatin1(buffers.encode(name)),
      group,
    }));
    return withBytes(templateFor(toLatin1(source), pattern.groupCount, named), fromLatin1);
  }
  const template = pattern.templateFor(source);
  let known = encoded.get(template);
  if (known === undefined) encoded.set(template, (known = withBytes(template, buffers.encode)));
  return known;
}

function withBytes(
  { parts, needsGroups }: Template,
  encode: (text: string) => Uint8Array,
): Template<Uint8Array> {
  return {
    parts: parts.map((part) => (typeof part === "string" ? encode(part) : part)),
    needsGroups,
  };
}

function toLatin1(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

function fromLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
