/**
 * Bundles the TypeScript into dist/.
 *
 * Within each of dist/browser, dist/workerd and dist/node, entries share their common code as chunks, so a
 * program has one binding and one Wasm instance however many entries it uses. The runtime alone
 * has its own copy of the binding, over its own Wasm.
 */

import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build, type BuildOptions, type Plugin, transform } from "esbuild";
import { inRoot, root } from "../support/paths.js";
import { ScriptError } from "../support/programs.js";
import {
  commandFile,
  commands,
  commandWorkers,
  decoders,
  entries,
  worker,
  type Entry,
} from "./entries.js";
import { standaloneOptions } from "./standalone.js";
import { writeTextModule } from "./text-module.js";

/** What users install stays outside. Comlink is no part of the interface, and goes inside. */
const manifest = JSON.parse(readFileSync(inRoot("package.json"), "utf8")) as Partial<
  Record<"dependencies" | "peerDependencies", object>
>;

const common = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  target: "es2022",
  mainFields: ["module", "main"],
  external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
  logLevel: "warning",
} satisfies BuildOptions;

/** The other exports become its properties, so that every way of importing still finds them. */
const EXPORT_DEFAULT_ITSELF = `module.exports = Object.defineProperties(
  module.exports.default,
  Object.getOwnPropertyDescriptors(module.exports),
);
`;

/**
 * esbuild would export through getters, which cost every use a slow call and every file some helpers.
 * Plain values do as well, provided that no export is assigned once its module has loaded.
 */
function withPlainExports(esModule: string): string {
  if (/^var module\b/m.test(esModule))
    throw new ScriptError("rename the top-level variable `module`, which hides that of CommonJS");
  return esModule.replace(/\bexport\s*\{([^}]*)\};$/m, (_, names: string) => {
    const fields = names.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1");
    return `module.exports = {${fields}};`;
  });
}

/**
 * esbuild makes a chunk for each set of entries that share some code, and Node pays for every file at
 * start-up. If each entry imports all of the core, that stays one chunk.
 */
const keepCoreTogether: Plugin = {
  name: "keep-core-together",
  setup(builder) {
    const sources = entries.map(({ node }) => inRoot(node));
    const core = `import ${JSON.stringify(inRoot("ts/index.ts"))};\n`;
    builder.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      sources.includes(path) ? { contents: core + readFileSync(path, "utf8"), loader: "ts" } : null,
    );
  },
};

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
  await bundleWorker();
  await bundleScriptForNode(worker.nodeSource, worker.node);
  await bundleScriptForNode(decoders.source, decoders.node);
  const sharing = entries.filter(({ standsAlone }) => !standsAlone);
  await bundleForBrowsers(sharing, {});
  await bundleForWorkerd(sharing, {});
  await bundleForNode(sharing, { plugins: [keepCoreTogether] });
  for (const entry of entries.filter(({ standsAlone }) => standsAlone)) {
    await bundleForBrowsers([entry], standaloneOptions("browser"));
    await bundleForWorkerd([entry], standaloneOptions("browser"));
    await bundleForNode([entry], standaloneOptions("node"));
  }
  await bundleCommands();
}

/** One script with no imports, so that it runs as a module, as a classic worker, or from a string. */
async function bundleWorker(): Promise<void> {
  const { outputFiles } = await build({
    ...common,
    entryPoints: [worker.source],
    format: "iife",
    write: false,
  });
  const { text } = outputFiles[0];
  const { code } = await transform(text, { minify: true, target: common.target });
  writeTextModule(inRoot("build/worker/inline"), "workerText", code);
  mkdirSync(dirname(inRoot(worker.browser)), { recursive: true });
  writeFileSync(inRoot(worker.browser), text);
}

async function bundleScriptForNode(source: string, outfile: string): Promise<void> {
  const define = { "import.meta.dirname": "__dirname" };
  await build({
    ...common,
    entryPoints: [source],
    outfile,
    platform: "node",
    format: "cjs",
    define,
  });
}

async function bundleForBrowsers(entries: Entry[], options: BuildOptions): Promise<void> {
  await build({
    ...common,
    outdir: "dist/browser",
    ...options,
    entryPoints: entries.flatMap(({ name, browser }) =>
      browser ? [{ in: browser, out: name }] : [],
    ),
    platform: "browser",
    splitting: true,
  });
}

function bundleForWorkerd(entries: Entry[], options: BuildOptions): Promise<void> {
  const possible = entries.filter(({ needsWorkers }) => !needsWorkers);
  return bundleForBrowsers(possible, { ...options, outdir: "dist/workerd", plugins: [importWasm] });
}

/**
 * The code is CommonJS, under a thin ES module for each entry, so that `import` and `require` give
 * the same classes. esbuild splits only ES modules, so those are converted afterwards.
 */
async function bundleForNode(entries: Entry[], options: BuildOptions): Promise<void> {
  const { outputFiles, metafile } = await build({
    ...common,
    ...options,
    entryPoints: entries.map(({ name, node }) => ({ in: node, out: name })),
    platform: "node",
    splitting: true,
    outdir: "dist/node",
    outExtension: { ".js": ".cjs" },
    inject: ["ts/entries/globals-node.ts"],
    metafile: true,
    write: false,
  });
  mkdirSync(inRoot("dist/node"), { recursive: true });
  for (const { path, text } of outputFiles) {
    const entry = entries.find(({ name }) => name === basename(path, ".cjs"));
    const { code } = await transform(entry?.main ? text : withPlainExports(text), {
      format: "cjs",
      minify: options.minify === true,
      target: common.target,
      define: { "import.meta.dirname": "__dirname" },
      banner: '"use strict";',
      sourcefile: basename(path, ".cjs"),
    });
    writeFileSync(path, entry?.main ? code + EXPORT_DEFAULT_ITSELF : code);
  }
  for (const { name } of entries) {
    const { exports } = metafile.outputs[`dist/node/${name}.cjs`];
    writeFileSync(inRoot(`dist/node/${name}.js`), esModuleOver(`./${name}.cjs`, exports));
  }
}

/** `import` of a CommonJS file would first start a lexer to guess its exports, which takes longer. */
function esModuleOver(file: string, names: string[]): string {
  return [
    'import { createRequire } from "node:module";',
    `const entry = createRequire(import.meta.url)("${file}");`,
    ...names.map((name) =>
      name === "default"
        ? "export default entry.default;"
        : `export const ${name} = entry.${name};`,
    ),
    "",
  ].join("\n");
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
      platform: "node",
      format: "cjs",
      define: { "import.meta.dirname": "__dirname" },
      // Every run parses all of it.
      minifyWhitespace: true,
      minifySyntax: true,
      lineLimit: 200,
      write: false,
    });
    const script = `#!/usr/bin/env node\n${outputFiles[0].text}`;
    writeFileSync(inRoot(commandFile(name)), script, { mode: 0o755 });
  }
}
