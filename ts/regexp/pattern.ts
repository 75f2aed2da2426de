/** A pattern and its flags, compiled. It never changes, so copies of a regex share one. */

import { Goal } from "../abi/index.js";
import { Program } from "../binding/program.js";
import { checkCount, checkKeys } from "../core/check.js";
import { advising, optionsOnly } from "../errors.js";
import { AS_NODE_RE2, settingsOf } from "../regex/options.js";
import * as flag from "./flags.js";
import { escapeSource } from "./source.js";
import { templateFor, type Template } from "./template.js";
import type { LinearRegExpOptions } from "./types.js";

const KEYS: readonly (keyof LinearRegExpOptions)[] = [
  "backtrackLimit",
  "sizeLimit",
  "timeLimit",
  "resultLimit",
];
const ADVICE = /* @__PURE__ */ optionsOnly("sizeLimit", "backtracking");
/** A longer one is not worth holding on to. */
const MAX_KEPT_TEMPLATE = 256;
/** Programs make the same few regexes again and again, in a function or a loop. */
const recent = new Map<string, Pattern>();
const MAX_RECENT = 512;
const MAX_RECENT_UNITS = 4096;

export class Pattern {
  readonly text: string;
  readonly flags: number;
  readonly options: LinearRegExpOptions | undefined;
  readonly program: Program;
  /** The groups, the whole match included. */
  readonly groupCount: number;
  /** That of a search whose record is to become a result. */
  readonly goal: Goal;
  /** `undefined` for each group but the whole match. A copy is an array without holes, which is quicker to read. */
  readonly noValues: readonly (string | undefined)[];
  /** Each group that has a name. A name may appear more than once. */
  readonly named: readonly { name: string; group: number }[];
  #source: string | undefined;
  /** The last template, since a loop tends to use the same one. */
  #last: { readonly text: string; readonly template: Template } | undefined;

  /** Shares the pattern, or at least the program, of a recent call with the same text and options. */
  static of(text: string, flags: number, options?: LinearRegExpOptions): Pattern {
    if (text.length > MAX_RECENT_UNITS) return new Pattern(text, flags, options);
    const known = recent.get(text);
    const isAlike =
      known !== undefined && KEYS.every((key) => known.options?.[key] === options?.[key]);
    if (isAlike && known.flags === flags) return known;
    const pattern = new Pattern(text, flags, options, isAlike ? known : undefined);
    if (recent.size === MAX_RECENT) recent.clear();
    recent.set(text, pattern);
    return pattern;
  }

  /** `original` has the same text and options, and its program serves if the flags allow. */
  private constructor(
    text: string,
    flags: number,
    options?: LinearRegExpOptions,
    original?: Pattern,
  ) {
    this.text = text;
    this.flags = flags;
    this.options = options;
    const isSame = original !== undefined && ((original.flags ^ flags) & flag.COMPILED) === 0;
    this.program = isSame ? original.program : compile(text, flags, options);
    this.groupCount = this.program.mostGroups;
    this.goal = this.groupCount > 1 ? Goal.Captures : Goal.Spans;
    this.noValues = isSame ? original.noValues : blanks(this.groupCount);
    this.named = isSame ? original.named : namedGroups(this.program);
  }

  /** The same with other flags. */
  withFlags(flags: number): Pattern {
    return flags === this.flags ? this : new Pattern(this.text, flags, this.options, this);
  }

  get source(): string {
    return (this.#source ??= escapeSource(this.text));
  }

  templateFor(text: string): Template {
    if (text === this.#last?.text) return this.#last.template;
    const template = templateFor(text, this.groupCount, this.named);
    if (text.length <= MAX_KEPT_TEMPLATE) this.#last = { text, template };
    return template;
  }

  has(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }
}

/** A copy, so that the caller cannot change the limits of a regex's later copies. */
export function checkOptions(options: LinearRegExpOptions): LinearRegExpOptions {
  checkKeys(options, KEYS);
  const { backtrackLimit, sizeLimit, timeLimit, resultLimit } = options;
  if (resultLimit !== undefined) checkCount("resultLimit", resultLimit);
  return { backtrackLimit, sizeLimit, timeLimit, resultLimit };
}

function compile(text: string, flags: number, options?: LinearRegExpOptions): Program {
  const isRe2 = (flags & flag.RE2_SYNTAX) !== 0;
  const settings = settingsOf({
    syntax: isRe2 ? "re2" : "ecmascript",
    [AS_NODE_RE2]: isRe2,
    unicode: (flags & flag.CODE_POINTS) !== 0,
    caseInsensitive: (flags & flag.IGNORE_CASE) !== 0,
    multiLine: (flags & flag.MULTILINE) !== 0,
    dotAll: (flags & flag.DOT_ALL) !== 0,
    backtrackLimit: options?.backtrackLimit,
    sizeLimit: options?.sizeLimit,
    timeLimit: options?.timeLimit,
    unicodeSets: (flags & flag.UNICODE_SETS) !== 0,
  });
  return advising(isRe2 ? {} : ADVICE, () => Program.of([text], settings));
}

function namedGroups(program: Program): Pattern["named"] {
  const named = [];
  for (const [name, groups] of program.groups[0].indices) {
    for (const group of groups) named.push({ name, group });
  }
  return named;
}

/** It begins with a string, or newer versions of V8 would keep it as numbers, and convert each copy. */
function blanks(count: number): (string | undefined)[] {
  const values: (string | undefined)[] = [""];
  while (values.length < count) values.push(undefined);
  return values;
}
