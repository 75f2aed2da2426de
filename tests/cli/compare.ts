/** Sets aside what docs/commands.md lists as different from ripgrep. */

/** Whether the flags and patterns may run into a fault of ripgrep's that linrex does not share. */
export function isKnownDifference(args: readonly string[]): boolean {
  const has = (...starts: string[]) => args.some((arg) => starts.some((s) => arg.startsWith(s)));
  const patterns = args.flatMap((arg) => (arg.startsWith("--regexp=") ? [arg.slice(9)] : []));
  const hasPattern = (kind: RegExp) => patterns.some((pattern) => kind.test(pattern));
  const goesLineByLine = has("--passthru", "--stop-on-nonmatch", "-P", "--null-data");
  return [
    has("--path-separator") && has("--hyperlink-format"),
    has("-v") && has("--stop-on-nonmatch"),
    has("-v") && has("-m") && goesLineByLine,
    has("-v") && has("-U") && hasPattern(/\\n|\(\?s\)|\\s|\[\^|\./),
    // Versions of ripgrep 15 disagree with each other here.
    has("-U") && has("-m") && has("-v", "-A", "-C"),
    has("-U") && hasPattern(/^(\^|\$|\^\$|\^\\s\*|[ax]\*|\\b|a\?b\?)$/),
    has("--null-data") && (has("-x") || hasPattern(/^\^|\$$/)),
    has("--crlf") && goesLineByLine,
  ].some(Boolean);
}

/** Without times, and without the bytes searched where a search may stop early. */
export function comparable(stdout: string, args: readonly string[]): string {
  const timeless = stdout.replace(/"elapsed(_total)?":\{.*?\}|[\d.]+ seconds/g, "TIME");
  const mayStop = args.some((arg) => /^(-m|--binary|-uuu|-E)|binary$/.test(arg));
  return mayStop ? timeless.replace(/"bytes_searched":\d+|\d+ bytes searched/g, "BYTES") : timeless;
}
