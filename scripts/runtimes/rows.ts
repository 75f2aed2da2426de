/** The matrix: each way of running the installed package, and what it must answer. */

import { cpSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { build, type Plugin } from "esbuild";
import { condaProgram } from "../setup/conda.js";
import {
  ALL_ANSWERS,
  LIBRARY_ANSWERS,
  MOCKED_ANSWERS,
  SERVER_ANSWERS,
  SLIM_ANSWERS,
} from "./answers.js";
import { answersOfPage, chromium, firefox, STRICT_POLICY, type Open, webkit } from "./browsers.js";
import {
  answersOfBundle,
  type Bundler,
  byEsbuild,
  byNcc,
  byRollup,
  byVite,
  byWebpack,
  npmTools,
} from "./bundles.js";
import { byNext } from "./next.js";
import { tryPlayground } from "./playground.js";
import { Project } from "./project.js";
import { buildWithEsbuild, buildWithVite, buildWithWebpack } from "./sites.js";
import { serveFolder, startVite, withImportMap } from "./sites.js";
import { firefoxDriver, webKitDriver } from "./webdriver.js";
import { WINDOWS_COMMAND_ANSWERS, WINDOWS_FILE_ANSWERS } from "./windows-answers.js";
import { printedOnWindows } from "./wine.js";

export interface Row {
  name: string;
  expected: unknown;
  run(project: Project): Promise<unknown>;
}

const FORMATS = ["esm", "cjs"] as const;

function row(name: string, run: Row["run"], expected: unknown = SERVER_ANSWERS): Row {
  return { name, run, expected };
}

async function printedBy(project: Project, program: string, ...args: string[]): Promise<unknown> {
  return JSON.parse(await project.run(program, args));
}

function nodeRows(name: string, find: () => string | Promise<string>): Row[] {
  return [
    row(`${name}, import`, async (project) => printedBy(project, await find(), "esm/print.js")),
    row(`${name}, require`, async (project) =>
      printedBy(project, await find(), "--no-experimental-require-module", "cjs/print.js"),
    ),
    row(`${name}, bundled by esbuild`, async (project) =>
      answersOfBundle(project, byEsbuild("cjs"), await find()),
    ),
    ...FORMATS.map((format) =>
      row(
        `${name}, ${format} with fs mocked`,
        async (project) => printedBy(project, await find(), `${format}/print-mocked.js`),
        MOCKED_ANSWERS,
      ),
    ),
    row(
      `${name}, commands`,
      async (project) => tryCommands(project, await find()),
      COMMAND_ANSWERS,
    ),
  ];
}

const COMMAND_ANSWERS = Array<string>(3).fill("notes/menu.txt:2:café");

async function tryCommands(project: Project, node: string): Promise<string[]> {
  const commandPath = await project.run(node, ["--print", 'require("linrex/node").commandPath']);
  return Promise.all([
    project.run(commandPath, ["-n", "é", "notes"]),
    project.run(node, ["node_modules/.bin/linrex", "-n", "-j2", "caf\\w", "notes"]),
    project.run(node, ["node_modules/.bin/linrex-grep", "-rn", "caf", "notes"]),
  ]);
}

function browserRows(name: string, open: Open): Row[] {
  const visit = (folder: string, policy?: string) =>
    answersOfPage(open, serveFolder(folder, policy));
  const pageRow = (title: string, run: Row["run"]) => row(title, run, ALL_ANSWERS);
  const worker = { "linrex-worker.js": "dist/browser/worker.js" };
  const wasm = { "linrex.wasm": "dist/linrex.wasm" };
  return [
    pageRow(`${name}, import map`, (project) => visit(withImportMap(project))),
    pageRow(`${name}, Vite dev`, async (project) => {
      const server = createServer();
      const vite = await startVite(project, server);
      return answersOfPage(open, vite.middlewares, server).finally(() => vite.close());
    }),
    pageRow(`${name}, Vite build, strict CSP`, async (project) =>
      visit(await buildWithVite(project), STRICT_POLICY),
    ),
    pageRow(`${name}, webpack, strict CSP`, async (project) =>
      visit(await buildWithWebpack(project), STRICT_POLICY),
    ),
    pageRow(`${name}, esbuild`, async (project) => visit(await buildWithEsbuild(project, "page"))),
    pageRow(`${name}, esbuild with createWorker, strict CSP`, async (project) =>
      visit(await buildWithEsbuild(project, "page-own-worker", worker), STRICT_POLICY),
    ),
    row(
      `${name}, esbuild with linrex/slim, strict CSP`,
      async (project) => visit(await buildWithEsbuild(project, "page-slim", wasm), STRICT_POLICY),
      SLIM_ANSWERS,
    ),
  ];
}

/** Bun's own build: conda-forge's 1.3.11 crashes whenever a worker ends. */
async function bun(): Promise<string> {
  const processor = process.arch === "arm64" ? "aarch64" : process.arch;
  return join(await npmTools(), `@oven/bun-${process.platform}-${processor}/bin/bun`);
}

async function inJest(project: Project): Promise<unknown> {
  const tools = await npmTools();
  project.write(
    "cjs/all.test.js",
    `jest.mock("fs");
     test("linrex", async () => {
       process.stdout.write(JSON.stringify(await require("./server.js").tryOnServer()));
     }, 60_000);`,
  );
  const environment = `--env=${join(tools, "jest-environment-jsdom")}`;
  const jest = join(tools, "jest/bin/jest.js");
  return printedBy(project, process.execPath, jest, environment, "--rootDir=cjs", "--no-watchman");
}

/** Bundles as Wrangler does: with these conditions, and each `.wasm` as a module of its own. */
async function inWorkerd(project: Project): Promise<unknown> {
  const modules = new Set(['(name = "main.js", esModule = embed "main.js")']);
  const keepWasmApart: Plugin = {
    name: "keep-wasm-apart",
    setup(builder) {
      builder.onResolve({ filter: /\.wasm$/ }, ({ path, resolveDir }) => {
        const name = basename(path);
        cpSync(join(resolveDir, path), project.path("workerd", name));
        modules.add(`(name = "${name}", wasm = embed "${name}")`);
        return { path: `./${name}`, external: true };
      });
    },
  };
  await build({
    entryPoints: [project.path("esm/workerd.js")],
    outfile: project.path("workerd/main.js"),
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    plugins: [keepWasmApart],
  });
  const config = project.write(
    "workerd/config.capnp",
    `using Workerd = import "/workerd/workerd.capnp";
     const config :Workerd.Config = (services = [(name = "main", worker = (
       modules = [${[...modules].join(", ")}], compatibilityDate = "2025-01-01"))]);`,
  );
  return printedBy(project, join(await npmTools(), ".bin/workerd"), "test", config);
}

async function fromGit(): Promise<unknown> {
  const project = new Project();
  try {
    await project.installFromGit();
    const answers = await printedBy(project, process.execPath, "esm/print.js");
    return [answers, await tryCommands(project, process.execPath)];
  } finally {
    project.remove();
  }
}

function bundleRow(name: string, bundler: Bundler): Row {
  return row(`Bundled for Node by ${name}`, (project) => answersOfBundle(project, bundler));
}

function windowsRow(name: string, args: string[], expected?: unknown): Row {
  return row(
    `Windows under Wine, ${name}`,
    (project) => printedOnWindows(project, ...args),
    expected,
  );
}

const esbuildRows = [
  bundleRow("esbuild, esm", byEsbuild("esm")),
  ...FORMATS.map((format) =>
    bundleRow(`esbuild with conditions, ${format}`, byEsbuild(format, ["production"])),
  ),
];

/** These need only what `npm test` sets up, and are part of it. */
export const everydayRows: Row[] = [
  ...nodeRows("This Node", () => process.execPath),
  ...esbuildRows,
  ...browserRows("Chromium", chromium),
];

export const allRows: Row[] = [
  ...nodeRows("Node 20", () => condaProgram("nodejs-20.20.2", "node")),
  ...nodeRows("Node 22.3", () => condaProgram("nodejs-22.3.0", "node")),
  ...nodeRows("Node 26", () => condaProgram("nodejs-26.10.0", "node")),
  ...FORMATS.map((format) =>
    row(`Bun, ${format === "esm" ? "import" : "require"}`, async (project) =>
      printedBy(project, await bun(), "--no-install", `${format}/print.js`),
    ),
  ),
  row("Deno", async (project) =>
    printedBy(
      project,
      await condaProgram("deno-2.8.0", "deno"),
      "run",
      "--allow-read",
      "esm/print.js",
    ),
  ),
  ...esbuildRows,
  ...FORMATS.map((format) => bundleRow(`ncc, ${format}`, byNcc(format))),
  ...FORMATS.map((format) => bundleRow(`Rollup, ${format}`, byRollup(format))),
  bundleRow("webpack", byWebpack),
  bundleRow("Vite", byVite),
  bundleRow("Next.js with Turbopack", byNext("turbopack")),
  bundleRow("Next.js with webpack", byNext("webpack")),
  bundleRow("Next.js, as an external package", byNext("turbopack", ["linrex"])),
  row("Jest with jsdom", inJest),
  row("workerd", inWorkerd, LIBRARY_ANSWERS),
  ...browserRows("Chromium", chromium),
  ...browserRows("Firefox", firefox),
  row("Firefox, the playground", (project) => tryPlayground(firefoxDriver, project), []),
  ...browserRows("WebKit", webkit),
  row("WebKit, the playground", (project) => tryPlayground(webKitDriver, project), []),
  windowsRow("import", ["esm/print.js"]),
  windowsRow("require", ["--no-experimental-require-module", "cjs/print.js"]),
  windowsRow("files", ["esm/windows-files.js"], WINDOWS_FILE_ANSWERS),
  windowsRow("commands", ["esm/windows-commands.js"], WINDOWS_COMMAND_ANSWERS),
  row("Installed from git", fromGit, [SERVER_ANSWERS, COMMAND_ANSWERS]),
];
