/** Seeded files, patterns and flags, small enough that a failure can be read. */

import { type Random, times } from "../../scripts/bench/suites/random.js";

const WORDS = ["foo", "Foo", "bar", "foobar", "a", "b", "ab", "42", "é", "Привет", "e\u0301", "🦊"];
const MARKS = [" ", " ", " ", "", "-", ".", "\t", '"', "\\", "\x1b"];

function text(random: Random, lineEnds: string[]): string {
  const word = () => random.pickCommon(WORDS) + random.pick(MARKS);
  const line = () =>
    (random.chance(0.2) ? " \t" : "") + times(random.between(0, 5), word).join("").trim();
  const lines = times(random.between(1, 14), () => line() + random.pick(lineEnds));
  return lines.join("") + (random.chance(0.4) ? line() : "");
}

/** One file of each kind that a search reads in its own way. */
export function generateFiles(random: Random): Record<string, string | Uint8Array> {
  const plain = () => text(random, ["\n"]);
  return {
    "a.txt": plain(),
    "b c.rs": plain(),
    "deep/er/é.md": plain(),
    "deep/crlf.txt": text(random, ["\r\n", "\r\n", "\n"]),
    empty: "",
    // ripgrep searches a line among the first three bytes before it has seen the NUL.
    binary: `top${plain()}\0${text(random, ["\n", "\0"])}`,
    invalid: Buffer.concat([
      Buffer.from(plain()),
      Buffer.of(0xff, 0x61, 0xc3),
      Buffer.from(plain()),
    ]),
    marked: `\ufeff${plain()}`,
    utf16: Buffer.from(`\ufefftop${plain()}`, "utf16le"),
  };
}

const PATTERNS = String.raw`foo foo a b o ab|b \w+ (f)(o+) (?<x>a)|(b) \d+ é привет nothing . ^ $ ^$
  ^foo bar$ a* x* \b \bb\w* \s \s+\w [^a]+ (?i)FOO .{8,} (?-u:\xFF) \p{Cyrillic} foo.*bar ^\s* a?b?`
  .replaceAll("\n", " ")
  .split(" ")
  .filter(Boolean);
const ACROSS_LINES = [String.raw`\n`, String.raw`o\n`, String.raw`(\w+)\n(\w+)`, "(?s)foo.*?bar"];
const PERL = [String.raw`(o)\1`, String.raw`foo\K\w+`, "(?<=f)o+", "a(?!b)", "(?>a|ab)b?"];

/** Those that matter most stand twice. */
const FLAGS =
  String.raw`-i -S -s -w -x -F -v -v --no-invert-match --no-unicode --unicode --crlf --crlf
--no-crlf --null-data -U -U -U --no-multiline --multiline-dotall --stop-on-nonmatch -m1 -m2 -m3
-a --no-text --binary --no-binary -uuu --mmap --no-mmap -Enone -Elatin1 -Eutf-8 -Eutf-16le --no-encoding
-A1 -A3 -B1 -B2 -C1 -C2 -C0 --passthru -o -o -r[$0] -r$2-$1 -r<$x$$> --replace= --trim --no-trim
-M6 -M12 -M0 --max-columns-preview --max-columns-preview -H -I --heading --heading --no-heading -n -n -N
--column --no-column -b --no-byte-offset --vimgrep -p -0 --context-separator=\t= --context-separator=
--no-context-separator --field-match-separator=\x7F| --field-context-separator= --path-separator=+
--color=always --color=always --color=never --colors=match:none --colors=highlight:bg:yellow
--colors=path:style:intense --colors=column:fg:0x10,2,3 --colors=line:style:underline
--hyperlink-format=vscode --hyperlink-format=file --line-buffered
-c -c --count-matches --include-zero -l --files-without-match --json --json --no-json -q --stats --stats`
    .replaceAll("\n", " ")
    .split(" ");

/** Flags and patterns, without paths. */
export function generateArguments(random: Random): string[] {
  const flags = [...new Set(times(random.between(0, 7), () => random.pick(FLAGS)))];
  const isPerl = random.chance(0.08);
  const isAcross = flags.lastIndexOf("-U") >= 0 && random.chance(0.6);
  const pattern = () => random.pick(isAcross ? ACROSS_LINES : isPerl ? PERL : PATTERNS);
  const patterns = times(random.chance(0.15) ? 2 : 1, () => `--regexp=${pattern()}`);
  return [...flags, ...(isPerl ? ["-P"] : []), ...patterns];
}
