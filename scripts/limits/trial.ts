/** What a trial is. */

import type { Fixture } from "./fixtures.js";
import { GiB } from "./large.js";

export interface Trial {
  name: string;
  /** Its result, or the `kind` of the error that it must throw, or failing that its name. */
  expected: unknown;
  run(): unknown;
  /** The most that its process may hold, inputs included. */
  maxBytes: number;
  needs?: Fixture[];
}

/** A run of one of the package's commands, which must succeed and print `expected` lines. */
export interface CommandTrial extends Omit<Trial, "run"> {
  program: string;
  args: string[];
}

export function trial(name: string, expected: unknown, run: () => unknown, maxBytes = GiB): Trial {
  return { name, expected, run, maxBytes };
}
