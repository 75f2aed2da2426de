import fc from "fast-check";
import { Haystack, LimitError, RegexError, RegexSet, type Captures } from "linrex";
import { SearchPool } from "linrex/pool";
import { afterAll, expect, it } from "vitest";
import {
  anyChar,
  boundsIn,
  checkAsync,
  options,
  patterns,
  shares,
  shortText,
} from "../support/arbitraries.js";
import { caught, ENDLESS, utf8 } from "./support.js";

const pool = new SearchPool({ size: 1 });
afterAll(() => pool.close());

const groupsOf = (found: Captures | null) =>
  found &&
  Array.from({ length: found.length }, (_, group) => [found.span(group), found.get(group)]);

it("answers as RegexSet does", () =>
  checkAsync(
    150,
    fc.asyncProperty(
      patterns,
      options,
      shortText(anyChar),
      shares,
      fc.nat(5),
      async (...values) => {
        const [sources, given, text, share, limit] = values;
        const [sync, remote] = [new RegexSet(sources, given), pool.regex(sources, given)];
        const input = limit % 2 === 0 ? text : utf8(text);
        const at = boundsIn(input.length, share);
        for (const method of ["isMatch", "count", "spans", "shortestMatch", "matches"] as const)
          expect(await remote[method](input, at)).toEqual(sync[method](input, at));
        expect(await remote.find(input, at)).toEqual(sync.find(input, at));
        expect(await remote.findAll(input, at)).toEqual([...sync.findAll(input, at)]);
        expect(groupsOf(await remote.captures(input, at))).toEqual(
          groupsOf(sync.captures(input, at)),
        );
        expect((await remote.capturesAll(input)).map(groupsOf)).toEqual(
          Array.from(sync.capturesAll(input), groupsOf),
        );
        expect(await remote.replace(input, "<$0>")).toEqual(sync.replace(input, "<$0>"));
        expect(await remote.replaceAll(input, "-", { limit })).toEqual(
          sync.replaceAll(input, "-", { limit }),
        );
        expect(await remote.split(input, { limit })).toEqual(sync.split(input, { limit }));
        expect(await remote.split(input)).toEqual(sync.split(input));
        expect(await remote.filter([text, ""])).toEqual(sync.filter([text, ""]));
      },
    ),
  ));

it("cuts named groups from far into the caller's own input", async () => {
  const bytes = utf8(`${"é=1 ".repeat(400_000)}key=22`).subarray(5);
  const last = (await pool.regex("(?<name>\\w+)=(?<value>\\d+)").capturesAll(bytes)).at(-1);
  expect(last?.groups).toEqual({ name: utf8("key"), value: utf8("22") });
  expect(last?.value.buffer).toBe(bytes.buffer);
  expect(await pool.regex("b").count(new Haystack("abb"))).toBe(2);
});

it("rejects with errors that keep their class and fields", async () => {
  const syntax = await caught(pool.regex(["a", "b["]).isMatch(""));
  expect(syntax).toBeInstanceOf(RegexError);
  expect(syntax).toMatchObject({ kind: "syntax", span: [1, 2], patternIndex: 1 });
  expect(await caught(pool.regex("a").replace("a", "$1x"))).toHaveProperty("kind", "template");
  const limited = pool.regex(ENDLESS.pattern, { ...ENDLESS.options, backtrackLimit: 100 });
  const limit = await caught(limited.isMatch(ENDLESS.text));
  expect(limit).toBeInstanceOf(LimitError);
  expect(limit).toHaveProperty("kind", "backtrack");
  await expect(pool.regex("a").find("a", { start: 2 })).rejects.toThrow(RangeError);
  await expect(pool.regex("a").replace("a", (() => "") as never)).rejects.toThrow("a template");
  await expect(pool.regex("a").count("a", { limit: 1 } as never)).rejects.toThrow('"limit"');
  expect(() => pool.regex("a", { global: true } as never)).toThrow(TypeError);
  expect(await pool.regex("a").isMatch("a")).toBe(true);
});
