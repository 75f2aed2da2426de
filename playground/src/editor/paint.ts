/** Marks up the part of an editor that is in view, so that a million marks cost no more than ten. */

import { type Range, StateEffect } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  ViewPlugin,
  type ViewUpdate,
  WidgetType,
} from "@codemirror/view";
import type { Span } from "../ui/format.js";

export interface Mark {
  span: Span;
  class: string;
  /** It stays in one piece around the other marks. */
  isOuter?: boolean;
}

export interface Painter {
  /** The marks are for this text. Until they catch up with an edit, the old ones move with it. */
  text: string;
  marksWithin(span: Span): Mark[];
}

export const setPainter = StateEffect.define<Painter>();

/** Shows a mark that covers no text. */
class Sliver extends WidgetType {
  constructor(readonly className: string) {
    super();
  }

  override eq(other: Sliver): boolean {
    return other.className === this.className;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement("span"), { className: `sliver ${this.className}` });
  }
}

class Paint {
  inner: DecorationSet = Decoration.none;
  outer: DecorationSet = Decoration.none;
  #painter: Painter | undefined;

  update(update: ViewUpdate): void {
    if (update.docChanged) {
      this.#painter = undefined;
      this.inner = this.inner.map(update.changes);
      this.outer = this.outer.map(update.changes);
    }
    const given = update.transactions
      .flatMap(({ effects }) => effects)
      .findLast((effect): effect is StateEffect<Painter> => effect.is(setPainter));
    if (given) this.#painter = given.value;
    if (this.#painter && (given || update.viewportChanged)) this.#paint(update.view, this.#painter);
  }

  #paint(view: EditorView, painter: Painter): void {
    const { visibleRanges } = view;
    const ranges = visibleRanges.length > 0 ? visibleRanges : [view.viewport];
    const marks = ranges.flatMap(({ from, to }) => painter.marksWithin([from, to]));
    this.inner = Decoration.set(marks.filter((mark) => !mark.isOuter).map(decorate), true);
    this.outer = Decoration.set(marks.filter((mark) => mark.isOuter).map(decorate), true);
  }
}

function decorate({ span: [start, end], class: name }: Mark): Range<Decoration> {
  return start === end
    ? Decoration.widget({ widget: new Sliver(name), side: 1 }).range(start)
    : Decoration.mark({ class: name }).range(start, end);
}

export const painting = ViewPlugin.fromClass(Paint, {
  decorations: (paint) => paint.inner,
  provide: (plugin) =>
    EditorView.outerDecorations.of((view) => view.plugin(plugin)?.outer ?? Decoration.none),
});
