/** `linrex-grep` against GNU grep: the output, the messages and the exit status. */

import { spawnSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Generator, list } from "../dialects/generate.js";
import { makeTree } from "../support/commands.js";
import { both, hasGnuGrep, inShell, LOCALES } from "./gnu.js";

const RUNS = Number(process.env.LINREX_RUNS ?? 70);

const random = new Generator();
const WORDS = [...list`a ab abc b ba A Ab é É я _ 1 12 - . aa abab`, " ", " ", " ", "\t"];
const prose = (lines: number, ends = ["\n"]): string =>
  Array.from({ length: lines }, () => random.text(WORDS, 4) + random.pick(ends)).join("");
const latin1 = (text: string): Buffer => Buffer.from(text, "latin1");

const cwd = makeTree({
  text: prose(40),
  short: "ab\n\nno last feed, ab",
  crlf: prose(12, ["\r\n"]),
  empty: "",
  nul: prose(12, ["\n", "\0"]),
  marked: "\ufeffab\nab\n",
  long: `${prose(3)}${"filler\n".repeat(14_030)}${prose(30)}${"x".repeat(200_000)} ab\n${prose(3)}`,
  invalid: latin1("ab\nab \xff ab\ncaf\xe9\nab\n"),
  late: `ab\n${"filler\n".repeat(20_000)}\0\nab\nba\n`,
  patterns: "^ab\nb$\n",
  globs: "*.c\n\n*.h \n",
  "d/a.c": "ab\n",
  "d/b.h": "ab\nba\n",
  "d/.hidden": "ab\n",
  "d/.gitignore": "*\n",
  "d/{é}.txt": "ab\n",
  "d/-].txt": "ab\n",
  "d/e\\": "ab\n",
  "d/sub/c.c": "none\n",
  "d/sub/deep/D.txt": "ab\n",
  "d/bin/x": "ab\0",
  "links/a": "ab\n",
  "pipes/a": "ab\n",
});
for (const [name, target] of Object.entries({
  file: "a",
  dead: "no",
  loop: ".",
  out: "../d/sub",
})) {
  symlinkSync(target, `${cwd}/links/${name}`);
}
writeFileSync(latin1(`${cwd}/d/caf\xe9.c`), "ab\n");
spawnSync("mkfifo", [`${cwd}/pipes/pipe`]);

const PATTERNS = [
  ...list`a ab b$ ^a ^$ a* \<a b\> . [[:upper:]] é \(a\)\1 a\|ab\|abc \(ab\)\{2\} absent`.map(
    (p) => ["-e", p],
  ),
  ...list`a|ab|abc (a|b)+ [^a]b? ^.{3}$ (.)\1 \w+ я|É`.map((pattern) => ["-E", "-e", pattern]),
  ...list`a(?=b) (?<!a)b a+? a|ab a\Kb ^a.`.map((pattern) => ["-P", "-e", pattern]),
  ["-F", "-e", "."],
  ["-F", "-e", "a\nab\nÉ"],
  ["-e", "a", "-e", "abab", "-e", "b "],
  ["-e", ""],
  ["-f", "patterns"],
];
const OFTEN = list`-i -v -w -o -n -b -H -T --color=always -A1 -B2 -m2`;
const SELDOM = list`-x -c -l -L -q -h -Z -z -a -I -1 -C0 -m1 -A3 --no-group-separator --group-separator==`;
const FILES = list`text text text short crlf empty nul marked long absent -`;
const COLORS = [
  "",
  "sl=1:cx=2:mt=4",
  "rv:sl=1:cx=2:mc=5:ne",
  "ms=:fn=:se=7:bn=3",
  "ln=1:sl=x:fn=1",
];

