/** The engines by their names in `--engines`, with their headings. */
export const ENGINE_HEADINGS = {
  linrex: "linrex",
  resident: "resident",
  regexp: "LinearRegExp",
  v8: "V8",
  rregex: "rregex",
  re2js: "re2js",
  re2: "re2",
  native: "native",
};

export type EngineName = keyof typeof ENGINE_HEADINGS;

export const ALL_ENGINES = Object.keys(ENGINE_HEADINGS) as EngineName[];

/** Those that run in any JavaScript runtime. */
export const PORTABLE_ENGINES: EngineName[] = ["linrex", "resident", "regexp", "v8"];

/** Those that have JavaScript's syntax and classes, and so its counts. */
export function isEcmascript(engine: EngineName): boolean {
  return engine === "v8" || engine === "regexp";
}

export function isLinrex(engine: EngineName): boolean {
  return engine === "linrex" || engine === "resident" || engine === "regexp";
}
