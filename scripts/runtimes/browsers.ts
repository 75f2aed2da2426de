/** Opens a page in a browser, and waits for the answers that it posts. */

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type IncomingMessage, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { launchChromium } from "../setup/chromium.js";
import { ensureCondaEnvironment } from "../setup/conda.js";
import { ensureWebKit } from "../setup/webkit.js";
import { MAX_RUN_MS } from "./project.js";

/** Resolves to what closes the browser. */
export type Open = (url: URL, fail: (error: Error) => void) => Promise<() => Promise<void>>;

/** The least that Wasm needs. It allows no `eval`, no inline script and no `blob:` worker. */
export const STRICT_POLICY = "default-src 'self' 'wasm-unsafe-eval'";

/** Serves the site on the loopback address for as long as `work` takes. */
export async function whileServing<Value>(
  site: RequestListener,
  work: (url: URL) => Promise<Value>,
  server = createServer(),
): Promise<Value> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  server.on("request", (request, response) => {
    if (request.headers.host === url.host) site(request, response);
    else response.writeHead(403).end();
  });
  return work(url).finally(() => server.close().closeAllConnections());
}

export function answersOfPage(
  open: Open,
  site: RequestListener,
  server?: Server,
): Promise<unknown> {
  let onAnswers: (request: IncomingMessage) => void;
  const withAnswers: RequestListener = (request, response) =>
    request.url === "/answers" ? onAnswers(request) : site(request, response);
  const visit = async (url: URL) => {
    let opened: ReturnType<Open> | undefined;
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise((resolve, reject) => {
        onAnswers = (request) => void json(request).then(resolve, reject);
        opened = open(url, reject);
        opened.then(() => {
          timer = setTimeout(() => reject(new Error("the page did not answer")), MAX_RUN_MS);
        }, reject);
      });
    } finally {
      // If it could not be opened, that error is on its way already.
      await opened?.then(
        (close) => close(),
        () => undefined,
      );
      clearTimeout(timer);
    }
  };
  return whileServing(withAnswers, visit, server);
}

export const chromium: Open = async (url, fail) => {
  const browser = await launchChromium();
  const page = await browser.newPage();
  page.on("pageerror", fail).goto(url.href).catch(fail);
  return () => browser.close();
};

export const firefox: Open = async (url, fail) => {
  const program = await firefoxProgram();
  const profile = mkdtempSync(join(tmpdir(), "linrex-firefox-"));
  const preferences = Object.entries(offlinePreferences(url)).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  );
  writeFileSync(join(profile, "user.js"), preferences.join(""));
  const args = ["--headless", "--no-remote", "--profile", profile, url.href];
  const env = firefoxEnvironment(profile);
  const close = closerOf(spawn(program, args, { env, stdio: "ignore" }), fail);
  return async () => {
    await close();
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  };
};

export const webkit: Open = async (url, fail) => {
  const program = ensureWebKit();
  const home = mkdtempSync(join(tmpdir(), "linrex-webkit-"));
  const display = await startDisplay(fail);
  const env = webKitEnvironment(home, display.name);
  const closeBrowser = closerOf(spawn(program, [url.href], { env, stdio: "ignore" }), fail);
  return async () => {
    await closeBrowser();
    await display.close();
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  };
};

/** Not the script `firefox` beside it, which would leave the browser running when it is ended. */
export async function firefoxProgram(): Promise<string> {
  return join(await ensureCondaEnvironment("firefox-157.0"), "FirefoxApp/firefox");
}

export function firefoxEnvironment(home: string): NodeJS.ProcessEnv {
  return { ...process.env, HOME: home, MOZ_CRASHREPORTER_DISABLE: "1" };
}

/** With a bare environment it finds no desktop to talk to, and no proxy. */
export function webKitEnvironment(home: string, display: string): NodeJS.ProcessEnv {
  return { HOME: home, DISPLAY: display, WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
}

/** WebKit cannot run without a display. Xvfb takes a free one, and prints its number. */
export async function startDisplay(fail: (error: Error) => void) {
  const display = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const close = closerOf(display, fail);
  return { name: `:${String((await once(display.stdout, "data"))[0]).trim()}`, close };
}

/** What ends the program. If it ends by itself, that is a failure. */
export function closerOf(program: ChildProcess, fail: (error: Error) => void): () => Promise<void> {
  const exited = once(program, "exit").then(
    () => fail(new Error(`${program.spawnfile} exited`)),
    fail,
  );
  return () => {
    program.kill();
    return exited;
  };
}

/** Whatever Firefox would ask of other hosts goes to the page's server, which refuses it. */
export function offlinePreferences({ hostname, port }: URL): Record<string, unknown> {
  return {
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(port),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(port),
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.dns.disabled": true,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
    "datareporting.healthreport.uploadEnabled": false,
  };
}
