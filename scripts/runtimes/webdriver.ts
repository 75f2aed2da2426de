/** Drives Firefox and WebKit with real clicks and keys. Playwright can drive only its own builds of them. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { condaProgram } from "../setup/conda.js";
import { ensureWebKit } from "../setup/webkit.js";
import { closerOf, firefoxEnvironment, firefoxProgram, offlinePreferences } from "./browsers.js";
import { startDisplay, webKitEnvironment } from "./browsers.js";

const PATIENCE_MS = 30_000;
const POLL_MS = 100;
/** WebDriver's name for the field that identifies an element. */
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

/** A driver's program, and what it must be told to start its browser. */
interface Launch {
  program: string;
  args?: string[];
  env: NodeJS.ProcessEnv;
  capabilities: object;
  cleanUp?: () => Promise<void>;
}

export type Driver = (site: URL, home: string) => Promise<Launch>;

export const firefoxDriver: Driver = async (site, home) => {
  const prefs = offlinePreferences(site);
  const options = { binary: await firefoxProgram(), args: ["--headless"], prefs };
  return {
    program: await condaProgram("geckodriver-0.37.1", "geckodriver"),
    args: ["--profile-root", home],
    env: firefoxEnvironment(home),
    capabilities: { "moz:firefoxOptions": options },
  };
};

export const webKitDriver: Driver = async (_site, home) => {
  const options = { binary: ensureWebKit(), args: ["--automation"] };
  const display = await startDisplay(() => undefined);
  return {
    program: "WebKitWebDriver",
    env: { ...webKitEnvironment(home, display.name), PATH: process.env.PATH },
    capabilities: { "webkitgtk:browserOptions": options },
    cleanUp: display.close,
  };
};

/** A browser's window. Elements are named by CSS selectors, and waited for. */
export class Tab {
  readonly #session: string;

  constructor(session: string) {
    this.#session = session;
  }

  async open(url: string): Promise<void> {
    await send(`${this.#session}/url`, { url });
  }

  async click(selector: string): Promise<void> {
    await send(`${await this.#element(selector)}/click`, {});
  }

  /** To a file input, the text is a path. */
  async type(selector: string, text: string): Promise<void> {
    await send(`${await this.#element(selector)}/value`, { text });
  }

  /** The function runs in the page, so it can use nothing from around it. */
  evaluate<Value>(read: (argument: string) => Value, argument = ""): Promise<Value> {
    const script = `return (${String(read)})(arguments[0])`;
    return send(`${this.#session}/execute/sync`, { script, args: [argument] });
  }

  async #element(value: string): Promise<string> {
    const query = { using: "css selector", value };
    const found = await retry(() =>
      send<Record<string, string>>(`${this.#session}/element`, query),
    );
    return `${this.#session}/element/${found[ELEMENT]}`;
  }
}

export async function withTab<Value>(
  driver: Driver,
  site: URL,
  work: (tab: Tab) => Promise<Value>,
): Promise<Value> {
  const home = mkdtempSync(join(tmpdir(), "linrex-browser-"));
  const { program, args = [], env, capabilities, cleanUp } = await driver(site, home);
  const port = await freePort();
  const running = spawn(program, [`--port=${port}`, ...args], { env, stdio: "ignore" });
  // If it ends early, the next request fails.
  const close = closerOf(running, () => undefined);
  try {
    const server = `http://127.0.0.1:${port}`;
    await retry(() => send(`${server}/status`, undefined, "GET"));
    const wanted = { capabilities: { alwaysMatch: capabilities } };
    const { sessionId } = await send<{ sessionId: string }>(`${server}/session`, wanted);
    const session = `${server}/session/${sessionId}`;
    try {
      await send(`${session}/window/rect`, { width: 1280, height: 900 });
      return await work(new Tab(session));
    } finally {
      await send(session, undefined, "DELETE");
    }
  } finally {
    await close();
    await cleanUp?.();
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** Repeats the attempt until it succeeds, or has failed for too long. */
export async function retry<Value>(attempt: () => Promise<Value>): Promise<Value> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(POLL_MS);
  }
}

async function send<Value>(url: string, body?: object, method = "POST"): Promise<Value> {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(url, { method, headers, body: body && JSON.stringify(body) });
  const { value } = (await response.json()) as { value: Value };
  if (!response.ok) throw new Error(`${JSON.stringify(body)} failed: ${JSON.stringify(value)}`);
  return value;
}

/** WebKit's driver cannot choose one itself. */
async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
