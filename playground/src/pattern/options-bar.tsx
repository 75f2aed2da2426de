/** The dialect and the options. */

import { useSignal } from "@preact/signals";
import { Plus, SlidersHorizontal } from "lucide-preact";
import {
  isMoot,
  isOn,
  MAX_PATTERNS,
  type PatternOptions,
  type Switch,
  SWITCHES,
  type Syntax,
  SYNTAXES,
  withOption,
} from "../state/session.js";
import { options, patterns, update } from "../state/store.js";
import { Button, CountField } from "../ui/parts.js";
import { patternView } from "./pattern-editor.js";

export const DIALECTS: Record<Syntax, string> = {
  rust: "Rust",
  ecmascript: "ECMAScript",
  perl: "Perl",
  re2: "RE2 (Go)",
  "posix-extended": "POSIX extended",
  "posix-basic": "POSIX basic",
};

/** The options that have a flag letter are always in view. */
export const SWITCH_WORDS: Record<Switch, { title: string; hint: string; flag?: string }> = {
  caseInsensitive: { title: "Ignore case", hint: "a matches A too", flag: "i" },
  multiLine: { title: "Multi-line", hint: "^ and $ match at each line", flag: "m" },
  dotAll: { title: "Dot all", hint: ". matches line breaks too", flag: "s" },
  ignoreWhitespace: { title: "Verbose", hint: "Spaces and # comments are ignored", flag: "x" },
  unicode: { title: "Unicode", hint: "\\w, \\d, \\b and case go beyond ASCII", flag: "u" },
  smartCase: { title: "Smart case", hint: "Ignore case unless there is a capital" },
  wholeWord: { title: "Whole word", hint: "No word character on either side" },
  wholeLine: { title: "Whole line", hint: "From the start of a line to its end" },
  literal: { title: "Literal", hint: "No character is special" },
  crlf: { title: "CRLF", hint: "\\r and \\r\\n end a line too" },
  swapGreed: { title: "Swap greed", hint: "* is lazy and *? is greedy" },
  longest: { title: "Longest", hint: "The longest alternative wins" },
  octal: { title: "Octal", hint: "\\141 is a character" },
};

const FLAGS = SWITCHES.filter((name) => SWITCH_WORDS[name].flag);
const OTHERS = SWITCHES.filter((name) => !SWITCH_WORDS[name].flag);
const DEFAULT_BACKTRACK_LIMIT = 1_000_000;
const MAX_BACKTRACK_LIMIT = 2 ** 30;

export function setOption<Name extends keyof PatternOptions>(
  name: Name,
  value: PatternOptions[Name],
): void {
  update({ options: withOption(options.peek(), name, value) });
}

export function allowBacktracking(): void {
  setOption("backtrackLimit", DEFAULT_BACKTRACK_LIMIT);
}

export function OptionsBar() {
  const isOpen = useSignal(false);
  const current = options.value;
  const changed = [...OTHERS, "backtrackLimit" as const].filter((name) => name in current).length;
  return (
    <>
      <div class="options">
        <label class="field">
          Dialect
          <select
            value={current.syntax ?? "rust"}
            onChange={(event) => setOption("syntax", event.currentTarget.value as Syntax)}
          >
            {SYNTAXES.map((syntax) => (
              <option value={syntax}>{DIALECTS[syntax]}</option>
            ))}
          </select>
        </label>
        {FLAGS.map((name) => (
          <label class="chip" title={hintOf(name)}>
            <Toggle name={name} />
            {SWITCH_WORDS[name].title}
            <code aria-hidden="true">{SWITCH_WORDS[name].flag}</code>
          </label>
        ))}
        <Button
          class="quiet"
          icon={SlidersHorizontal}
          label={changed > 0 ? `More (${changed} set)` : "More"}
          aria-expanded={isOpen.value}
          onClick={() => (isOpen.value = !isOpen.value)}
        />
      </div>
      {isOpen.value && <MoreOptions />}
    </>
  );
}

export function AddPattern() {
  const add = (): void => {
    const row = patterns.peek().length;
    update({ patterns: [...patterns.peek(), ""] });
    requestAnimationFrame(() => patternView(row)?.focus());
  };
  const disabled = patterns.value.length >= MAX_PATTERNS;
  return (
    <Button class="quiet terse" icon={Plus} label="Add pattern" onClick={add} disabled={disabled} />
  );
}

function hintOf(name: Switch): string {
  if (!isMoot(options.value, name)) return SWITCH_WORDS[name].hint;
  const cause = isOn(options.value, "literal") ? "with Literal" : "in this dialect";
  return name === "crlf" ? "In this dialect, only for files and Whole line" : `No effect ${cause}`;
}

function Toggle({ name }: { name: Switch }) {
  return (
    <input
      type="checkbox"
      class={isMoot(options.value, name) ? "moot" : undefined}
      checked={isOn(options.value, name)}
      onChange={(event) => setOption(name, event.currentTarget.checked)}
    />
  );
}

function MoreOptions() {
  const { backtrackLimit } = options.value;
  return (
    <div class="more-options">
      {OTHERS.map((name) => (
        <label>
          <Toggle name={name} />
          {SWITCH_WORDS[name].title}
          <small>{hintOf(name)}</small>
        </label>
      ))}
      <label>
        <input
          type="checkbox"
          checked={backtrackLimit !== undefined}
          onChange={({ currentTarget: { checked } }) =>
            checked ? allowBacktracking() : setOption("backtrackLimit", undefined)
          }
        />
        Allow backtracking
        <small>For back-references; not linear</small>
      </label>
      {backtrackLimit !== undefined && (
        <CountField
          label="Steps"
          value={backtrackLimit}
          max={MAX_BACKTRACK_LIMIT}
          onChange={(steps) => setOption("backtrackLimit", steps)}
        />
      )}
    </div>
  );
}
