/** Mocks all of `fs` between the imports and their first use, as a user's test may. */

import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { tryAll } from "./all.js";
import { tryEncodings } from "./encodings.js";

for (const [name, value] of Object.entries(fs))
  if (typeof value === "function") Reflect.set(fs, name, () => "mocked");
syncBuiltinESMExports();

void Promise.all([tryAll(), tryEncodings()]).then((answers) =>
  console.log(JSON.stringify(answers)),
);
