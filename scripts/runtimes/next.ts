/** Makes a production build of a Next.js app whose one route answers, as a folder that stands alone. */

import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Bundler, npmTools } from "./bundles.js";

/** Calls the built route as Next's server would, so that no port is needed. */
const CALL_ROUTE = `require("next/dist/server/node-environment");
Promise.resolve(require("./.next/server/app/route.js"))
  .then(async ({ routeModule }) => {
    await routeModule.ensureUserland?.();
    console.log(await (await routeModule.userland.GET()).text());
  });`;

/** Next leaves an `external` package unbundled, and copies the files that it sees it use. */
export function byNext(bundler: "turbopack" | "webpack", external: string[] = []): Bundler {
  return async (project, folder) => {
    const app = project.path("next");
    const config = {
      output: "standalone",
      outputFileTracingRoot: app,
      serverExternalPackages: external,
    };
    rmSync(app, { recursive: true, force: true });
    project.write("next/package.json", '{ "private": true }');
    project.write("next/next.config.js", `module.exports = ${JSON.stringify(config)};`);
    project.write(
      "next/app/route.js",
      `import { tryOnServer } from "../esm/server.js";
       export const dynamic = "force-dynamic";
       export const GET = async () => Response.json(await tryOnServer());`,
    );
    // Turbopack follows no link out of the app's folder.
    const copy = { recursive: true, verbatimSymlinks: true };
    cpSync(await npmTools(), join(app, "node_modules"), copy);
    for (const path of ["esm", "node_modules/linrex"])
      cpSync(project.path(path), join(app, path), copy);
    const next = join(app, "node_modules/.bin/next");
    await project.run(next, ["build", app, `--${bundler}`], 10 * 60_000);
    project.write("next/.next/standalone/call.cjs", CALL_ROUTE);
    cpSync(join(app, ".next/standalone"), folder, copy);
    rmSync(app, { recursive: true });
    return "call.cjs";
  };
}
