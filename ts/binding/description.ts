/** Reads what the engine says of the patterns that it was asked to compile. */

import { Description, NONE, RareCharRecord, variant, type TransferKind } from "../abi/index.js";
import { refused, type RegexError } from "../errors.js";

export interface GroupTable {
  /** The name of each group, the whole match first. */
  readonly names: readonly (string | undefined)[];
  /** The groups that have each name. Only in ECMAScript can there be several. */
  readonly indices: ReadonlyMap<string, readonly number[]>;
  /** The groups that have a name, in order. */
  readonly named: readonly number[];
  /** How many groups take part in a match, where that is always the same. */
  readonly staticCount: number | undefined;
}

/** How a long input is copied into Wasm, as crate/src/meta/transfer.rs chooses it. */
export interface Transfer {
  readonly kind: TransferKind;
  /** The length of a suffix, or the most that a match has before the character to skip to. It may be `Infinity`. */
  readonly units: number;
  /** Text that every match contains, and the index in it of the character to skip to. */
  readonly text: string;
  readonly index: number;
}

/** A character for `indexOf` to look for. */
export interface RareChar {
  readonly char: string;
  /** What stands around it in a match, and its index in that. It may be "". */
  readonly text: string;
  readonly index: number;
  /** The most units that a match has before it. It may be `Infinity`. */
  readonly lead: number;
}

const NO_NAMES: GroupTable["indices"] = new Map();
export const NO_GROUPS: GroupTable = {
  names: /* @__PURE__ */ Object.freeze([undefined]),
  indices: NO_NAMES,
  named: [],
  staticCount: 0,
};

export class Reader {
  readonly #words: Int32Array;
  #at: number;

  constructor(words: Int32Array, at: number) {
    this.#words = words;
    this.#at = at;
  }

  word(): number {
    return this.#words[this.#at++];
  }

  string(): string {
    let text = "";
    for (let left = this.word(); left > 0; left--) text += String.fromCodePoint(this.word());
    return text;
  }

  /** Reads a `RareCharRecord`, and the text that follows it. */
  rareChar(): RareChar {
    const words = this.#words;
    const at = this.#at;
    const lead = words[at + RareCharRecord.Lead];
    this.#at += RareCharRecord.Length;
    return {
      char: String.fromCharCode(words[at + RareCharRecord.Char]),
      text: this.string(),
      index: words[at + RareCharRecord.Index],
      lead: lead === NONE ? Infinity : lead,
    };
  }

  /** Reads a `Description`, and the text that follows it. */
  transfer(): Transfer {
    const words = this.#words;
    const at = this.#at;
    const units = words[at + Description.TransferBytes];
    this.#at += Description.Words;
    return {
      kind: variant(words[at + Description.Transfer]),
      units: units === NONE ? Infinity : units >>> 0,
      text: this.string(),
      index: words[at + Description.SkipIndex],
    };
  }
}

export function readGroups(results: Reader): GroupTable {
  const staticCount = results.word();
  const count = results.word();
  if (count === 0) return NO_GROUPS;
  const names: (string | undefined)[] = [undefined];
  const named: number[] = [];
  let indices: Map<string, number[]> | undefined;
  for (let index = 1; index <= count; index++) {
    const name = results.string();
    names.push(name === "" ? undefined : name);
    if (name === "") continue;
    named.push(index);
    indices ??= new Map();
    const same = indices.get(name);
    if (same === undefined) indices.set(name, [index]);
    else same.push(index);
  }
  return {
    names: Object.freeze(names),
    indices: indices ?? NO_NAMES,
    named,
    staticCount: staticCount === NONE ? undefined : staticCount,
  };
}

export function readError(results: Reader, patterns: readonly string[]): RegexError {
  return refused(patterns, {
    patternIndex: results.word(),
    span: [results.word(), results.word()],
    diagnosis: results.string(),
  });
}
