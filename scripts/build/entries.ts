/** The package's entries and commands. The bundles, declarations and package.json all follow this. */

export interface Entry {
  /** As in `exports`. */
  subpath: string;
  /** The name of its files in dist/. */
  name: string;
  /** The source for Node. */
  node: string;
  /** The source for other runtimes, unless the entry is only for Node. */
  browser?: string;
  /** So it has no build for workerd. */
  needsWorkers?: boolean;
  /** It is a part of a build, so no bundle takes it in. */
  isBuildTool?: boolean;
  /** The export that is also the default one, and the source that makes `require` return it. */
  main?: { name: string; source: string };
  /** `require` returns that export in a bundle too, at the price of a second copy of the engine there. */
  isRequiredWhole?: boolean;
  /** It is one minified file, which shares no chunk and no variable with the others. */
  standsAlone?: boolean;
  /** The sources into which its exports are divided for bundlers, which leave out any that a program does not use. */
  parts?: string[];
}

const source = (name: string) => `ts/entries/${name}.ts`;
const everywhere = (name: string) => ({ node: source(name), browser: source(name) });

export const entries: Entry[] = [
  {
    subpath: ".",
    name: "index",
    ...everywhere("index"),
    parts: ["index-plain", "index-searching"].map(source),
  },
  { subpath: "./slim", name: "slim", ...everywhere("slim") },
  {
    subpath: "./slim/search",
    name: "slim-search",
    node: source("slim-search-node"),
    browser: source("slim-search-browser"),
  },
  {
    subpath: "./slim/pool",
    name: "slim-pool",
    node: source("slim-pool-node"),
    browser: source("slim-pool-browser"),
    needsWorkers: true,
  },
  {
    subpath: "./regexp",
    name: "regexp",
    ...everywhere("regexp"),
    main: { name: "LinearRegExp", source: source("regexp-require") },
  },
  {
    subpath: "./re2",
    name: "re2",
    ...everywhere("re2"),
    main: { name: "RE2", source: source("re2-require") },
    isRequiredWhole: true,
  },
  {
    subpath: "./search",
    name: "search",
    node: source("search-node"),
    browser: source("search-browser"),
  },
  {
    subpath: "./pool",
    name: "pool",
    node: source("pool-node"),
    browser: source("pool-browser"),
    needsWorkers: true,
  },
  { subpath: "./node", name: "files", node: source("files-node") },
  { subpath: "./inspect", name: "inspect", ...everywhere("inspect") },
  { subpath: "./precompile", name: "precompile", ...everywhere("precompile") },
  { subpath: "./runtime", name: "runtime", ...everywhere("runtime"), standsAlone: true },
  { subpath: "./tag", name: "tag", ...everywhere("tag") },
  {
    subpath: "./vite",
    name: "vite",
    node: source("vite"),
    isBuildTool: true,
    main: { name: "linrex", source: source("vite-require") },
  },
];

/** The name in dist/browser of the ES module that a bundle for Node takes, if that is one of its own. */
export function nodeModuleName({ name, node, browser, isBuildTool }: Entry): string | undefined {
  return isBuildTool || node === browser ? undefined : `${name}-node`;
}

/**
 * package.json says that every kind of file has side effects but this one, which is that of an entry's parts. The
 * list must cover our own sources too, or the build would drop their bare imports.
 */
export const PURE_EXTENSION = "mjs";
export const WITH_SIDE_EFFECTS = ["js", "cjs", "ts", "tsx", "css"].map((kind) => `**/*.${kind}`);

/** The script of the pool's workers, which is `linrex/worker`. */
export const worker = {
  source: source("worker"),
  nodeSource: source("worker-node"),
  node: "dist/node/worker.cjs",
  browser: "dist/browser/worker.js",
  /** The copy that the pool starts. Beside a bundle, a `worker.js` may well be the app's own. */
  browserDefault: "dist/browser/linrex-worker.js",
  types: "dist/types/worker.d.ts",
};

/** For `npm run coverage`, what Node runs gets source maps. No file names its map, or Node would copy that into each report. */
export const hasSourceMaps = process.env.LINREX_SOURCE_MAPS === "1";

/** The decoders of legacy encodings, which dist/node and the command `linrex` share. */
export const decoders = { source: source("decoders"), node: "dist/node/decoders.cjs" };

/** Each command's source, by its name. */
export const commands: Record<string, string> = {
  linrex: "ts/cli/rg/main.ts",
  "linrex-grep": "ts/cli/grep/main.ts",
};

/** What the commands' workers run. They are bundled beside the commands. */
export const commandWorkers: Record<string, string> = { "linrex-worker": "ts/cli/rg/worker.ts" };

export function commandFile(name: string): string {
  return `dist/bin/${name}.js`;
}
