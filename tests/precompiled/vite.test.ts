/** The `regex` tag, on the full engine and compiled away by Vite. */

import { execFileSync } from "node:child_process";
import * as files from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Haystack } from "linrex";
import { regex } from "linrex/tag";
import linrex from "linrex/vite";
import { build, createLogger, createServer, preview, type InlineConfig } from "vite";
import { afterAll, describe, expect, it } from "vitest";
import { launchChromium } from "../../scripts/setup/chromium.js";
import { root } from "../../scripts/support/paths.js";
import { holdsEngine } from "../support/inline-wasm.js";

const project = files.realpathSync(files.mkdtempSync(join(tmpdir(), "linrex-vite-")));
files.mkdirSync(join(project, "node_modules"));
files.symlinkSync(root, join(project, "node_modules/linrex"), "junction");
afterAll(() => files.rmSync(project, { recursive: true }));

const base = { root: project, configFile: false, logLevel: "silent" } as const;
const write = (file: string, text: string) => files.writeFileSync(join(project, file), text);
const run = (...args: string[]) =>
  execFileSync(process.execPath, args, { cwd: project, encoding: "utf8" });
/** Templates are written with `'` for the backtick. */
const code = (template: TemplateStringsArray) => template.raw[0].replaceAll("'", "`");

/** Builds one module as a library, and returns its bundle and the warnings. */
async function bundled(
  file: string,
  source: string,
): Promise<{ text: string; warnings: string[] }> {
  write(file, source);
  const warnings: string[] = [];
  await build({
    ...base,
    logLevel: "warn",
    customLogger: { ...createLogger("silent"), warn: (message) => warnings.push(message) },
    plugins: [linrex({ layout: "sparse" })],
    build: { lib: { entry: file, formats: ["es"], fileName: () => "out.mjs" } },
  });
  return { text: files.readFileSync(join(project, "dist/out.mjs"), "utf8"), warnings };
}

describe("without the plugin", () => {
  it("reads its template raw, and offers five methods", () => {
    const made = [1, 2].map(() => regex`\d+\``);
    expect(made[0].find("a12`")?.value).toBe("12`");
    expect(made[1]).toBe(made[0]);
    expect(Object.getOwnPropertyNames(Object.getPrototypeOf(made[0]))).toEqual([
      "constructor",
      "isMatch",
      "find",
      "findAll",
      "count",
      "spans",
    ]);
    expect(() => made[0].isMatch(new Haystack("1") as never)).toThrow(TypeError);
  });

  it("takes a substitution as text", () => {
    expect(regex`(?x) ^ ${"a.| #"}+ $`.isMatch("a.| #a.| #")).toBe(true);
    expect(regex`^${"a.|"}$`.isMatch("ab")).toBe(false);
    expect(() => regex`[${"a"}]`).toThrow("cannot be in a class");
    expect(() => regex`${1 as never}`).toThrow("a substitution must be a string");
    expect(() => regex("a" as never)).toThrow("template must be a template");
  });
});

it("builds a page that searches in Chromium, and holds no parser", async () => {
  write("index.html", '<meta charset="utf-8"><script type="module" src="./page.ts"></script>');
  write(
    "page.ts",
    code`import { regex } from "linrex/tag";
    const long: string = "я 🦊\ud800 zoé@mail.example ".repeat(2000);
    const address = regex'\b\w+@\w+\.example';
    const lone = regex'[^\w\s@.🦊]'.spans(long).slice(0, 2);
    document.title = [address.find(long)?.value, address.count(long), ...lone].join();`,
  );
  const browser = await launchChromium();
  const titleAt = async (url = "") => {
    const page = await browser.newPage();
    await page.goto(url);
    await page.waitForFunction("document.title");
    return page.title();
  };
  const visit = async (config: InlineConfig) => {
    await build(config);
    const assets = join(project, "dist/assets");
    const script = files
      .readdirSync(assets)
      .map((file) => files.readFileSync(join(assets, file)))
      .join();
    const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
    const title = await titleAt(server.resolvedUrls?.local[0]).finally(() => server.close());
    return { title, hasEngine: holdsEngine(script), isSmall: gzipSync(script).length < 30_000 };
  };
  const title = "zoé@mail.example,2000,4,5";
  try {
    expect(await visit({ ...base, plugins: [linrex()] })).toEqual({
      title,
      hasEngine: false,
      isSmall: true,
    });
    expect(await visit({ ...base })).toEqual({ title, hasEngine: true, isSmall: false });
    const server = await createServer({
      ...base,
      plugins: [linrex()],
      server: { host: "127.0.0.1", port: 0 },
    });
    await server.listen();
    expect(await titleAt(server.resolvedUrls?.local[0]).finally(() => server.close())).toBe(title);
  } finally {
    await browser.close();
  }
});

