/**
 * What each JavaScript engine gives the harness.
 *
 * An engine has a process to itself and writes its own loops, so each call site in them sees one
 * engine only.
 */

import type { Query } from "../job.js";

/** One function for each model that the engine takes part in. `Text` is what it searches. */
export interface Searcher<Text = string> {
  count: (text: Text) => number;
  "count-spans": (text: Text) => number;
  "count-captures": (text: Text) => number;
  grep: (lines: Text[]) => number;
  "grep-captures": (lines: Text[]) => number;
  compile?: (text: Text) => number;
  filter?: (lines: Text[]) => number;
  find: (text: Text) => number;
  "find-all"?: (text: Text) => number;
  "replace-all": (text: Text) => number;
  split?: (text: Text) => number;
  /** All matches, joined. It is not timed: it converts count-spans into bytes. */
  matchedText: (text: Text) => string;
  dispose?: () => void;
}

export interface Engine<Text = string> {
  searcher(query: Query): Searcher<Text>;
  /** Turns a string into what the engine searches, before the clock starts. */
  load(text: string): Text;
  unload?(text: Text): void;
}
