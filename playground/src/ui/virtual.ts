/** Draws only the rows of a long list that are in view. All rows have one height. */

import type { RefCallback } from "preact";
import { useCallback, useState } from "preact/hooks";

/** Firefox lays out nothing taller than 17 million pixels. A longer list scrolls faster instead. */
const MAX_HEIGHT = 8_000_000;
const SPARE_ROWS = 12;

export interface RowWindow {
  indices: number[];
  /** The first row that can be seen whole. */
  topRow: number;
  /** The space that stands for the rows above and below, in pixels. */
  above: number;
  below: number;
}

/** `ref` goes on the element that scrolls. */
export function useVirtualRows(
  count: number,
  rowHeight: number,
): RowWindow & { ref: RefCallback<HTMLElement> } {
  const [viewport, setViewport] = useState({ top: 0, height: 0 });
  const ref = useCallback((element: HTMLElement | null) => {
    if (!element) return undefined;
    const measure = (): void =>
      setViewport({ top: element.scrollTop, height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener("scroll", measure, { passive: true });
    return () => {
      observer.disconnect();
      element.removeEventListener("scroll", measure);
    };
  }, []);
  return { ref, ...rowsInView(count, rowHeight, viewport) };
}

export function rowsInView(
  count: number,
  rowHeight: number,
  viewport: { top: number; height: number },
): RowWindow {
  const fullHeight = count * rowHeight;
  const height = Math.min(fullHeight, MAX_HEIGHT);
  const travel = Math.max(1, height - viewport.height);
  const top = Math.max(0, Math.min(viewport.top, travel));
  const skipped = Math.round(((fullHeight - height) * top) / travel);
  // Near either end of a compressed list, spare rows would lie outside it.
  const first = Math.max(
    Math.ceil(skipped / rowHeight),
    Math.floor((top + skipped) / rowHeight) - SPARE_ROWS,
  );
  const end = Math.min(
    Math.floor((height + skipped) / rowHeight),
    Math.ceil((top + skipped + viewport.height) / rowHeight) + SPARE_ROWS,
  );
  return {
    indices: Array.from({ length: end - first }, (_, offset) => first + offset),
    topRow: Math.ceil((top + skipped) / rowHeight),
    above: first * rowHeight - skipped,
    below: height + skipped - end * rowHeight,
  };
}
