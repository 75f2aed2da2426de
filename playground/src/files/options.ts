import type { Session } from "../state/session.js";
import type { Query } from "../state/store.js";

/**
 * The options of a search of files. Files from Windows are common, so `\r\n` ends a line, unless a
 * pattern is looking for the `\r`.
 */
export function lineOptions(
  { patterns, options }: Query,
  { options: { crlf }, context, invert }: Pick<Session, "options" | "context" | "invert">,
) {
  return {
    // The query may lack the session's `crlf`, which cuts lines in every dialect.
    crlf: crlf ?? !patterns.some((pattern) => pattern.includes("\\r")),
    ...options,
    binary: "quit" as const,
    ...(invert && { invert }),
    ...(context > 0 && { before: context, after: context }),
  };
}
