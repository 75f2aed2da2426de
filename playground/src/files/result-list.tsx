/** The matching lines under their files' names. Only the rows in view exist. */

import { FileText } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { charStart, formatNumber, hue, plural, visible } from "../ui/format.js";
import { useVirtualRows } from "../ui/virtual.js";
import type { FileHeading, LineEvent, Results } from "./results.js";

const ROW_HEIGHT = 24;
/** Of a long line, a row shows this much, from a little before its first match. */
const SHOWN_CHARS = 400;
const LEAD_CHARS = 40;

export function ResultList({ results, rowCount }: { results: Results; rowCount: number }) {
  const { ref, indices, above, below, topRow } = useVirtualRows(rowCount, ROW_HEIGHT);
  const current = results.headings.findLast(({ row }) => row <= topRow);
  return (
    <div class="lines">
      {current && current.row < topRow && <Heading heading={current.heading} isPinned />}
      <div ref={ref} class="scroller" role="group" aria-label="Lines found" tabIndex={0}>
        <div
          class="rows"
          style={{ padding: `${above}px 0 ${below}px`, "--row": `${ROW_HEIGHT}px` }}
        >
          {indices.map((index) => {
            const row = results.rows[index];
            if (row.type === "file") return <Heading key={index} heading={{ ...row }} />;
            if (row.type === "break") return <div key={index} class="gap" />;
            return <Line key={index} line={row} />;
          })}
        </div>
      </div>
    </div>
  );
}

function Heading({ heading, isPinned }: { heading: FileHeading; isPinned?: boolean }) {
  return (
    <div class={isPinned ? "file pinned" : "file"} aria-hidden={isPinned}>
      <FileText />
      <bdi>{visible(heading.name, 400)}</bdi> <span>{plural(heading.lineCount, "line")}</span>
    </div>
  );
}

function Line({ line }: { line: LineEvent }) {
  return (
    <div class={`line ${line.type}-line`}>
      <span class="line-number">
        {formatNumber(line.lineNumber)}
        {line.type === "match" ? ":" : "-"}
      </span>
      <bdi>{excerpt(line)}</bdi>
    </div>
  );
}

function excerpt({ text, spans }: LineEvent): ComponentChildren[] {
  const length = text.length - (text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0);
  const lead = length > SHOWN_CHARS && spans.length > 0 ? spans[0][0] - LEAD_CHARS : 0;
  const from = charStart(text, Math.max(0, lead));
  const to = charStart(text, Math.min(length, from + SHOWN_CHARS));
  const piece = (start: number, end: number): string =>
    visible(text.slice(start, Math.min(end, to)).replaceAll("\t", "    "), Infinity);
  const parts: ComponentChildren[] = [from > 0 && "…"];
  let at = from;
  for (const [start, end] of spans) {
    if (start > to) break;
    const look = `match ${hue(0)} ${start === end ? "sliver" : ""}`;
    parts.push(piece(at, start), <mark class={look}>{piece(start, end)}</mark>);
    at = end;
  }
  return [...parts, piece(at, to), to < length && "…"];
}
