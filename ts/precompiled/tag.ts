/** The `regex` tag as it runs where no plugin has compiled it away: on the full engine. */

import { Program } from "../binding/program.js";
import { advising, optionsOnly, RegexError } from "../errors.js";
import { BaseMatcher } from "../core/base-matcher.js";
import { checkString, wrongType } from "../core/check.js";
import { Dispatch } from "../core/dispatch.js";
import { escape } from "../regex/escape.js";
import { settingsOf } from "../regex/options.js";
import type { Searches } from "../runtime/types.js";

const constants = new WeakMap<TemplateStringsArray, Searches>();
const checked = new WeakSet<TemplateStringsArray>();

/**
 * A regex in the `"rust"` syntax, read raw, so that `\d` needs no second backslash. `linrex/vite`
 * precompiles it if it has no substitutions. A substitution matches its own text, as one group.
 */
export function regex(template: TemplateStringsArray, ...texts: string[]): Searches {
  const raw: unknown = (template as Partial<TemplateStringsArray> | undefined)?.raw;
  if (!Array.isArray(raw)) throw wrongType("template", "a template, as in regex`a+`", template);
  if (texts.length > 0) return withSubstitutions(template, texts);
  const known = constants.get(template) ?? compile(template.raw[0]);
  constants.set(template, known);
  return known;
}

function withSubstitutions(template: TemplateStringsArray, texts: string[]): Searches {
  const groups = texts.map((text) => `(?:${escape(checkString("a substitution", text))})`);
  const whole = compile(String.raw(template, ...groups));
  if (!checked.has(template)) checkPlaces(template);
  checked.add(template);
  return whole;
}

/** Within brackets `(?:` would be three more members. An assertion is refused only there. */
function checkPlaces(template: TemplateStringsArray): void {
  try {
    compile(template.raw.join("\\A"));
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    throw new TypeError("a substitution matches its text as a whole, so it cannot be in a class", {
      cause: error,
    });
  }
}

/** Offers no more than the precompiled regex will, so that what works here works after a build. */
function compile(pattern: string): Searches {
  const program = advising(optionsOnly("inlineUnicode"), () =>
    Program.of([pattern], settingsOf(undefined)),
  );
  return new BaseMatcher(new Dispatch(program, true));
}
