import { launchChromium } from "../../setup/chromium.js";
import type { Host } from "./runner.js";

/** Playwright answers for this address itself, so nothing listens there. */
const PAGE_URL = "http://localhost/";

/** Hosts an engine in a browser of its own. */
export async function startChromium(engine: string, scriptFile: string): Promise<Host> {
  const browser = await launchChromium();
  const page = await browser.newPage();
  // An isolated page gets the finer clock.
  const headers = {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Embedder-Policy": "require-corp",
  };
  await page.route("**", (route) => route.fulfill({ headers, contentType: "text/html", body: "" }));
  await page.goto(PAGE_URL);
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

export async function chromiumVersion(): Promise<string> {
  const browser = await launchChromium();
  const version = browser.version();
  await browser.close();
  return version;
}
