/** Finds, installs and starts the browser that tests and benchmarks use. */

import { existsSync } from "node:fs";
import { type Browser, chromium } from "playwright-core";
import { announce, findOnPath, run, ScriptError } from "../support/programs.js";

const PROGRAM_NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MACOS_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** The browser's path. It is installed only where that needs no password: as root, with apt. */
export function ensureChromium(): string {
  if (!findChromium() && process.getuid?.() === 0 && findOnPath("apt-get")) {
    announce("installing Chromium with apt-get");
    const env = { DEBIAN_FRONTEND: "noninteractive" };
    run("apt-get", ["update", "-qq"], { env });
    run("apt-get", ["install", "-qq", "--no-install-recommends", "chromium"], { env });
  }
  const path = findChromium();
  if (path) return path;
  throw new ScriptError("install Chromium or Chrome, or set LINREX_CHROMIUM to the path of one");
}

export function chromiumOptions(): { executablePath: string; args: string[] } {
  return { executablePath: ensureChromium(), args: ["--disable-gpu", "--disable-quic"] };
}

export function launchChromium(): Promise<Browser> {
  return chromium.launch(chromiumOptions());
}

function findChromium(): string | undefined {
  return (
    process.env.LINREX_CHROMIUM ||
    [...PROGRAM_NAMES.map(findOnPath), MACOS_CHROME].find((path) => path && existsSync(path))
  );
}
