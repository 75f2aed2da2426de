/** The package's entries and commands. The bundles, declarations and package.json all follow this. */

export interface Entry {
  /** As in `exports`. */
  subpath: string;
  /** The name of its files in dist/. */
  name: string;
  /** The source that Node runs. */
  node: string;
  /** The source that browsers and bundlers take, unless the entry is only for Node. */
  browser?: string;
  /** So it has no build for workerd. */
  needsWorkers?: boolean;
  /** The export that is also the default one, and what `require` returns. */
  main?: string;
  /** It is one minified file, which shares no chunk and no variable with the others. */
  standsAlone?: boolean;
}

export const entries: Entry[] = [
  { subpath: ".", name: "index", node: "ts/entries/node.ts", browser: "ts/entries/browser.ts" },
  {
    subpath: "./slim",
    name: "slim",
    node: "ts/entries/slim.ts",
    browser: "ts/entries/slim-browser.ts",
  },
  {
    subpath: "./regexp",
    name: "regexp",
    node: "ts/entries/regexp-node.ts",
    browser: "ts/entries/regexp-browser.ts",
    main: "LinearRegExp",
  },
  {
    subpath: "./search",
    name: "search",
    node: "ts/entries/search-node.ts",
    browser: "ts/entries/search-browser.ts",
  },
  {
    subpath: "./pool",
    name: "pool",
    node: "ts/entries/pool-node.ts",
    browser: "ts/entries/pool-browser.ts",
    needsWorkers: true,
  },
  { subpath: "./node", name: "files", node: "ts/entries/files-node.ts" },
  {
    subpath: "./inspect",
    name: "inspect",
    node: "ts/entries/inspect-node.ts",
    browser: "ts/entries/inspect-browser.ts",
  },
  {
    subpath: "./precompile",
    name: "precompile",
    node: "ts/entries/precompile-node.ts",
    browser: "ts/entries/precompile-browser.ts",
  },
  {
    subpath: "./runtime",
    name: "runtime",
    node: "ts/entries/runtime-node.ts",
    browser: "ts/entries/runtime-browser.ts",
    standsAlone: true,
  },
  {
    subpath: "./tag",
    name: "tag",
    node: "ts/entries/tag-node.ts",
    browser: "ts/entries/tag-browser.ts",
  },
  { subpath: "./vite", name: "vite", node: "ts/entries/vite.ts", main: "linrex" },
];

/** The script of the pool's workers, which is `linrex/worker`. */
export const worker = {
  source: "ts/entries/worker.ts",
  nodeSource: "ts/entries/worker-node.ts",
  node: "dist/node/worker.cjs",
  browser: "dist/browser/worker.js",
  types: "dist/types/worker.d.ts",
};

/** What Node's entries and the commands load for a legacy encoding. */
export const decoders = { source: "ts/entries/decoders.ts", node: "dist/node/decoders.cjs" };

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
