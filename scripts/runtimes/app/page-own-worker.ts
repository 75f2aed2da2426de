/** A page that starts the workers itself, from a copy of `linrex/worker`. */

import { tryAll } from "./all.js";
import { report } from "./report.js";

report(() => tryAll({ createWorker: () => new Worker("/linrex-worker.js") }));
