/** Starts the pool's workers as Node's threads. */

import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { provideHost } from "../pool/pool.js";

// This source and its bundles all lie two folders below the package's root.
const script = `${import.meta.dirname}/../../dist/node/worker.cjs`;

provideHost({
  cores: availableParallelism,
  // The process's own flags, such as `--input-type` or a loader, are not meant for this script.
  spawners: [{ spawn: () => new Worker(script, { execArgv: [] }) }],
});
