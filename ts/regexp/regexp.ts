/**
 * `LinearRegExp`: the interface of `RegExp`, on our engine.
 *
 * It inherits from `RegExp.prototype` but is not a host regex underneath. If it were, `new RegExp(x)`
 * would copy that hidden pattern; as it is, the copy is made from `source` and `flags`.
 */

import { wrongType } from "../regex/check.js";
import { DEFINITION, type Definition } from "../regex/definition.js";
import { ownOptions } from "../regex/options.js";
import { isObject, toLength, toText } from "./convert.js";
import { escape } from "./escape.js";
import * as flag from "./flags.js";
import { Matcher } from "./matcher.js";
import { checkOptions, Pattern } from "./pattern.js";
import * as protocol from "./protocol.js";
import type { LinearRegExpConstructor, LinearRegExpObject, LinearRegExpOptions } from "./types.js";

type Species = new (pattern: RegExp, flags: string) => RegExp;

const LAST_INDEX = { value: 0, writable: true, enumerable: false, configurable: false };
const NO_LIMIT = 2 ** 32 - 1;

class Instance {
  declare lastIndex: number;
  #matcher: Matcher;

  constructor(pattern: unknown, flags: unknown, options?: LinearRegExpOptions) {
    Object.defineProperty(this, "lastIndex", LAST_INDEX);
    this.#matcher = new Matcher(Instance.#compile(pattern, flags, options));
  }

