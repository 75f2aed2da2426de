/** CodeMirror as a controlled input. Tab always leaves it. */

import { history, historyKeymap, standardKeymap } from "@codemirror/commands";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightSpecialChars,
  hoverTooltip,
  keymap,
  placeholder,
  tooltips,
} from "@codemirror/view";
import { type ComponentChildren, render } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isOn } from "../state/session.js";
import { options } from "../state/store.js";
import type { Span } from "../ui/format.js";
import { type Painter, painting, setPainter } from "./paint.js";

interface EditorProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
  class: string;
  placeholder?: string;
  painter?: Painter | undefined;
  isInvalid?: boolean;
  /** Scrolls this index into view when it changes. */
  reveal?: number | undefined;
  /** Called once. */
  extensions?: () => Extension;
}

const attributes = new Compartment();

const common: Extension = [
  history(),
  keymap.of([...standardKeymap, ...historyKeymap]),
  EditorView.lineWrapping,
  highlightSpecialChars(),
  tooltips({ parent: document.body }),
  painting,
  // CodeMirror would otherwise drop each \r, and its positions would not be those of the string.
  EditorState.lineSeparator.of("\n"),
  // Text copied on Windows has \r\n, which is kept only if the CRLF option is on.
  EditorView.clipboardInputFilter.of((pasted) =>
    isOn(options.peek(), "crlf") ? pasted : pasted.replaceAll("\r\n", "\n"),
  ),
];

export function Editor(props: EditorProps) {
  const { label, value, painter, isInvalid = false, reveal } = props;
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;
  /** The editor's text, which would be slow to ask for. */
  const held = useRef(value);

  const createState = (doc: string): EditorState =>
    EditorState.create({
      doc,
      extensions: [
        props.extensions?.() ?? [],
        common,
        attributes.of([]),
        props.placeholder ? placeholder(props.placeholder) : [],
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) latest.current.onChange((held.current = state.doc.toString()));
        }),
      ],
    });

  useLayoutEffect(() => {
    const view = new EditorView({ state: createState(value), parent: host.current ?? undefined });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view) return;
    if (value !== held.current) view.setState(createState((held.current = value)));
    const given = { "aria-label": label, "aria-invalid": String(isInvalid), tabindex: "0" };
    const effects = [attributes.reconfigure(EditorView.contentAttributes.of(given))];
    const current = painter ?? { text: value, marksWithin: () => [] };
    view.dispatch({
      effects: current.text === value ? [...effects, setPainter.of(current)] : effects,
    });
  }, [label, value, painter, isInvalid]);

  useLayoutEffect(() => {
    const view = editor.current;
    if (view && reveal !== undefined && reveal <= value.length) scrollWithin(view, reveal);
  }, [reveal]);

  return <div ref={host} class={`editor ${props.class}`} />;
}

/** CodeMirror's own scrolling would move the page too, from under the pointer. */
function scrollWithin(view: EditorView, index: number): void {
  view.requestMeasure({
    read() {
      const top = view.coordsAtPos(index)?.top ?? view.documentTop + view.lineBlockAt(index).top;
      return top - view.scrollDOM.getBoundingClientRect().top;
    },
    write(offset) {
      const { clientHeight } = view.scrollDOM;
      if (offset < 0 || offset > clientHeight - view.defaultLineHeight) {
        view.scrollDOM.scrollTop += offset - clientHeight / 3;
      }
    },
  });
}

/** A tooltip about the character under the pointer. */
export function tips(
  describe: (index: number) => { span: Span; content: ComponentChildren } | undefined,
): Extension {
  return hoverTooltip(
    (_view, position, side) => {
      const tip = describe(side < 0 ? position - 1 : position);
      if (!tip) return null;
      const create = (): { dom: HTMLElement } => {
        const dom = Object.assign(document.createElement("div"), { className: "tip" });
        render(tip.content, dom);
        return { dom };
      };
      return { pos: tip.span[0], end: tip.span[1], create };
    },
    { hoverTime: 200, hideOnChange: true },
  );
}
