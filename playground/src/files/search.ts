/** Searches the files at each keystroke, while their view is open. */

import { computed, effect, signal } from "@preact/signals";
import { refusals } from "../pattern/matches.js";
import { context, invert, options, query, view } from "../state/store.js";
import { asError, pause } from "../state/task.js";
import { corpus, filePool, files, totalBytes } from "./corpus.js";
import { lineOptions } from "./options.js";
import { MAX_LINE_BYTES, Results } from "./results.js";

const SETTLE_MS = 40;
const REDRAW_MS = 100;

export interface FileSearch {
  state: "running" | "done" | "cancelled" | "cut short" | "failed";
  /** It grows while the search runs. */
  results: Results;
  isInverted: boolean;
  /** From 0 to 1. */
  progress: number;
  ms: number;
  error?: Error;
}

export const fileSearch = signal<FileSearch | undefined>(undefined);

const isWanted = computed(() => view.value === "files" && refusals.value.length === 0);
const restarts = signal(0);
let canceller = new AbortController();

export function cancelSearch(): void {
  canceller.abort();
}

export function searchAgain(): void {
  restarts.value++;
}

effect(() => {
  const [asked, loaded] = [query.value, corpus.value, restarts.value];
  if (!isWanted.value || !asked || files.value.length === 0) {
    fileSearch.value = undefined;
    return undefined;
  }
  const searchOptions = lineOptions(asked, {
    options: options.value,
    context: context.value,
    invert: invert.value,
  });
  const overtaken = new AbortController();
  canceller = new AbortController();
  const signal = AbortSignal.any([overtaken.signal, canceller.signal]);
  const search: FileSearch = {
    state: "running",
    results: new Results(),
    isInverted: invert.value,
    progress: 0,
    ms: 0,
  };
  const publish = (changes?: Partial<FileSearch>): void => {
    if (!overtaken.signal.aborted) fileSearch.value = { ...search, ...changes };
  };
  // The last results stay in view until there are new ones.
  publish({ results: fileSearch.peek()?.results ?? search.results });
  if (loaded.error) publish({ state: "failed", error: loaded.error });
  if (loaded.value?.sources !== files.value) {
    canceller.signal.addEventListener("abort", () => publish({ state: "cancelled" }));
    return () => overtaken.abort();
  }

  const { kept, sources } = loaded.value;
  const onProgress = ({ bytesSearched }: { bytesSearched: number }): void => {
    search.progress = bytesSearched / Math.max(1, totalBytes.peek());
  };
  const events = () =>
    filePool.search(asked.patterns, kept ?? sources, {
      ...searchOptions,
      lineLimit: MAX_LINE_BYTES,
      signal,
      onProgress,
    });
  void run(search, events, signal, publish);
  return () => overtaken.abort();
});

async function run(
  search: FileSearch,
  events: () => ReturnType<typeof filePool.search>,
  signal: AbortSignal,
  publish: () => void,
): Promise<void> {
  let redraw: number | undefined;
  try {
    await pause(SETTLE_MS, signal);
    redraw = window.setInterval(publish, REDRAW_MS);
    const started = performance.now();
    for await (const event of events()) {
      search.results.add(event);
      if (search.results.isFull) break;
    }
    search.ms = performance.now() - started;
    search.state = search.results.isFull ? "cut short" : "done";
  } catch (error) {
    search.state = signal.aborted ? "cancelled" : "failed";
    if (!signal.aborted) search.error = asError(error);
  }
  clearInterval(redraw);
  publish();
}
