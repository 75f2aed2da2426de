/** The editor of the text, with matches and groups highlighted. */

import { lineNumbers } from "@codemirror/view";
import { useMemo } from "preact/hooks";
import { Editor, tips } from "../editor/editor.js";
import type { Mark, Painter } from "../editor/paint.js";
import { text, update } from "../state/store.js";
import { formatNumber, formatSpan, hue, type Span } from "../ui/format.js";
import { Value } from "../ui/parts.js";
import { firstMatchFrom, matches, type Matches, pointedMatch, spanOf } from "../pattern/matches.js";

interface TextEditorProps {
  painter: Painter | undefined;
  reveal: number | undefined;
}

export function TextEditor(props: TextEditorProps) {
  return (
    <Editor
      class="text-editor"
      label="Text"
      placeholder="Type or paste the text to search"
      value={text.value}
      onChange={(value) => update({ text: value })}
      extensions={() => [lineNumbers(), tips(describeMatchAt)]}
      {...props}
    />
  );
}

export function MatchedText() {
  const found = matches.value.value;
  const pointed = pointedMatch.value;
  const painter = useMemo(() => found && paint(found, pointed), [found, pointed]);
  const reveal = pointed === undefined ? undefined : found?.spans[2 * pointed];
  return <TextEditor painter={painter} reveal={reveal} />;
}

function paint(found: Matches, pointed: number | undefined): Painter {
  return {
    text: found.text,
    marksWithin([from, to]) {
      const marks: Mark[] = [];
      for (let match = firstMatchFrom(found, from); found.spans[2 * match] <= to; match++) {
        const detail = found.details.at(match);
        const look = `match ${hue(detail?.row ?? 0)} ${match === pointed ? "pointed" : ""}`;
        marks.push({ span: spanOf(found, match), class: look, isOuter: true });
        detail?.groups.forEach((span, group) => {
          if (group > 0 && span && span[0] < span[1]) {
            marks.push({ span, class: `group ${hue(group)}` });
          }
        });
      }
      return marks;
    },
  };
}

function describeMatchAt(index: number) {
  const MAX_GROUPS = 12;
  const found = matches.peek().value;
  if (found?.text !== text.peek()) return undefined;
  const match = firstMatchFrom(found, index + 1);
  const whole = spanOf(found, match);
  if (match === found.count || whole[0] > index) return undefined;
  const { row = 0, groups = [] } = found.details.at(match) ?? {};
  const content = (
    <>
      <strong>
        Match {formatNumber(match + 1)} <span class="offsets">{formatSpan(whole)}</span>
      </strong>
      {groups.slice(1, 1 + MAX_GROUPS).map((span, at) => (
        <span>
          <GroupName group={at + 1} name={found.groupNames[row][at + 1]} />{" "}
          <GroupValue text={found.text} span={span} />
        </span>
      ))}
    </>
  );
  return { span: [index, index + 1] as const, content };
}

export function GroupName({ group, name }: { group: number; name: string | undefined }) {
  return (
    <span class={`group-name ${hue(group)}`}>
      <b>{group}</b> {name}
    </span>
  );
}

export function GroupValue({ text, span }: { text: string; span: Span | undefined }) {
  if (!span) return <i class="absent">no part</i>;
  return (
    <>
      <Value text={text.slice(...span)} maxLength={48} />{" "}
      <span class="offsets">{formatSpan(span)}</span>
    </>
  );
}
