/** A pattern and its flags, compiled. It never changes, so copies of a regex share one. */

import { Program } from "../binding/program.js";
import { checkCount, checkKeys } from "../core/check.js";
import { settingsOf } from "../regex/options.js";
import * as flag from "./flags.js";
import { escapeSource } from "./source.js";
import type { LinearRegExpOptions } from "./types.js";

const KEYS: readonly (keyof LinearRegExpOptions)[] = ["backtrackLimit", "sizeLimit", "resultLimit"];

export class Pattern {
  readonly text: string;
  readonly flags: number;
  readonly options: LinearRegExpOptions | undefined;
  readonly program: Program;
  /** The groups, the whole match included. */
  readonly groupCount: number;
  /** `undefined` for each group. A copy is an array without holes, which is quicker to read. */
  readonly noValues: readonly (string | undefined)[];
  /** Each group that has a name. A name may appear more than once. */
  readonly named: readonly { name: string; group: number }[];
  #source: string | undefined;

  /** `original` has the same text and options, and its program serves if the flags allow. */
  constructor(text: string, flags: number, options?: LinearRegExpOptions, original?: Pattern) {
    this.text = text;
    this.flags = flags;
    this.options = options;
    const isSame = original !== undefined && ((original.flags ^ flags) & flag.COMPILED) === 0;
    this.program = isSame ? original.program : compile(text, flags, options);
    this.groupCount = this.program.mostGroups;
    this.noValues = isSame ? original.noValues : blanks(this.groupCount);
    this.named = isSame ? original.named : namedGroups(this.program);
  }

  get source(): string {
    return (this.#source ??= escapeSource(this.text));
  }

  has(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }
}

/** A copy, so that the caller cannot change the limits of a regex's later copies. */
export function checkOptions(options: LinearRegExpOptions): LinearRegExpOptions {
  checkKeys(options, KEYS);
  const { backtrackLimit, sizeLimit, resultLimit } = options;
  if (resultLimit !== undefined) checkCount("resultLimit", resultLimit);
  return { backtrackLimit, sizeLimit, resultLimit };
}

function compile(text: string, flags: number, options?: LinearRegExpOptions): Program {
  const settings = settingsOf({
    syntax: "ecmascript",
    unicode: (flags & flag.CODE_POINTS) !== 0,
    caseInsensitive: (flags & flag.IGNORE_CASE) !== 0,
    multiLine: (flags & flag.MULTILINE) !== 0,
    dotAll: (flags & flag.DOT_ALL) !== 0,
    backtrackLimit: options?.backtrackLimit,
    sizeLimit: options?.sizeLimit,
    unicodeSets: (flags & flag.UNICODE_SETS) !== 0,
  });
  return Program.of([text], settings);
}

function namedGroups(program: Program): Pattern["named"] {
  const named = [];
  for (const [name, groups] of program.groups[0].indices) {
    for (const group of groups) named.push({ name, group });
  }
  return named;
}

function blanks(count: number): undefined[] {
  const values = [];
  while (values.length < count) values.push(undefined);
  return values;
}
