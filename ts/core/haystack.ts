/** Text that is copied into Wasm once, for many searches. */

import type { Source } from "../binding/encode.js";
import { Resident } from "../binding/resident.js";
import { asBytes, copyOf } from "../core/bytes.js";
import { checkNoOptions, wrongType } from "../core/check.js";
import { Releasable } from "./disposable.js";
import { keepFromProxies } from "./proxies.js";

interface Contents {
  readonly source: Source;
  readonly resident: Resident;
}

const finalizers =
  typeof FinalizationRegistry === "function"
    ? new FinalizationRegistry<Resident>((resident) => resident.release())
    : undefined;

/** The contents of a value that is a `Haystack`. Only the class itself can read them. */
export let contentsOf: (value: unknown) => Contents | undefined;

/** The string or the bytes of an input. */
export function sourceOf(input: unknown): Source {
  const source = typeof input === "string" ? input : (contentsOf(input)?.source ?? asBytes(input));
  if (source === undefined) throw wrongType("input", "a string, bytes or a Haystack", input);
  return source;
}

/** Text that is copied into Wasm once, for many searches. It keeps bytes as they were when it was made. */
export class Haystack<Text extends string | Uint8Array = string | Uint8Array> extends Releasable {
  /** Lets the type checker tell a haystack of a string from one of bytes. */
  declare protected readonly text: Text;
  readonly #contents: Contents;

  static {
    keepFromProxies(this.prototype, "Haystack");
    contentsOf = (value) =>
      typeof value === "object" && value !== null && #contents in value
        ? value.#contents
        : undefined;
  }

  constructor(text: Text);
  constructor(text: Text, options?: unknown) {
    super();
    checkNoOptions("Haystack", options);
    const given = typeof text === "string" ? text : asBytes(text);
    if (given === undefined) throw wrongType("text", "a string or a Uint8Array", text);
    // Wasm's copy may be evicted, and is then made again from this one.
    const source = typeof given === "string" ? given : copyOf(given);
    const resident = new Resident();
    resident.load(source);
    this.#contents = { source, resident };
    finalizers?.register(this, resident);
  }

  /** Releases the copy in Wasm early. A later search makes a new one. */
  dispose(): void {
    this.#contents.resident.release();
  }
}
