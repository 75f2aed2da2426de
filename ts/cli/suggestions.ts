/** Finds what a mistyped name may have been meant for: `ignroe-case`, or `ignore-c`. */

const MAX_SUGGESTIONS = 3;
/** A shorter word is near to too many names. */
const MIN_LENGTH = 3;
const MAX_LENGTH = 64;

export function suggestionsFor(word: string, names: readonly string[]): string[] {
  if (word.length < MIN_LENGTH || word.length > MAX_LENGTH) return [];
  const plain = word.toLowerCase().replaceAll("_", "-");
  const distances = names.map((name) => editDistance(plain, name));
  const least = Math.min(...distances);
  const isTypo = least <= Math.max(1, Math.floor(word.length / 4));
  const near = names.filter((name, index) =>
    isTypo ? distances[index] === least : name.includes(plain),
  );
  return near.sort((a, b) => a.length - b.length).slice(0, MAX_SUGGESTIONS);
}

/** Counts insertions, deletions, changes and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const change = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = isSwap ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, change, swap);
    }
  }
  return rows[a.length][b.length];
}
