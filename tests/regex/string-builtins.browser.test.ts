/** In Chromium, strings are copied through the string built-ins and not through `TextEncoder`. */

import fc from "fast-check";
import { init, Regex, RegexSet } from "linrex";
import { LinearRegExp } from "linrex/regexp";
import { expect, it, vi } from "vitest";
import { anyChar, check, longText, patterns, wellFormedChar } from "../support/arbitraries.js";

it("does without the encoder for ASCII and for long strings", async () => {
  // Unpacking the Wasm uses it once.
  await init();
  const encode = vi.spyOn(TextEncoder.prototype, "encodeInto");
  const counts = ["a".repeat(100), "я".repeat(100_000)].map((text) => new Regex(".").count(text));
  expect([counts, encode.mock.calls.length]).toEqual([[100, 100_000], 0]);
  encode.mockRestore();
});

it("copies every unit of a short string, whatever a longer one left behind", () => {
  const odd = new Regex("[^a]");
  for (let length = 40; length > 0; length--) {
    for (const char of ["b", "\x80", "š", "\ud800"])
      for (let at = 0; at < length; at++)
        expect(odd.find(char.padStart(at + 1, "a").padEnd(length, "a"))?.start).toBe(at);
    expect(odd.isMatch("a".repeat(length - 1))).toBe(false);
  }
});

it("finds in a long string what it finds in its bytes", () => {
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  const property = fc.property(patterns, longText(wellFormedChar, 40_000), (sources, { text }) => {
    const set = new RegexSet(sources);
    const ofBytes = decoder.decode(set.replaceAll(encoder.encode(text), "‹$0›"));
    expect(set.replaceAll(text, "‹$0›") === ofBytes).toBe(true);
  });
  check(60, property);
});

it("keeps lone surrogates and pairs at the edges of chunks, also under a prefilter", () => {
  const property = fc.property(
    longText(anyChar, 50_000),
    fc.constantFrom("", "u"),
    ({ text }, u) => {
      const padded = `${text}${"-".repeat(40_000)}needle${text}`;
      for (const source of ["[\\ud800-\\udfff]+|\\ufffd", "needle.|a1я"]) {
        const linear = padded.replace(new LinearRegExp(source, `g${u}`), "‹$&›");
        expect(linear === padded.replace(new RegExp(source, `g${u}`), "‹$&›")).toBe(true);
      }
    },
  );
  check(40, property);
});
