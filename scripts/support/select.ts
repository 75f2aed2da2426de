import { ScriptError } from "./programs.js";

/** The items whose names hold any of the words, or all of them if there are no words. */
export function selectByName<Item extends { name: string }>(
  items: Item[],
  words: string[],
): Item[] {
  const holds = ({ name }: Item, word: string) => name.toLowerCase().includes(word.toLowerCase());
  const unknown = words.find((word) => !items.some((item) => holds(item, word)));
  if (unknown !== undefined) {
    const names = items.map(({ name }) => `\n  ${name}`).join("");
    throw new ScriptError(`"${unknown}" is in none of these names:${names}`);
  }
  return items.filter((item) => words.length === 0 || words.some((word) => holds(item, word)));
}
