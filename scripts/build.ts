/** `npm run build`: builds the package into dist/. */

import { buildPackage } from "./build/index.js";
import { announce, runScript } from "./support/programs.js";

await runScript(async () => {
  await buildPackage();
  announce("dist/ is up to date");
});
