import fc from "fast-check";
import { RegexSet, type Captures, type Options } from "linrex";
import { Query, replaceStream } from "linrex/search";
import { describe, expect, it } from "vitest";
import { checkAsync, longText, patterns, wellFormedChar } from "../support/arbitraries.js";
import { chunked, fewLines, linePatterns, sleep, streamOf, utf16, utf8 } from "./support.js";

type Stream = TransformStream<Uint8Array, Uint8Array>;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
/** One character for each byte, so that a difference shows. */
const shown = (bytes: Iterable<number>) =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

/** Reads all that it is given, and keeps the error that ends it. */
function sinkOf(stream: Stream) {
  const sink = { bytes: "", error: undefined as unknown };
  const write = (chunk: Uint8Array) => void (sink.bytes += shown(chunk));
  const done = stream.readable
    .pipeTo(new WritableStream({ write }))
    .catch((error: unknown) => (sink.error = error));
  return { sink, done };
}

async function through(stream: Stream, input: Uint8Array | string, seed = 1, most = 9) {
  const { sink, done } = sinkOf(stream);
  const chunks = chunked(typeof input === "string" ? utf8(input) : input, seed, most);
  await Promise.allSettled([streamOf(chunks).pipeTo(stream.writable), done]);
  return sink;
}

const withOffsets = (match: Captures<Uint8Array>) =>
  `‹${match.start} ${match.span(1)?.join() ?? ""} ${decoder.decode(match.value)}›`;
const replacements = fc.constantFrom(
  "",
  "-",
  "‹$0$0›",
  "${0:upper}",
  Uint8Array.of(0xff),
  withOffsets,
);

describe("wherever the chunks are cut", () => {
  it("replaces in each line as replaceAll would", () =>
    checkAsync(
      500,
      fc.asyncProperty(
        linePatterns,
        fewLines,
        replacements,
        fc.boolean(),
        fc.nat(),
        async (patterns, bytes, replacement, crlf, seed) => {
          const set = new RegexSet(patterns, { crlf });
          const expected = shown(bytes).replace(
            crlf ? /([^\n]*?)(\r?\n|$)/g : /([^\n]*)(\n|$)/g,
            (all, line: string, end: string) =>
              all &&
              shown(
                set.replaceAll(
                  Uint8Array.from(line, (char) => char.charCodeAt(0)),
                  replacement,
                ),
              ) + end,
          );
          const result = await through(replaceStream(patterns, replacement, { crlf }), bytes, seed);
          expect(result).toEqual({ bytes: expected, error: undefined });
        },
      ),
    ));

  const looking = fc.constantFrom(
    ...[
      "(?<=a\\s*)b",
      "a(?=[^c]*c)",
      "(?<![ab ]{20})(c)",
      "(?s)a(?!.{30}b)",
      "(?s)a.*?c",
      "(?s)a.$",
      "\\Aa*",
      "(?s)(?<=a.*)1",
      "",
    ],
  );
  const anyPatterns = fc.oneof(
    patterns,
    looking.map((it) => [it]),
  );

  async function checkAcross(
    patterns: string[],
    bytes: Uint8Array,
    replacement: string | typeof withOffsets | Uint8Array,
    seed: number,
    most: number,
    options: Options = {},
  ) {
    const expected = shown(new RegexSet(patterns, options).replaceAll(bytes, replacement));
    const stream = replaceStream(patterns, replacement, { ...options, acrossLines: true });
    expect(await through(stream, bytes, seed, most)).toEqual({ bytes: expected, error: undefined });
  }

  it("replaces across a few lines as replaceAll would", () =>
    checkAsync(
      500,
      fc.asyncProperty(anyPatterns, fewLines, replacements, fc.nat(), (...values) =>
        checkAcross(...values, 9),
      ),
    ));

  it("replaces across a long text as replaceAll would", () =>
    checkAsync(
      120,
      fc.asyncProperty(
        anyPatterns,
        longText(wellFormedChar, 3000),
        replacements,
        fc.nat(),
        (patterns, { text }, replacement, seed) =>
          checkAcross(patterns, utf8(text), replacement, seed, 40 << (seed % 6)),
      ),
    ));

  it.each<[string, Options]>([
    ["(['\"]).*?\\1", { syntax: "perl", backtrackLimit: 1e6 }],
    ["(?s)(a+)b.\\1", { syntax: "perl", backtrackLimit: 1e6 }],
    ["a\\Kb+|b$", { syntax: "perl", backtrackLimit: 1e6 }],
    ["(?s)a(?>.{0,50}b)'", { syntax: "perl", backtrackLimit: 1e6 }],
    ["(?s)a.*+b|a[^']*+'|b", { syntax: "perl" }],
    ["(?s)'.*?'(*SKIP)(*FAIL)|a.\\Kb", { syntax: "perl" }],
    ["\\G[ab]|'", { syntax: "perl" }],
    ["(?s)(['a]).*?\\1", { syntax: "perl" }],
    ["(?:[ab]{0,1000}'){1,10000}", {}],
    ["(?s)a.*b|a", { longest: true }],
    ["cafe b", { ignoreDiacritics: true }],
    ["abba", { maxEdits: 1 }],
    ["ab", { wholeWord: true }],
  ])("does so for %s", async (pattern, options) => {
    const pieces = fc.constantFrom("a", "b", "ab", "'", " ", "\n", "cafe\u0301 b");
    await checkAsync(
      10,
      fc.asyncProperty(
        fc.string({ unit: pieces, maxLength: 300, size: "max" }),
        fc.nat(),
        (text, seed) => checkAcross([pattern], utf8(text), "‹$0›", seed, 30, options),
      ),
    );
  });
});

