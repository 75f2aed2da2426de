/** Reads what crate/src/inspect/json.rs writes: a value a line, of which the last is the result. */

export function readDocument(bytes: Uint8Array): unknown {
  const values: unknown[] = [];
  for (const line of new TextDecoder().decode(bytes).split("\n")) {
    const value: unknown = JSON.parse(line);
    values.push(line.includes('{"$":') ? withLinksFollowed(value, values) : value);
  }
  return values.at(-1);
}

/** `{ $: 3 }` stands for the value of line 3. A reviver would take several times as long. */
function withLinksFollowed(value: unknown, earlier: readonly unknown[]): unknown {
  if (typeof value !== "object" || value === null) return value;
  const fields = value as Record<string, unknown>;
  if (typeof fields.$ === "number") return earlier[fields.$];
  if (Array.isArray(value)) return value.map((item) => withLinksFollowed(item, earlier));
  for (const key of Object.keys(fields)) fields[key] = withLinksFollowed(fields[key], earlier);
  return fields;
}
