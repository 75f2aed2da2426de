/** The colours of the output, and how `GREP_COLORS` sets them. */

import { consistsOf, DIGITS } from "../characters.js";

/** What goes around a piece of the output. Both are empty if it has no colour. */
export interface Color {
  readonly start: Uint8Array;
  readonly end: Uint8Array;
}

const DEFAULTS = {
  ms: "01;31",
  mc: "01;31",
  sl: "",
  cx: "",
  fn: "35",
  ln: "32",
  bn: "32",
  se: "36",
};

/** The matches and the rest of selected lines and of context, then names, numbers and separators. */
export type Palette = Readonly<Record<keyof typeof DEFAULTS, Color>>;

export const PLAIN = paletteOf(() => colorOf("", ""));

export function paletteFromEnvironment(inverts: boolean): Palette {
  const { GREP_COLOR = "", GREP_COLORS = "" } = process.env;
  const codes = new Map(Object.entries(DEFAULTS));
  const switches = new Set<string>();
  const older = GREP_COLOR !== "" && isCode(GREP_COLOR) ? [`mt=${GREP_COLOR}`] : [];
  for (const setting of [...older, ...GREP_COLORS.split(":")]) {
    const [name, ...values] = setting.split("=");
    const code = values.at(0);
    // Nothing but a colour may reach the terminal. What came before the fault stands.
    if (code !== undefined && (name === "" || values.length > 1 || !isCode(code))) break;
    switches.add(name);
    if (code !== undefined && name === "mt") codes.set("ms", code).set("mc", code);
    else if (code !== undefined) codes.set(name, code);
    else if (name === "mt") codes.set("mc", codes.get("ms") ?? "");
  }
  const erase = switches.has("ne") ? "" : "\x1b[K";
  const palette = paletteOf((name) => colorOf(codes.get(name) ?? "", erase));
  return inverts && switches.has("rv") ? { ...palette, sl: palette.cx, cx: palette.sl } : palette;
}

function isCode(text: string): boolean {
  return text === "" || consistsOf(text, `${DIGITS};`);
}

function colorOf(code: string, erase: string): Color {
  const sequence = (inner: string): Buffer =>
    Buffer.from(code === "" ? "" : `\x1b[${inner}m${erase}`);
  return { start: sequence(code), end: sequence("") };
}

function paletteOf(color: (name: string) => Color): Palette {
  return Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, color(name)])) as Palette;
}
