/** Bundles the project's program for Node with each tool, and runs it where no package is installed. */

import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { ensureNpmPackages } from "../setup/npm.js";
import type { Project } from "./project.js";
import { runWebpack } from "./sites.js";

/** Writes a bundle into `folder`, and returns the name of its main file. */
export type Bundler = (project: Project, folder: string) => Promise<string>;

type Format = "esm" | "cjs";
const MAIN_FILE = { esm: "main.mjs", cjs: "main.cjs" };

export function npmTools(): Promise<string> {
  return ensureNpmPackages("runtimes", { npm_config_ignore_scripts: "true" });
}

export async function answersOfBundle(
  project: Project,
  bundler: Bundler,
  node = process.execPath,
): Promise<unknown> {
  const built = mkdtempSync(project.path("bundle-"));
  const elsewhere = mkdtempSync(join(tmpdir(), "linrex-deployed-"));
  try {
    const main = await bundler(project, built);
    cpSync(built, elsewhere, { recursive: true, verbatimSymlinks: true });
    rmSync(built, { recursive: true });
    return JSON.parse(await project.run(node, [join(elsewhere, main)]));
  } finally {
    rmSync(elsewhere, { recursive: true });
  }
}

/** With any `conditions`, esbuild drops `module`, and takes the build that Node itself loads. */
export function byEsbuild(format: Format, conditions?: string[]): Bundler {
  return async (project, folder) => {
    const { warnings } = await esbuild.build({
      entryPoints: [project.path(format, "print.js")],
      outfile: join(folder, MAIN_FILE[format]),
      bundle: true,
      platform: "node",
      format,
      conditions,
    });
    if (warnings.length > 0) throw new Error(warnings[0].text);
    return MAIN_FILE[format];
  };
}

export const byWebpack: Bundler = async (project, folder) => {
  const output = { path: folder, filename: MAIN_FILE.cjs };
  await runWebpack(project, { target: "node", entry: "./esm/print.js", output });
  return MAIN_FILE.cjs;
};

export const byVite: Bundler = async (project, folder) => {
  const output = { entryFileNames: MAIN_FILE.esm };
  await vite.build({
    root: project.folder,
    configFile: false,
    logLevel: "error",
    ssr: { noExternal: true },
    build: { ssr: "esm/print.js", outDir: folder, rolldownOptions: { output } },
  });
  return MAIN_FILE.esm;
};

/** ncc writes the format that it reads. */
export function byNcc(format: Format): Bundler {
  return async (project, folder) => {
    const args = ["build", `${format}/print.js`, "--out", folder, "--no-cache", "--quiet"];
    await project.run(join(await npmTools(), ".bin/ncc"), args);
    return "index.js";
  };
}

export function byRollup(format: Format): Bundler {
  return async (project, folder) => {
    const tools = await npmTools();
    const plugin = (name: string) => join(tools, `@rollup/plugin-${name}/dist/cjs/index.js`);
    await project.run(join(tools, ".bin/rollup"), [
      ...[`${format}/print.js`, "--format", format, "--file", join(folder, MAIN_FILE[format])],
      ...["--plugin", `${plugin("node-resolve")}={exportConditions:["node"]}`],
      ...(format === "cjs" ? ["--plugin", plugin("commonjs")] : []),
    ]);
    return MAIN_FILE[format];
  };
}
