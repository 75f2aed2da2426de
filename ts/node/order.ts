/** The orders in which a walk can give its files. */

import { sep } from "node:path";
import { statusOf } from "./listing.js";
import { toOsBytes } from "./os-text.js";

export const SORT_KEYS = ["path", "modified", "accessed", "created"] as const;

export type SortKey = (typeof SORT_KEYS)[number];

const TIMES = { modified: "mtimeNs", accessed: "atimeNs", created: "birthtimeNs" } as const;
/** A file whose time is unknown counts as the newest. */
const NEVER = 1n << 96n;

/** Paths compare name by name, and names by their bytes: `a/b` comes before `a.b`. */
export function rankOf(path: string, key: SortKey): string | bigint {
  if (key !== "path") return statusOf(path)?.[TIMES[key]] ?? NEVER;
  const isAscii = Buffer.byteLength(path) === path.length;
  return (isAscii ? path : toOsBytes(path).toString("latin1")).replaceAll(sep, "\0");
}

export interface Ranked<Item> {
  readonly item: Item;
  readonly rank: string | bigint;
}

/** Items of equal rank keep their order. */
export function inOrder<Item>(ranked: Ranked<Item>[], reverse = false): Item[] {
  const sign = reverse ? -1 : 1;
  ranked.sort(({ rank: one }, { rank: other }) => (one < other ? -sign : one > other ? sign : 0));
  return ranked.map(({ item }) => item);
}
