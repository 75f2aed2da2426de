/** The calls into Wasm that search. */

import { Form, Goal, Mode, Progress, Reply, variant } from "../abi/index.js";
import { withinTimeLimit } from "./clock.js";
import { avoidsEncoder, encode, type Source } from "./encode.js";
import { instance, type Instance } from "./instance.js";
import type { LoadedProgram } from "./loaded.js";
import type { Program } from "./program.js";
import type { Resident } from "./resident.js";
import { EXISTS, NO_RESULTS, type Request, type Results } from "./results.js";
import { lengthOf } from "./strings.js";
import { transientResults } from "./transient.js";
import { lastNeeded, loadWhole, SHORT_UNITS, smallWindow, type Text } from "./window.js";

/** A call to the encoder costs as much as copying this many units by hand. */
const MAX_COPIED_UNITS = 14;

/** Where an iteration stands. A search moves it on. */
export interface Position {
  readonly source: Source;
  start: number;
  readonly end: number;
  /** What ends at `start`, as a `Previous`. */
  previous: number;
  /** Why the last search returned. */
  progress: Progress;
}

/** Finds up to `limit` results in the part of an input that `text` holds. The program must be loaded. */
export function searchFrom(
  program: LoadedProgram,
  text: Text,
  position: Position,
  request: Request,
  limit: number,
): Results {
  const wasm = instance();
  const { source, start, end } = position;
  const mode =
    request |
    (position.previous * Mode.Previous) |
    (text.to < lastNeeded(source, end) ? Mode.Partial : 0) |
    (text.from > 0 ? Mode.CutBefore : 0) |
    (text.to < source.length ? Mode.CutAfter : 0);
  let count: number;
  try {
    count = wasm.exports.search(program.address, text.address, text.from, mode, start, end, limit);
  } catch (error) {
    throw wasm.abandon(error);
  }
  program.afterSearch(wasm);
  position.start = wasm.reply(Reply.Start);
  position.previous = wasm.reply(Reply.Previous);
  position.progress = variant(wasm.reply(Reply.Progress));
  // Results come first. The search that ran out of steps is made again if more are wanted.
  if (count === 0) program.checkProgress?.(position.progress);
  return wasm.results(count);
}

/** Searches all of a short input in one call. `undefined` if it takes `searchFrom` after all. */
export function searchShort(
  program: LoadedProgram,
  source: Source,
  request: Request,
  limit: number,
  copy?: typeof transientResults,
): Results | undefined {
  if (program.mayFail) return undefined;
  const address = program.load();
  const wasm = instance();
  const room = smallWindow.room(wasm);
  const units = source.length;
  let form = program.stringForm;
  let bytes = units;
  if (typeof source !== "string") {
    form = Form.Bytes;
    room.set(source);
  } else if (!copyAscii(wasm, source, room)) {
    bytes = encode(source, room);
    if (bytes < 0) return undefined;
  }
  let count: number;
  try {
    count = wasm.exports.searchString(
      address,
      smallWindow.address,
      form,
      request,
      bytes,
      units,
      limit,
    );
  } catch (error) {
    throw wasm.abandon(error);
  }
  return resultsOfShort(program, wasm, request, count, copy);
}

/**
 * Searches all of a string in the quickest way that needs no iteration: by a look for a required
 * character, by its short searches, or by one call. `undefined` if it takes `searchFrom` after all.
 * The results may be `transient`.
 */
export function searchString(
  program: Program,
  text: string,
  request: Request,
  limit: number,
): Results | undefined {
  const { isAnchored, shortSearches } = program;
  if (program.probes.ruleOut(text, 0, isAnchored)) return NO_RESULTS;
  if (isAnchored && limit === 1) request |= Mode.Anchored;
  if (lengthOf(text) > SHORT_UNITS)
    return limit === 1 || isAnchored ? shortSearches?.search(text, 0, request, limit) : undefined;
  if (!isAnchored && program.requiredChar.rulesOut(text)) return NO_RESULTS;
  let results;
  if (program.coldSearches > 0) program.coldSearches--;
  else results = shortSearches?.search(text, 0, request, limit);
  return results ?? searchShort(program, text, request & ~Mode.Anchored, limit, transientResults);
}

/** As `searchShort`, for an input that is resident. */
export function searchShortResident(
  program: Program,
  source: Source,
  resident: Resident,
  request: Request,
  limit: number,
): Results | undefined {
  if (program.mayFail || program.stringForm === Form.CodeUnits) return undefined;
  const address = program.load();
  resident.load(source);
  const wasm = instance();
  let count: number;
  try {
    count = wasm.exports.searchText(address, resident.address, request, limit);
  } catch (error) {
    throw wasm.abandon(error);
  }
  return resultsOfShort(program, wasm, request, count);
}

function resultsOfShort(
  program: LoadedProgram,
  wasm: Instance,
  request: Request,
  count: number,
  copy?: typeof transientResults,
): Results {
  program.afterSearch(wasm);
  return count > 0 && request === (Goal.Exists as Request) ? EXISTS : wasm.results(count, copy);
}

/** Whether the text is ASCII and has been copied, which is not tried where the encoder is quicker. */
function copyAscii({ stringBuiltins }: Instance, text: string, room: Uint8Array): boolean {
  if (stringBuiltins && avoidsEncoder())
    return stringBuiltins.copyAscii(text, smallWindow.roomAddress) !== 0;
  if (text.length > MAX_COPIED_UNITS) return false;
  let bits = 0;
  for (let index = 0; index < text.length; index++) bits |= room[index] = text.charCodeAt(index);
  return bits < 0x80;
}

/** Whether `source`, or that with more text after it, has a match. */
export function couldMatch(program: Program, source: Source): boolean {
  return withinTimeLimit(program, () => {
    const address = program.load();
    const text = loadWhole(source, typeof source === "string" ? program.stringForm : Form.Bytes);
    const wasm = instance();
    const could = wasm.call((exports) => exports.couldMatch(address, text.address));
    program.afterSearch(wasm);
    if (variant<Progress>(wasm.reply(Reply.Progress)) === Progress.OutOfSteps) {
      throw new TypeError(
        "couldMatch cannot tell for recursion, (*SKIP), or atomic groups or conditionals this intricate",
      );
    }
    return could !== 0;
  });
}
