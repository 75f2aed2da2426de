/** Words the faults that the engine or the system reports. */

import { strerror } from "../../node/os-error.js";
import { reworded } from "../wording.js";

const CHANGES = [
  ["it, lower its repeat counts, or raise `sizeLimit`", "it, or lower its repeat counts"],
  [
    "set `unicode`, or in Rust's syntax wrap it in `(?u:...)`",
    "use a UTF-8 locale, such as LC_ALL=C.UTF-8",
  ],
  ['set `syntax: "rust"` for set operators', "write a plain class"],
] as const;

export function describeError(error: unknown): string {
  return reworded(strerror(error), CHANGES);
}
