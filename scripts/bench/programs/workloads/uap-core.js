import makeParser from "uap-ref-impl";

let parser;

export function run({ tables, agents }) {
  parser ??= makeParser(tables);
  return agents.map((agent) => parser.parse(agent));
}
