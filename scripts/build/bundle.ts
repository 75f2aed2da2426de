/**
 * Bundles the TypeScript into dist/.
 *
 * dist/browser has the ES modules for browsers and for all bundlers, dist/workerd those for workerd,
 * and dist/node what Node itself loads. Within each, entries share their common code as chunks, so a
 * program has one binding and one Wasm instance however many entries it uses. The runtime alone
 * has its own copy of the binding, over its own Wasm.
 */

import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { inRoot, root } from "../support/paths.js";
import { bundleCommonJs, bundleInlineWasm } from "./commonjs.js";
import {
  commandFile,
  commands,
  commandWorkers,
  decoders,
  entries,
  hasSourceMaps,
  nodeModuleName,
  PURE_EXTENSION,
  worker,
  type Entry,
} from "./entries.js";
import { writeTextModule } from "./text-module.js";

const common = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  mainFields: ["module", "main"],
  // Without this, the decoders' library would trust the host's `TextDecoder`, which is wrong in Node.
  conditions: ["node"],
  external: ["node:*"],
  logLevel: "warning",
} satisfies BuildOptions;

const withNoImports = {
  ...common,
  alias: { "node:buffer": "./ts/entries/node-buffer.ts" },
} satisfies BuildOptions;

/** workerd compiles no Wasm as it runs. So it gets the browsers' entries, with the Wasm imported. */
const importWasm: Plugin = {
  name: "import-wasm",
  setup(builder) {
    builder.onResolve({ filter: /(wasm|tools|runtime)-inline\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace("-inline.js", "-import.ts")),
    }));
    builder.onResolve({ filter: /\.wasm$/ }, ({ path }) => ({ path, external: true }));
  },
};

export async function bundle(folders: string[]): Promise<void> {
  for (const folder of folders) rmSync(inRoot(folder), { recursive: true, force: true });
  await bundleWorker(worker.source, worker.browser, "build/worker/browser");
  await bundleWorker(worker.nodeSource, worker.node, "build/worker/node");
  cpSync(inRoot(worker.browser), inRoot(worker.browserDefault));
  await bundleEntries(
    entries.filter(({ standsAlone }) => !standsAlone),
    {},
  );
  for (const entry of entries.filter(({ standsAlone }) => standsAlone))
    await bundleEntries([entry], { minify: true });
  await bundleInlineWasm();
  await bundleDecoders();
  await bundleCommands();
}

/**
 * One script with no imports, so that it runs as a module, as a classic worker, or from a string.
 * It is minified, since a page may fetch it as it is, and a local named `exports` looks like CommonJS.
 */
async function bundleWorker(source: string, outfile: string, textModule: string): Promise<void> {
  await build({ ...withNoImports, entryPoints: [source], outfile, format: "iife", minify: true });
  writeTextModule(inRoot(textModule), "workerText", readFileSync(inRoot(outfile), "utf8"));
}

/** They are minified, as `linrex/search` parses them at every start. */
async function bundleDecoders(): Promise<void> {
  await build({
    ...withNoImports,
    entryPoints: [decoders.source],
    outfile: decoders.node,
    inject: ["ts/entries/globals-node.ts"],
    // `inject` replaces only bare names.
    define: { "globalThis.TextDecoder": "TextDecoder", "globalThis.TextEncoder": "TextEncoder" },
    format: "cjs",
    minify: true,
    lineLimit: 200,
  });
}

async function bundleEntries(group: Entry[], options: BuildOptions): Promise<void> {
  const split = { ...common, ...options, splitting: true };
  await build({
    ...split,
    entryPoints: [
      ...group.flatMap(forBrowsers),
      ...group.flatMap(forNodeBundles),
      ...group.flatMap(partsOf),
    ],
    outdir: "dist/browser",
  });
  group.forEach(joinParts);
  await build({
    ...split,
    entryPoints: group.filter(({ needsWorkers }) => !needsWorkers).flatMap(forBrowsers),
    outdir: "dist/workerd",
    plugins: [importWasm],
  });
  await bundleCommonJs(group);
}

function forBrowsers({ name, browser }: Entry) {
  return browser ? [{ in: browser, out: name }] : [];
}

function partsOf({ parts = [] }: Entry) {
  return parts.map((source) => ({ in: source, out: basename(source, ".ts") }));
}

/** Writes the module that passes on the exports of an entry's parts, and marks them all as free of side effects. */
function joinParts(entry: Entry): void {
  const path = (name: string, extension: string) => inRoot(`dist/browser/${name}.${extension}`);
  const names = partsOf(entry).map(({ out }) => out);
  if (names.length === 0) return;
  for (const name of names) renameSync(path(name, "js"), path(name, PURE_EXTENSION));
  const lines = names.map((name) => `export * from "./${name}.${PURE_EXTENSION}";\n`);
  writeFileSync(path(entry.name, PURE_EXTENSION), lines.join(""));
}

function forNodeBundles(entry: Entry) {
  const out = nodeModuleName(entry);
  return out ? [{ in: entry.node, out }] : [];
}

/**
 * A command has its process to itself, so it is one file with its own copy of the binding. It is
 * CommonJS, which Node starts sooner.
 */
async function bundleCommands(): Promise<void> {
  mkdirSync(inRoot("dist/bin"), { recursive: true });
  writeFileSync(inRoot("dist/bin/package.json"), '{ "type": "commonjs" }\n');
  for (const [name, source] of Object.entries({ ...commands, ...commandWorkers })) {
    const { outputFiles } = await build({
      ...common,
      entryPoints: [source],
      outfile: commandFile(name),
      banner: { js: "#!/usr/bin/env node" },
      sourcemap: hasSourceMaps && "external",
      platform: "node",
      format: "cjs",
      define: { "import.meta.dirname": "__dirname" },
      // Every run parses all of it.
      minifyWhitespace: true,
      minifySyntax: !hasSourceMaps,
      lineLimit: 200,
      write: false,
    });
    for (const { path, text } of outputFiles) writeFileSync(path, text, { mode: 0o755 });
  }
}
