/**
 * Writes dist/node, which Node itself loads. The code is CommonJS, under a thin ES module for each
 * entry, so that `import` and `require` give the same classes. Rolldown bundles it, as esbuild cannot
 * split CommonJS into chunks.
 *
 * A bundler that does not know the condition `module` takes this build too, so it must run anywhere.
 */

import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build, type Plugin } from "rolldown";
import { inRoot, root } from "../support/paths.js";
import { decoders, hasSourceMaps, type Entry } from "./entries.js";

const GLOBALS = inRoot("ts/entries/globals-node.ts");
const BUILT_IN = inRoot("ts/entries/built-in.ts");
const CORE = ["ts/index.ts", "ts/entries/string-builtins-inline.ts"].map((file) => inRoot(file));

/** Resolves Node's own modules through ts/entries/built-in.ts, which says why. */
const builtInModules: Plugin = {
  name: "built-in-modules",
  resolveId: { filter: { id: /^node:/ }, handler: (id) => `\0${id}` },
  load(id) {
    if (!id.startsWith("\0node:")) return null;
    const [helper, name] = [BUILT_IN, id.slice(1)].map((text) => JSON.stringify(text));
    return `module.exports = require(${helper}).builtIn(${name});`;
  },
};

const sharedDecoders: Plugin = {
  name: "shared-decoders",
  resolveId: (id) =>
    id === "./decoders.js" ? { id: `./${basename(decoders.node)}`, external: true } : null,
};

/** The engine's Wasm as text, which ts/entries/wasm-installed.ts requires by this name. */
const INLINE_WASM = "./wasm.cjs";

export async function bundleInlineWasm(): Promise<void> {
  const file = inRoot("dist/node", INLINE_WASM);
  await build({ input: inRoot("build/wasm/packed.js"), output: { file, format: "cjs" } });
}

export async function bundleCommonJs(entries: Entry[]): Promise<void> {
  const { output } = await build({
    cwd: root,
    input: Object.fromEntries(entries.map(({ name, node, main }) => [name, main?.source ?? node])),
    platform: "neutral",
    resolve: {
      mainFields: ["module", "main"],
      alias: { "./wasm-inline.js": inRoot("ts/entries/wasm-installed.ts") },
    },
    external: [INLINE_WASM],
    plugins: [builtInModules, sharedDecoders],
    transform: {
      target: "es2022",
      // The code that reads it asks for `__dirname` first.
      define: { "import.meta": "{}" },
      inject: Object.fromEntries(
        ["Blob", "TextDecoder", "TextEncoder"].map((name) => [name, [GLOBALS, name]]),
      ),
    },
    output: {
      dir: "dist/node",
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "chunk-[name].cjs",
      strict: true,
      sourcemap: hasSourceMaps && "hidden",
      // Node reads and parses ASCII sooner.
      charset: "ascii",
      esModule: false,
      generatedCode: { symbols: false },
      comments: { legal: true, annotation: true, jsdoc: false },
      minify: entries.every(({ standsAlone }) => standsAlone),
      // Node pays for every file at start-up, so these and all that they import are one chunk.
      codeSplitting: { groups: [{ name: "core", test: (id) => CORE.includes(id) }] },
    },
  });
  for (const { name, main } of entries) {
    const chunk = output.find(({ fileName }) => fileName === `${name}.cjs`);
    const exports = main
      ? `export { entry as default, entry as ${main.name} };`
      : `export const { ${chunk?.type === "chunk" ? chunk.exports.join(", ") : ""} } = entry;`;
    // Every bundler follows a static import, and few follow `createRequire`.
    writeFileSync(
      inRoot(`dist/node/${name}.js`),
      `import entry from "./${name}.cjs";\n${exports}\n`,
    );
  }
}
