/** The feeds that only the full engine has, and the choice among all of them. */

import { Form, Previous, Progress, TransferKind } from "../abi/index.js";
import { Timer } from "../binding/clock.js";
import type { Source } from "../binding/encode.js";
import { LiteralSearches } from "../binding/short/literal.js";
import type { Program } from "../binding/program.js";
import type { Resident } from "../binding/resident.js";
import type { Position } from "../binding/search.js";
import { SHORT_UNITS, type Text, type Window } from "../binding/window.js";
import { ChunkFeed, Demand, type Feed } from "./feed.js";
import { HitIteration } from "./hit-iteration.js";
import { Iteration, type Bounds } from "./iteration.js";
import { Skipper } from "./skipper.js";
import { LiteralIteration, ShortIteration } from "./string-iterations.js";
import { TimedIteration } from "./timed-iteration.js";

/** `indexOf` cannot be stopped, and may take a few milliseconds for this many. */
const MAX_TIMED_SKIP_UNITS = 4 << 20;

/** An iteration that follows the program's `transfer`. `resident` is the copy that a `Haystack` keeps. */
export function iterationOver(
  program: Program,
  source: Source,
  bounds: Bounds,
  resident?: Resident,
): Iteration<Program> {
  const feed = feedFor(program, source, bounds, resident);
  if (program.timeLimit !== undefined && source.length > SHORT_UNITS)
    return new TimedIteration(program, new Timer(program.timeLimit), source, bounds, feed);
  if (typeof source === "string" && resident === undefined && !bounds.anchored) {
    const { shortSearches, transfer } = program;
    if (transfer.kind === TransferKind.IndexOf && shortSearches instanceof LiteralSearches)
      return new LiteralIteration(program, shortSearches, source, bounds, feed);
    const isWhole = bounds.start === 0 && bounds.end === source.length;
    if (isWhole && source.length <= SHORT_UNITS && !bounds.touching)
      return new ShortIteration(program, source, feed);
    if (shortSearches && bounds.end === source.length && hasRareChars(program, source))
      return new HitIteration(program, shortSearches, source, bounds, feed);
  }
  return new Iteration(program, source, bounds, feed);
}

function hasRareChars(program: Program, text: string): boolean {
  const { kind } = program.transfer;
  const readsAll = kind === TransferKind.SkipTo || kind === TransferKind.Chunks;
  return readsAll && text.length > SHORT_UNITS && program.isSmall && program.rareChars.length > 0;
}

function feedFor(program: Program, source: Source, bounds: Bounds, resident?: Resident): Feed {
  const isString = typeof source === "string";
  // A resident string keeps its pairs whole.
  if (resident !== undefined && !(isString && program.stringForm === Form.CodeUnits))
    return new ResidentFeed(resident);
  const kind = bounds.anchored ? TransferKind.Prefix : program.transfer.kind;
  if (kind === TransferKind.Suffix) return new SuffixFeed(program);
  const maySkip = program.timeLimit === undefined || source.length <= MAX_TIMED_SKIP_UNITS;
  if (kind === TransferKind.SkipTo && isString && maySkip)
    return new SkippingFeed(program, new Skipper(program.transfer, source.slice(0, bounds.end)));
  return new ChunkFeed(program, kind === TransferKind.Prefix, kind !== TransferKind.Prefix);
}

/** All of the text is there already, unless it has been evicted. */
class ResidentFeed implements Feed {
  readonly #resident: Resident;

  constructor(resident: Resident) {
    this.#resident = resident;
  }

  supply({ source }: Position): Text {
    this.#resident.load(source);
    return this.#resident;
  }
}

/** Copies only the end of the input. */
class SuffixFeed extends ChunkFeed {
  readonly #units: number;

  constructor(program: Program) {
    super(program, false, false);
    this.#units = program.transfer.units;
  }

  override supply(position: Position, demand: Demand, isRetry: boolean): Window {
    moveOn(position, Math.min(position.end, position.source.length - this.#units));
    return this.copy(position, demand, isRetry, false);
  }
}

/** Copies a string only from where `indexOf` finds a character that every match has. */
class SkippingFeed extends ChunkFeed {
  readonly #skipper: Skipper;
  /** The string has been copied as far as this, so skipping less far would save nothing. */
  #copiedTo = 0;

  constructor(program: Program, skipper: Skipper) {
    super(program, false, true);
    this.#skipper = skipper;
  }

  override supply(position: Position, demand: Demand, isRetry: boolean): Window | undefined {
    const start = this.#skipper.skip(position.start);
    if (start < 0) return undefined;
    const mayJump = start > this.#copiedTo && position.progress !== Progress.NeedsContext;
    const hasJumped = mayJump && moveOn(position, start);
    const isNear = this.#skipper.pays && demand !== Demand.Whole;
    const window = this.copy(
      position,
      isNear ? Demand.Little : demand,
      isRetry && !hasJumped,
      isNear,
    );
    this.#copiedTo = window.to;
    return window;
  }
}

/** Returns whether the position had not come that far. */
function moveOn(position: Position, start: number): boolean {
  if (start <= position.start) return false;
  position.start = start;
  position.previous = Previous.Nothing;
  return true;
}
