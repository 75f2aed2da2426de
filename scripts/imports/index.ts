/** `npm test -- imports`: checks that imports point one way. */

import { root } from "../support/paths.js";
import { ScriptError } from "../support/programs.js";
import { RUST_ORDER, TYPESCRIPT_ORDER } from "./order.js";
import { checkRust } from "./rust.js";
import { checkTypeScript } from "./typescript.js";

export function checkImports(): void {
  const faults = [...checkTypeScript(root, TYPESCRIPT_ORDER), ...checkRust(root, RUST_ORDER)];
  if (faults.length === 0) return;
  const heading = "imports must point one way, in the order of scripts/imports/order.ts";
  throw new ScriptError([heading, ...faults].join("\n"));
}
