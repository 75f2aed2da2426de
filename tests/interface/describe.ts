/** Lists what an entry's built declarations offer, a line for each export and member. */

import ts from "typescript";
import { entries, type Entry } from "../../scripts/build/entries.js";
import { inRoot } from "../../scripts/support/paths.js";

const fileOf = ({ name }: Entry) => inRoot(`dist/types/${name}.d.mts`);

const program = ts.createProgram(entries.map(fileOf), {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  strict: true,
});
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });
const FORMAT = ts.TypeFormatFlags.NoTruncation;

export interface Export {
  name: string;
  isValue: boolean;
  /** Its signatures, members or definition. */
  details: string[];
  /** What its declarations say that an instance has, if it is a class. */
  members: string[];
}

export function exportsOf(entry: Entry): Export[] {
  return describeAll(symbolsOf(entry));
}

/** The types that exports mention, and that have no name for a user: `LimitError`'s kinds, say. */
export function unexportedTypesOf(some: Entry[]): Export[] {
  const exported = new Set(some.flatMap(symbolsOf).map(resolve));
  const reached = new Set(exported);
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const type = symbol && resolve(symbol);
    if (type && isOurs(type) && isNamedType(type) && !isGroupNameParser(type)) reached.add(type);
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) symbol.declarations?.forEach(visit);
  return describeAll([...reached].filter((type) => !exported.has(type) && isNamedType(type)));
}

function symbolsOf(entry: Entry): ts.Symbol[] {
  const file = program.getSourceFile(fileOf(entry));
  const module = file && checker.getSymbolAtLocation(file);
  if (!module) throw new Error(`${fileOf(entry)} is not built`);
  return checker.getExportsOfModule(module);
}

function describeAll(symbols: ts.Symbol[]): Export[] {
  return symbols.map(describeExport).sort((a, b) => a.name.localeCompare(b.name, "en"));
}

function has(symbol: ts.Symbol, flags: ts.SymbolFlags): boolean {
  return (symbol.flags & flags) !== 0;
}

function isNamedType(symbol: ts.Symbol): boolean {
  return has(symbol, ts.SymbolFlags.Interface) || has(symbol, ts.SymbolFlags.TypeAlias);
}

function resolve(symbol: ts.Symbol): ts.Symbol {
  return has(symbol, ts.SymbolFlags.Alias) ? checker.getAliasedSymbol(symbol) : symbol;
}

function isDeclaredIn({ declarations = [] }: ts.Symbol, path: string): boolean {
  return declarations.some((node) => node.getSourceFile().fileName.includes(path));
}

function isOurs(symbol: ts.Symbol): boolean {
  return isDeclaredIn(symbol, inRoot("dist/types/")) && !symbol.name.includes("#private");
}

/** tests/regex/types.test.ts has what these must work out. */
function isGroupNameParser(symbol: ts.Symbol): boolean {
  return isDeclaredIn(symbol, "/group-names.");
}

function describeExport(exported: ts.Symbol): Export {
  const symbol = resolve(exported);
  const isTypeOnly = exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration) === true;
  const isValue = has(symbol, ts.SymbolFlags.Value) && !isTypeOnly;
  const type = has(symbol, ts.SymbolFlags.Type)
    ? checker.getDeclaredTypeOfSymbol(symbol)
    : undefined;
  return {
    name: exported.name,
    isValue,
    details: [
      ...(isValue ? describeObject(checker.getTypeOfSymbol(symbol), "static ") : []),
      ...(type ? describeType(symbol, type) : []),
    ],
    members: type ? checker.getPropertiesOfType(type).map(({ name }) => name) : [],
  };
}

function describeType(symbol: ts.Symbol, type: ts.Type): string[] {
  const definition = symbol.declarations?.find(ts.isTypeAliasDeclaration)?.type;
  if (!definition) return describeObject(type);
  return [
    `= ${printer.printNode(ts.EmitHint.Unspecified, definition, definition.getSourceFile()).replaceAll(/\s+/g, " ")}`,
  ];
}

/** What it inherits from the language's own types is left out. */
function describeObject(type: ts.Type, prefix = ""): string[] {
  const print = (signature: ts.Signature) =>
    checker.signatureToString(signature, undefined, FORMAT);
  const describeMember = (member: ts.Symbol) => {
    const mark = member.flags & ts.SymbolFlags.Optional ? "?" : "";
    const text = checker.typeToString(checker.getTypeOfSymbol(member), undefined, FORMAT);
    return `${prefix}${checker.symbolToString(member)}${mark}: ${text}`;
  };
  return [
    ...type.getConstructSignatures().map((signature) => `new ${print(signature)}`),
    ...type.getCallSignatures().map(print),
    ...type.getProperties().filter(isOurs).map(describeMember).sort(),
  ];
}
