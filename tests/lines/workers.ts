/** Starts real workers in Node and in a browser alike. */

const threads = (globalThis.process as Partial<NodeJS.Process> | undefined)?.getBuiltinModule?.(
  "node:worker_threads",
);

export function startWorker() {
  if (!threads) return new Worker("/dist/browser/worker.js", { type: "module" });
  return new threads.Worker(`${process.cwd()}/dist/node/worker.cjs`);
}

export function startScript(text: string) {
  if (threads) return new threads.Worker(text, { eval: true });
  return new Worker(URL.createObjectURL(new Blob([text], { type: "text/javascript" })));
}

/** A `createWorker` that keeps its workers, and counts the calls to terminate them. */
export function watchedWorkers() {
  const watch = { all: new Array<ReturnType<typeof startWorker>>(), terminated: 0 };
  const createWorker = () => {
    const worker = startWorker();
    const terminate = worker.terminate.bind(worker);
    watch.all.push(worker);
    return Object.assign(worker, { terminate: () => (watch.terminated++, terminate()) });
  };
  return { watch, createWorker };
}
