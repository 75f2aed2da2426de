/** The built package, loaded by its name as a user's program would load it. */

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { build, preview } from "vite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { launchChromium } from "../scripts/setup/chromium.js";
import { inRoot, root } from "../scripts/support/paths.js";

let project: string;

beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "linrex-user-"));
  mkdirSync(join(project, "node_modules"));
  symlinkSync(root, join(project, "node_modules/linrex"), "junction");
});

afterAll(() => rmSync(project, { recursive: true }));

function write(file: string, text: string): string {
  writeFileSync(join(project, file), text);
  return file;
}

function node(...args: string[]): string {
  return execFileSync(process.execPath, args, { cwd: project, encoding: "utf8" }).trim();
}

describe("in Node", () => {
  it("searches after a require, even where require cannot load ES modules", () => {
    const script = write(
      "required.cjs",
      `const { Regex } = require("linrex");
       console.log(new Regex("b+").find("abbc").value);`,
    );
    expect(node("--no-experimental-require-module", script)).toBe("bb");
  });

  it("gives the same classes to import and require, from every entry", () => {
    const script = write(
      "both.mjs",
      `import { createRequire } from "node:module";
       import * as full from "linrex";
       import * as slim from "linrex/slim";
       const require = createRequire(import.meta.url);
       const others = [slim, require("linrex"), require("linrex/slim")];
       const same = (name) => others.every((other) => other[name] === full[name]);
       console.log(Object.keys(full).every(same), new slim.Regex("b+").isMatch("abc"));`,
    );
    expect(node(script)).toBe("true true");
  });

  it("lets the slim entry take the Wasm from the caller", () => {
    const script = write(
      "slim.mjs",
      `import { readFileSync } from "node:fs";
       import { init, Regex } from "linrex/slim";
       await init(readFileSync(new URL(import.meta.resolve("linrex/linrex.wasm"))));
       console.log(new Regex("b+").find("abbc").value);`,
    );
    expect(node(script)).toBe("bb");
  });

  it("runs inside Vitest", async () => {
    const { Regex } = await import("linrex");
    expect(new Regex("b+").isMatch("abc")).toBe(true);
  });
});

it.each([
  ["node16", "node16"],
  ["preserve", "bundler"],
])("has declarations that check with module %s and resolution %s", (module, resolution) => {
  const source = `import { Regex } from "linrex";
    import Default, { LinearRegExp } from "linrex/regexp";
    const linear: LinearRegExp = new Default("b+");
    export const regexes: RegExp[] = [linear, LinearRegExp("b+", "g")];
    export const found: boolean = new Regex("b+").isMatch("abc");`;
  const files = [write("typed.mts", source), write("typed.cts", source)];
  const flags = `--noEmit --strict --target es2022 --module ${module} --moduleResolution ${resolution}`;
  expect(node(inRoot("node_modules/typescript/bin/tsc"), ...flags.split(" "), ...files)).toBe("");
});

it("searches in a page that Vite built", async () => {
  write("index.html", '<script type="module" src="./page.js"></script>');
  write(
    "page.js",
    `import { Regex } from "linrex";
     document.title = new Regex("b+").find("abbc").value;`,
  );
  const config = { root: project, configFile: false, logLevel: "error" } as const;
  await build(config);
  const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls?.local[0] ?? "");
    expect(await page.title()).toBe("bb");
  } finally {
    await browser.close();
    await server.close();
  }
});

it("keeps the builder's folders out of the Wasm", () => {
  const wasm = readFileSync(inRoot("dist/linrex.wasm"));
  expect([root, homedir()].filter((folder) => wasm.includes(`${folder}/`))).toEqual([]);
});
