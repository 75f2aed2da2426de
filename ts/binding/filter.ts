/** Tells which of many strings have a match. */

import { Goal, Reply, TransferKind, variant } from "../abi/index.js";
import { checkTime, withinTimeLimit } from "./clock.js";
import { instance } from "./instance.js";
import type { Program } from "./program.js";
import { searchString } from "./search.js";
import { loadList } from "./window.js";

const ITEMS_AT_ONCE = 4096;
const ITEM_UNITS_AT_ONCE = 0x10_0000;

/** The indices of the items that have a match. */
export function filter(program: Program, items: readonly string[]): Uint32Array {
  const { kind } = program.transfer;
  const readsOneEnd = kind === TransferKind.Prefix || kind === TransferKind.Suffix;
  // Short searches do not look at the clock.
  if (readsOneEnd && program.shortSearches !== undefined && program.timeLimit === undefined)
    return filterSingly(program, items);
  return withinTimeLimit(program, () => filterInBatches(program, items));
}

/** For `^GET` or `\.tsx?$`, a look at each item takes less than copying it would. */
function filterSingly(program: Program, items: readonly string[]): Uint32Array {
  const kept = new Uint32Array(items.length);
  let keptCount = 0;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const count = searchString(program, item, Goal.Exists, 1)?.count;
    if ((count ?? filterInBatches(program, [item]).length) > 0) kept[keptCount++] = index;
  }
  return kept.slice(0, keptCount);
}

function filterInBatches(program: Program, items: readonly string[]): Uint32Array {
  const kept = new Uint32Array(items.length);
  let keptCount = 0;
  for (let first = 0; first < items.length;) {
    const batch = items.slice(first, endOfBatch(items, first));
    const address = program.load();
    const wasm = instance();
    const text = loadList(batch, program.stringForm);
    const lengths = wasm.inbox(batch.length) / 4;
    for (let index = 0; index < batch.length; index++)
      wasm.words[lengths + index] = batch[index].length;
    const count = wasm.call((exports) => exports.filter(address, text.address, batch.length));
    program.afterSearch(wasm);
    program.checkProgress(variant(wasm.reply(Reply.Progress)));
    const { words, resultsAt } = wasm;
    for (let index = 0; index < count; index++)
      kept[keptCount++] = first + words[resultsAt + index];
    first += batch.length;
    if (first < items.length) checkTime();
  }
  return kept.slice(0, keptCount);
}

/** Items are copied together: at least one, and little text. */
function endOfBatch(items: readonly string[], first: number): number {
  const last = Math.min(items.length, first + ITEMS_AT_ONCE);
  let end = first + 1;
  for (
    let units = items[first].length;
    end < last && (units += items[end].length) <= ITEM_UNITS_AT_ONCE;
  )
    end++;
  return end;
}