describe.skipIf(!hasGnuGrep)("linrex-grep agrees with GNU grep", () => {
  const generated = LOCALES.flatMap((LC_ALL) =>
    Array.from({ length: RUNS }, () => {
      const args = [
        ...OFTEN.filter(() => random.chance(4)),
        ...SELDOM.filter(() => random.chance(14)),
        ...PATTERNS[Number(random.pick(Object.keys(PATTERNS)))],
        ...[1, 2, 4].filter((oneIn) => random.chance(oneIn)).map(() => random.pick(FILES)),
      ];
      // docs/grep.md lists how -w differs with -x.
      if (args.includes("-x") && args.includes("-w")) args.splice(args.indexOf("-w"), 1);
      const env = { LC_ALL, GREP_COLORS: random.pick(COLORS) };
      return [JSON.stringify([env, ...args]), args, env] as const;
    }),
  );

  it.for(generated)("on %s", async ([, args, env]) => {
    const [ours, theirs] = await both(args, { cwd, env, input: "ab a\nb\n\nÉ é\n" });
    expect(ours).toEqual(theirs);
  });

  it.for(
    String.raw`
    grep -r ab d
    cd d && grep -rc ab
    grep -rh ab d/ d// ./d/sub
    grep -r ab short
    grep -rlZ ab d links
    grep -R ab links
    grep -Rs ab links --exclude=dead
    grep -r ab links/out links/file links/dead
    grep -c ab d short absent
    grep -L ab d empty
    grep -d skip ab d short
    grep --dir=rec -L ab d
    grep -r ab pipes
    grep -R -D skip ab pipes pipes/pipe
    grep -rc ab d --include='*.c' --include='*.txt' --exclude='c*'
    grep -rc ab d --exclude='*.[ch]' --include='a.?'
    grep -rc ab d --include='{?}*' --include='[[:upper:]]*' --include='*.{c,h}'
    LC_ALL=C grep -rc ab d --include='{??}*' --include='[!a-z.{]*'
    grep -rc ab d --include='[]-][\]]*' --include='\a.c' --include='[z-a]*' --include='[b'
    grep -rc ab d --include='[z-aa].c' --include='[!z-a].h' --include='[a-[c-d].*'
    grep -rc ab d --include='[a-b-c].c'; LC_ALL=C grep -rc ab d --include='*[é-a]*'
    grep -rc ab d --exclude-from=globs --exclude-dir=deep/ --exclude-dir='b*'
    grep -rc ab d --exclude='d/*' --exclude-dir=d/sub
    grep -c ab d/a.c d/b.h d/sub/c.c short --exclude='sub/*' --exclude=a.c --exclude=hort
    grep -Hc ab d/caf*; grep -rl ab d --include="$(printf '*\351*')"
    grep -rl ab d --include='*\'; echo $?; grep -rl ab d --include='e\'
    grep -r ab d/sub d/bin --exclude-dir=bin
    cd d && grep -rc ab --exclude-dir='.*'
    grep ab invalid
    grep -o ab invalid
    grep -I ab invalid
    printf '\253foo\273\n' | grep -cw foo
    grep -c '[^a-z ]' invalid
    grep -av ab invalid
    LC_ALL=C grep -n 'caf.' invalid
    LC_ALL=C grep -no "$(printf '[\200-\377]')" invalid
    grep -aF "$(printf 'f\351')" invalid
    LC_ALL=C grep -P '[^\x00-\x7F]' invalid
    LC_ALL= LC_CTYPE=C.utf8 LANG=C grep -o '^.' text
    LC_ALL= LC_CTYPE= LANG= grep -o '^.' text
    grep ab late
    grep -c ab late
    grep -cI ab late
    grep --binary-files=without-match -L ab nul late
    grep -1 ab nul short
    echo 'café ٣1 É' | grep -Po '\w+|\d'; echo café | grep -Pw caf; echo café | grep -Pio 'C[[:alpha:]]+.'
    echo 'café É' | grep -Po '\p{Lu}'; echo É | grep -Pi é; echo É | grep -P '(?i)\xe9\W?'
    echo 'aéü' | grep -Po '\w\xe9.'; echo 'aé' | grep -Po '\b[^a]'
    echo 'É٣ é1 a_' | grep -Po '\p{L}\d|\w\b\h*'; echo 'é ſ' | grep -Pio 'É\W|\w'; echo 'éa' | grep -Pwo '\pL$'
    echo 'ſ é s' | grep -Pio '[[:lower:]]'; echo 'ſ é s' | grep -Pio '[[:^upper:]]'; echo 'ſ s' | grep -Pio '[a-z]'
    printf 'a\302\240b\n' >s$$; grep -Pc 'a\hb\w?' s$$; grep -Pc 'a\sb|\R' s$$; grep -Pob '\b[^\d]' s$$
    for p in 'a$' 'a\Z' '(?m)a$' 'a\n$' 'a(?=$)'; do printf 'a\n\0a\0' | grep -Pzn "$p"; done
    printf 'a\n\0a\0' | LC_ALL=C grep -Pzn 'a$'
    for m in -G -E -F; do printf 'é\351 \311 É\n' | grep $m -aobi -e "$(printf '\351')" -e é; done
    for p in '.\351' '\\\351' '\251$' '^\303' '\351+b' '(\351)\\1' '\351\\w'; do printf 'é\351\351b\351é\n' | grep -aobE "$(printf $p)"; done
    for p in '[\351a]' '[^\351a]' '[\351-]' '[\200-\377]' '[b-\351]'; do printf 'é\351a-bя\n' | grep -aob "$(printf $p)"; done
    printf 'é\351 \351a x \351\n' | grep -aobw "$(printf '\351')"
    grep -Pzo '(?s)a.*?\n.' text
    grep -Pzo '(?m)^a.*$' text
    grep -zx ab short; grep -Pzx ab short
    grep -f empty text; echo $?; grep -vc -f empty text; grep -L -f empty text
    echo b | grep -f - -e 12 text
    grep -m0 a absent; echo $?; grep -m0 -L a text
    grep -q ab absent short
    grep -q ab short absent
    grep -s ab absent short
    grep -H --label=piped -T -n ab <short
    grep -12 -n -A1 abab text
    grep -y --no-ignore-case --max=1 --only A text
    GREP_COLORS=ms=7:mc=4:mt grep --colour=yes -v -C1 ab text
    grep -e -x -- - short text <short
    POSIXLY_CORRECT=1 grep ab short -c
    GREP_COLORS=mt=7 grep --colour=yes ab short; grep --color ab short
    (grep -m1 ab; echo then; cat) <text
    (grep -m2 -A2 ab; echo then; cat) <text
    (read line; grep -cm2 ab; cat) <text
    (grep -m99 ab; echo then; cat) <text
    grep ab nul absent >/dev/null
    (cat long long long; echo $? >&2) | grep a >/dev/null
    mkdir -p o$$ && cd o$$ && echo ab >a && grep -r ab >out; echo $?; grep ab <out >>out; cat out
    grep ab short >/dev/full
    (grep a long; echo $? >&2) | head -n 1
    grep -wxn -e ab -e '' -e '- .' short text
    mkdir p$$ && cd p$$ && n=$(printf %0200d 0) && (for i in $(seq 30); do mkdir $n; cd -P $n; echo ab >f; done) && echo ab >z && grep -rc ab . ../short | cksum; rm -r $n
    grep ab absent short 2>&1 short absent
    grep
    grep -k a
    grep a -e
    grep --count=1 a
    grep -E -F a
    grep -m x a
    grep -A -1 a
    grep -f absent
    grep --exclude-from=d a`
      .trim()
      .split(/\n */),
  )("on %s", async (script) => {
    expect(await inShell(script, { cwd })).toEqual(await inShell(script, { cwd }, true));
  });
});

describe.skipIf(!hasGnuGrep).each(LOCALES)("a long list of strings in %s", (locale) => {
  const strings = Array.from({ length: 12_000 }, (_, index) => `k${(index * 7) % 11_000}`);
  const lists = makeTree({
    plain: [...strings, "é"].join("\n"),
    blank: [...strings, "", ""].join("\n"),
    text: "k10999\nK5 k70x\n\nnone\nÉ. é.\nk123456 k7\n",
  });

  it.each(["-F", "-o", "-Fow", "-Ex", "-Foi", "-cv", "-nw"])("agrees with %s", async (flags) => {
    for (const list of ["plain", "blank"]) {
      const options = { cwd: lists, env: { LC_ALL: locale } };
      const [found, expected] = await both([flags, "-f", list, "text"], options);
      expect(found).toEqual(expected);
    }
  });
});
