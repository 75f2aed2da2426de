/** What real bundlers ship of the Wasm: once if a program searches, and otherwise not at all. */

import { cpSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { wasmText as runtimeText } from "../build/wasm-runtime/packed.js";
import { wasmText as toolsText } from "../build/wasm-tools/packed.js";
import { wasmText as engineText } from "../build/wasm/packed.js";
import { answersOfPage, chromium } from "../scripts/runtimes/browsers.js";
import { Project } from "../scripts/runtimes/project.js";
import { runWebpack, serveFolder, writePage } from "../scripts/runtimes/sites.js";
import { inRoot } from "../scripts/support/paths.js";
import { unpack } from "../ts/entries/unpack.js";
import { holdsEngine } from "./support/inline-wasm.js";

const project = new Project();

beforeAll(() => {
  for (const file of ["package.json", "dist/browser", "dist/linrex.wasm"])
    cpSync(inRoot(file), project.path("node_modules/linrex", file), { recursive: true });
});

afterAll(() => project.remove());

/** Each writes `main.js`, and any chunks, into the folder. Minifying is slow, and must not be needed. */
const BUNDLERS: Record<string, (entry: string, folder: string) => Promise<unknown>> = {
  esbuild: (entry, outdir) =>
    esbuild.build({
      entryPoints: { main: entry },
      outdir,
      bundle: true,
      format: "esm",
      splitting: true,
    }),
  Vite: (input, outDir) =>
    vite.build({
      root: project.folder,
      configFile: false,
      logLevel: "error",
      build: {
        outDir,
        minify: false,
        rolldownOptions: { input, output: { entryFileNames: "main.js" } },
      },
    }),
  webpack: (entry, path) =>
    runWebpack(project, {
      entry,
      output: { path, publicPath: "/" },
      optimization: { minimize: false },
    }),
};

const hasEngine = (file: string) => file.endsWith(".js") && holdsEngine(readFileSync(file, "utf8"));

it.each([
  ["engine", engineText, "linrex.wasm"],
  ["tools", toolsText, "linrex-tools.wasm"],
  ["runtime", runtimeText, "linrex-runtime.wasm"],
])("the text of the %s is printable ASCII, and unpacks to its file", (_, text, file) => {
  expect(text.search(/[^!-~]/)).toBe(-1);
  expect(readFileSync(inRoot("dist", file)).equals(unpack(text))).toBe(true);
});

describe.each(Object.entries(BUNDLERS))("%s", (bundler, bundle) => {
  async function filesOf(name: string, program: string): Promise<string[]> {
    const folder = project.path("sites", bundler, name);
    await bundle(project.write(`${name}.js`, program), folder);
    return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((it) => join(folder, it));
  }

  it("brings only a few kilobytes for escape and the errors", async () => {
    const program = `import { escape, LimitError, RegexError } from "linrex";
      console.log(escape("a.b"), LimitError.name, RegexError.name);`;
    const files = await filesOf("plain", program);
    expect(files.reduce((bytes, file) => bytes + statSync(file).size, 0)).toBeLessThan(30_000);
    expect(await project.run(process.execPath, files)).toBe("a\\.b LimitError RegexError");
  });

  it("brings the Wasm for a regex", async () => {
    const program = `import { escape, Regex } from "linrex";
      console.log(new Regex(escape("a.")).count("a.ab"));`;
    const files = await filesOf("regex", program);
    expect(files.filter(hasEngine)).toHaveLength(1);
    expect(await project.run(process.execPath, files)).toBe("1");
  });

  it("brings none for the slim entries", async () => {
    const program = `import { init } from "linrex/slim";
      import { SearchPool } from "linrex/slim/pool";
      import { Searcher } from "linrex/slim/search";
      console.log(init, SearchPool, Searcher);`;
    expect((await filesOf("slim", program)).filter(hasEngine)).toEqual([]);
  });

  it("has a page load the pool's Wasm only if init has not given it", async () => {
    const program = `import { init } from "linrex/slim";
      import { SearchPool } from "linrex/pool";
      init("/linrex.wasm")
        .catch(() => {})
        .then(() => new SearchPool().regex("b").count("abb"))
        .catch(String)
        .then((answer) => fetch("/answers", { method: "POST", body: JSON.stringify(answer) }));`;
    const [chunk, ...others] = (await filesOf("pool", program)).filter(hasEngine);
    expect(others).toEqual([]);
    const folder = writePage(project.path("sites", bundler, "pool"), "/main.js");
    const loadsChunk = async () => {
      const [serve, loaded] = [serveFolder(folder), new Array<string>()];
      const answer = await answersOfPage(chromium, (request, response) => {
        loaded.push(join(folder, request.url ?? ""));
        serve(request, response);
      });
      expect(answer).toBe(2);
      return loaded.includes(chunk);
    };
    // The other bundlers' pages that use the pool alone are among the rows of tests/packaging.test.ts.
    if (bundler === "Vite") expect(await loadsChunk()).toBe(true);
    cpSync(inRoot("dist/linrex.wasm"), join(folder, "linrex.wasm"));
    expect(await loadsChunk()).toBe(false);
  });
});