  /** A copy of a `LinearRegExp` keeps its limits, unless it is given others. */
  static #compile(source: unknown, flags: unknown, options?: LinearRegExpOptions): Pattern {
    const limits = options === undefined ? undefined : checkOptions(options);
    if (isObject(source) && #matcher in source) {
      const { pattern } = source.#matcher;
      const bits = flags === undefined ? pattern.flags : flag.parseFlags(toText(flags));
      return limits
        ? new Pattern(pattern.text, bits, limits)
        : new Pattern(pattern.text, bits, pattern.options, pattern);
    }
    if (isRegExp(source))
      [source, flags] = [source.source, flags === undefined ? source.flags : flags];
    const text = source === undefined ? "" : toText(source);
    return new Pattern(text, flags === undefined ? 0 : flag.parseFlags(toText(flags)), limits);
  }

  /** The matcher of `regex`, if going straight to it gives what the specification's steps would. */
  static #direct(regex: RegExp): Matcher | undefined {
    if (!(#matcher in regex) || regex.exec !== ownExec) return undefined;
    return regex.flags === flag.spellFlags(regex.#matcher.pattern.flags)
      ? regex.#matcher
      : undefined;
  }

  /** As on `RegExp.prototype`, the accessors do not throw on the prototype itself. */
  static #has(regex: Instance, bit: number): boolean | undefined {
    return regex === Instance.prototype ? undefined : regex.#matcher.pattern.has(bit);
  }

  get source(): string {
    return this === Instance.prototype ? "(?:)" : this.#matcher.pattern.source;
  }

  get flags(): string {
    return flag.spellFlags(
      (this.hasIndices ? flag.HAS_INDICES : 0) |
        (this.global ? flag.GLOBAL : 0) |
        (this.ignoreCase ? flag.IGNORE_CASE : 0) |
        (this.multiline ? flag.MULTILINE : 0) |
        (this.dotAll ? flag.DOT_ALL : 0) |
        (this.unicode ? flag.UNICODE : 0) |
        (this.unicodeSets ? flag.UNICODE_SETS : 0) |
        (this.sticky ? flag.STICKY : 0),
    );
  }

  get hasIndices(): boolean | undefined {
    return Instance.#has(this, flag.HAS_INDICES);
  }

  get global(): boolean | undefined {
    return Instance.#has(this, flag.GLOBAL);
  }

  get ignoreCase(): boolean | undefined {
    return Instance.#has(this, flag.IGNORE_CASE);
  }

  get multiline(): boolean | undefined {
    return Instance.#has(this, flag.MULTILINE);
  }

  get dotAll(): boolean | undefined {
    return Instance.#has(this, flag.DOT_ALL);
  }

  get unicode(): boolean | undefined {
    return Instance.#has(this, flag.UNICODE);
  }

  get unicodeSets(): boolean | undefined {
    return Instance.#has(this, flag.UNICODE_SETS);
  }

  get sticky(): boolean | undefined {
    return Instance.#has(this, flag.STICKY);
  }

  exec(input: unknown): RegExpExecArray | null {
    return this.#matcher.exec(this, toText(input));
  }

  test(this: RegExp, input: unknown): boolean {
    const text = toText(input);
    if (#matcher in this && this.exec === ownExec) return this.#matcher.test(this, text);
    return protocol.exec(this, text) !== null;
  }

  /** Annex B's way to give a regex another pattern. */
  compile(pattern: unknown, flags: unknown): this {
    if (isRegExp(pattern) && flags !== undefined)
      throw wrongType("flags", "undefined when the pattern is a regex", flags);
    this.#matcher = new Matcher(Instance.#compile(pattern, flags, this.#matcher.pattern.options));
    this.lastIndex = 0;
    return this;
  }

  toString(): string {
    return `/${this.source}/${this.flags}`;
  }

  [Symbol.match](this: RegExp, input: unknown): string[] | null {
    const text = toText(input);
    const matcher = Instance.#direct(this);
    if (!matcher?.pattern.has(flag.GLOBAL)) return protocol.match(this, text);
    this.lastIndex = 0;
    return matcher.matchGlobal(text);
  }

  [Symbol.matchAll](this: RegExp, input: unknown): IterableIterator<RegExpExecArray> {
    const text = toText(input);
    const Copy = speciesOf(this);
    const flags = toText(this.flags);
    const copy = new Copy(this, flags);
    copy.lastIndex = toLength(this.lastIndex);
    // Leaving a `for…of` early closes a generator, but not the iterator of `matchAll`.
    const results = protocol.results(copy, text, flags);
    return Object.assign(Object.create(RESULT_ITERATOR) as IterableIterator<RegExpExecArray>, {
      next: () => results.next(),
    });
  }

  [Symbol.replace](this: RegExp, input: unknown, replaceValue: unknown): string {
    const text = toText(input);
    const replacement = typeof replaceValue === "function" ? replaceValue : toText(replaceValue);
    return (
      Instance.#direct(this)?.replace(this, text, replacement) ??
      protocol.replace(this, text, replacement)
    );
  }

  [Symbol.search](this: RegExp, input: unknown): number {
    const text = toText(input);
    return Instance.#direct(this)?.search(text) ?? protocol.search(this, text);
  }

  [Symbol.split](this: RegExp, input: unknown, limit?: number): unknown[] {
    const text = toText(input);
    const Copy = speciesOf(this);
    const most = limit === undefined ? NO_LIMIT : limit >>> 0;
    const own = Copy === LinearRegExp ? Instance.#direct(this) : undefined;
    if (own !== undefined) return own.split(text, most);
    const flags = toText(this.flags);
    const splitter = new Copy(this, flags.includes("y") ? flags : `${flags}y`);
    return (
      Instance.#direct(splitter)?.split(text, most) ?? protocol.split(splitter, text, flags, most)
    );
  }

  /** Its limits. `source` and `flags` tell the rest. */
  [DEFINITION](): Pick<Definition, "options"> {
    return { options: ownOptions(this.#matcher.pattern.options ?? {}) };
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `LinearRegExp ${this.toString()}`;
  }
}

const ownExec: unknown = Reflect.get(Instance.prototype, "exec");

/** Where the runtime has iterator helpers, such as `map` and `toArray`, this inherits them. */
const RESULT_ITERATOR = Object.create(
  Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object,
  {
    [Symbol.toStringTag]: { value: "RegExp String Iterator", configurable: true },
  },
) as object;

function isRegExp(
  value: unknown,
): value is { source: unknown; flags: unknown; constructor: unknown } {
  return isObject(value) && Boolean(value[Symbol.match]);
}

function speciesOf(regex: { constructor: unknown }): Species {
  const { constructor } = regex;
  if (constructor === undefined) return LinearRegExp;
  if (!isObject(constructor)) throw wrongType("constructor", "an object", constructor);
  return (constructor[Symbol.species] ?? LinearRegExp) as Species;
}

/** A class cannot be called without `new`, so this function stands in front of ours. */
function construct(pattern?: unknown, flags?: unknown, options?: LinearRegExpOptions): unknown {
  const target: unknown = new.target;
  if (target === undefined) {
    const isAlready = isRegExp(pattern) && pattern.constructor === construct;
    if (isAlready && flags === undefined && options === undefined) return pattern;
  } else if (target !== construct) {
    return Reflect.construct(Instance, [pattern, flags, options], new.target);
  }
  return new Instance(pattern, flags, options);
}

Object.setPrototypeOf(Instance.prototype, RegExp.prototype);
Object.defineProperties(Instance.prototype, {
  constructor: { value: construct },
  [Symbol.toStringTag]: { value: "RegExp", configurable: true },
});
Object.defineProperties(construct, {
  name: { value: "LinearRegExp" },
  prototype: { value: Instance.prototype, writable: false },
  escape: { value: escape, writable: true, configurable: true },
  code: { value: 'require("linrex/regexp")', writable: true, configurable: true },
  [Symbol.species]: {
    get(this: unknown) {
      return this;
    },
    configurable: true,
  },
});

/** Stands wherever a `RegExp` does, and runs in linear time. */
export const LinearRegExp = construct as unknown as LinearRegExpConstructor;
export type LinearRegExp = LinearRegExpObject;
