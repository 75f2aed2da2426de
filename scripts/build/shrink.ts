/**
 * Takes Rust's panic messages out of the runtime. A module with no imports has nowhere to print
 * them, yet with the code that words them they would be a quarter of its size. A panic still traps.
 */

import binaryen from "binaryen";

const PANICS = /panicking|_fail(ed)?\b|handle_alloc_error|handle_error|capacity_overflow|rust_oom/;
/** Code may reach a table through an address that lies this far before or past it. */
const REACH = 16;

interface Segment {
  start: number;
  data: Uint8Array;
}

/** Binaryen's declarations lag behind these: the first is on the package, and the rest on a module. */
interface Undeclared {
  Function: { setBody(of: binaryen.FunctionRef, body: binaryen.ExpressionRef): void };
  getNumDataSegments(): number;
  getDataSegmentInfo(segment: binaryen.DataSegmentRef): { offset: number; data: ArrayBuffer };
}

/** The module must have its names, and a data segment for each symbol. */
export function shrink(
  wasm: Uint8Array,
  platform: "node" | "browser",
  keepsNames: boolean,
): Buffer {
  const module = binaryen.readBinary(wasm);
  const segments = segmentsOf(module);
  for (const each of listOf(module.getNumFunctions(), (at) => module.getFunctionByIndex(at))) {
    if (PANICS.test(binaryen.getFunctionInfo(each).name))
      (binaryen as unknown as Undeclared).Function.setBody(each, module.unreachable());
  }
  listOf(module.getNumExports(), (at) => binaryen.getExportInfo(module.getExportByIndex(at)).name)
    .filter((name) => name.startsWith("__"))
    .forEach((name) => module.removeExport(name));
  chooseTranscoder(module, platform);
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(1);
  binaryen.setOneCallerInlineMaxSize(20);
  binaryen.setZeroFilledMemory(true);
  binaryen.setDebugInfo(keepsNames);
  // The first round removes the calls of the panics, and the second what they were passed.
  module.optimize();
  module.optimize();
  keepOnly(module, reachable(module, segments));
  module.runPasses([
    "memory-packing",
    "reorder-functions-by-name",
    "strip-producers",
    "strip-target-features",
  ]);
  const shrunk = Buffer.from(module.emitBinary());
  module.dispose();
  return shrunk;
}

/** crate/src/wasm/precompiled.rs says why there are two. */
function chooseTranscoder(module: binaryen.Module, platform: "node" | "browser"): void {
  const [quick, plain] = ["textAppendUtf16", "textAppendUtf16Plainly"];
  const { value } = binaryen.getExportInfo(module.getExport(platform === "node" ? quick : plain));
  for (const name of [quick, plain]) module.removeExport(name);
  module.addFunctionExport(value, quick);
}

/** The segments at or near which a number in the code points, and those that they point to. */
function reachable(module: binaryen.Module, segments: Segment[]): Segment[] {
  const code = listOf(module.getNumFunctions(), (at) =>
    binaryen.emitText(binaryen.getFunctionInfo(module.getFunctionByIndex(at)).body),
  );
  const numbers = code.join().matchAll(/(?<=i32\.const |offset=)\d+/g);
  const addresses = new Set(Array.from(numbers, Number));
  const kept = new Set<Segment>();
  for (const address of addresses) {
    for (const segment of segments) {
      const { start, data } = segment;
      if (address < start - REACH || address > start + data.length + REACH) continue;
      kept.add(segment);
      const words = Buffer.from(data);
      for (let at = 0; at + 4 <= data.length; at += 4) addresses.add(words.readUInt32LE(at));
    }
  }
  return segments.filter((segment) => kept.has(segment));
}

function segmentsOf(module: binaryen.Module): Segment[] {
  const withSegments = module as unknown as Undeclared;
  return listOf(withSegments.getNumDataSegments(), (at) => {
    const { offset, data } = withSegments.getDataSegmentInfo(module.getDataSegmentByIndex(at));
    return { start: offset, data: new Uint8Array(data) };
  });
}

function keepOnly(module: binaryen.Module, segments: Segment[]): void {
  const NO_MAXIMUM = -1;
  const placed = segments.map(({ start, data }) => ({ offset: module.i32.const(start), data }));
  module.setMemory(module.getMemoryInfo().initial, NO_MAXIMUM, null, placed);
}

function listOf<Item>(length: number, item: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => item(index));
}
