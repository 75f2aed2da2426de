/** Reads a command line by a command's table of flags. */

import { DIGITS } from "./characters.js";
import { type Command, type Flag, flagsOf, longNamesOf } from "./command.js";
import { suggestionsFor } from "./suggestions.js";

/** The command line is at fault. */
export class UsageError extends Error {}

const isLong = (name: string): boolean => name.startsWith("--");

const MESSAGES = {
  ripgrep: {
    unknown: (name: string) => `unrecognized flag ${name}`,
    missing: (name: string) => `missing value for flag ${name}`,
    unwanted: (name: string) => `the flag ${name} takes no value`,
    invalid: (name: string, cause: string) => `error parsing flag ${name}: ${cause}`,
  },
  gnu: {
    unknown: (name: string) =>
      isLong(name) ? `unrecognized option '${name}'` : `invalid option -- '${name.slice(1)}'`,
    missing: (name: string) =>
      isLong(name)
        ? `option '${name}' requires an argument`
        : `option requires an argument -- '${name.slice(1)}'`,
    unwanted: (name: string) => `option '${name}' doesn't allow an argument`,
  },
};

/**
 * Applies the flags among `args` to `settings`, in order, and returns the operands. With
 * `stopsAtOperand`, as POSIX has it, nothing after the first operand is a flag.
 */
export function parseArguments<Settings>(
  command: Command<Settings>,
  args: readonly string[],
  settings: Settings,
  { stopsAtOperand = false } = {},
): string[] {
  const rest = args.toReversed();
  const parser = new FlagParser(command, settings, rest);
  const operands: string[] = [];
  for (let arg; (arg = rest.pop()) !== undefined;) {
    if (arg === "--") break;
    if (isLong(arg)) parser.readLong(arg);
    else if (arg.startsWith("-") && arg !== "-") parser.readShorts(arg);
    else {
      operands.push(arg);
      if (stopsAtOperand) break;
    }
  }
  return operands.concat(rest.reverse());
}

class FlagParser<Settings> {
  readonly #command: Command<Settings>;
  readonly #flags: Flag<Settings>[];
  readonly #settings: Settings;
  /** The arguments still to come, the next one last. */
  readonly #rest: string[];

  constructor(command: Command<Settings>, settings: Settings, rest: string[]) {
    this.#command = command;
    this.#flags = flagsOf(command);
    this.#settings = settings;
    this.#rest = rest;
  }

  readLong(arg: string): void {
    const [written] = arg.split("=", 1);
    const attached = written === arg ? undefined : arg.slice(written.length + 1);
    const [long, flag] = this.#findLong(written.slice(2));
    const isNegation = long === flag.negation;
    if (attached !== undefined && (isNegation || flag.value === undefined)) {
      throw new UsageError(MESSAGES[this.#command.style].unwanted(`--${long}`));
    }
    if (isNegation) flag.undo?.(this.#settings);
    else this.#apply(flag, `--${long}`, attached);
  }

  /** Reads a run such as `-in`, `-ie PATTERN` or `-ePATTERN`. */
  readShorts(arg: string): void {
    const { applyNumber, style } = this.#command;
    const letters = Array.from(arg.slice(1));
    for (let at = 0; at < letters.length;) {
      if (applyNumber && DIGITS.includes(letters[at])) {
        let digits = "";
        while (at < letters.length && DIGITS.includes(letters[at])) digits += letters[at++];
        applyNumber(this.#settings, digits);
        continue;
      }
      const letter = letters[at++];
      const flag = this.#flags.find(({ short }) => short?.includes(letter));
      if (flag === undefined) throw this.#unknown(`-${letter}`, arg.slice(1));
      let attached;
      if (flag.value !== undefined && at < letters.length) {
        attached = letters.splice(at).join("");
        if (style === "ripgrep" && attached.startsWith("=")) attached = attached.slice(1);
      }
      this.#apply(flag, `-${letter}`, attached);
    }
  }

  #apply(flag: Flag<Settings>, name: string, attached: string | undefined): void {
    const { style } = this.#command;
    const needsValue = flag.value !== undefined && !flag.isValueOptional;
    const value = attached ?? (needsValue ? this.#rest.pop() : "");
    if (value === undefined) throw new UsageError(MESSAGES[style].missing(name));
    try {
      flag.apply(this.#settings, value, name);
    } catch (error) {
      if (style === "gnu") throw error;
      throw new UsageError(MESSAGES[style].invalid(name, (error as Error).message));
    }
  }

  #findLong(long: string): [long: string, flag: Flag<Settings>] {
    const exact = this.#flags.find(
      (flag) => flag.long === long || flag.negation === long || flag.aliases?.includes(long),
    );
    if (exact) return [long, exact];
    const longer = this.#longNames().filter(([name]) => name.startsWith(long));
    if (this.#command.style !== "gnu" || longer.length === 0)
      throw this.#unknown(`--${long}`, long);
    const [name, flag] = longer[0];
    // Two spellings of one flag leave no doubt.
    if (
      longer.some(([other, its]) => its !== flag || (other !== name && other === flag.negation))
    ) {
      const names = longer.map(([name]) => `'--${name}'`).join(" ");
      throw new UsageError(`option '--${long}' is ambiguous; possibilities: ${names}`);
    }
    return [name, flag];
  }

  #longNames(): [long: string, flag: Flag<Settings>][] {
    return this.#flags.flatMap((flag) =>
      longNamesOf(flag)
        .concat(flag.negation ?? [])
        .map((name): [string, Flag<Settings>] => [name, flag]),
    );
  }

  /** `word` is compared with the long names, since `-json` is a likely slip for `--json`. */
  #unknown(name: string, word: string): UsageError {
    const known = this.#longNames().map(([long]) => long);
    const near = suggestionsFor(word, known).map((long) => `--${long}`);
    const hint = near.length === 0 ? "" : `\nDid you mean ${near.join(" or ")}?`;
    return new UsageError(MESSAGES[this.#command.style].unknown(name) + hint);
  }
}
