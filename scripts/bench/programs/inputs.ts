/** What the programs work on: files of the pinned packages, and seeded text. */

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Random, times } from "../suites/random.js";
import { ENGLISH, userAgents } from "../suites/texts.js";

const HEX = "0123456789abcdef";

export function commonMarkSpecification(packages: string): string {
  return readFileSync(join(packages, "commonmark-spec/spec.txt"), "utf8");
}

/** About 100 KB, written by hand. */
export function javaScript(packages: string): string {
  return ["highlight.js/lib/core.js", "semver/classes/range.js", "semver/classes/semver.js"]
    .map((file) => readFileSync(join(packages, file), "utf8"))
    .join("\n");
}

export function userAgentTables(packages: string, count: number): unknown {
  const yaml = createRequire(packages)("yaml") as { parse(text: string): unknown };
  const tables = yaml.parse(readFileSync(join(packages, "uap-core/regexes.yaml"), "utf8"));
  return { tables, agents: linesOf(userAgents(count)) };
}

export function releases(count: number): unknown[] {
  const random = new Random(7);
  const release = () => `${random.between(0, 4)}.${random.between(0, 20)}.${random.between(0, 9)}`;
  const ranges = times(40, () =>
    random.pickCommon([
      `^${release()}`,
      `~${release()}`,
      `>=${release()} <${random.between(2, 5)}`,
      `${random.between(0, 4)}.x || ^${release()}`,
      `${release()} - ${release()}`,
    ]),
  );
  return times(count, () => {
    const version = release() + random.pickCommon(["", "", "-beta.2", "-rc.1+build.5"]);
    const title = random.pick([`v${version}`, `release ${version} (stable)`, version.slice(0, 3)]);
    return { version, range: random.pick(ranges), title };
  });
}

/** E-mail addresses, URLs, IP addresses, UUIDs, dates and names. One in five is spoilt. */
export function formFields(count: number): string[] {
  const random = new Random(8);
  const word = () => random.letters(ENGLISH.letters, random.between(3, 9));
  const hex = (length: number) => random.letters(HEX, length);
  const kinds = [
    () => `${word()}.${word()}@${word()}.example`,
    () => `https://www.${word()}.example/${word()}/${word()}?page=${random.between(1, 99)}`,
    () => `10.${times(3, () => random.between(0, 255)).join(".")}`,
    () => `${hex(8)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(12)}`,
    () => new Date(random.between(0, 2e9) * 1000).toISOString(),
    () => `${word()} ${word()}`,
  ];
  return times(count, () => {
    const field = random.pick(kinds)();
    const at = random.between(0, field.length - 1);
    return random.chance(0.2) ? `${field.slice(0, at)}!${field.slice(at + 1)}` : field;
  });
}

/** Four routes for each of ten resources, and requests of which some fit none. */
export function requests(count: number): unknown {
  const random = new Random(9);
  const word = () => random.letters(ENGLISH.letters, random.between(4, 9));
  const resources = times(10, word);
  const endings = ["", "/:id", "/:id/comments{/:comment}", "/:id/files/*path"];
  const routes = resources.flatMap((name) => endings.map((ending) => `/api/${name}${ending}`));
  const paths = times(count, () => {
    const id = random.between(1, 99_999);
    const endings = ["", `/${id}`, `/${id}/comments/7`, `/${id}/files/${word()}/${word()}.png`];
    return `/api/${random.chance(0.1) ? word() : random.pick(resources)}${random.pick(endings)}`;
  });
  return { routes, paths };
}

export function linesOf(text: string): string[] {
  return text.trimEnd().split("\n");
}
