/** Any replacement template, in each of the three dialects, against a plain model or the original. */

import fc from "fast-check";
import { expect, it } from "vitest";
import { type Captures, Regex, RegexError } from "../../ts/entries/index.js";
import { LinearRegExp } from "../../ts/entries/regexp.js";
import { list } from "../dialects/generate.js";
import { commandPath, ripgrepPath, run } from "../support/commands.js";
import { thrownBy, utf8 } from "../support/results.js";
import { fuzz, soup } from "./fuzz.js";

const PIECES = [
  ...list`$ $ $ $ $ { } } < > & ' 0 1 2 3 00 10 99999999999 n n2 é _ - . \ 🦊 __proto__ length`,
  ...["${", "$<", "`", " ", "\n"],
];
const template = soup(PIECES, 7);
const anyTemplate = soup([...PIECES, "\ud83e", "\udd8a"], 7);
const pattern = fc.constantFrom(
  ...["b", "(a)|(b)", "(?<n>a)(?<n2>x)?", "(?<é>.)(?<__proto__>b)", "()".repeat(11)],
);
const TEXT = "ab🦊ab";

/** The replacement for a match, or `undefined` if the template is at fault. */
function expand(template: string, regex: Regex, found: Captures<string>): string | undefined {
  const wideName = regex.captureNames.find((name) => name === "é") ?? "&";
  const signs = new RegExp(String.raw`\$(?:(\$)|\{([^}]*)\}|(\w+)|[{&<]|${wideName})`, "g");
  const faults: string[] = [];
  const expanded = template.replace(signs, (sign, dollar?: string, ...names: string[]) => {
    const name = names.slice(0, 2).join("");
    const group = /^\d+$/.test(name) ? Number(name) : regex.captureNames.indexOf(name);
    if (group >= 0 && group < found.length) return found.get(group) ?? "";
    if (dollar === undefined) faults.push(sign);
    return "$";
  });
  return faults.length === 0 ? expanded : undefined;
}

it("Regex expands it, or refuses it at a dollar sign", async () => {
  const agrees = fc.property(pattern, anyTemplate, (pattern, template) => {
    const regex = new Regex(pattern);
    if (expand(template, regex, regex.captures(TEXT) as Captures<string>) === undefined) {
      const error = thrownBy(() => regex.replaceAll(TEXT, template));
      if (!(error instanceof RegexError)) throw error;
      expect(error.kind).toBe("template");
      expect(template.slice(...error.span)).toMatch(/^\$./s);
      return;
    }
    const expected = regex.replaceAll(TEXT, (found) => expand(template, regex, found) ?? "");
    expect(regex.replaceAll(TEXT, template)).toBe(expected);
    if (template.isWellFormed()) {
      expect(regex.replaceAll(utf8(TEXT), template)).toEqual(utf8(expected));
    }
  });
  await fuzz({ runs: 3000, share: 0.35 }, agrees);
});

it("LinearRegExp expands it as RegExp does", async () => {
  const agrees = fc.property(pattern, anyTemplate, (pattern, template) => {
    expect(TEXT.replace(new LinearRegExp(pattern, "g"), template)).toBe(
      TEXT.replace(new RegExp(pattern, "g"), template),
    );
  });
  await fuzz({ runs: 3000, share: 0.25 }, agrees);
});

it("the command expands it as ripgrep does", async () => {
  const several = fc.array(template, { minLength: 4, maxLength: 4 });
  const agrees = fc.asyncProperty(pattern, several, async (pattern, templates) => {
    const search = (program: string) =>
      run(program, [`--replace=${templates.join("|")}`, pattern], { input: "ab ab\n" });
    expect(await search(commandPath("linrex"))).toEqual(await search(ripgrepPath));
  });
  await fuzz({ runs: 15, share: 0.4 }, agrees);
});
