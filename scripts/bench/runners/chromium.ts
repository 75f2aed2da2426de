import { dirname, join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { launchChromium } from "../../setup/chromium.js";
import type { Host } from "./runner.js";

/** Playwright answers for this address itself, so nothing listens there. */
const PAGE_URL = "http://localhost/";

/** Hosts an engine in a browser of its own. */
export async function startChromium(engine: string, scriptFile: string): Promise<Host> {
  const browser = await launchChromium();
  const page = await openIsolatedPage(browser, dirname(scriptFile));
  await page.addScriptTag({ path: scriptFile });
  return {
    measure: (job, budget) =>
      page.evaluate((call) => globalThis.measureWith[call.engine](call.job, call.budget), {
        engine,
        job,
        budget,
      }),
    stop: () => browser.close(),
  };
}

/** An empty page that can fetch the files of `folder`. Being isolated, it gets the finer clock. */
export async function openIsolatedPage(browser: Browser, folder: string): Promise<Page> {
  const page = await browser.newPage();
  const headers = {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Embedder-Policy": "require-corp",
  };
  await page.route("**", (route) => {
    const { pathname } = new URL(route.request().url());
    return pathname === "/"
      ? route.fulfill({ headers, contentType: "text/html", body: "" })
      : route.fulfill({ path: join(folder, pathname) });
  });
  await page.goto(PAGE_URL);
  return page;
}

export async function chromiumVersion(): Promise<string> {
  const browser = await launchChromium();
  const version = browser.version();
  await browser.close();
  return version;
}
