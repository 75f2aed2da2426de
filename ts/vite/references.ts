/** Finds where a module uses what it imports from `linrex/tag`, minding names that shadow it. */

/** As much of ESTree as is read here. Offsets are indices into the code. */
export interface Node {
  type: string;
  start: number;
  end: number;
  [field: string]: unknown;
}

export interface Uses {
  /** The declarations that import from `linrex/tag`. */
  imports: Node[];
  /** The tagged templates that have no substitutions, in order, each with its pattern. */
  constants: { node: Node; pattern: string }[];
  /** It is also mentioned in some other way, which needs the tag itself. */
  needsTag: boolean;
}

export const TAG_MODULE = "linrex/tag";

/** What a local name stands for. */
type Bindings = ReadonlyMap<string, "tag" | "namespace">;

export function findUses(program: Node): Uses {
  const uses: Uses = { imports: [], constants: [], needsTag: false };
  const bindings = new Map<string, "tag" | "namespace">();
  for (const statement of list(program.body)) {
    if (child(statement.source)?.value !== TAG_MODULE) continue;
    if (statement.type === "ImportDeclaration") uses.imports.push(statement);
    else uses.needsTag = true;
  }
  for (const specifier of uses.imports.flatMap(({ specifiers }) => list(specifiers))) {
    const local = nameOf(specifier.local);
    if (specifier.type === "ImportNamespaceSpecifier") bindings.set(local, "namespace");
    else if (nameOf(specifier.imported) === "regex") bindings.set(local, "tag");
    else uses.needsTag = true;
  }
  // Generated code can nest deeper than the stack would go.
  const pending = list(program.body).map((node): [Node, Bindings] => [node, bindings]);
  for (let next; (next = pending.pop());) {
    const [node, outer] = next;
    const hidden = declaredIn(node).filter((name) => outer.has(name));
    const visible = hidden.length > 0 ? without(outer, hidden) : outer;
    const pattern = constantPattern(node, visible);
    if (pattern !== undefined) uses.constants.push({ node, pattern });
    else if (node.type === "Identifier" && visible.has(nameOf(node))) uses.needsTag = true;
    else if (visible.size > 0) for (const part of mentions(node)) pending.push([part, visible]);
  }
  uses.constants.sort((a, b) => a.node.start - b.node.start);
  return uses;
}

function constantPattern(node: Node, bindings: Bindings): string | undefined {
  const [tag, quasis] = [child(node.tag), list(child(node.quasi)?.quasis)];
  if (tag === undefined || quasis.length !== 1) return undefined;
  const isMember = tag.type === "MemberExpression";
  const named = isMember ? child(tag.object) : tag;
  const isTag =
    named?.type === "Identifier" &&
    bindings.get(nameOf(named)) === (isMember ? "namespace" : "tag") &&
    (!isMember ||
      (tag.computed === true ? child(tag.property)?.value : nameOf(tag.property)) === "regex");
  return isTag ? (quasis[0].value as { raw: string }).raw : undefined;
}

function without(bindings: Bindings, names: string[]): Bindings {
  return new Map([...bindings].filter(([name]) => !names.includes(name)));
}

/** The children of a node, less the names that are no variables, such as the `b` of `a.b`. */
function mentions(node: Node): Node[] {
  if (node.type === "ImportDeclaration" || (node.type.startsWith("Export") && node.source))
    return [];
  const names = ["label", "exported", ...(node.computed === true ? [] : ["key", "property"])];
  return Object.entries(node).flatMap(([field, value]) =>
    names.includes(field) ? [] : list(value),
  );
}

/** The names that a node declares for all that lies within it. */
function declaredIn(node: Node): string[] {
  switch (node.type) {
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return [...[node.id, node.params].flatMap(list).flatMap(boundBy), ...hoistedFrom(node)];
    case "ClassExpression":
    case "CatchClause":
      return list(node.id ?? node.param).flatMap(boundBy);
    case "StaticBlock":
      return [...list(node.body).flatMap(declaredBy), ...hoistedFrom(node)];
    case "BlockStatement":
      return list(node.body).flatMap(declaredBy);
    case "SwitchStatement":
      return list(node.cases).flatMap(({ consequent }) => list(consequent).flatMap(declaredBy));
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
      return list(node.init ?? node.left).flatMap(declaredBy);
    default:
      return [];
  }
}

function declaredBy(statement: Node): string[] {
  if (!statement.type.endsWith("Declaration")) return [];
  return list(statement.declarations ?? statement).flatMap(({ id }) => list(id).flatMap(boundBy));
}

/** The names of the `var`s in a function's statements, however deep. */
function hoistedFrom(node: Node): string[] {
  const HOLDERS = ["Statement", "SwitchCase", "CatchClause"];
  return Object.values(node)
    .flatMap(list)
    .flatMap((part) => {
      if (part.type === "VariableDeclaration") return part.kind === "var" ? declaredBy(part) : [];
      return HOLDERS.some((ending) => part.type.endsWith(ending)) ? hoistedFrom(part) : [];
    });
}

function boundBy(target: Node): string[] {
  if (target.type === "Identifier") return [nameOf(target)];
  const { properties, elements, left, argument, value } = target;
  return list(properties ?? elements ?? left ?? argument ?? value).flatMap(boundBy);
}

/** The name of an identifier, or of a string in its place, as in `import { "regex" as r }`. */
function nameOf(value: unknown): string {
  const name = child(value)?.name ?? child(value)?.value;
  return typeof name === "string" ? name : "";
}

function child(value: unknown): Node | undefined {
  return typeof (value as Partial<Node> | null)?.type === "string" ? (value as Node) : undefined;
}

/** The nodes that a field holds: none, one, or an array of them. */
function list(value: unknown): Node[] {
  return [value].flat().flatMap((item) => child(item) ?? []);
}
