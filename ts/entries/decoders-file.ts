/** Loads the bundle of decoders.ts on first use, for the command `linrex`. */

import { provideLegacyDecoder } from "../lines/encodings.js";

// This source and its bundles all lie two folders below the package's root.
const decodersFile = `${import.meta.dirname}/../../dist/node/decoders.cjs`;

provideLegacyDecoder(() => {
  const load = process.getBuiltinModule("node:module").createRequire(decodersFile);
  return (load(decodersFile) as typeof import("./decoders.js")).loadDecoder();
});
