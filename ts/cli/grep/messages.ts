/** Words the faults that the engine or the system reports. */

import { messageIn, type Spelling } from "../../errors.js";
import { strerror } from "../../node/os-error.js";

const AS_GREP: Spelling = {
  rustSyntax: "write a plain class",
  unicode: "use a UTF-8 locale, such as LC_ALL=C.UTF-8",
  byteDot: "write `.`, with LC_ALL=C",
};

export function describeError(error: unknown): string {
  return messageIn(AS_GREP, error) ?? strerror(error);
}
