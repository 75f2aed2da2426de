/** Everything that a regex does with a haystack, as data to compare with the host's. */

import { HOST_IS_2025 } from "./generate.js";

const TEMPLATE = "[$&|$1|$2$03$10|$<n0>|$<x|$$|$0$]";

function plain(result: RegExpMatchArray | null): unknown {
  if (result === null) return null;
  const { index, groups, indices } = result as RegExpExecArray;
  // JSON would drop a group that is undefined.
  const named = [groups, indices?.groups].map((each) => each && Object.entries(each));
  return [[...result], index, indices, named];
}

/** Under `u`, an older V8 may pass a replacement function "" for a group that took no part. */
function blurred(value: unknown): unknown {
  if (typeof value === "object" && value !== null) return Object.values(value).map(blurred);
  return value ?? (HOST_IS_2025 ? null : "");
}

export function observe(regex: RegExp, text: string, lastIndex = 0): Record<string, unknown> {
  const from = (use: () => unknown): unknown => {
    regex.lastIndex = lastIndex;
    return [use(), regex.lastIndex];
  };
  const calls: unknown[] = [];
  const record = (...values: unknown[]): string => String(calls.push(values.map(blurred)));
  return {
    exec: from(() => [1, 2, 3].map(() => [plain(regex.exec(text)), regex.lastIndex])),
    test: from(() => [1, 2, 3].map(() => [regex.test(text), regex.lastIndex])),
    match: from(() => plain(text.match(regex))),
    matchAll: from(() => Array.from(regex[Symbol.matchAll](text), plain)),
    replace: from(() => text.replace(regex, text.length < 50 ? `${TEMPLATE}$\`$'` : TEMPLATE)),
    replaceAll: from(() => regex.global && text.replaceAll(regex, "#")),
    replaceByFunction: from(() => [text.replace(regex, record), calls]),
    search: from(() => text.search(regex)),
    split: from(() => [text.split(regex), text.split(regex, 2)]),
  };
}

/**
 * Under `u` and `v`, V8 also tries a match between the halves of a pair, where an assertion such as
 * `\B` may hold. The specification steps over whole characters, and so do we.
 */
function hostSplitsPair(host: RegExp, text: string): boolean {
  if (!/[uv]/.test(host.flags)) return false;
  const all = new RegExp(host, `${host.flags.replace(/[gy]/g, "")}g`);
  for (let index = 0; index < text.length; index++) {
    if ((text.codePointAt(index) ?? 0) <= 0xffff) continue;
    all.lastIndex = index;
    const result = all.exec(text);
    if (result?.index === index + 1) return true;
    all.lastIndex = index + 1;
    if (all.exec(text)?.index === index + 1) return true;
  }
  return false;
}

/** How the two differ on `text`, if they do. */
export function difference(
  ours: RegExp,
  host: RegExp,
  text: string,
  lastIndex = 0,
): string | undefined {
  const [actual, expected] = [observe(ours, text, lastIndex), observe(host, text, lastIndex)];
  for (const method in expected) {
    const [got, wanted] = [JSON.stringify(actual[method]), JSON.stringify(expected[method])];
    if (got === wanted) continue;
    // Beyond ASCII, an older V8's `replace` may skip empty matches that its own `matchAll` finds.
    const mayBeSkipping =
      /g.*[uv]/.test(host.flags) &&
      /[^\0-\x7f]/.test(text) &&
      host[Symbol.match](text)?.includes("");
    if (method.startsWith("replace") && mayBeSkipping && !HOST_IS_2025) continue;
    // An older V8 does not step back from inside a pair if the pattern is plain text.
    const startsInPair = /[uv]/.test(host.flags) && (text.codePointAt(lastIndex - 1) ?? 0) > 0xffff;
    if (hostSplitsPair(host, text) || (startsInPair && !HOST_IS_2025)) return undefined;
    const [source, haystack] = [host.source, text].map((each) =>
      JSON.stringify(each).slice(0, 1000),
    );
    return `${method} of ${source} ${host.flags} on ${haystack} from ${lastIndex}: ${got.slice(0, 150)}, not ${wanted.slice(0, 150)}`;
  }
  return undefined;
}
