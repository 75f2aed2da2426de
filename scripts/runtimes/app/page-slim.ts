/** A page that fetches the Wasm itself, from a copy of `linrex/linrex.wasm`. */

import { init, Regex } from "linrex/slim";
import { report } from "./report.js";

report(async () => {
  await init("/linrex.wasm");
  return { found: new Regex("b+").find("abbc")?.value };
});
