/** The check that imports point one way, on small trees of source. */

import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { checkRust } from "../scripts/imports/rust.js";
import { checkTypeScript } from "../scripts/imports/typescript.js";

type Files = Record<string, string>;

function checkoutWith(folder: string, files: Files): string {
  const checkout = realpathSync(mkdtempSync(join(tmpdir(), "linrex-imports-")));
  onTestFinished(() => rmSync(checkout, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(checkout, folder, name)), { recursive: true });
    writeFileSync(join(checkout, folder, name), text);
  }
  return checkout;
}

const headlines = (faults: string[]) => faults.map((fault) => fault.split("\n")[0]);

describe("in TypeScript", () => {
  const SOUND = {
    "low/a.ts": "",
    "low/b.tsx": 'import "./a.js";',
    "high.ts": 'import "./low/b.js";',
  };
  const faultsWith = (files: Files, ts = "low high") =>
    headlines(checkTypeScript(checkoutWith("ts", { ...SOUND, ...files }), { ts }));

  it("passes imports that follow the order", () => {
    expect(faultsWith({})).toEqual([]);
  });

  it.each([
    'import { b } from "./b.js";',
    'import type { B } from "./b.js";',
    'export * from "./b.js";',
    'type B = import("./b.js").B;',
    'const load = () => import("./b.js");',
  ])("fails on a cycle through %s", (source) => {
    expect(faultsWith({ "low/a.ts": source })).toEqual([
      "cycle: ts/low/a.ts → ts/low/b.tsx → ts/low/a.ts",
    ]);
  });

  it("fails on an import from a later layer", () => {
    expect(faultsWith({ "low/c.ts": 'import "../high.js";' })).toEqual([
      "ts: low must not import high",
    ]);
  });

  it("fails if the order is out of date", () => {
    expect(faultsWith({}, "low top")).toEqual([
      "ts: high has no place in the declared order",
      "ts: top is in the declared order, but does not exist",
    ]);
  });
});

describe("in Rust", () => {
  const SOUND = {
    "src/lib.rs": "mod low; pub mod high;",
    "src/high.rs": "use crate::low::B; pub struct High;",
    "src/low/mod.rs": "mod a; mod b; pub use b::B; pub use self::b::*; pub struct Shared;",
    "src/low/a.rs": "use super::Shared; pub struct A;",
    "src/low/b.rs": "use super::a::A; pub struct B; pub fn make() {}",
  };
  const faultsWith = (files: Files) =>
    headlines(checkRust(checkoutWith("crate", { ...SOUND, ...files }), { crate: "low high" }));

  it("lets a module and its children import each other", () => {
    expect(faultsWith({})).toEqual([]);
  });

  it.each([
    "use super::b::B;",
    "use crate::low::{self, b::{B as Other},};",
    "use super::b::*;",
    "use super::B;",
    "use super::make;",
    "fn f() { crate::low::b::make() }",
    "use crate::low; fn f() { low::make() }",
    "mod inner { use super::super::B; }",
    `const QUOTE: char = '"'; fn f<'a>(b: &'a super::B) -> &'a str { "//" }`,
    "#[cfg(test)] mod tests { fn f() {} } use super::B;",
  ])("fails on a cycle through %s", (source) => {
    expect(faultsWith({ "src/low/a.rs": source })).toEqual(["cycle: low::a → low::b → low::a"]);
  });

  it.each([
    "/// See [`crate::high::High`].",
    'const TEXT: &str = r#"" crate::high::High "#;',
    "#[cfg(test)] mod tests { use crate::high::High; }",
  ])("finds no import in %s", (source) => {
    expect(faultsWith({ "src/low/a.rs": source })).toEqual([]);
  });

  it("fails on an import from a later module", () => {
    expect(faultsWith({ "src/high.rs": "", "src/low/a.rs": "use crate::high::High;" })).toEqual([
      "crate: low must not import high",
    ]);
  });

  it("fails on a cycle in a crate that has no declared order", () => {
    const source = "mod x { use crate::y; } mod y { use crate::x; }";
    expect(faultsWith({ "thin/src/lib.rs": source })).toEqual(["cycle: x → y → x"]);
  });
});
