/** Finds where a module uses what it imports from `linrex/tag`, minding names that shadow it. */

import { analyze } from "eslint-scope";
import type * as ESTree from "estree";

/** Where a node is, as indices into the code. Vite's parsers give every node these. */
export interface Span {
  start: number;
  end: number;
}

export interface Uses {
  /** The declarations that import from `linrex/tag`. */
  imports: Span[];
  /** The tagged templates that have no substitutions, in order, each with its pattern. */
  constants: { node: Span; pattern: string }[];
  /** It is also mentioned in some other way, which needs the tag itself. */
  needsTag: boolean;
}

export const TAG_MODULE = "linrex/tag";

type Node = ESTree.Node & Span;
type Parents = Map<ESTree.Node, Node>;

/** `tree` is a module in ESTree's form. */
export function findUses(tree: unknown): Uses {
  const program = tree as ESTree.Program & Span;
  const parents = prepare(program);
  const scopes = analyze(program, { ecmaVersion: 2022, sourceType: "module", ignoreEval: true });
  const uses: Uses = { imports: [], constants: [], needsTag: false };
  for (const statement of program.body as Node[]) {
    const { source } = statement as Partial<ESTree.ImportDeclaration>;
    if (source?.value !== TAG_MODULE) continue;
    if (statement.type !== "ImportDeclaration") {
      uses.needsTag = true;
      continue;
    }
    uses.imports.push(statement);
    for (const specifier of statement.specifiers) {
      for (const { identifier } of scopes.getDeclaredVariables(specifier)[0].references) {
        const tag = tagAt(identifier as Node, specifier, parents);
        const node = tag && parents.get(tag);
        if (node?.type === "TaggedTemplateExpression" && node.quasi.quasis.length === 1)
          uses.constants.push({ node, pattern: node.quasi.quasis[0].value.raw });
        else uses.needsTag = true;
      }
    }
  }
  uses.constants.sort((a, b) => a.node.start - b.node.start);
  return uses;
}

/** Gives each node the `range` that eslint-scope reads, and returns the parent of each. */
function prepare(program: Node): Parents {
  const parents: Parents = new Map();
  const pending = [program];
  for (let node; (node = pending.pop());) {
    for (const child of Object.values(node).flat().filter(isNode)) {
      parents.set(child, node);
      pending.push(child);
    }
    node.range = [node.start, node.end];
  }
  return parents;
}

function isNode(value: unknown): value is Node {
  return typeof (value as Partial<Node> | null)?.type === "string";
}

/** The expression that stands for `regex`, if this use of an imported name is one or begins one. */
function tagAt(use: Node, specifier: ESTree.Node, parents: Parents): Node | undefined {
  if (specifier.type === "ImportSpecifier") return isRegex(specifier.imported) ? use : undefined;
  const member = parents.get(use);
  if (specifier.type !== "ImportNamespaceSpecifier" || member?.type !== "MemberExpression")
    return undefined;
  const isFixed = !member.computed || member.property.type === "Literal";
  return isFixed && isRegex(member.property) ? member : undefined;
}

/** A string may stand for the name, as in `import { "regex" as r }` and `tag["regex"]`. */
function isRegex(name: ESTree.Node): boolean {
  return name.type === "Identifier"
    ? name.name === "regex"
    : name.type === "Literal" && name.value === "regex";
}