it("changes no behaviour, however the tag is imported, shadowed or placed", async () => {
  const source = code`import { regex as r } from "linrex/tag"
    import * as tag from "linrex/tag"
    const $r0 = "mine", seen = { r: 1 }
    const own = (template) => "own " + template[0]
    r'a'.isMatch("a") && console.log($r0, seen.r, tag.regex'\d+'.count("1 22"), early())
    function early() { return r'(?x) a # "quoted" </script>
      b'.find("ab").value }
    console.log(((r) => r'(')(own), (({ a: [r] = [own] }) => r'[')({}))
    { const r = own; console.log(r')') }
    (function () { if (seen) { var r = own } console.log(r'*') })()
    try { throw own } catch (r) { console.log(r'+') }
    for (const r of [own]) console.log(r'?')
    console.log((function (n = r'a'.count("aa")) { var r; return n })(), tag["regex"]'b'.count("b"))
    switch (r'c'.count("c")) { case 1: let r = own; console.log(r'{') }
    console.log(r''.count("é"), r'\''.isMatch("'"), [1, 2].map(() => r'b').reduce((a, b) => a === b))`;
  const { text, warnings } = await bundled("tricky.mjs", source);
  expect([holdsEngine(text), warnings]).toEqual([false, []]);
  expect(run("dist/out.mjs")).toBe(run("tricky.mjs"));
  expect(run("dist/out.mjs")).toContain("mine 1 2 ab\nown ( own [\n");
});

it("keeps source maps right after a template", async () => {
  write(
    "mapped.mjs",
    code`import { regex } from "linrex/tag";
    regex'(?x) a
      b'.isMatch(""); console.log(new Error("here").stack);`,
  );
  const lib = { entry: "mapped.mjs", formats: ["es" as const], fileName: () => "out.mjs" };
  await build({ ...base, plugins: [linrex()], build: { lib, sourcemap: true } });
  expect(run("--enable-source-maps", "dist/out.mjs")).toContain("mapped.mjs:3:39");
});

it("reads generated code that nests thousands deep", async () => {
  const sum = `regex\`a\`.count("a")${" + one".repeat(2000)}`;
  await bundled(
    "deep.mjs",
    `import { regex } from "linrex/tag"; let one = 1; console.log(${sum});`,
  );
  expect(run("dist/out.mjs")).toBe("2001\n");
});

it("leaves a pattern with a substitution to the full engine, and says so", async () => {
  const source =
    'import { regex } from "linrex/tag"; console.log(regex`a${"."}`.count("a.ab"), regex`b`.count("b"));';
  const { warnings } = await bundled("mixed.mjs", source);
  expect(warnings.join()).toContain("so the full engine is bundled");
  expect(run("dist/out.mjs")).toBe("1 1\n");
});

it.each([
  ["as it is", (text: string) => text],
  ["with a BOM and CRLF", (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
])("fails the build at the place of a bad pattern, in TypeScript %s", async (_, save) => {
  const source = (pattern: string) =>
    save(
      `import { regex } from "linrex/tag";\ninterface Gone {\n  é: "🦊";\n}\nexport const a: Gone | object = regex\`${pattern}\`;\n`,
    );
  await expect(bundled("bad.ts", source("é+(b"))).rejects.toThrow(
    /bad\.ts:5:41: this group is never closed/,
  );
  await expect(bundled("bad.ts", source("(?x)a\n  (?=bc)"))).rejects.toThrow(
    /bad\.ts:6:3: a precompiled DFA/,
  );
});

it("names a wrong option", () => {
  expect(() => linrex({ dotAll: true } as never)).toThrow('unknown option "dotAll"');
  expect(() => linrex({ layout: "tiny" as never })).toThrow("layout must be");
  expect(() => linrex({ sizeLimit: "1MB" as never })).toThrow("sizeLimit must be");
});
