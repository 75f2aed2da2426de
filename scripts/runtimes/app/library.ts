/** Uses each entry that needs no worker. `LIBRARY_ANSWERS` in ../answers.ts has what must come back. */

import { Haystack, LimitError, Regex, RegexError, RegexSet } from "linrex";
import { parse } from "linrex/inspect";
import { precompile } from "linrex/precompile";
import { RE2 } from "linrex/re2";
import { LinearRegExp } from "linrex/regexp";
import { PrecompiledRegex } from "linrex/runtime";
import { Query, Searcher } from "linrex/search";
import { regex } from "linrex/tag";
import { tryStream } from "./stream.js";

export async function tryLibrary(): Promise<object> {
  const date = new Regex("(?<year>[0-9]{4})-(?<month>[0-9]{2})");
  // Runtimes copy strings in different ways, which part only on long ones and on lone surrogates.
  const long = `${"съешь ещё 😀 ".repeat(20_000)}\ud800 2031-05`;
  const limits = { backtrackLimit: 2 ** 30, timeLimit: 20 };
  const endless = new Regex("^(a|aa)+(\\w)\\2$", { syntax: "perl", ...limits });
  return {
    replaced: date.replaceAll("due 2031-05", "$month/$year"),
    numbered: new Regex("(a)(b)").captures("ab")?.[2],
    inLongString: date.find(long)?.start,
    afterPrefilter: [
      ...new Regex("(?i)ЕЩЁ 😀 . 2|ТЕКСТ").spans(`${"plain é".repeat(9000)}${long}`),
    ],
    inHaystack: new Regex("\\w+").count(new Haystack(long)),
    replacementCharacters: new Regex("\\u{FFFD}").count(long),
    inBytes: [...new Regex("b+").spans(Uint8Array.of(0xff, 98, 98))],
    set: new RegexSet(["(?<!un)happy", "glad", "\\bsad\\b"]).matches("happy, not sad"),
    hostile: new Regex("^(a+)+$").isMatch(`${"a".repeat(100_000)}!`),
    error: kindOfError(() => new Regex("a(")),
    dropIn: "a1b22".replace(new LinearRegExp("\\d+", "g"), "<$&>"),
    re2: [...new RE2("\\pL", "g").replace(Uint8Array.of(0xff, 98), (match) => match + match)],
    lines: [...new Searcher("é").search("tea\ncafé\n")].map((event) =>
      event.type === "match" ? event.text : event.type,
    ),
    precompiled: new PrecompiledRegex(precompile("\\d+-")).find(long)?.start,
    tagged: regex`\w+é`.find("a café")?.value,
    tree: parse("a|b").tree.type,
    query: [...new Query("tea -iced").filter(["iced tea", "green tea", "café"])],
    timeLimit: kindOfError(() => endless.isMatch(`${"a".repeat(80)}bc`)),
    stream: await tryStream(),
  };
}

function kindOfError(attempt: () => unknown): unknown {
  try {
    return attempt();
  } catch (error) {
    return error instanceof RegexError || error instanceof LimitError ? error.kind : String(error);
  }
}
