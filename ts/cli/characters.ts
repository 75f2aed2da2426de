/** Checks and escapes the characters of flags and their values. */

export const DIGITS = "0123456789";
export const HEX_DIGITS = `${DIGITS}abcdefABCDEF`;
export const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** Empty text does not. */
export function consistsOf(text: string, characters: string): boolean {
  return text !== "" && Array.from(text).every((char) => characters.includes(char));
}

export function withBackslashes(text: string, special: string): string {
  return Array.from(text, (char) => (special.includes(char) ? `\\${char}` : char)).join("");
}
