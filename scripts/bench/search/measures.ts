/** What is measured of line search. It runs in Node and in the browser, on the built package. */

import { SearchPool, type PoolEvent, type Source } from "linrex/pool";
import { Query, Searcher, type SearchEvent } from "linrex/search";
import { median } from "../statistics.js";
import { accessLog } from "../suites/texts.js";

export const QUERIES = [
  "/water/first",
  "(?i)delete /error",
  String.raw`\s5\d\d \d{2}\s`,
  String.raw`(?:/[a-z]{9,}){3}`,
  String.raw`\b\w{4}\W\w{4}\W\w{4}\W\w{4}\W\w{5}\b`,
];

const byRegExp = (regex: RegExp): Filter => [
  `\`${String(regex).replaceAll("|", "\\|")}\``,
  () => regex,
  (line) => regex.test(line),
];
const typed = (query: string, test: Filter[2]): Filter => [
  `\`Query\` of \`${query}\``,
  () => new Query(query),
  test,
];

/** Its name, what `select` is given, and the same as a test of one line. */
type Filter = [string, () => RegExp | Query, (line: string) => boolean];

export const FILTERS: Filter[] = [
  ...[/\/water\/first/, /DELETE/, /POST|PUT/, /e/, /e/i, /^\d/, /^[a-z]/, /"$/, /\d+ "-"/].map(
    byRegExp,
  ),
  typed("e", (line) => /e/i.test(line)),
  typed("get 200", (line) => /get/i.test(line) && /200/.test(line)),
  typed("mozilla -googlebot", (line) => /mozilla/i.test(line) && !/googlebot/i.test(line)),
];

const decoder = new TextDecoder();

export const SOURCE_KINDS: Record<string, (content: Uint8Array<ArrayBuffer>) => Source> = {
  strings: (content) => ({ name: "page", content: decoder.decode(content) }),
  bytes: (content) => ({ name: "page", content }),
  files: (content) => new File([content], "page"),
};

/** What is raced takes this many turns, and more while they have not lasted this long. */
const [MIN_TURNS, MIN_RACE_MS] = [7, 700];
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
function race(searches: (() => Events)[]): Promise<number[]> {
  return raceCounts(searches.map((search) => async () => (await totalsOf(search())).units));
}

export async function raceCounts(searches: (() => Promise<number> | number)[]): Promise<number[]> {
  const times = searches.map((): number[] => []);
  const answers = new Set<number>();
  const endsAt = performance.now() + MIN_RACE_MS;
  for (let turn = 0; turn < MIN_TURNS || performance.now() < endsAt; turn++) {
    for (const [index, search] of searches.entries()) {
      const start = performance.now();
      answers.add(await search());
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
  const corpus = await pool.load(sources);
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

  /** For each filter over a million lines: the share that it selects, and the time of a `RegExp` loop and of `select`. */
  async selecting(): Promise<number[][]> {
    const lines = decoder.decode(sample).repeat(50).split("\n", 1e6);
    const pool = new SearchPool({ size: 2 });
    const corpus = await pool.load({ name: "log", content: lines.join("\n") });
    const rows = [];
    for (const [, patterns, test] of FILTERS) {
      let count = 0;
      const times = await raceCounts([
        () => {
          const numbers = [];
          for (let at = 0; at < lines.length; at++) if (test(lines[at])) numbers.push(at + 1);
          return numbers.length;
        },
        async () => (count = (await corpus.select(patterns())).count),
      ]);
      rows.push([count / lines.length, ...times]);
    }
    await pool.close();
    return rows;
  },

  /** For strings, bytes and files: the time to load 3,000 pages of 5 KB, and the same text as one source. */
  async loading(): Promise<number[][]> {
    const text = logOf(15e6);
    const pages = Array.from({ length: 3000 }, (_, at) => text.slice(at * 5000, (at + 1) * 5000));
    const pool = new SearchPool({ size: 2 });
    const rows = [];
    for (const sourceOf of Object.values(SOURCE_KINDS)) {
      const loads = [pages, [text]].map((contents) => {
        const sources = contents.map(sourceOf);
        return async () => ((await pool.load(sources)).dispose(), 0);
      });
      rows.push(await raceCounts(loads));
    }
    await pool.close();
    return rows;
  },

  /** From an abort in the middle of a scan, until its worker has answered the next call. */
  async stopping(): Promise<number> {
    const pool = new SearchPool({ size: 1 });
    const endless = pool.regex("^(a+)+\\1b", { syntax: "perl", backtrackLimit: 2 ** 30 });
    await endless.isMatch("");
    const signal = AbortSignal.timeout(200);
    await endless.isMatch(`${"a".repeat(60)}cb`, { signal }).catch(() => undefined);
    const start = performance.now();
    await endless.isMatch("");
    const ms = performance.now() - start;
    await pool.close();
    return ms;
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
