/** A user's project outside the checkout, with linrex installed and the programs of app/ in it. */

import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { inRoot, root } from "../support/paths.js";

const APP = inRoot("scripts/runtimes/app");
export const MAX_RUN_MS = 100_000;

export class Project {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "linrex-user-")));

  /** The programs are there twice: in esm/ and in cjs/. */
  constructor() {
    this.write("package.json", '{ "private": true, "type": "module" }');
    this.write("cjs/package.json", '{ "type": "commonjs" }');
    this.write("notes/menu.txt", "tea\ncafé\n");
    for (const file of readdirSync(APP)) {
      const source = readFileSync(join(APP, file), "utf8");
      for (const format of ["esm", "cjs"] as const) {
        const { code } = transformSync(source, { loader: "ts", format, target: "es2022" });
        this.write(`${format}/${file.replace(/\.ts$/, ".js")}`, code);
      }
    }
  }

  /** Packs the package as it is built now, installs that, and returns the tarball's path. */
  async installTarball(): Promise<string> {
    const args = ["pack", root, "--ignore-scripts", "--json", "--loglevel=error"];
    const [{ filename }] = JSON.parse(await this.run("npm", args)) as [{ filename: string }];
    await this.#install(`./${filename}`, "--offline", "--ignore-scripts");
    return this.path(filename);
  }

  /** npm clones the last commit and builds it, which takes minutes. */
  async installFromGit(): Promise<void> {
    await this.#install(`git+file://${root}`);
  }

  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  /** Returns the file's path. */
  write(file: string, content: string | Uint8Array): string {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), content);
    return this.path(file);
  }

  /** What the program prints. It rejects if the program fails, or does not end. */
  async run(program: string, args: string[], timeout = MAX_RUN_MS): Promise<string> {
    const options = { cwd: this.folder, env: usersEnvironment(), timeout };
    try {
      return (await promisify(execFile)(program, args, options)).stdout.trim();
    } catch (error) {
      const { message, stdout } = error as Error & { stdout?: string };
      throw new Error(`${message}\n${stdout ?? ""}`, { cause: error });
    }
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  async #install(...args: string[]): Promise<void> {
    const quietly = ["--no-audit", "--no-fund", "--loglevel=error"];
    await this.run("npm", ["install", ...args, ...quietly], 20 * 60_000);
  }
}

/** Without what `npm run` says of the checkout, and with no runtime calling home. */
function usersEnvironment(): NodeJS.ProcessEnv {
  const isOurs = (name: string) => /^npm_(package|lifecycle|config_local_prefix)/.test(name);
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name))),
    DENO_NO_UPDATE_CHECK: "1",
    DO_NOT_TRACK: "1",
    NEXT_TELEMETRY_DISABLED: "1",
  };
}
