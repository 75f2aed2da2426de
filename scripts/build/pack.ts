/**
 * Spells a Wasm module as text that compresses well, and assembles the module that reads it back.
 *
 * The text is printable ASCII, which survives any minifier and any charset. Base64 would hide the repeats from gzip,
 * and make the download a third larger. Two changes make it a ninth smaller than the gzipped bytes themselves:
 *
 * - Each kind of operand is moved to a **stream** of its own. Much code differs only in its locals and
 *   offsets, so the opcodes that are left repeat far more.
 * - Each byte is spelt by its **rank** in frequency: a character from `(` on, with `%` before it to add 86
 *   or `&` to add 172.
 *
 * The text has the byte of each rank, and then in ranks: the stream of each opcode's operand, where each stream
 * begins, and the streams.
 */

import { assemblyStep } from "./assemble.js";

enum Stream {
  Opcodes,
  Locals,
  Constants,
  Labels,
  /** Each follows an alignment, which stays with its opcode. */
  Offsets,
  /** The data section and what follows it, as it is. */
  Rest,
}
const STREAMS = Stream.Rest + 1;

const FIRST_CHAR = "(".charCodeAt(0);
const FIRST_PREFIX = "%".charCodeAt(0);
const CHARS = 86;

/** Where the parts lie once the text is read as bytes. */
const OPERANDS_AT = 256;
const STARTS_AT = 512;
const STREAMS_AT = STARTS_AT + 4 * STREAMS;

const DATA_SECTION = 11;
/** In a number of Wasm's variable length, every byte but the last has this bit. */
const GOES_ON = 0x80;

const BYTES = Array.from({ length: 256 }, (_, byte) => byte);

export function pack(wasm: Uint8Array): string {
  const streams = streamsOf(wasm);
  const starts = Buffer.alloc(4 * STREAMS);
  streams.reduce((start, { length }, index) => {
    starts.writeUInt32LE(start, 4 * index);
    return start + length;
  }, STREAMS_AT);
  const bytes = [BYTES.map(streamOfOperand), [...starts], ...streams].flat();
  const counts = BYTES.map(() => 0);
  for (const byte of bytes) counts[byte]++;
  const byRank = BYTES.toSorted((a, b) => counts[b] - counts[a]);
  const spellings = BYTES.map((byte) => spell(byRank.indexOf(byte)));
  return byRank.map(spell).join("") + bytes.map((byte) => spellings[byte]).join("");
}

function spell(value: number): string {
  const prefix = value < CHARS ? [] : [FIRST_PREFIX + Math.floor(value / CHARS) - 1];
  return String.fromCharCode(...prefix, FIRST_CHAR + (value % CHARS));
}

/** It takes any other operand, and all before the code, for opcodes. That loses nothing, since the unpacker does the same. */
function streamsOf(wasm: Uint8Array): number[][] {
  const streams = Array.from({ length: STREAMS }, (): number[] => []);
  let at = 0;
  const moveTo = (stream: Stream) => {
    streams[stream].push(wasm[at]);
    return wasm[at++];
  };
  for (const end = startOfData(wasm); at < end;) {
    const stream = streamOfOperand(moveTo(Stream.Opcodes));
    if (stream === Stream.Offsets) moveTo(Stream.Opcodes);
    if (stream !== Stream.Opcodes) while (moveTo(stream) & GOES_ON);
  }
  while (at < wasm.length) moveTo(Stream.Rest);
  return streams;
}

function streamOfOperand(opcode: number): Stream {
  if (opcode === 0x0c || opcode === 0x0d) return Stream.Labels; // br, br_if
  if (opcode >= 0x20 && opcode <= 0x22) return Stream.Locals; // local.get, local.set, local.tee
  if (opcode >= 0x28 && opcode <= 0x3e) return Stream.Offsets; // the loads and the stores
  return opcode === 0x41 ? Stream.Constants : Stream.Opcodes; // i32.const
}

/** After a header of eight bytes, each section has its kind and its size. */
function startOfData(wasm: Uint8Array): number {
  let at = 8;
  while (wasm[at] !== DATA_SECTION) {
    if (at >= wasm.length) throw new RangeError("the Wasm to pack has no data section");
    let [size, shift] = [0, 0];
    do {
      size |= (wasm[++at] & ~GOES_ON) << shift;
      shift += 7;
    } while (wasm[at] & GOES_ON);
    at += 1 + size;
  }
  return at;
}

const advance = (name: string) => `(local.set ${name} (i32.add (local.get ${name}) (i32.const 1)))`;
const read = (name: string) =>
  `(local.set $byte (i32.load8_u (local.get ${name}))) ${advance(name)}`;
const WRITE = `(i32.store8 (local.get $to) (local.get $byte)) ${advance("$to")}`;
const startOf = (stream: Stream) => `(i32.load (i32.const ${STARTS_AT + 4 * stream}))`;

/**
 * `run` takes the length of the text at the start of its memory, writes the module after that, and returns its end.
 * It is Wasm since that starts at nearly its full speed, where JavaScript would first be interpreted.
 */
const UNPACKER = `(module
  (memory (export "memory") 0)

  ;; Turns the text into bytes where it lies, and returns their end.
  (func $readText (param $end i32) (result i32)
    (local $from i32) (local $to i32) (local $byte i32)
    (loop $next
      ${read("$from")}
      (if (i32.lt_u (local.get $byte) (i32.const ${FIRST_CHAR})) (then
        (local.set $byte (i32.add
          (i32.mul (i32.sub (local.get $byte) (i32.const ${FIRST_PREFIX - 1})) (i32.const ${CHARS}))
          (i32.load8_u (local.get $from))))
        ${advance("$from")}))
      (local.set $byte (i32.sub (local.get $byte) (i32.const ${FIRST_CHAR})))
      (if (i32.ge_u (local.get $to) (i32.const ${OPERANDS_AT}))
        (then (local.set $byte (i32.load8_u (local.get $byte)))))
      ${WRITE}
      (br_if $next (i32.lt_u (local.get $from) (local.get $end))))
    (local.get $to))

  (func (export "run") (param $to i32) (result i32)
    (local $opcode i32) (local $opcodesEnd i32) (local $stream i32) (local $from i32) (local $byte i32)
    (local $restBytes i32)
    (local.set $restBytes (i32.sub (call $readText (local.get $to)) ${startOf(Stream.Rest)}))
    (local.set $opcode ${startOf(Stream.Opcodes)})
    (local.set $opcodesEnd ${startOf(Stream.Locals)})
    (loop $next
      ${read("$opcode")} ${WRITE}
      (if (local.tee $stream (i32.load8_u offset=${OPERANDS_AT} (local.get $byte))) (then
        (if (i32.eq (local.get $stream) (i32.const ${Stream.Offsets})) (then ${read("$opcode")} ${WRITE}))
        (local.set $stream (i32.shl (local.get $stream) (i32.const 2)))
        (local.set $from (i32.load offset=${STARTS_AT} (local.get $stream)))
        (loop $operand
          ${read("$from")} ${WRITE}
          (br_if $operand (i32.and (local.get $byte) (i32.const ${GOES_ON}))))
        (i32.store offset=${STARTS_AT} (local.get $stream) (local.get $from))))
      (br_if $next (i32.lt_u (local.get $opcode) (local.get $opcodesEnd))))
    (memory.copy (local.get $to) ${startOf(Stream.Rest)} (local.get $restBytes))
    (i32.add (local.get $to) (local.get $restBytes))))`;

export const unpackerStep = assemblyStep("unpacker", UNPACKER);