describe("what is held", () => {
  it.each([
    ["\\w+@\\w+", "a@b c@", "* "],
    ["(?m)^a$", "a\na", "*\n"],
    ["(?<=key=\\s*)\\w+", "key= 1;key= ", "key= *;key= "],
  ])("is only the undecided text, for %s", async (pattern, text, expected) => {
    const stream = replaceStream(pattern, "*", { acrossLines: true });
    const { sink } = sinkOf(stream);
    await stream.writable.getWriter().write(utf8(text));
    await sleep(0);
    expect(sink.bytes).toBe(expected);
  });

  it.each([
    "(?s)BEGIN.*?END",
    "(?<=Authorization: Bearer )\\S+",
    "(?<=key\\s*=\\s*)\\S+",
    "\\w+(?=\\s*=)",
    "(?s)x.$",
    "\\A(?s).x",
    "(['\"])\\w+\\1",
  ])("stays within a small limit on a long text, for %s", async (pattern) => {
    const text = "some words, and more of them\n".repeat(3000);
    const options = {
      acrossLines: true,
      lineLimit: 100,
      syntax: "perl",
      backtrackLimit: 1e6,
    } as const;
    expect(await through(replaceStream(pattern, "*", options), text, 1, 3000)).toEqual({
      bytes: text,
      error: undefined,
    });
  });

  it("is bounded by a reader that waits", async () => {
    const [stream, chunk] = [replaceStream("a", "b"), utf8("a\n".repeat(100))];
    let pulls = 0;
    const source = new ReadableStream<Uint8Array>({
      pull: (controller) => {
        pulls++;
        controller.enqueue(chunk);
      },
    });
    const reader = source.pipeThrough(stream).getReader();
    await reader.read();
    await sleep(20);
    expect(pulls).toBeLessThan(6);
    await reader.cancel();
  });
});

describe("a secret is never let through", () => {
  const secret = `ok\nBEGIN ${"s".repeat(5000)} END\n`;

  it.each(
    [9, 100_000].flatMap(
      (most) =>
        [
          [most, false],
          [most, true],
        ] as const,
    ),
  )("past lineLimit: chunks of %i, across lines %s", async (most, acrossLines) => {
    const stream = replaceStream("(?s)BEGIN.*?END", "", { lineLimit: 1000, acrossLines });
    const { bytes, error } = await through(stream, secret, 1, most);
    expect(error).toMatchObject({ name: "LimitError", kind: "line-too-long" });
    expect("ok\n".startsWith(bytes)).toBe(true);
  });

  it.each([false, true])(
    "past backtrackLimit or by a function that throws: across lines %s",
    async (acrossLines) => {
      const options = { syntax: "perl", backtrackLimit: 100, acrossLines } as const;
      const stuck = await through(replaceStream("(s+)+\\1 E\\d", "", options), secret, 1, 999);
      expect(stuck.error).toMatchObject({ kind: "backtrack" });
      const failed = await through(
        replaceStream("s+", () => 1 as never, options),
        secret,
        1,
        999,
      );
      expect(failed.error).toBeInstanceOf(TypeError);
      expect(stuck.bytes + failed.bytes).not.toContain("s");
    },
  );

  it.each([false, true])(
    "in UTF-16, whatever it begins with: across lines %s",
    async (acrossLines) => {
      for (const text of [utf16("\ufeffs"), utf16("\ufeffяs"), utf16("\ufeff語s", false)]) {
        const refused = await through(replaceStream("s", "", { acrossLines }), text, 1, 1);
        expect(refused).toEqual({ bytes: "", error: expect.any(TypeError) as unknown });
        const asBytes = await through(replaceStream("s", "", { acrossLines, bytes: true }), text);
        expect(asBytes.bytes).toBe(shown(text).replace("s", ""));
      }
    },
  );

  it("after a BOM", async () => {
    expect((await through(replaceStream("^s", "*"), "\ufeffs\ns", 1, 1)).bytes).toBe(
      shown(utf8("\ufeff*\n*")),
    );
  });
});

describe("replaceStream", () => {
  it("has the templates and options of replaceAll, and takes a query", async () => {
    const result = async (stream: Stream, text: string) => (await through(stream, text)).bytes;
    expect(await result(replaceStream(/(?<k>\w)=(\d)/g, "$2=$k"), "a=1\0b=2\nc=3")).toBe(
      "1=a\x002=b\n3=c",
    );
    expect(await result(replaceStream(/cat/i, "dog", { preserveCase: true }), "Cat CAT")).toBe(
      "Dog DOG",
    );
    expect(await result(replaceStream(new Query("/\\d/ -ok"), "[$0]"), "1\n2 ok\n")).toBe(
      "[1]\n2 ok\n",
    );
    expect(
      (await through(replaceStream("a", "", { resultLimit: 1 }), "a\naa")).error,
    ).toMatchObject({ kind: "too-many-results" });
  });

  it("refuses misuse at the call", () => {
    expect(() => replaceStream("(", "")).toThrow(SyntaxError);
    expect(() => replaceStream("a", "$1")).toThrow("no such group");
    expect(() => replaceStream("a", 1 as never)).toThrow("replacement must be");
    expect(() => replaceStream("a", "", { invert: true } as never)).toThrow('"invert"');
    expect(() => replaceStream("a\\nb", "")).toThrow("acrossLines");
  });
});
