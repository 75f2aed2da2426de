/** How other code knows a regex, and the corners of the specification's object protocol. */

/* eslint-disable @typescript-eslint/no-deprecated -- `compile` is under test. */

import assert from "node:assert";
import { types } from "node:util";
import { LinearRegExp } from "linrex/regexp";
import { describe, expect, it } from "vitest";

const { prototype } = LinearRegExp;
const SYMBOLS = [Symbol.match, Symbol.matchAll, Symbol.replace, Symbol.search, Symbol.split];

function call(key: PropertyKey, receiver: unknown, ...args: unknown[]): unknown {
  return Reflect.apply(Reflect.get(prototype, key) as () => unknown, receiver, args);
}

describe("to other code", () => {
  it("is a regex", () => {
    const regex = new LinearRegExp("a/b", "gi");
    expect([types.isRegExp(regex), regex.constructor.name]).toEqual([true, "RegExp"]);
    expect(structuredClone(regex)).toEqual(/a\/b/gi);
    regex.compile("c", "m");
    expect(structuredClone(regex)).toEqual(/c/m);
  });

  // The host cannot parse the second on Node 20, and is not asked to parse the third.
  it.each(["", "(?i:a)", "\\p{L}".repeat(20)])(
    "compares by pattern and flags, after %s",
    (lead) => {
      const make = (word: string, flags = "u") => new LinearRegExp(lead + word, flags);
      assert.deepStrictEqual(make("cat"), make("cat"));
      expect(() => assert.deepStrictEqual(make("cat"), make("dog"))).toThrow();
      expect(() => assert.deepEqual(make("cat"), make("cat", "iu"))).toThrow();
      expect(Object.prototype.toString.call(make("cat"))).toBe("[object RegExp]");
      const recompiled = make("cat").compile(`${lead}dog`, "u");
      assert.deepStrictEqual(recompiled, make("dog"));
    },
  );

  it("overrides every method of the host's", () => {
    expect(Reflect.ownKeys(prototype)).toEqual(
      expect.arrayContaining(Reflect.ownKeys(RegExp.prototype)),
    );
  });

  it("never searches with the host's engine, even without an exec", () => {
    const regex = new LinearRegExp("b", "g");
    Reflect.set(regex, "exec", null);
    // The host would now find "a".
    (Reflect.get(RegExp.prototype, "compile") as (source: string) => void).call(regex, "a");
    const text = "abc";
    expect([text.search(regex), text.replace(regex, "-"), text.match(regex)]).toEqual([
      1,
      "a-c",
      ["b"],
    ]);
    expect([text.split(regex), [...text.matchAll(regex)][0].index]).toEqual([["a", "c"], 1]);
    expect(regex.test("a")).toBe(false);
  });
});

describe("as the specification has it", () => {
  it("the iterator of matchAll inherits next, which checks its receiver", () => {
    const iterator = "a".matchAll(new LinearRegExp("a", "g"));
    const shared = Object.getPrototypeOf(iterator) as { next(): unknown };
    expect([Reflect.ownKeys(iterator), Reflect.ownKeys(shared)]).toEqual([
      [],
      ["next", Symbol.toStringTag],
    ]);
    for (const receiver of [null, 1, Object.create(iterator)])
      expect(() => shared.next.call(receiver)).toThrow(TypeError);
  });

  it.each(["index", "input", "groups", "indices"])("a result defines its %s", (name) => {
    const regex = new LinearRegExp("(?<a>b)", "d");
    let result;
    let calls = 0;
    Object.defineProperty(Array.prototype, name, { set: () => calls++, configurable: true });
    try {
      result = regex.exec("ab");
    } finally {
      Reflect.deleteProperty(Array.prototype, name);
    }
    expect([calls, Object.keys(result ?? {})]).toEqual([
      0,
      ["0", "1", "index", "input", "groups", "indices"],
    ]);
    expect(result?.indices?.groups?.a).toEqual([1, 2]);
  });

  it("compile takes effect in the order of the conversions", () => {
    const regex = new LinearRegExp("a");
    const recompiling = (source: string, value: number) =>
      ({ valueOf: () => (regex.compile(source), value) }) as unknown as number;
    expect("1a2b3".split(regex, recompiling("b", 9))).toEqual(["1", "2b3"]);
    regex.lastIndex = recompiling("3", 0);
    expect(regex.exec("1a2b3")?.[0]).toBe("3");
    Object.defineProperty(regex, Symbol.match, { get: () => void regex.compile("2") });
    expect("1a2b3".split(regex)).toEqual(["1a", "b3"]);
  });

  it("compile refuses an instance of a subclass", () => {
    expect(() => new (class extends LinearRegExp {})("a").compile("b")).toThrow(TypeError);
  });

  it.each([undefined, null, 1, "a", true])("%s is no receiver", (receiver) => {
    for (const key of [...SYMBOLS, "exec", "test", "toString", "compile"])
      expect(() => call(key, receiver, "a")).toThrow(TypeError);
    for (const key of ["flags", "source", "global"])
      expect((): unknown => Reflect.get(prototype, key, receiver)).toThrow(TypeError);
  });

  it("groups that are null reach a function, and are refused for a template", () => {
    const regex = { flags: "", exec: () => ({ length: 1, 0: "a", index: 0, groups: null }) };
    expect(call(Symbol.replace, regex, "a", (...args: unknown[]) => String(args[3]))).toBe("null");
    expect(() => call(Symbol.replace, regex, "a", "b")).toThrow(TypeError);
  });

  it("search refuses a frozen regex only if it would write lastIndex", () => {
    expect("ab".search(Object.freeze(new LinearRegExp("b")))).toBe(1);
    expect(() => "ab".search(Object.freeze(new LinearRegExp("b", "g")))).toThrow(TypeError);
  });

  it("built-ins have their names, lengths and tags", () => {
    const describeAll = (object: object, keys: PropertyKey[]) =>
      keys.map((key) => {
        const { value, get, ...attributes } = Object.getOwnPropertyDescriptor(
          object,
          key,
        ) as Record<string, unknown>;
        const { name, length } = (value ?? get) as () => void;
        return { name, length, ...attributes };
      });
    const keys = Reflect.ownKeys(RegExp.prototype);
    expect(describeAll(prototype, keys)).toEqual(describeAll(RegExp.prototype, keys));
    expect(describeAll(LinearRegExp, [Symbol.species])).toEqual(
      describeAll(RegExp, [Symbol.species]),
    );
    expect(describeAll(LinearRegExp, ["escape"])).toMatchObject([{ name: "escape", length: 1 }]);
    expect(Reflect.get(LinearRegExp, "escape")).not.toHaveProperty("prototype");
    expect(Object.prototype.toString.call(prototype)).toBe("[object Object]");
  });
});
