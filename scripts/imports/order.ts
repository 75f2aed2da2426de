/** The layers of the source, lowest first. A folder or module imports only from those before it. */

/** For each folder, its own folders and files. */
export const TYPESCRIPT_ORDER = {
  ts: "abi errors binding core regex index regexp re2 lines query stream search runtime inspect precompiled vite parallel pool node entries cli",
  "playground/src":
    "state ui engine editor pattern match explain files race code tests library shell main",
  scripts:
    "support setup build manual site imports unicode runtimes limits bench fuzz pack-re2 playground start test check coverage",
};

/** For a crate's folder, its top-level modules. A crate that is not here is checked for cycles only. */
export const RUST_ORDER = {
  crate:
    "base charset unicode input search syntax analysis nfa prefilter dfa engines meta lines precompiled inspect",
};
