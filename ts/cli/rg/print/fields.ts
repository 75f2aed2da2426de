/** Prints what comes before the text of a line: `path:12:5:340:`. */

import type { Output } from "../../output.js";
import type { Plan } from "../plan.js";
import { RESET_BYTES } from "./colors.js";
import { uses } from "./hyperlink.js";
import type { PathPrinter } from "./path.js";

export const NO_COLUMN = 0;

const NUL = Uint8Array.of(0);

export class FieldPrinter {
  readonly #plan: Plan;
  readonly #output: Output;
  readonly #path: PathPrinter;
  readonly #hasPath: boolean;
  readonly #hasLinks: boolean;
  readonly #lineLook: Uint8Array | undefined;
  readonly #columnLook: Uint8Array | undefined;

  constructor(plan: Plan, output: Output, path: PathPrinter) {
    const { withFilename, heading, hyperlink, palette } = plan;
    this.#plan = plan;
    this.#output = output;
    this.#path = path;
    this.#hasPath = withFilename && !heading;
    // Under a heading, a link on each line is of use only if it leads to that line.
    this.#hasLinks = withFilename && (heading ? uses(hyperlink, "line") : hyperlink.length > 0);
    this.#lineLook = palette && Buffer.from(palette.line);
    this.#columnLook = palette && Buffer.from(palette.column);
  }

  print(isMatch: boolean, line: number, column: number, offset: number): void {
    const plan = this.#plan;
    const separator = isMatch ? plan.fieldMatchSeparator : plan.fieldContextSeparator;
    const isLinked =
      this.#hasLinks && this.#path.openLink(plan.lineNumber ? line : 1, Math.max(1, column));
    // The last separator stays outside the link, so each is printed only when more follows.
    let due: Uint8Array | undefined;
    if (this.#hasPath) {
      this.#path.print();
      due = plan.nullAfterPath ? NUL : separator;
    }
    if (plan.lineNumber) {
      this.#number(due, line, this.#lineLook);
      due = separator;
    }
    if (plan.column && column !== NO_COLUMN) {
      this.#number(due, column, this.#columnLook);
      due = separator;
    }
    if (plan.byteOffset) {
      this.#number(due, offset, this.#columnLook);
      due = separator;
    }
    if (isLinked) this.#path.closeLink();
    if (due) this.#output.bytes(due);
  }

  #number(separator: Uint8Array | undefined, value: number, look: Uint8Array | undefined): void {
    const output = this.#output;
    if (separator) output.bytes(separator);
    if (look) output.escape(look);
    output.number(value);
    if (look) output.escape(RESET_BYTES);
  }
}
