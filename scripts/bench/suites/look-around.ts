/** Look-around, which of the peers only `RegExp` has. The counts are its own. */

import type { Job, Model } from "../job.js";
import type { Case } from "./case.js";
import { Random, times } from "./random.js";
import * as texts from "./texts.js";

export const BARE_LITERAL = "look-around/literal/bare";
export const GUARDED_LITERAL = "look-around/literal/guarded";

const raw = String.raw;
const PASSWORD_CHARACTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLM0123456789!#%";

export function lookAroundCases(): Case[] {
  const random = new Random(7);
  const prose = texts.prose(texts.ENGLISH, 2500);
  const password = () => random.letters(PASSWORD_CHARACTERS, random.between(6, 20));
  const passwords = `${times(1000, password).join("\n")}\n`;
  const order = () =>
    `${random.between(1, 99)} of item ${random.between(1, 99_999)} sold for $${random.between(1, 99_999_999)}`;
  const orders = `${times(5000, order).join("\n")}\n`;
  const rule = raw`^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[!#%]).{8,}$`;
  const thousands = raw`\B(?=(?:\d{3})+(?!\d))`;
  return [
    caseOf(BARE_LITERAL, "count", "water", prose, 618),
    caseOf(GUARDED_LITERAL, "count", "(?<![a-z-])water(?![a-z-])", prose, 618),
    caseOf("look-around/password", "grep", rule, passwords, 427),
    caseOf("look-around/thousands", "replace-all", thousands, orders, 193_344, {
      replacement: ",",
    }),
    caseOf("look-around/prices", "count-spans", raw`(?<=\$)\d+`, orders, 39_412),
  ];
}

function caseOf(
  name: string,
  model: Model,
  pattern: string,
  haystack: string,
  count: number,
  own?: Partial<Job>,
): Case {
  const job = { model, patterns: [pattern], haystack, ...own };
  return { name, suite: "look-around", job, count, forV8: true };
}
