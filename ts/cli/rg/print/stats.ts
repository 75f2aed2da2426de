/** The figures of `--stats`, for one file or for many. */

export class Stats {
  searches = 0;
  searchesWithMatch = 0;
  bytesSearched = 0;
  bytesPrinted = 0;
  matchedLines = 0;
  matches = 0;
  milliseconds = 0;
}

/** A function and not a method, since stats that come from a worker have lost their class. */
export function addStats(sum: Stats, more: Stats): void {
  sum.searches += more.searches;
  sum.searchesWithMatch += more.searchesWithMatch;
  sum.bytesSearched += more.bytesSearched;
  sum.bytesPrinted += more.bytesPrinted;
  sum.matchedLines += more.matchedLines;
  sum.matches += more.matches;
  sum.milliseconds += more.milliseconds;
}

export function asSeconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(6);
}

export function describeStats(stats: Stats, wholeRunMs: number): string {
  return `
${stats.matches} matches
${stats.matchedLines} matched lines
${stats.searchesWithMatch} files contained matches
${stats.searches} files searched
${stats.bytesPrinted} bytes printed
${stats.bytesSearched} bytes searched
${asSeconds(stats.milliseconds)} seconds spent searching
${asSeconds(wholeRunMs)} seconds total
`;
}
