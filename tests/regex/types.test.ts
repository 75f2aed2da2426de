/** What the compiler knows. A wrong type here fails `tsc`. */

import { describe, expect, expectTypeOf, it } from "vitest";
import { Haystack, Regex, RegexSet, type Captures, type Options } from "../../ts/entries/index.js";
import type { GroupNamesOf as Of } from "../../ts/core/group-names.js";
import type { GroupNames } from "../../ts/core/types.js";

type Certain = { a: true };
type Optional = { a: false };
type Times10<Text extends string> =
  `${Text}${Text}${Text}${Text}${Text}${Text}${Text}${Text}${Text}${Text}`;
type Times1000<Text extends string> = Times10<Times10<Times10<Text>>>;

describe("the group names of a literal pattern", () => {
  it("are read in both spellings", () => {
    expectTypeOf<Of<"(?<a>x)(y)(?P<b.c[0]>z)">>().toEqualTypeOf<{ a: true; "b.c[0]": true }>();
    // @ts-expect-error The pattern has no names at all.
    expect(new Regex("(x)(?:y)").captures("xy")?.groups.a).toBeUndefined();
  });

  it("are optional under a repeat that allows no copy", () => {
    expectTypeOf<Of<"(?<a>x)?">>().toEqualTypeOf<Optional>();
    expectTypeOf<Of<"(?<a>x)*?">>().toEqualTypeOf<Optional>();
    expectTypeOf<Of<"(?<a>x){0}">>().toEqualTypeOf<Optional>();
    expectTypeOf<Of<"(?<a>x){ 00,15}">>().toEqualTypeOf<Optional>();
    expectTypeOf<Of<"(?<a>x)+??">>().toEqualTypeOf<Optional>();
    expectTypeOf<Of<"(?<a>x){2}*">>().toEqualTypeOf<Optional>();
    expectTypeOf<Of<"(?:(y(?<a>x))+z)?">>().toEqualTypeOf<Optional>();
  });

  it("are certain under a repeat that needs a copy", () => {
    expectTypeOf<Of<"(?<a>x?)+?">>().toEqualTypeOf<Certain>();
    expectTypeOf<Of<"(?<a>x){10,20}?y*">>().toEqualTypeOf<Certain>();
    expectTypeOf<Of<"(?<a>x) *">>().toEqualTypeOf<Certain>();
  });

  it("are optional in one branch, at any level", () => {
    expectTypeOf<Of<"(?<a>x)|y">>().toEqualTypeOf<Optional>();
    expectTypeOf<Of<"(?i:y|((?<a>x)))z">>().toEqualTypeOf<Optional>();
    expectTypeOf<Of<"(?<a>x|(?<b>y))(z|w)">>().toEqualTypeOf<{ a: true; b: false }>();
  });

  it("are not misled by escapes and classes", () => {
    expectTypeOf<Of<"\\(?<b>(?<a>x\\))\\?\\|">>().toEqualTypeOf<Certain>();
    expectTypeOf<Of<"\\\\(?<a>x)">>().toEqualTypeOf<Certain>();
    expectTypeOf<Of<"[(?<b>|](?<a>[)])">>().toEqualTypeOf<Certain>();
    expectTypeOf<Of<"[]|][^]|][\\]|](?<a>x)">>().toEqualTypeOf<Certain>();
    expectTypeOf<Of<"[[:alpha:][x]|](?<a>🦊)">>().toEqualTypeOf<Certain>();
  });

  it("follow white space and comments where x is on, and only there", () => {
    expectTypeOf<Of<"(?x) (?<a>x) # or | (?<b>y)\n z">>().toEqualTypeOf<Certain>();
    expectTypeOf<Of<"(?ix)( ?<a>x) # maybe\n ?">>().toEqualTypeOf<Optional>();
    expectTypeOf<Of<"(?x)[ ]| # ]\n ]\\#(?<a>x)">>().toEqualTypeOf<Certain>();
    expectTypeOf<Of<"(?x: y )#(?<a>x)">>().toEqualTypeOf<Certain>();
    expectTypeOf<Of<"(?x)(?i-x)#(?<a>x) ?">>().toEqualTypeOf<Certain>();
  });

  it("are read from a pattern of a thousand characters, or nested a hundred deep", () => {
    expectTypeOf<Of<`${Times1000<"y">}(?<a>x)`>>().toEqualTypeOf<Certain>();
    type Deep = `${Times10<Times10<"(">>}(?<a>x)${Times10<Times10<")">>}?`;
    expectTypeOf<Of<Deep>>().toEqualTypeOf<Optional>();
  });

  it("are unknown where the pattern is not a literal, is malformed or is huge", () => {
    expectTypeOf<Of<string>>().toEqualTypeOf<GroupNames>();
    expectTypeOf<Of<`(?<a>x)${string}`>>().toEqualTypeOf<GroupNames>();
    expectTypeOf<Of<"(?<a>x">>().toEqualTypeOf<GroupNames>();
    expectTypeOf<Of<"(?<a>x))">>().toEqualTypeOf<GroupNames>();
    expectTypeOf<Of<"(?<a>x)[">>().toEqualTypeOf<GroupNames>();
    expectTypeOf<Of<"(?<=x)(?<a>y)">>().toEqualTypeOf<GroupNames>();
    expectTypeOf<Of<`(?<a>x)${Times1000<"(y|z)+">}`>>().toEqualTypeOf<GroupNames>();
    expectTypeOf<Of<`(?<a>x)${Times1000<"(((">}`>>().toEqualTypeOf<GroupNames>();
    expectTypeOf<Of<`(?<a>x)(?${Times1000<"ii">})`>>().toEqualTypeOf<GroupNames>();
    expectTypeOf<Of<`(?x)(${Times1000<" ">}?<a>x)`>>().toEqualTypeOf<GroupNames>();
    expectTypeOf<Of<`(?x)(?<a>x)${Times1000<" ">}?`>>().toEqualTypeOf<Optional>();
  });
});

