/** Finds the imports that point the wrong way, in any language. */

/** An import between two files, folders or modules. */
export interface Edge {
  from: string;
  to: string;
  /** The file that has the import, and what it imports, for a reader to find it. */
  where: string;
}

/** For each root, the names in it from the lowest layer up, with spaces between. */
export type Order = Record<string, string>;

/** `names` are the layers that `root` has, and `edges` the imports between them. */
export function againstOrder(
  root: string,
  order: string,
  names: string[],
  edges: Edge[],
): string[] {
  const layers = order.split(" ");
  const unlisted = [...new Set(names)].filter((name) => !layers.includes(name));
  const absent = layers.filter((name) => !names.includes(name));
  const upward = distinct(edges).filter(
    ({ from, to }) => layers.includes(from) && layers.indexOf(from) < layers.indexOf(to),
  );
  return [
    ...unlisted.map((name) => `${root}: ${name} has no place in the declared order`),
    ...absent.map((name) => `${root}: ${name} is in the declared order, but does not exist`),
    ...upward.map(({ from, to, where }) => `${root}: ${from} must not import ${to}\n  ${where}`),
  ];
}

/** Describes the shortest cycle through each edge, until every edge on a cycle has been shown. */
export function cyclesIn(edges: Edge[]): string[] {
  const all = distinct(edges);
  const outgoing = new Map<string, Edge[]>();
  for (const edge of all) outgoing.set(edge.from, [...(outgoing.get(edge.from) ?? []), edge]);
  const shown = new Set<Edge>();
  return all.flatMap((edge) => {
    const cycle = shown.has(edge) ? undefined : shortestCycle(edge, outgoing);
    if (cycle === undefined) return [];
    for (const step of cycle) shown.add(step);
    const route = [edge.from, ...cycle.map(({ to }) => to)].join(" → ");
    return [[`cycle: ${route}`, ...cycle.map(({ where }) => where)].join("\n  ")];
  });
}

/** A breadth-first search: a `Map` also iterates over the entries that are added on the way. */
function shortestCycle(first: Edge, outgoing: Map<string, Edge[]>): Edge[] | undefined {
  const routes = new Map([[first.to, [first]]]);
  for (const [node, route] of routes) {
    if (node === first.from) return route;
    for (const edge of outgoing.get(node) ?? [])
      if (!routes.has(edge.to)) routes.set(edge.to, [...route, edge]);
  }
  return undefined;
}

function distinct(edges: Edge[]): Edge[] {
  return [...new Map(edges.map((edge) => [`${edge.from} ${edge.to}`, edge])).values()];
}
