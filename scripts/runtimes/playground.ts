/** The playground's main jobs, done by hand. tests/playground tries all of it, but only in Chromium. */

import { deepStrictEqual } from "node:assert";
import { gzipSync } from "node:zlib";
import { buildSite } from "../site.js";
import { whileServing } from "./browsers.js";
import type { Project } from "./project.js";
import { serveFolder } from "./sites.js";
import { type Driver, retry, type Tab, withTab } from "./webdriver.js";

/** WebDriver's codes for pressing Control, and for letting go. */
const withControl = (key: string) => `\ue009${key}\ue000`;
const editor = (label: string) => `[role=textbox][aria-label="${label}"]`;
const STATUS = "[role=status] strong";
const COPY_LINK = ".header-actions [aria-live] button";

/** Rejects at the first step that goes wrong. Otherwise it gives the errors that the page did not catch. */
export async function tryPlayground(driver: Driver, project: Project): Promise<string[]> {
  return whileServing(serveFolder(await buildSite()), (url) =>
    withTab(driver, url, async (tab) => {
      await tab.open(url.href);
      await tab.evaluate(noteErrors);
      await matchAndReplace(tab);
      await explain(tab);
      await searchFiles(tab, project);
      await share(tab);
      return tab.evaluate(() => JSON.parse(`[${sessionStorage.getItem("errors") ?? ""}]`) as []);
    }),
  );
}

function noteErrors(): void {
  for (const type of ["error", "unhandledrejection"]) {
    addEventListener(type, (event) => {
      const { error, reason } = event as { error?: unknown; reason?: unknown };
      sessionStorage.setItem("errors", JSON.stringify(String(error ?? reason)));
    });
  }
}

async function matchAndReplace(tab: Tab): Promise<void> {
  await fill(tab, "Text", "a=1 b=22 c=");
  await fill(tab, "Pattern", String.raw`(\w)=(\d+)`);
  await shows(tab, STATUS, ["2 matches"]);
  await shows(tab, ".text-editor .group", ["a", "1", "b", "22"]);
  await tab.click("[role=tab][id$=replace]");
  await fill(tab, "Replacement", "$2:$1");
  await shows(tab, ".result", ["1:a 22:b c="]);
}

async function explain(tab: Tab): Promise<void> {
  await tab.click("[role=tab][id$=explain]");
  await shows(tab, ".node.advancing > text:not(.caption)", ["\\w"]);
  await tab.click('button[aria-label="Next step"]');
  await shows(tab, ".reading", ["="]);
}

async function searchFiles(tab: Tab, project: Project): Promise<void> {
  await tab.click("[role=tab][id$=files]");
  // Several megabytes, so that the workers share it.
  const log = project.write(
    "added/app.log",
    `${`${"all is well ".repeat(500)}\n`.repeat(800)}é=5\n`,
  );
  await tab.type("input[multiple]", log);
  await shows(tab, ".line", ["801:é=5"]);
  await tab.type("input[multiple]", project.write("added/old.gz", gzipSync("tea\nя=7\n")));
  await shows(tab, STATUS, ["2 lines in 2 files"]);
  await shows(tab, ".line", ["801:é=5", "2:я=7"]);
}

/** Copies the link, reads it by pasting it, and opens it in a new page. */
async function share(tab: Tab): Promise<void> {
  await tab.click("[role=tab][id$=match]");
  await tab.click(COPY_LINK);
  await shows(tab, COPY_LINK, ["Copied"]);
  const link = await tab.evaluate(() => location.href);
  await fill(tab, "Text", link, withControl("v"));
  await tab.open("about:blank");
  await tab.open(link);
  await shows(tab, ".result", ["1:a 22:b c="]);
}

async function fill(tab: Tab, label: string, text: string, keys = text): Promise<void> {
  await tab.click(editor(label));
  await tab.type(editor(label), withControl("a"));
  await tab.type(editor(label), keys);
  await shows(tab, editor(label), [text]);
}

/** Waits for the elements to have these texts. */
function shows(tab: Tab, selector: string, texts: string[]): Promise<void> {
  const textsOf = (all: string) =>
    Array.from(document.querySelectorAll(all), (it) => it.textContent);
  return retry(async () =>
    deepStrictEqual({ [selector]: await tab.evaluate(textsOf, selector) }, { [selector]: texts }),
  );
}
