/** Squeezes the runtime's copy of the binding, which has to fit 20 KB together with its Wasm. */

import type { BuildOptions } from "esbuild";

/** Properties that only the binding itself reads. One that is missing here just keeps its name. */
const INTERNAL = `address advance afterSearch append backtracks base batch bytes copier copyResults cover
  cursor describe disown extend forget groups hasGrown isDone looksFar only prefersEncoder program
  refill refresh reply results resultWords room roomAddress rulesOut source stringForm take
  takesStrings to used utf16Ms words`;

/** A statement labelled `ENGINE` serves only the full engine, and one labelled `NODE` only Node. */
export function standaloneOptions(platform: "browser" | "node"): BuildOptions {
  return {
    minify: true,
    dropLabels: platform === "node" ? ["ENGINE"] : ["ENGINE", "NODE"],
    mangleProps: new RegExp(`^(${INTERNAL.split(/\s+/).join("|")})$`),
  };
}
