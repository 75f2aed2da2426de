/** Why a file is left as it is, where that is no error of the system's. */

type Code =
  "attributes" | "cannot-encode" | "changed-meanwhile" | "other-links" | "owner" | "special-file";

export function leftAlone(code: Code, reason: string, options?: ErrorOptions): Error {
  return Object.assign(new Error(`not changed, since ${reason}`, options), { code });
}
