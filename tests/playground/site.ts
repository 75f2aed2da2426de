/** The playground, built by its own script, served from a sub-path, and open in Chromium. */

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import type { Locator, Page } from "playwright-core";
import { afterEach, beforeAll, expect } from "vitest";
import { BLANK, type Session } from "../../playground/src/state/session.js";
import { toFragment } from "../../playground/src/state/link.js";
import { launchChromium } from "../../scripts/setup/chromium.js";
import { buildSite } from "../../scripts/site.js";

const SUB_PATH = "/some/where/";
const TYPES: Partial<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};
export const DESKTOP = { width: 1360, height: 860 };
export const PHONE = { width: 360, height: 740 };
export const PATIENCE_MS = 60_000;
export const MARKUP = '<img src="x" onerror="alert`1`">';

export class Site {
  page!: Page;
  address = "";
  /** Errors of the page, and requests for anything but the site's own files. */
  readonly #faults: string[] = [];

  /** Serves the tests of the file that makes it, and fails any of them in which the page misbehaves. */
  constructor() {
    beforeAll(() => this.#start());
    afterEach(() => expect(this.#faults.splice(0)).toEqual([]));
  }

  /** Follows a link, without loading the page anew. */
  async open(session: Partial<Session>): Promise<void> {
    const show = async (shown: Session): Promise<void> => {
      await this.page.goto(`${this.address}#${(await toFragment(shown)) ?? ""}`);
      await eventually(() => this.contentOf("Pattern")).toBe(shown.patterns[0]);
    };
    // So that no result of the last test can pass for one of this.
    await show({ ...BLANK, view: "code" });
    await show({ ...BLANK, ...session });
  }

  editor(label: string): Locator {
    return this.page.getByRole("textbox", { name: label, exact: true });
  }

  contentOf(label: string): Promise<string> {
    return this.editor(label).evaluate((editor) =>
      editor.querySelector(".cm-placeholder")
        ? ""
        : Array.from(editor.querySelectorAll(".cm-line"), (line) => line.textContent).join("\n"),
    );
  }

  async type(label: string, text: string): Promise<void> {
    await this.editor(label).press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  tab(name: string): Locator {
    return this.page.getByRole("tab", { name, exact: true });
  }

  rowsOf(table: string): Promise<string[][]> {
    return this.page
      .getByRole("group", { name: table })
      .locator("tbody tr[aria-rowindex]")
      .evaluateAll((rows) =>
        rows.map((row) => Array.from(row.children, (cell) => cell.textContent)),
      );
  }

  /** Waits for the status to have this headline. */
  async says(headline: string): Promise<void> {
    await eventually(() => this.page.getByRole("status").locator("strong").textContent()).toBe(
      headline,
    );
  }

  /** Waits for the elements to have these texts. */
  async shows(selector: string, texts: string[]): Promise<void> {
    await eventually(() => this.page.locator(selector).allTextContents()).toEqual(texts);
  }

  async #start(): Promise<() => Promise<void>> {
    const folder = await buildSite();
    const server = createServer(({ url = "" }, response) => {
      const file = url.slice(SUB_PATH.length) || "index.html";
      try {
        if (!url.startsWith(SUB_PATH)) throw new Error("outside the sub-path");
        const body = readFileSync(join(folder, file));
        response.setHeader("Content-Type", TYPES[extname(file)] ?? "application/octet-stream");
        response.end(body);
      } catch {
        this.#faults.push(`asked for ${url}`);
        response.writeHead(404).end();
      }
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    this.address = origin + SUB_PATH;

    const browser = await launchChromium();
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({ viewport: DESKTOP, permissions });
    context.setDefaultTimeout(PATIENCE_MS);
    context.on("request", (request) => {
      const isOwn = [this.address, `blob:${origin}`].some((own) => request.url().startsWith(own));
      if (!isOwn || request.method() !== "GET") this.#faults.push(`requested ${request.url()}`);
    });
    context.on("weberror", (error) => this.#faults.push(String(error.error().stack)));
    context.on("console", (message) => {
      if (message.type() === "error") this.#faults.push(message.text());
    });
    this.page = await context.newPage();
    return async () => {
      await browser.close();
      server.close();
    };
  }
}

export function eventually<Value>(read: () => Value | Promise<Value>) {
  return expect.poll(read, { timeout: PATIENCE_MS });
}
