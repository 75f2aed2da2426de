/** Recognises and joins bytes. Nothing here uses `instanceof`, which fails across realms. */

function tagOf(value: unknown): unknown {
  return typeof value === "object" && value !== null
    ? Reflect.get(value, Symbol.toStringTag)
    : undefined;
}

export function isUint8Array(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && tagOf(value) === "Uint8Array";
}

/** A view of the bytes of any buffer or view. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (isUint8Array(value)) return value;
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const tag = tagOf(value);
  return tag === "ArrayBuffer" || tag === "SharedArrayBuffer"
    ? new Uint8Array(value as ArrayBuffer)
    : undefined;
}

interface BufferClass {
  isBuffer?: (value: unknown) => boolean;
  from(buffer: ArrayBufferLike, offset: number, length: number): Uint8Array;
}

/** What values are given back as: a `Buffer` gives `Buffer`s. It outlives the input, as in a corpus. */
export type InputType = "string" | "bytes" | BufferClass;

/** A polyfill's `Buffer` has no global, so ask the bytes for their class. */
export function typeOf(bytes: Uint8Array): InputType {
  const Class = bytes.constructor as unknown as BufferClass;
  return Class.isBuffer?.(bytes) ? Class : "bytes";
}

/** The same memory, as a `Buffer` if that is the type. */
export function viewAs(type: InputType, bytes: Uint8Array): Uint8Array {
  return typeof type === "string" ? bytes : type.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** `slice` would not copy a `Buffer`. */
export function copyOf(bytes: Uint8Array): Uint8Array {
  return viewAs(typeOf(bytes), new Uint8Array(bytes));
}

/** Browsers refuse to decode shared memory, or to make a blob of it. */
export function unshared(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const isShared = tagOf(bytes.buffer) === "SharedArrayBuffer";
  return isShared ? new Uint8Array(bytes) : (bytes as Uint8Array<ArrayBuffer>);
}

export function concatenate<Part extends Uint8Array | Uint32Array | Int32Array>(
  parts: readonly Part[],
  Type: new (length: number) => Part,
): Part {
  const joined = new Type(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
