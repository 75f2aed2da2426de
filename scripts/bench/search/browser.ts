/** Lets the benchmark take its measures in a page. */

import { measures } from "./measures.js";

declare global {
  var searchMeasures: typeof measures;
}

globalThis.searchMeasures = measures;
