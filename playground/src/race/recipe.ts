/**
 * Finds how to grow a text.
 *
 * Backtracking blows up on a long run, so in `key=aaaaaaaa!` it is the run of `a` that grows. A text
 * that is not mostly a run is repeated whole.
 */

import type { Recipe } from "../state/session.js";
import { charStart } from "../ui/format.js";

const MAX_PERIOD = 12;
const MIN_REPEATS = 4;
const MIN_SHARE = 1 / 3;
/** A longer text is cut, so that the race still begins with a small input. */
const MAX_SEED_CHARS = 2000;
const MAX_INPUT_CHARS = 2_000_000;

export function recipeFor(whole: string): Recipe {
  const text = whole.slice(0, charStart(whole, MAX_SEED_CHARS));
  let best = { start: 0, period: 0, length: 0 };
  for (let period = 1; period <= MAX_PERIOD; period++) {
    for (let start = 0, end = period; end <= text.length; end++) {
      if (end < text.length && text[end] === text[end - period]) continue;
      const repeats = Math.floor((end - start) / period);
      if (repeats >= MIN_REPEATS && repeats * period > best.length) {
        best = { start, period, length: repeats * period };
      }
      start = end - period + 1;
    }
  }
  const { start, period, length } = best;
  if (length === 0 || length < text.length * MIN_SHARE) {
    return {
      before: "",
      repeated: text === "" || text.endsWith("\n") ? text : `${text}\n`,
      after: "",
    };
  }
  return {
    before: text.slice(0, start),
    repeated: text.slice(start, start + period),
    after: text.slice(start + length),
  };
}

/** Ever longer inputs. They grow slowly at first, where an exponential curve has its bend. */
export function* inputsOf({ before, repeated, after }: Recipe): Generator<string> {
  const SLOW_UP_TO_CHARS = 100;
  const growth = (count: number): number => (count * repeated.length < SLOW_UP_TO_CHARS ? 1.15 : 2);
  for (let count = 1; ; count = Math.ceil(count * growth(count))) {
    const input = before + repeated.repeat(count) + after;
    yield input;
    if (repeated === "" || input.length * 2 > MAX_INPUT_CHARS) return;
  }
}
