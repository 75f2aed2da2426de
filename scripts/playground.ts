/** `npm run playground`: builds the package, then runs Vite on playground/ with the given arguments. */

import { buildCode } from "./build/index.js";
import { inRoot } from "./support/paths.js";
import { handOver, runScript } from "./support/programs.js";

await runScript(async () => {
  await buildCode();
  const vite = inRoot("node_modules/vite/bin/vite.js");
  await handOver([vite, ...process.argv.slice(2)], inRoot("playground"));
});
