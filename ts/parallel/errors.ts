/** Carries errors between threads. A structured clone would drop their class and fields. */

import { transferHandlers } from "comlink";
import { LimitError, RegexError } from "../errors.js";

export interface PackedError {
  readonly name: string;
  readonly message: string;
  readonly isDomException: boolean;
  readonly fields: Record<string, unknown>;
  readonly cause: PackedError | undefined;
}

/** Ours take their fields as a second argument, which the others ignore. */
const CLASSES: Partial<Record<string, new (message: string, fields: never) => Error>> = {
  LimitError,
  RangeError,
  RegexError,
  SyntaxError,
  TypeError,
};

export function asError(thrown: unknown): Error {
  const isError = typeof (thrown as Partial<Error> | null | undefined)?.message === "string";
  return isError ? (thrown as Error) : new Error(String(thrown), { cause: thrown });
}

export function packError(thrown: unknown): PackedError {
  const error = asError(thrown);
  return {
    name: error.name,
    message: error.message,
    isDomException: Object.prototype.toString.call(error) === "[object DOMException]",
    fields: Object.fromEntries(Object.entries(error).filter(([, value]) => isPlain(value))),
    cause: error.cause instanceof Error ? packError(error.cause) : undefined,
  };
}

/** Anything else might not be fit to send. */
function isPlain(value: unknown): boolean {
  return Array.isArray(value) ? value.every(isPlain) : Object(value) !== value;
}

export function unpackError({ name, message, isDomException, fields, cause }: PackedError): Error {
  if (isDomException) return new DOMException(message, name);
  const error = new (CLASSES[name] ?? Error)(message, fields as never);
  if (error.name !== name) error.name = name;
  if (cause !== undefined) error.cause = unpackError(cause);
  return Object.assign(error, fields);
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
