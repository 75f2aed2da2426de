/** `linrex/worker` in Node. */

import "./decoders-inline.js";
import "./worker.js";
