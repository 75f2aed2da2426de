/** Times one job on one JavaScript engine. It runs in Node and in the browser. */

import { type Budget, type Job, type Outcome, readsLines } from "../job.js";
import { median } from "../statistics.js";
import type { Engine, Searcher } from "./engine.js";
import { haystackOf, linesOf, nearCopiesOf } from "./haystacks.js";

/** The copies of a string that take turns, so that no engine can reuse what it last encoded or found. */
const COPIES = 3;
/** A near copy is of no use if its changed character alters the count. This many are tried. */
const COPY_ATTEMPTS = 40;
/** Quick runs are timed in batches this long, far above the clock's cost and resolution. */
const BATCH_MS = 2;
const LEAST_SAMPLES = 3;

type Run = () => number;

interface Subject<Text> {
  searcher: Searcher<Text>;
  load: (text: string) => Text;
  rotates: boolean;
}

export function measure<Text>(engine: Engine<Text>, job: Job, budget: Budget): Outcome {
  const loaded: Text[] = [];
  const load = (text: string) => loaded[loaded.push(engine.load(text)) - 1];
  let searcher: Searcher<Text> | undefined;
  try {
    searcher = engine.searcher(job);
    // Successive lines already differ, and a compile case is not about its tiny haystack.
    const rotates = !readsLines(job.model) && job.model !== "compile";
    return measureSearcher({ searcher, load, rotates }, job, budget);
  } catch (error) {
    return { failure: "error", detail: String(error) };
  } finally {
    searcher?.dispose?.();
    for (const text of loaded) engine.unload?.(text);
  }
}

function measureSearcher<Text>(
  { searcher, load, rotates }: Subject<Text>,
  job: Job,
  budget: Budget,
): Outcome {
  const model = searcher[job.model] as ((input: Text | Text[]) => number) | undefined;
  if (!model) return { failure: "unsupported", detail: `takes no part in ${job.model}` };
  const runOn = (text: string): Run => {
    const input = readsLines(job.model) ? linesOf(text).map(load) : load(text);
    return () => model(input);
  };

  const haystack = haystackOf(job);
  const first = runOn(haystack);
  const start = performance.now();
  const count = first();
  let ms = performance.now() - start;

  if (ms < budget.slowRunMs) {
    const runs = [first, ...(rotates ? runsOnNearCopies(haystack, runOn, count) : [])];
    ms = medianMs(runs, count, budget);
  }
  if (job.model !== "count-spans") return { ms, count };
  const matched = searcher.matchedText(load(haystack));
  if (matched.length !== count) throw new Error(`spans cover ${count}, values ${matched.length}`);
  return { ms, count, countInBytes: new TextEncoder().encode(matched).length };
}

function runsOnNearCopies(haystack: string, runOn: (text: string) => Run, count: number): Run[] {
  const runs: Run[] = [];
  let attempts = 0;
  for (const copy of nearCopiesOf(haystack)) {
    const run = runOn(copy);
    if (run() === count) runs.push(run);
    if (runs.length === COPIES - 1 || ++attempts === COPY_ATTEMPTS) break;
  }
  if (runs.length === 0) throw new Error("no near copy of the haystack gives the same count");
  return runs;
}

function medianMs(runs: Run[], count: number, budget: Budget): number {
  let turn = 0;
  const sampleFor = (ms: number, batch: number, leastSamples: number): number[] => {
    const samples: number[] = [];
    const deadline = performance.now() + ms;
    while (samples.length < leastSamples || performance.now() < deadline) {
      const start = performance.now();
      for (let done = 0; done < batch; done++) {
        if (runs[turn++ % runs.length]() !== count) throw new Error("the count changed");
      }
      samples.push((performance.now() - start) / batch);
    }
    return samples;
  };

  const warmUp = sampleFor(budget.warmUpMs, 1, 1);
  const batch = Math.ceil((BATCH_MS * warmUp.length) / budget.warmUpMs);
  return median(sampleFor(budget.measureMs, batch, LEAST_SAMPLES));
}