describe("a Regex", () => {
  const date = new Regex("(?<year>\\d{4})(?:-(?<month>\\d\\d))?");

  it("types its groups, and refuses a misspelt name", () => {
    const [found] = date.capturesAll("2024");
    expectTypeOf(found.groups).toEqualTypeOf<{ year: string; month: string | undefined }>();
    expectTypeOf(found.get("year")).toEqualTypeOf<string>();
    expectTypeOf(found.get("month")).toEqualTypeOf<string | undefined>();
    // @ts-expect-error The pattern has no such group.
    expect(found.groups.yaer).toBeUndefined();
    // @ts-expect-error The pattern has no such group.
    expect(found.get("yaer")).toBeUndefined();
    expect(date.replace("2024", ({ groups }) => groups.year.slice(2))).toBe("24");
  });

  it("reads the pattern as ignoreWhitespace does", () => {
    const [found] = new Regex("(?<a>x) ? # (?<b>y)", { ignoreWhitespace: true }).capturesAll("");
    expectTypeOf(found.groups).toEqualTypeOf<{ a: string | undefined }>();
    const options: Options = { dotAll: true };
    const [plain] = new Regex("(?<a>x) ?", options).capturesAll("x");
    expectTypeOf(plain.groups).toEqualTypeOf<{ a: string }>();
  });

  it("stands wherever any Regex is wanted, and so do its captures", () => {
    const all: Regex[] = [date, new Regex("x"), new Regex("(?<a>x)", { ignoreWhitespace: true })];
    const captures: Captures | null = date.captures("2024");
    expectTypeOf(all[0].captures("")?.groups.any).toEqualTypeOf<string | undefined>();
    expect(captures?.groups.year).toBe("2024");
  });

  it("gives strings for strings and bytes for bytes", () => {
    const bytes = new Uint8Array(1);
    expectTypeOf(date.split("")).toEqualTypeOf<string[]>();
    expectTypeOf(date.split(new Haystack(""))).toEqualTypeOf<string[]>();
    expectTypeOf(date.split(new Haystack(bytes))).toEqualTypeOf<Uint8Array[]>();
    expectTypeOf(date.replaceAll(bytes.buffer, "")).toEqualTypeOf<Uint8Array>();
    expectTypeOf(date.captures(bytes)?.groups.year).toEqualTypeOf<Uint8Array | undefined>();
    expectTypeOf(new RegexSet(["x"]).find("")?.value).toEqualTypeOf<string | undefined>();
  });

  it("refuses a misspelt option", () => {
    // @ts-expect-error There is no such option.
    expect(() => new Regex("x", { dotAll: true, ignoreCase: true })).toThrow(TypeError);
  });
});
