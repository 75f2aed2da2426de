/** What a page downloads for one export of the built package. */

import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { root } from "../support/paths.js";

/** The bytes of its minified and gzipped bundle, with the Wasm inside. */
export async function downloadOf(entry: string, name: string): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${name} } from "${entry}";`, resolveDir: root },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}
