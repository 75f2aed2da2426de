/** Each match with its offsets and groups. */

import { useEffect } from "preact/hooks";
import { formatNumber, hue } from "../ui/format.js";
import { Empty, Value } from "../ui/parts.js";
import { VirtualTable } from "../ui/virtual-table.js";
import { type Matches, pointedMatch } from "../pattern/matches.js";
import { GroupName, GroupValue } from "./text-editor.js";

const MAX_GROUP_COLUMNS = 50;

export function MatchTable({ found }: { found: Matches }) {
  useEffect(() => () => (pointedMatch.value = undefined), [found]);
  if (found.count === 0) return <Empty>Nothing in the text matches.</Empty>;
  const { details, groupNames, query, text } = found;
  const isSet = query.rows.length > 1;
  const groupCount = Math.max(...groupNames.map((names) => names.length - 1));
  const groups = Array.from({ length: Math.min(groupCount, MAX_GROUP_COLUMNS) }, (_, at) => at + 1);
  // In a set, one number can stand for groups of different names.
  const nameOf = (group: number): string =>
    [...new Set(groupNames.flatMap((names) => names[group] ?? []))].join(" / ");
  return (
    <>
      <VirtualTable
        label="Table of matches"
        count={details.length}
        onPoint={(match) => (pointedMatch.value = match)}
        columns={[
          ...(isSet ? ["Pattern"] : []),
          "Match",
          "Start",
          "End",
          ...groups.map((group) => <GroupName group={group} name={nameOf(group)} />),
        ]}
        cells={(match) => {
          const { row, groups: spans } = details[match];
          return [
            ...(isSet ? [<span class={`badge ${hue(row)}`}>{row + 1}</span>] : []),
            <Value text={text.slice(...spans[0])} maxLength={groups.length > 0 ? 32 : 120} />,
            ...spans[0].map((offset) => <span class="offset">{offset}</span>),
            ...groups.map(
              (group) => group < spans.length && <GroupValue text={text} span={spans[group]} />,
            ),
          ];
        }}
      />
      {details.length < found.count && (
        <p class="footnote">
          These are the first {formatNumber(details.length)}. All {formatNumber(found.count)} are
          lit in the text.
        </p>
      )}
      {groups.length < groupCount && (
        <p class="footnote">Only the first {MAX_GROUP_COLUMNS} groups have a column.</p>
      )}
    </>
  );
}
