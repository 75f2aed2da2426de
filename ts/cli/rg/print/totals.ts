/** The figures of `--stats`, for one file or for many. */

export class Totals {
  searches = 0;
  searchesWithMatch = 0;
  bytesSearched = 0;
  bytesPrinted = 0;
  matchedLines = 0;
  matches = 0;
  milliseconds = 0;
}

/** A function and not a method, since totals that come from a worker have lost their class. */
export function addTotals(sum: Totals, more: Totals): void {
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

export function describeTotals(totals: Totals, wholeRunMs: number): string {
  return `
${totals.matches} matches
${totals.matchedLines} matched lines
${totals.searchesWithMatch} files contained matches
${totals.searches} files searched
${totals.bytesPrinted} bytes printed
${totals.bytesSearched} bytes searched
${asSeconds(totals.milliseconds)} seconds spent searching
${asSeconds(wholeRunMs)} seconds total
`;
}
