/** Numbers and tables as text. A table is Markdown, padded so that it also reads in a terminal. */

export function formatMs(ms: number): string {
  if (ms >= 1000) return `${significant(ms / 1000, 3)} s`;
  if (ms >= 1) return `${significant(ms, 3)} ms`;
  return ms >= 1e-3 ? `${significant(ms * 1e3, 3)} µs` : `${significant(ms * 1e6, 3)} ns`;
}

export function formatRatio(ratio: number): string {
  return `${significant(ratio, ratio < 1 ? 2 : 3)}×`;
}

export function formatBytes(bytes: number): string {
  return bytes < 1000 ? `${bytes} B` : `${significant(bytes / 1000, 3)} KB`;
}

function significant(value: number, digits: number): string {
  return String(Number(value.toPrecision(digits)));
}

export interface Column {
  heading: string;
  width: number;
  align: "left" | "right";
}

export function formatHead(columns: Column[]): string {
  const headings = columns.map(({ heading }) => heading);
  const rules = columns.map(({ width, align }) =>
    (align === "right" ? ":" : "").padStart(width, "-"),
  );
  return `${formatRow(columns, headings)}\n${formatRow(columns, rules)}`;
}

export function formatRow(columns: Column[], cells: string[]): string {
  const padded = columns.map(({ width, align }, index) =>
    align === "right" ? cells[index].padStart(width) : cells[index].padEnd(width),
  );
  return `| ${padded.join(" | ")} |`;
}

/** The columns in `figures` are aligned to the right. */
export function formatTable(headings: string[], rows: string[][], figures: number[]): string {
  const columns = headings.map((heading, index): Column => ({
    heading,
    width: Math.max(3, heading.length, ...rows.map((row) => row[index].length)),
    align: figures.includes(index) ? "right" : "left",
  }));
  return [formatHead(columns), ...rows.map((row) => formatRow(columns, row))].join("\n");
}
