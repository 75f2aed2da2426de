/**
 * Finds a template's place in the file as it was written.
 *
 * The plugin sees code that TypeScript or a framework has been through, often with no source map.
 * But a tag can read its template's raw text, so every compiler must leave that as it is.
 */

import { readFileSync } from "node:fs";
import type { Span } from "./references.js";

export interface Place {
  file: string;
  /** From 1. */
  line: number;
  /** From 0, as Vite and Rollup count it. */
  column: number;
}

/** The place of `offset` into the text of the template that `node` ends with. */
export function locate(id: string, code: string, node: Span, offset: number): Place {
  const [file] = id.split("?");
  const tagged = withLineFeeds(code.slice(node.start, node.end));
  const template = tagged.slice(tagged.indexOf("`"));
  const before = withLineFeeds(code.slice(0, node.start));
  const written = readSource(file);
  for (const sought of [tagged, template]) {
    // A comment may quote the template, and a compiler may drop that comment, but not add one.
    const places = occurrences(written, sought);
    const later = occurrences(withLineFeeds(code.slice(node.end)), sought).length;
    const found = places.at(-1 - later) ?? places.at(0);
    if (found !== undefined)
      return placeOf(file, written, found + sought.length - template.length + 1 + offset);
  }
  return placeOf(file, before + tagged, before.length + tagged.indexOf("`") + 1 + offset);
}

/** A virtual module has no file. */
function readSource(file: string): string {
  try {
    return withLineFeeds(new TextDecoder().decode(readFileSync(file)));
  } catch {
    return "";
  }
}

/** As the raw text of a template has them. */
function withLineFeeds(text: string): string {
  return text.replaceAll("\r\n", "\n").replaceAll("\r", "\n");
}

function occurrences(text: string, sought: string): number[] {
  const found: number[] = [];
  for (let at = -1; (at = text.indexOf(sought, at + 1)) >= 0;) found.push(at);
  return found;
}

function placeOf(file: string, text: string, index: number): Place {
  const lines = text.slice(0, index).split("\n");
  return { file, line: lines.length, column: lines[lines.length - 1].length };
}
