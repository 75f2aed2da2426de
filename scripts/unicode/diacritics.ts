/** What the option `ignoreDiacritics` takes for the same. */

import * as database from "./database.js";

const GENERAL_BLOCKS = [
  "Combining_Diacritical_Marks",
  "Combining_Diacritical_Marks_Extended",
  "Combining_Diacritical_Marks_Supplement",
  "Combining_Half_Marks",
];
/**
 * The scripts whose own marks writers mostly leave out. Elsewhere Unicode's property Diacritic also
 * covers marks that spell a different sound, such as Thai tones and the voicing of kana.
 */
const SCRIPTS = ["Cyrillic", "Hebrew", "Arabic", "Syriac"];
/** It turns `=` into `≠`, which is no variant of it. */
const NEGATING_SLASH = 0x338;
/** Letters that Unicode does not decompose, each before its plain letter. */
const UNDECOMPOSED = ["øo", "ØO", "đd", "ĐD", "łl", "ŁL", "ħh", "ĦH", "ıi"];
/** These decompose by arithmetic. */
const HANGUL_SYLLABLES = { begin: 0xac00, end: 0xd7a4 };

async function membersOf(property: string, values: string[]): Promise<Set<number>> {
  const ranges = await Promise.all(values.map((value) => database.rangesOf(property, value)));
  return new Set(
    ranges.flat().flatMap(({ begin, end }) => Array.from(Array(end - begin), (_, i) => begin + i)),
  );
}

/** The marks that are ignored. */
export async function diacriticMarks(): Promise<Set<number>> {
  const general = await membersOf("Block", GENERAL_BLOCKS);
  general.delete(NEGATING_SLASH);
  const diacritics = await membersOf("Binary_Property", ["Diacritic"]);
  const ofScripts = await membersOf("Script_Extensions", SCRIPTS);
  const marks = [...(await membersOf("General_Category", ["Mark"]))];
  return new Set(marks.filter((c) => general.has(c) || (diacritics.has(c) && ofScripts.has(c))));
}

/**
 * Each character that stands for others, in order, and then those: its base if it has only `marks`
 * beside that, or else the two characters that it is composed of.
 */
export async function decompositions(marks: Set<number>): Promise<number[][]> {
  const parts = new Map(await database.canonicalDecompositions());
  for (const pair of UNDECOMPOSED) parts.set(pair.charCodeAt(0), [pair.charCodeAt(1)]);
  const baseOf = (c: number): number => {
    const kept = parts.get(c)?.filter((part) => !marks.has(part));
    return kept?.length === 1 ? baseOf(kept[0]) : c;
  };
  return [...parts]
    .filter(([c]) => !marks.has(c) && (c < HANGUL_SYLLABLES.begin || c >= HANGUL_SYLLABLES.end))
    .sort(([a], [b]) => a - b)
    .map(([c, pair]) => (baseOf(c) === c ? [c, ...pair] : [c, baseOf(c)]));
}
