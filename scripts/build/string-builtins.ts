/** Assembles the module that copies strings into Wasm. ts/binding/string-builtins.ts says what it is for. */

import { assemblyStep } from "./assemble.js";

/** Room for a chunk of ts/binding/encode.ts, and for the last round of a loop. */
const ARRAY_UNITS = (16 << 10) + 16;

function times(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n");
}

function unitAt(offset: number): string {
  return `(array.get_u $units (local.get $array) (i32.add (local.get $at) (i32.const ${offset})))`;
}

const LOAD = `
  (local.set $array (global.get $array))
  (local.set $length (call $intoArray (local.get $text) (local.get $array) (i32.const 0)))`;

function repeatWhileLeft(step: number): string {
  const next = `(local.tee $at (i32.add (local.get $at) (i32.const ${step})))`;
  return `(br_if $next (i32.lt_u ${next} (local.get $length)))`;
}

/** Rust cannot name a string or an array that the garbage collector owns. */
const SOURCE = `(module
  (type $units (array (mut i16)))
  (import "wasm:js-string" "intoCharCodeArray"
    (func $intoArray (param externref (ref null $units) i32) (result i32)))
  (import "engine" "memory" (memory 0))
  (global $array (ref $units) (array.new_default $units (i32.const ${ARRAY_UNITS})))

  (func (export "copyUnits") (param $text externref) (param $to i32)
    (local $array (ref $units)) (local $length i32) (local $at i32)
    ${LOAD}
    (loop $next
      ${times(8, (unit) => `(i32.store16 offset=${2 * unit} (local.get $to) ${unitAt(unit)})`)}
      (local.set $to (i32.add (local.get $to) (i32.const 16)))
      ${repeatWhileLeft(8)}))

  (func (export "copyAscii") (param $text externref) (param $to i32) (result i32)
    (local $array (ref $units)) (local $length i32) (local $at i32) (local $unit i32) (local $bits i32)
    ${LOAD}
    ;; What an earlier string left behind the end must not count.
    ${times(4, (unit) => `(array.set $units (local.get $array) (i32.add (local.get $length) (i32.const ${unit})) (i32.const 0))`)}
    (loop $next
      ${times(
        4,
        (unit) => `(i32.store8 offset=${unit} (local.get $to) (local.tee $unit ${unitAt(unit)}))
          (local.set $bits (i32.or (local.get $bits) (local.get $unit)))`,
      )}
      (local.set $to (i32.add (local.get $to) (i32.const 4)))
      ${repeatWhileLeft(4)})
    (i32.lt_u (local.get $bits) (i32.const 0x80))))`;

export const stringBuiltinsStep = assemblyStep("string-builtins", SOURCE);
