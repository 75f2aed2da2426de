import { match } from "path-to-regexp";

let matchers;

export function run({ routes, paths }) {
  matchers ??= routes.map((route) => match(route));
  return paths.map((path) => {
    for (const matcher of matchers) {
      const found = matcher(path);
      if (found) return found.params;
    }
    return null;
  });
}
