/** Carries errors between threads. A structured clone would drop their class and fields. */

import { transferHandlers } from "comlink";
import { LimitError, RegexError, type LimitErrorKind, type RegexErrorDetails } from "../errors.js";

export interface PackedError {
  readonly name: string;
  readonly message: string;
  readonly isDomException: boolean;
  readonly fields: Record<string, unknown>;
}

const BUILT_IN: Partial<Record<string, new (message: string) => Error>> = {
  RangeError,
  SyntaxError,
  TypeError,
};

export function asError(thrown: unknown): Error {
  const isError = typeof (thrown as Partial<Error> | null | undefined)?.message === "string";
  return isError ? (thrown as Error) : new Error(String(thrown), { cause: thrown });
}

export function packError(thrown: unknown): PackedError {
  const error = asError(thrown);
  const isPlain = ([name, value]: [string, unknown]) =>
    name === "span" || typeof value === "string" || typeof value === "number";
  return {
    name: error.name,
    message: error.message,
    isDomException: Object.prototype.toString.call(error) === "[object DOMException]",
    fields: Object.fromEntries(Object.entries(error).filter(isPlain)),
  };
}

export function unpackError({ name, message, isDomException, fields }: PackedError): Error {
  if (isDomException) return new DOMException(message, name);
  if (name === "RegexError") return new RegexError(message, fields as unknown as RegexErrorDetails);
  if (name === "LimitError") return new LimitError(message, fields as { kind: LimitErrorKind });
  const error = Object.assign(new (BUILT_IN[name] ?? Error)(message), fields);
  return error.name === name ? error : Object.assign(error, { name });
}

/** Has Comlink pack whatever a service throws. The package has a copy of Comlink to itself. */
export function carryErrors(): void {
  const standard = transferHandlers.get("throw");
  transferHandlers.set("throw", {
    canHandle: (value): value is { value: unknown } => standard?.canHandle(value) === true,
    serialize: ({ value }: { value: unknown }) => [packError(value), []],
    deserialize(packed: PackedError) {
      throw unpackError(packed);
    },
  });
}
