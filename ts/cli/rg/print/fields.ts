/** Prints what comes before the text of a line: `path:12:5:340:`. */

import type { Output } from "../../output.js";
import type { Config } from "../config.js";
import { RESET_BYTES } from "./colors.js";
import { uses } from "./hyperlink.js";
import type { PathPrinter } from "./path.js";

export const NO_COLUMN = 0;

const NUL = Uint8Array.of(0);

export class FieldPrinter {
  readonly #config: Config;
  readonly #output: Output;
  readonly #path: PathPrinter;
  readonly #hasPath: boolean;
  readonly #hasLinks: boolean;
  readonly #lineStyle: Uint8Array | undefined;
  readonly #columnStyle: Uint8Array | undefined;

  constructor(config: Config, output: Output, path: PathPrinter) {
    const { withFilename, heading, hyperlink, palette } = config;
    this.#config = config;
    this.#output = output;
    this.#path = path;
    this.#hasPath = withFilename && !heading;
    // Under a heading, a link on each line is of use only if it leads to that line.
    this.#hasLinks = withFilename && (heading ? uses(hyperlink, "line") : hyperlink.length > 0);
    this.#lineStyle = palette && Buffer.from(palette.line);
    this.#columnStyle = palette && Buffer.from(palette.column);
  }

  print(isMatch: boolean, line: number, column: number, offset: number): void {
    const config = this.#config;
    const separator = isMatch ? config.fieldMatchSeparator : config.fieldContextSeparator;
    const isLinked =
      this.#hasLinks && this.#path.openLink(config.lineNumber ? line : 1, Math.max(1, column));
    // The last separator stays outside the link, so each is printed only when more follows.
    let due: Uint8Array | undefined;
    if (this.#hasPath) {
      this.#path.print();
      due = config.nullAfterPath ? NUL : separator;
    }
    if (config.lineNumber) {
      this.#number(due, line, this.#lineStyle);
      due = separator;
    }
    if (config.column && column !== NO_COLUMN) {
      this.#number(due, column, this.#columnStyle);
      due = separator;
    }
    if (config.byteOffset) {
      this.#number(due, offset, this.#columnStyle);
      due = separator;
    }
    if (isLinked) this.#path.closeLink();
    if (due) this.#output.bytes(due);
  }

  #number(separator: Uint8Array | undefined, value: number, style: Uint8Array | undefined): void {
    const output = this.#output;
    if (separator) output.bytes(separator);
    if (style) output.escape(style);
    output.number(value);
    if (style) output.escape(RESET_BYTES);
  }
}
