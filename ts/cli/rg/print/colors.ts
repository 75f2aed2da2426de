/** Reads `--colors`, and spells the result as a terminal's escape sequences. */

import { consistsOf, DIGITS, HEX_DIGITS } from "../../characters.js";
import { readChoice } from "../values.js";

const PARTS = ["path", "line", "column", "match", "highlight"] as const;
const NAMES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const STYLES = ["bold", "intense", "underline", "italic"] as const;

type Part = (typeof PARTS)[number];
/** One of `NAMES`, or an index into 256 colours, or red, green and blue. */
type Color = string | number[];
type Style = { fg?: Color; bg?: Color } & { [Name in (typeof STYLES)[number]]?: boolean };

/** With no style, the part loses what it had. */
export type ColorChange = readonly [part: Part, style?: Style];

/** What switches to the style of each part. For a part with no style, that is just `RESET`. */
export type Palette = Readonly<Record<Part, string>>;

export const RESET = "\x1b[0m";
export const RESET_BYTES = Buffer.from(RESET);

const DEFAULTS: ColorChange[] = [
  ["path", { fg: process.platform === "win32" ? "cyan" : "magenta" }],
  ["line", { fg: "green" }],
  ["match", { fg: "red", bold: true }],
];

export function readColorChange(spec: string): ColorChange {
  const words = spec.toLowerCase().split(":");
  if (words.length !== 3 && (words.length !== 2 || words[1] !== "none")) {
    throw new Error(`'${spec}' is not like match:fg:red, match:style:bold or match:none`);
  }
  const part = readChoice(words[0], PARTS);
  const attribute = readChoice(words[1], ["fg", "bg", "style", "none"]);
  if (attribute === "none") return [part];
  if (attribute !== "style") return [part, { [attribute]: readColor(words[2]) }];
  const style = readChoice(words[2], [...STYLES, ...STYLES.map((name) => `no${name}`)]);
  return [part, style.startsWith("no") ? { [style.slice(2)]: false } : { [style]: true }];
}

function readColor(text: string): Color {
  if (NAMES.includes(text)) return text;
  const numbers = text.split(",").map((word) => {
    const isHex = word.startsWith("0x") && consistsOf(word.slice(2), HEX_DIGITS);
    return isHex || consistsOf(word, DIGITS) ? Number(word) : NaN;
  });
  if ([1, 3].includes(numbers.length) && numbers.every((number) => number <= 255)) return numbers;
  throw new Error(`'${text}' is no colour: give ${NAMES.join(", ")}, 0 to 255, or R,G,B`);
}

export function paletteOf(changes: readonly ColorChange[]): Palette {
  const styles: Partial<Record<Part, Style>> = {};
  for (const [part, style] of [...DEFAULTS, ...changes]) {
    styles[part] = style && { ...styles[part], ...style };
  }
  return Object.fromEntries(
    PARTS.map((part) => [part, escapeSequence(styles[part] ?? {})]),
  ) as Palette;
}

function escapeSequence({ fg, bg, bold, italic, underline, intense }: Style): string {
  const codeOf = (ground: number, color: Color): string => {
    if (typeof color !== "string")
      return `${ground}8;${color.length > 1 ? 2 : 5};${color.join(";")}`;
    const index = NAMES.indexOf(color);
    return intense ? `${ground}8;5;${index + NAMES.length}` : `${ground}${index}`;
  };
  const codes = [
    bold && "1",
    italic && "3",
    underline && "4",
    fg && codeOf(3, fg),
    bg && codeOf(4, bg),
  ];
  return RESET + codes.map((code) => (code ? `\x1b[${code}m` : "")).join("");
}
