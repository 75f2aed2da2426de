/** What is measured of line search. It runs in Node and in the browser, on the built package. */

import { SearchPool, type Corpus, type PoolEvent, type Source } from "linrex/pool";
import { Searcher, type SearchEvent } from "linrex/search";
import { median } from "../statistics.js";
import { accessLog } from "../suites/texts.js";

export const QUERIES = [
  "/water/first",
  "(?i)delete /error",
  String.raw`\s5\d\d \d{2}\s`,
  String.raw`(?:/[a-z]{9,}){3}`,
  String.raw`\b\w{4}\W\w{4}\W\w{4}\W\w{4}\W\w{5}\b`,
];

export const ROUNDS = 15;
const sample = new TextEncoder().encode(accessLog(20_000));

export function logOf(bytes: number): Uint8Array<ArrayBuffer> {
  const log = new Uint8Array(bytes);
  for (let at = 0; at < bytes; at += sample.length) log.set(sample.subarray(0, bytes - at), at);
  return log;
}

type Events = Iterable<SearchEvent> | AsyncIterable<SearchEvent | PoolEvent>;

/** Reads the text of each match, as a program would. */
async function totalsOf(events: Events): Promise<{ units: number; bytes: number }> {
  const totals = { units: 0, bytes: 0 };
  for await (const event of events) {
    if (event.type === "error") throw event.error;
    if (event.type === "match") totals.units += event.text.length;
    if (event.type === "end") totals.bytes += event.bytesSearched;
  }
  return totals;
}

/** The median milliseconds of each search. They take turns, and must agree. */
async function race(searches: (() => Events)[]): Promise<number[]> {
  const times = searches.map((): number[] => []);
  const answers = new Set<number>();
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, search] of searches.entries()) {
      const start = performance.now();
      answers.add((await totalsOf(search())).units);
      times[index].push(performance.now() - start);
    }
  }
  if (answers.size > 1) throw new Error("the searches disagree");
  return times.map(median);
}

async function withCorpus<T>(
  size: number,
  sources: Source[],
  use: (search: (query: string) => Events) => Promise<T>,
): Promise<T> {
  const pool = new SearchPool({ size });
  const corpus: Corpus = await pool.load(sources);
  return use((query) => pool.search(query, corpus)).finally(() => pool.close());
}

/** The longest that a timer had to wait while `work` ran. */
async function longestTask(work: () => Promise<unknown>): Promise<number> {
  let [last, longest] = [performance.now(), 0];
  const note = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(note);
  await work();
  note();
  clearInterval(timer);
  return longest;
}

export const measures = {
  /** For each query over 100 MB: the calling thread, one worker and two. */
  corpus(): Promise<number[][]> {
    const log = logOf(100e6);
    const sources = [{ name: "log", content: log }];
    return withCorpus(1, sources, (one) =>
      withCorpus(2, sources, async (two) => {
        const rows = [];
        for (const query of QUERIES) {
          const here = () => new Searcher(query).search(log);
          rows.push(await race([here, () => one(query), () => two(query)]));
        }
        return rows;
      }),
    );
  },

  /** A literal that is new each time, as in search-as-you-type, over 100 MB in 10,000 files. */
  async typing(): Promise<number> {
    const log = logOf(100e6);
    const sources = Array.from({ length: 1e4 }, (_, index) => ({
      name: `${index}.log`,
      content: log.subarray(index * 1e4, (index + 1) * 1e4),
    }));
    let keystrokes = 0;
    const [ms] = await withCorpus(2, sources, (search) =>
      race([() => search(`/water/firs${keystrokes++}`)]),
    );
    return ms;
  },

  /** From an abort in the middle of a scan, until its worker has been told to terminate. */
  async stopping(createWorker: () => Worker): Promise<number> {
    let stopped: (() => void) | undefined;
    const pool = new SearchPool({
      createWorker() {
        const worker = createWorker();
        const terminate: () => unknown = worker.terminate.bind(worker);
        worker.terminate = () => void Promise.resolve(terminate()).then(stopped);
        return worker;
      },
    });
    const endless = pool.regex("^(a+)+\\1b", { syntax: "perl", backtrackLimit: 2 ** 30 });
    await endless.isMatch("");
    const signal = AbortSignal.timeout(200);
    await endless.isMatch(`${"a".repeat(60)}cb`, { signal }).catch(() => undefined);
    const start = performance.now();
    await new Promise<void>((resolve) => (stopped = resolve));
    return performance.now() - start;
  },

  /** Seconds for 5 GB in fresh chunks of 64 KiB, as a file or a socket gives them. */
  async stream(usesPool: boolean): Promise<number> {
    const [TOTAL, CHUNK] = [5e9, 64 << 10];
    let sent = 0;
    const content = new ReadableStream<Uint8Array>({
      pull(controller) {
        const from = sent % sample.length;
        const chunk = sample.slice(from, from + Math.min(CHUNK, TOTAL - sent));
        controller.enqueue(chunk);
        if ((sent += chunk.length) === TOTAL) controller.close();
      },
    });
    const start = performance.now();
    const { bytes } = await totalsOf(
      usesPool
        ? new SearchPool({ size: 2 }).search(QUERIES[0], [{ name: "log", content }])
        : new Searcher(QUERIES[0]).stream(content),
    );
    if (bytes !== TOTAL) throw new Error(`only ${bytes} bytes were searched`);
    return (performance.now() - start) / 1000;
  },

  /** For a rare match and for a frequent one: the milliseconds in all, and of the longest task. */
  async responsiveness(file: File): Promise<number[][]> {
    const pool = new SearchPool();
    const rows = [];
    for (const query of [QUERIES[0], "Googlebot"]) {
      const start = performance.now();
      const longest = await longestTask(() => totalsOf(pool.search(query, [file])));
      rows.push([performance.now() - start, longest]);
    }
    await pool.close();
    return rows;
  },
};
