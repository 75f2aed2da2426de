/** Patterns that an app would know when it is built, each with generated text to search. */

import * as texts from "../suites/texts.js";

export interface Case {
  name: string;
  patterns: string[];
  /** One text for `spans`, or many short ones for `isMatch`. */
  input: string | string[];
}

const raw = String.raw;

const TOKENS = [
  raw`\s+`,
  raw`//[^\n]*`,
  raw`[A-Za-z_$][A-Za-z0-9_$]*`,
  raw`[0-9]+(?:\.[0-9]+)?`,
  raw`"(?:[^"\\\n]|\\.)*"`,
  raw`[-+*/=!<>&|]+|[(){}\[\];:,.]`,
];

export function precompiledCases(): Case[] {
  const english = texts.prose(texts.ENGLISH, 2500);
  const russian = texts.prose(texts.RUSSIAN, 1000);
  const chinese = texts.prose(texts.CHINESE, 2500);
  const dictionary = [...new Set(english.match(/\b[a-z]{8,}\b/g))].slice(-500);
  const fields = (kind: "email" | "token") => texts.shortFields(kind, 1000).trimEnd().split("\n");
  const of = (name: string, patterns: string | string[], input: string | string[]): Case => ({
    name,
    patterns: [patterns].flat(),
    input,
  });
  return [
    of("One word", "information", english),
    of("Five words, caseless", "(?i)error|warning|failure|timeout|denied", english),
    of("Dates", "[0-9]{4}-[0-9]{2}-[0-9]{2}", english),
    of("E-mail addresses", raw`[\w.+-]+@[\w-]+\.[\w.]+`, english),
    of("Tags", "<[^>]+>", english),
    of("Words in -ing", raw`\b[a-z]+ing\b`, english),
    of("All words", raw`\w+`, english),
    of("Pairs of long words", raw`\w{7,}\s\w{7,}`, english),
    of("Tokens, a set of 6", TOKENS, texts.sourceCode(3000)),
    of("A set of 500 words", dictionary, english),
    of("Russian, all words", raw`\w+`, russian),
    of("Russian, two words", raw`(?i)\b(?:ошибка|вопрос)\b`, russian),
    of("Chinese, runs", "[一-鿿]+", chinese),
    of("Validate an address", raw`^[\w.+-]+@[\w-]+(?:\.[\w-]+)+$`, fields("email")),
    of("Validate a key", "^key_[0-9a-f]{26}$", fields("token")),
  ];
}
