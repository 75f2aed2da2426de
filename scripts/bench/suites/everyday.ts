/**
 * Our own suite: what JavaScript programs do with regexes, on generated text. The counts are those
 * on which `RegExp` and the `regex` crate agree.
 */

import type { Job, Model } from "../job.js";
import type { Case } from "./case.js";
import * as texts from "./texts.js";

/** The cases that call `isMatch` on strings of 30 characters. */
export const SHORT_FIELDS = "everyday/validate/";

const raw = String.raw;

const BROWSERS = "Edg OPR SamsungBrowser YaBrowser Vivaldi Firefox FxiOS CriOS Chrome Version curl";
const ROBOTS =
  "googlebot bingbot yandexbot baiduspider duckduckbot slurp applebot ahrefsbot semrushbot " +
  "facebookexternalhit twitterbot linkedinbot slackbot crawler spider headless python-requests " +
  "wget curl okhttp";
const TOKENS = [
  raw`\s+`,
  raw`//[^\n]*`,
  raw`[A-Za-z_$][\w$]*`,
  raw`\d+(?:\.\d+)?`,
  raw`"(?:[^"\\\n]|\\.)*"`,
  raw`[-+*/=!<>&|]+|[(){}\[\];:,.]`,
];
const LOG_LINE = raw`^(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) (\S+) [^"]*" (\d{3}) (\d+) "([^"]*)" "([^"]*)"$`;

export function everydayCases(): Case[] {
  return [...shortStringCases(), ...tokenCases(), ...englishCases(), ...unicodeCases()];
}

function shortStringCases(): Case[] {
  const [emails, timestamps, tokens] = (["email", "timestamp", "token"] as const).map((kind) =>
    on(texts.shortFields(kind, 1000)),
  );
  const agents = on(texts.userAgents(2000));
  const paths = on(texts.filePaths(10_000));
  const log = on(texts.accessLog(2000));
  const timestamp = raw`^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$`;
  const browser = raw`(${alternation(BROWSERS)})/(\d+)\.(\d+)`;
  return [
    emails("validate/email", "grep", raw`^[\w.+-]+@[\w-]+(?:\.[\w-]+)+$`, 808),
    timestamps("validate/timestamp", "grep", timestamp, 808),
    tokens("validate/token", "grep", "^key_[0-9a-f]{26}$", 782),
    agents("user-agent/browser", "grep-captures", browser, 8044),
    agents("user-agent/robot", "grep", alternation(ROBOTS), 375, { caseInsensitive: true }),
    paths("filter/extension", "filter", raw`\.(?:test|spec)\.[jt]sx?$`, 1750),
    paths("filter/fuzzy", "filter", "s.*r.*c.*w.*t", 1450, { caseInsensitive: true }),
    log("log/fields", "grep-captures", LOG_LINE, 18_000),
    log("log/failures", "count-captures", raw`"(POST|PUT) (\S+) HTTP/1\.1" (5\d\d)`, 416),
  ];
}

function tokenCases(): Case[] {
  const code = on(texts.sourceCode(3000));
  return [
    code("tokenise/spans", "count-spans", TOKENS.join("|"), 165_739),
    code("tokenise/kinds", "count-captures", TOKENS.map((token) => `(${token})`).join("|"), 91_280),
  ];
}

function englishCases(): Case[] {
  const text = texts.prose(texts.ENGLISH, 2500);
  const english = on(text);
  const hundredMegabytes = { repeat: Math.round(100e6 / text.length) };
  return [
    english("replace/dates", "replace-all", raw`(\d{4})-(\d\d)-(\d\d)`, 650_225, {
      replacement: "$3/$2",
    }),
    english("replace/tags", "replace-all", "<[^>]+>", 649_480, { replacement: "" }),
    english("replace/spaces", "replace-all", raw`\s{2,}`, 650_776, { replacement: " " }),
    english("literal/inner", "count", raw`[\w.+-]+@[\w-]+\.[\w.]+`, 173),
    english("literal/suffix", "count", raw`\b[a-z]+ing\b`, 2954),
    english("literal/prefix", "count-spans", raw`https?://[^\s<>]+`, 4703),
    english("class/digits", "count-spans", "[0-9]+", 2254),
    english("class/markup", "count", `[<>&"']`, 720),
    english("repeat/window", "count", "[a-q][^u-z]{13}x", 1077),
    english("repeat/near", "count-spans", "error.{0,100}warning", 2131),
    english("repeat/context", "count-spans", ".{0,100}information.{0,100}", 90_092),
    english("early-match/100-mb", "find", raw`\d{4}-\d\d-\d\d`, 1724, hundredMegabytes),
  ];
}

function unicodeCases(): Case[] {
  const russian = on(texts.prose(texts.RUSSIAN, 1000), { unicode: true });
  const chinese = on(texts.prose(texts.CHINESE, 2500), { unicode: true });
  // The `\w` and `\b` of `RegExp` know only ASCII.
  const word = raw`[\p{L}\p{M}\p{Nd}\p{Pc}]`;
  return [
    russian("russian/words", "count", raw`\w+`, 44_229, { ecmascript: `${word}+` }),
    russian("russian/whole-word", "count", raw`\b(?:ошибка|вопрос)\b`, 959, {
      caseInsensitive: true,
      ecmascript: `(?<!${word})(?:ошибка|вопрос)(?!${word})`,
    }),
    chinese("chinese/runs", "count-spans", "[一-鿿]+", 631_566),
    chinese("chinese/words", "count", "北京大学|中国工作|错误", 2255),
  ];
}

function alternation(words: string): string {
  return words.replaceAll(" ", "|");
}

/** Makes cases that search `haystack`. */
function on(haystack: string, shared: Partial<Job> = {}) {
  return (
    name: string,
    model: Model,
    pattern: string,
    count: number,
    own?: Partial<Job>,
  ): Case => ({
    name: `everyday/${name}`,
    suite: "everyday",
    job: { model, patterns: [pattern], haystack, ...shared, ...own },
    count,
    forV8: true,
  });
}
