/** `linrex/worker` in Node. */

import "./decoders-file.js";
import "./worker.js";
