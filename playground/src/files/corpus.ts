/** The files that were added, kept in the workers so that a keystroke sends only a pattern. */

import { computed, signal } from "@preact/signals";
import { SearchPool } from "linrex/pool";
import { task } from "../state/task.js";
import type { Gathered, NamedFile, Skipped } from "./gather.js";

/** More than this is read anew for each search, and not kept in memory. */
const MAX_KEPT_BYTES = 500e6;

export const filePool = new SearchPool();

/** In the order of their names. */
export const files = signal<NamedFile[]>([]);
/** What was never added. A search can skip more. */
export const notAdded = signal<Skipped[]>([]);
export const pendingAdditions = signal(0);

export const totalBytes = computed(() =>
  files.value.reduce((sum, { content }) => sum + content.size, 0),
);

const byName = new Intl.Collator("en", { numeric: true });

/** A file replaces an earlier one of its name. */
export function addFiles(gathering: Gathered | Promise<Gathered>): void {
  const merge = <Item extends { name: string }>(old: Item[], added: Item[]): Item[] => {
    const names = new Set(added.map(({ name }) => name));
    const all = [...old.filter(({ name }) => !names.has(name)), ...added];
    return all.sort((a, b) => byName.compare(a.name, b.name));
  };
  pendingAdditions.value++;
  void Promise.resolve(gathering)
    .then((gathered) => {
      files.value = merge(files.value, gathered.files);
      notAdded.value = merge(notAdded.value, gathered.skipped);
    })
    .finally(() => pendingAdditions.value--);
}

export function clearFiles(): void {
  files.value = [];
  notAdded.value = [];
}

export const corpus = task(async (replaced) => {
  const sources = files.value;
  if (sources.length === 0 || totalBytes.value > MAX_KEPT_BYTES) return { sources };
  const kept = await filePool.load(sources, { signal: replaced });
  replaced.addEventListener("abort", () => kept.dispose());
  return { sources, kept };
});
