/** Prints the path of the file in hand, with its colour and its link. */

import { sep } from "node:path";
import { toOsBytes } from "../../../node/os-text.js";
import type { Output } from "../../output.js";
import type { Config } from "../config.js";
import { RESET_BYTES } from "./colors.js";
import { LINK_END, linkStart, linkTarget } from "./hyperlink.js";

export class PathPrinter {
  readonly #config: Config;
  readonly #output: Output;
  readonly #style: Uint8Array | undefined;
  #path = "";
  /** Most files print nothing, so these two are worked out when they are first needed. */
  #shown: Uint8Array | undefined;
  #target: string | undefined;

  constructor(config: Config, output: Output) {
    this.#config = config;
    this.#output = output;
    this.#style = config.palette && Buffer.from(config.palette.path);
  }

  set(path: string): void {
    this.#path = path;
    this.#shown = undefined;
  }

  print(): void {
    if (this.#style) this.#output.escape(this.#style);
    this.#output.bytes(this.#shown ?? this.#prepare());
    if (this.#style) this.#output.escape(RESET_BYTES);
  }

  printLinked(): void {
    const isLinked = this.openLink(1, 1);
    this.print();
    if (isLinked) this.closeLink();
  }

  /** Returns whether there is a link to close. */
  openLink(line: number, column: number): boolean {
    if (this.#shown === undefined) this.#prepare();
    if (this.#target === undefined) return false;
    this.#output.escape(linkStart(this.#config.hyperlink, { path: this.#target, line, column }));
    return true;
  }

  closeLink(): void {
    this.#output.escape(LINK_END);
  }

  #prepare(): Uint8Array {
    const { hyperlink, pathSeparator } = this.#config;
    this.#target = hyperlink.length > 0 ? linkTarget(this.#path) : undefined;
    let bytes: Uint8Array = toOsBytes(this.#path);
    if (pathSeparator !== undefined) {
      const separators = Buffer.from(`/${sep}`);
      bytes = bytes.map((byte) => (separators.includes(byte) ? pathSeparator : byte));
    }
    return (this.#shown = bytes);
  }
}
