/** Without this, `text.replace(searcher, "")` would search for the text "[object Object]". */
export function refuseConversion(prototype: object, subject: string, example: string): void {
  Object.defineProperty(prototype, Symbol.toPrimitive, {
    value() {
      throw new TypeError(
        `${subject} is not a string or a RegExp: call its own methods, as in ${example}`,
      );
    },
  });
}
