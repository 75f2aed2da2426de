/** The published libraries that are measured. Each is driven by the file of its name in workloads/. */

import { filePaths } from "../suites/texts.js";
import * as inputs from "./inputs.js";

export interface Program {
  /** The npm package. */
  name: string;
  work: string;
  /** What the workload is given, as JSON can hold it. `packages` is the pinned node_modules. */
  input(packages: string): unknown;
}

const markdown = {
  work: "The CommonMark specification to HTML",
  input: inputs.commonMarkSpecification,
};
const highlighting = { work: "Highlighting 100 KB of JavaScript", input: inputs.javaScript };
const lexing = { work: "The tokens of 100 KB of JavaScript", input: inputs.javaScript };

export const PROGRAMS: Program[] = [
  { name: "marked", ...markdown },
  { name: "markdown-it", ...markdown },
  { name: "highlight.js", ...highlighting },
  { name: "prismjs", ...highlighting },
  { name: "js-tokens", ...lexing },
  { name: "moo", ...lexing },
  {
    name: "semver",
    work: "`satisfies` and `coerce` on 3,000 versions",
    input: () => inputs.releases(3000),
  },
  { name: "validator", work: "Five checks on 3,000 fields", input: () => inputs.formFields(3000) },
  {
    name: "uap-core",
    work: "Its tables on 100 user agents",
    input: (packages) => inputs.userAgentTables(packages, 100),
  },
  { name: "path-to-regexp", work: "40 routes on 3,000 paths", input: () => inputs.requests(3000) },
  {
    name: "picomatch",
    work: "Eight globs on 3,000 paths",
    input: () => inputs.linesOf(filePaths(3000)),
  },
];
