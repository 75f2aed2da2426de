/** Builds the peers that need a native compiler. They stay out of `npm ci`, which must not fail. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { ensureNpmPackages, lockedNpmVersion } from "../../setup/npm.js";
import { rustEnvironment } from "../../setup/rust.js";
import { inRoot } from "../../support/paths.js";
import { announce, run } from "../../support/programs.js";
import { runUnlessUpToDate } from "../../support/step.js";

export const RE2_VERSION = lockedNpmVersion("re2", "re2");
export const NATIVE_CRATE = "scripts/bench/native";

/** Returns the folder of the `re2` package, built for this Node. */
export async function installRe2(): Promise<string> {
  // Compile here, against Node's own headers if it has them, so that only npm need be in reach.
  const nodeFolder = join(process.execPath, "../..");
  const env = {
    DEVELOPMENT_SKIP_GETTING_ASSET: "true",
    JOBS: "max",
    ...(existsSync(join(nodeFolder, "include/node/node.h")) && { npm_config_nodedir: nodeFolder }),
  };
  return join(await ensureNpmPackages("re2", env), "re2");
}

/** Returns the path of the program that runs the native `regex` crate. */
export async function buildNativeRunner(): Promise<string> {
  const target = "build/native";
  const program = `${target}/release/native-peer`;
  await runUnlessUpToDate({
    name: "native-peer",
    inputs: ["src", "Cargo.toml", "Cargo.lock"].map((path) => `${NATIVE_CRATE}/${path}`),
    outputs: [program],
    async run() {
      const env = await rustEnvironment();
      announce("compiling the native regex crate");
      const args = ["build", "--release", "--locked", "--target-dir", inRoot(target)];
      run("cargo", args, { cwd: inRoot(NATIVE_CRATE), env });
    },
  });
  return inRoot(program);
}
