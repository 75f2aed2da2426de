/** A pattern's outline as a tree, whose rows highlight their part of the pattern. */

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { OutlineRow } from "../pattern/outline.js";
import { pointedPart, type Reading } from "../pattern/syntax.js";
import { formatNumber, hue, visible } from "../ui/format.js";

const MAX_ROWS = 1000;
const MAX_INDENT = 16;

export function Tree({ row, reading }: { row: number; reading: Reading }) {
  const list = useRef<HTMLUListElement>(null);
  const focused = useSignal(0);
  const parts = reading.outline.slice(0, MAX_ROWS);
  const at = Math.min(focused.value, parts.length - 1);
  const pointed = pointedPart.value?.part;
  const point = (part?: OutlineRow): void => void (pointedPart.value = part && { row, part });

  useEffect(() => {
    if (!list.current?.matches(":hover")) reveal(list.current?.querySelector(".pointed"));
  }, [pointed]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const { depth } = parts[at];
    const moves: Partial<Record<string, number>> = {
      ArrowUp: at - 1,
      ArrowDown: at + 1,
      ArrowLeft: parts.findLastIndex((part, index) => index < at && part.depth < depth),
      ArrowRight: (parts.at(at + 1)?.depth ?? 0) > depth ? at + 1 : at,
      Home: 0,
      End: parts.length - 1,
    };
    const next = moves[event.key];
    if (next === undefined || event.altKey) return;
    event.preventDefault();
    (list.current?.children[next] as HTMLElement | undefined)?.focus();
  };

  return (
    <>
      <ul
        ref={list}
        role="tree"
        class="tree"
        aria-label={`Meaning of row ${row + 1}`}
        onKeyDown={onKeyDown}
        onPointerLeave={() => point()}
      >
        {parts.map((part, index) => (
          <li
            role="treeitem"
            aria-level={part.depth + 1}
            aria-selected={part === pointed}
            tabIndex={index === at ? 0 : -1}
            class={part === pointed ? "pointed" : undefined}
            style={{ "--depth": Math.min(part.depth, MAX_INDENT) }}
            onPointerEnter={() => point(part)}
            onFocus={() => {
              focused.value = index;
              point(part);
            }}
            onBlur={() => point()}
          >
            <code class={classOf(part)}>{sourceOf(reading, part)}</code>{" "}
            <span>
              {part.title}
              {part.detail && <small> {part.detail}</small>}
            </span>
          </li>
        ))}
      </ul>
      {parts.length < reading.outline.length && (
        <p class="footnote">
          These are the first {formatNumber(MAX_ROWS)} of {formatNumber(reading.outline.length)}{" "}
          parts.
        </p>
      )}
    </>
  );
}

function sourceOf({ pattern }: Reading, { span }: OutlineRow): string {
  const MAX_SHOWN = 20;
  const source = pattern.slice(...span);
  return source === " " ? "␣" : visible(source, MAX_SHOWN) || "∅";
}

function classOf({ node }: OutlineRow): string {
  const isCapture = node.type === "group" && node.index !== undefined;
  return isCapture ? `token-group ${hue(node.index ?? 0)}` : `token-${node.type}`;
}

/** Scrolls only the tree: the page must stay where it is under the pointer. */
function reveal(item: Element | null | undefined): void {
  const scroller = item?.closest(".scroller");
  if (!item || !scroller) return;
  const [inner, outer] = [item.getBoundingClientRect(), scroller.getBoundingClientRect()];
  scroller.scrollTop +=
    Math.min(0, inner.top - outer.top) + Math.max(0, inner.bottom - outer.bottom);
}
