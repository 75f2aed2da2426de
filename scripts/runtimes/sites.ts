/** Makes a site of the project's page, as each bundler does with its default settings. */

import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { RequestListener, Server } from "node:http";
import { extname, join } from "node:path";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import * as vite from "vite";
import webpack from "webpack";
import type { Project } from "./project.js";

const CONTENT_TYPES: Partial<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
  ".wasm": "application/wasm",
};

/** Serves the folder's files, under a Content Security Policy if one is given. */
export function serveFolder(folder: string, policy?: string): RequestListener {
  return (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://site");
    const file = join(folder, pathname === "/" ? "index.html" : pathname);
    const type = CONTENT_TYPES[extname(file)];
    if (type === undefined || !existsSync(file)) return void response.writeHead(404).end();
    if (policy) response.setHeader("Content-Security-Policy", policy);
    response.writeHead(200, { "Content-Type": type }).end(readFileSync(file));
  };
}

/** Gives the folder a page that runs the script, and returns the folder. */
export function writePage(folder: string, script: string, type = "module"): string {
  const html = `<!doctype html><meta charset="utf-8"><script type="${type}" src="${script}"></script>`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "index.html"), html);
  return folder;
}

function viteConfig(project: Project): vite.InlineConfig {
  return { root: writePage(project.folder, "/esm/page.js"), configFile: false, logLevel: "error" };
}

export function startVite(project: Project, server: Server): Promise<vite.ViteDevServer> {
  return vite.createServer({
    ...viteConfig(project),
    server: { middlewareMode: true, ws: { server }, watch: null },
  });
}

/** These return the folder of the site. */
export async function buildWithVite(project: Project): Promise<string> {
  await vite.build({ ...viteConfig(project), build: { outDir: "sites/vite" } });
  return project.path("sites/vite");
}

export async function buildWithWebpack(project: Project): Promise<string> {
  const folder = writePage(project.path("sites/webpack"), "main.js", "text/javascript");
  await runWebpack(project, { entry: "./esm/page.js", output: { path: folder } });
  return folder;
}

export async function runWebpack(project: Project, config: webpack.Configuration): Promise<void> {
  const stats = await promisify<webpack.Configuration, webpack.Stats | undefined>(webpack)({
    mode: "production",
    context: project.folder,
    performance: false,
    ...config,
  });
  if (stats?.hasErrors() || stats?.hasWarnings())
    throw new Error(stats.toString("errors-warnings"));
}

/** esbuild carries no file along, so the package's `files` are copied by hand. */
export async function buildWithEsbuild(
  project: Project,
  page: string,
  files: Record<string, string> = {},
): Promise<string> {
  const folder = writePage(project.path(`sites/esbuild-${page}`), "main.js");
  await esbuild.build({
    entryPoints: [project.path(`esm/${page}.js`)],
    outfile: join(folder, "main.js"),
    bundle: true,
    format: "esm",
    minify: true,
  });
  // An app's own worker, which the pool must leave alone.
  const report = `fetch("/answers", { method: "POST", body: '"the pool started worker.js"' });`;
  writeFileSync(join(folder, "worker.js"), report);
  for (const [name, file] of Object.entries(files))
    cpSync(project.path("node_modules/linrex", file), join(folder, name));
  return folder;
}

/** The installed files as they are, found through an import map. */
export function withImportMap(project: Project): string {
  const manifest = readFileSync(project.path("node_modules/linrex/package.json"), "utf8");
  const { exports } = JSON.parse(manifest) as { exports: Record<string, { default?: string }> };
  const imports = Object.entries(exports).flatMap(([subpath, { default: file }]) =>
    file ? [[join("linrex", subpath), join("/node_modules/linrex", file)] as const] : [],
  );
  project.write(
    "index.html",
    `<!doctype html><meta charset="utf-8">
     <script type="importmap">${JSON.stringify({ imports: Object.fromEntries(imports) })}</script>
     <script type="module" src="/esm/page.js"></script>`,
  );
  return project.folder;
}
