import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { expect, it } from "vitest";
import { fromOsBytes, toOsBytes } from "../../ts/node/os-text.js";

const EDGES = [
  0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5,
];

it("carries any bytes through a string, which is well formed just if they are UTF-8", () => {
  const property = fc.property(fc.array(fc.constantFrom(...EDGES), { maxLength: 8 }), (values) => {
    const bytes = Buffer.from(values);
    const text = fromOsBytes(bytes);
    return toOsBytes(text).equals(bytes) && text.isWellFormed() === isUtf8(bytes);
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});

it("keeps the characters around a stray byte, and a byte order mark", () => {
  const bytes = Buffer.concat([Buffer.from("\ufeff💀"), Buffer.of(0xe9), Buffer.from("é")]);
  expect(fromOsBytes(bytes)).toBe("\ufeff💀\udce9é");
});
