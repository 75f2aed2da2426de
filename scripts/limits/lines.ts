/** The limits of line search, on this thread and on the pool, and searches of very much text. */

import { SearchPool, type PoolEvent, type Sources } from "linrex/pool";
import { Searcher, type SearcherOptions, type SearchEvent } from "linrex/search";
import { filled, GiB, MiB, streamed, times } from "./large.js";
import { trial, type Trial } from "./trial.js";

type Events = AsyncIterable<SearchEvent | PoolEvent>;
type Search = (
  pattern: string,
  source: AsyncIterable<Uint8Array>,
  options?: SearcherOptions,
) => Promise<Totals>;
type Totals = [matchEvents: number, bytesSearched: number];

async function totalsOf(events: Events): Promise<Totals> {
  const totals: Totals = [0, 0];
  for await (const event of events) {
    if (event.type === "error") throw event.error;
    if (event.type === "match") totals[0]++;
    if (event.type === "end") totals[1] += event.bytesSearched;
  }
  return totals;
}

export async function withPool<Result>(
  use: (pool: SearchPool) => Promise<Result>,
): Promise<Result> {
  const pool = new SearchPool({ size: 2 });
  return use(pool).finally(() => pool.close());
}

const inSearcher: Search = (pattern, source, options) =>
  totalsOf(new Searcher(pattern, options).stream(source));

const inPool: Search = (pattern, source, options) => {
  const sources = [{ name: "stream", content: source }] as Sources;
  return withPool((pool) => totalsOf(pool.search(pattern, sources, options)));
};

function limitsOf(name: string, search: Search): Trial[] {
  const line = (length: number, options?: SearcherOptions) => () =>
    search("^x", streamed(length, "x"), options);
  const whole = (length: number) => () =>
    search("\\Axyz\\n", streamed(length, "xyz\n"), { acrossLines: true });
  const greatest = { lineLimit: Infinity };
  return [
    trial(`${name}: a line of 256 MiB`, [1, 256 * MiB], line(256 * MiB), 2 * GiB),
    trial(`${name}: a byte more`, "line-too-long", line(256 * MiB + 1), 2 * GiB),
    trial(`${name}: an endless line`, "line-too-long", line(Infinity), 2 * GiB),
    trial(`${name}: a line of 1 GiB, at most`, [1, GiB], line(GiB, greatest), 6 * GiB),
    trial(`${name}: a byte more, at most`, "input-too-large", line(GiB + 1, greatest), 6 * GiB),
    trial(`${name}: 1 GiB across lines`, [1, GiB], whole(GiB), 6 * GiB),
    trial(`${name}: a byte more across lines`, "input-too-large", whole(GiB + 1), 6 * GiB),
    trial(`${name}: an endless source across lines`, "input-too-large", whole(Infinity), 6 * GiB),
    trial(
      `${name}: a stream of 5 GiB`,
      [5 * 1024, 5 * GiB],
      () => {
        return search(
          "y",
          streamed(5 * GiB, `${"x".repeat(63)}\n`.repeat(16_383) + "y\n".padStart(64)),
        );
      },
      512 * MiB,
    ),
    trial(`${name}: 4 million matching lines`, [4 * MiB, 8 * MiB], () => {
      return search("x", streamed(8 * MiB, "x\n"));
    }),
    trial(
      `${name}: 100 MiB of context before no match`,
      [0, 100 * MiB],
      () => {
        return search("y", streamed(100 * MiB, `${"x".repeat(63)}\n`), { before: Infinity });
      },
      2 * GiB,
    ),
  ];
}

export const lineTrials = [
  ...limitsOf("Searcher", inSearcher),
  ...limitsOf("pool", inPool),
  trial("pool: 200,000 sources", [2e5, 4e5], () => {
    const sources = times(2e5, (n) => ({ name: String(n), content: "x\n" }));
    return withPool((pool) => totalsOf(pool.search("x", sources)));
  }),
  trial(
    "pool: a corpus of 1 GiB",
    [0, GiB],
    () => {
      const content = filled(MiB, "xyz\n");
      return withPool(async (pool) => {
        using corpus = await pool.load(times(1024, (n) => ({ name: String(n), content })));
        return await totalsOf(pool.search("zy", corpus));
      });
    },
    3 * GiB,
  ),
  trial("pool: 20,000 calls at once", 20_000, () => {
    return withPool(async (pool) => {
      const regex = pool.regex("\\d$");
      return (await Promise.all(times(20_000, (n) => regex.isMatch(`${n}`)))).filter(Boolean)
        .length;
    });
  }),
  trial(
    "pool: AsyncRegex over 1 GiB",
    0,
    () => {
      return withPool((pool) => pool.regex("y").count(filled(GiB, "x")));
    },
    3.5 * GiB,
  ),
  trial(
    "pool: AsyncRegex over a byte more",
    "input-too-large",
    () => {
      return withPool((pool) => pool.regex("y").count(new Uint8Array(GiB + 1)));
    },
    3.5 * GiB,
  ),
];
