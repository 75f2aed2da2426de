/** The automaton, and a walk through the text that highlights its live states. */

import { useSignal } from "@preact/signals";
import type { Step, Trace } from "linrex/inspect";
import { ChevronLeft, ChevronRight, Pause, Play, SkipBack, SkipForward } from "lucide-preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Mark, Painter } from "../editor/paint.js";
import { TextEditor } from "../match/text-editor.js";
import type { Automaton } from "../state/session.js";
import { formatNumber, formatSpan, hue, plural, visible } from "../ui/format.js";
import { Empty, IconButton } from "../ui/parts.js";
import { edgeId } from "./diagram.js";
import { DrawingView, type Lit } from "./drawing.js";
import type { Drawing } from "./layout.js";

const PLAY_STEP_MS = 450;

export interface Traced {
  text: string;
  trace: Trace | null;
}

interface StepperProps {
  automaton: Automaton;
  drawing: Drawing | string;
  traced: Traced | undefined;
  /** What to know about the walk. */
  note: string | false;
}

export function Stepper({ automaton, drawing, traced, note }: StepperProps) {
  const position = useSignal(0);
  const steps = traced?.trace?.steps ?? [];
  const at = Math.max(0, Math.min(position.value, steps.length - 1));
  const step = steps.at(at);
  const painter = useMemo(() => traced && paint(traced.text, steps.slice(0, at + 1)), [traced, at]);
  return (
    <>
      {typeof drawing === "string" ? (
        <Empty>{drawing}</Empty>
      ) : (
        <>
          <DrawingView
            drawing={drawing}
            lit={litBy(step, automaton)}
            label={`The ${automaton.toUpperCase()}, with ${plural(drawing.nodes.length, "state")}`}
          />
          <p class="footnote">{LEGENDS[automaton]}</p>
        </>
      )}
      {step && traced ? (
        <div class="stepper">
          <Controls steps={steps} at={at} moveTo={(next) => (position.value = next)} />
          <p class="narration" aria-live="polite">
            {narrate(step, traced.text, automaton)}
            {at === steps.length - 1 && !traced.trace?.complete && " The walk goes no further."}
          </p>
        </div>
      ) : (
        traced && (
          <p class="footnote">
            A pattern that backtracks, allows typos, has \K, \G or (*SKIP), or has an NFA too large
            to draw cannot be stepped through.
          </p>
        )
      )}
      {note && <p class="footnote">{note}</p>}
      <TextEditor painter={painter} reveal={step?.span[0]} />
    </>
  );
}

const LEGENDS = {
  nfa: "A box reads a character. Dashed arrows read nothing, and are numbered by preference. Live states are bold, and filled if they go on.",
  dfa: "Each arrow, drawn or written under its state, reads a character. One with no arrow ends the search. A match ends at a double ring; at a dashed one, only if an arrow with ✓ is next.",
};

interface ControlsProps {
  steps: Step[];
  at: number;
  moveTo: (step: number) => void;
}

function Controls({ steps, at, moveTo }: ControlsProps) {
  const isPlaying = useSignal(false);
  const last = steps.length - 1;
  useEffect(() => {
    if (at === last) isPlaying.value = false;
    if (!isPlaying.value) return undefined;
    const timer = setTimeout(() => moveTo(at + 1), PLAY_STEP_MS);
    return () => clearTimeout(timer);
  }, [isPlaying.value, at, last]);
  const togglePlay = (): void => {
    if (at === last) moveTo(0);
    isPlaying.value = !isPlaying.value;
  };
  const nextMatch = steps.findIndex(({ match }, index) => index > at && match);
  return (
    <div class="step-controls">
      <IconButton icon={SkipBack} label="First step" onClick={() => moveTo(0)} />
      <IconButton icon={ChevronLeft} label="Previous step" onClick={() => moveTo(at - 1)} />
      <IconButton
        class="primary"
        icon={isPlaying.value ? Pause : Play}
        label={isPlaying.value ? "Pause" : "Play"}
        onClick={togglePlay}
      />
      <IconButton icon={ChevronRight} label="Next step" onClick={() => moveTo(at + 1)} />
      <IconButton
        icon={SkipForward}
        label="Skip to the next match"
        onClick={() => moveTo(nextMatch < 0 ? last : nextMatch)}
      />
      <input
        type="range"
        aria-label="Step"
        min={1}
        max={steps.length}
        value={at + 1}
        onInput={(event) => moveTo(event.currentTarget.valueAsNumber - 1)}
      />
      <span class="offsets">
        {formatNumber(at + 1)} of {formatNumber(steps.length)}
      </span>
    </div>
  );
}

function litBy(step: Step | undefined, automaton: Automaton): Lit {
  if (step && automaton === "nfa") {
    const advancing = step.consuming.map(String);
    return { live: step.live.map(String), advancing, edges: advancing.map((id) => edgeId(id, 0)) };
  }
  if (!step || step.dfaState === null) return { live: [], advancing: [], edges: [] };
  const live = [String(step.dfaState)];
  if (step.dfaEdge === null) return { live, advancing: [], edges: [] };
  return { live, advancing: live, edges: [edgeId(step.dfaState, step.dfaEdge)] };
}

function paint(text: string, stepsSoFar: Step[]): Painter {
  const marks = stepsSoFar.flatMap(({ match }): Mark[] =>
    match ? [{ span: [match.start, match.end], class: `match ${hue(0)}`, isOuter: true }] : [],
  );
  const step = stepsSoFar.at(-1);
  if (step?.candidate && !step.match) {
    marks.push({ span: [step.candidate.start, step.candidate.end], class: "candidate" });
  }
  if (step) {
    // A mark on a line feed would not show.
    const [start, end] = step.span;
    marks.push({ span: [start, text[start] === "\n" ? start : end], class: "reading" });
  }
  return { text, marksWithin: () => marks };
}

function narrate(step: Step, text: string, automaton: Automaton): string {
  const { span, live, consuming, dfaState, candidate, match } = step;
  const quoted = (start: number, end: number): string => `“${visible(text.slice(start, end), 40)}”`;
  const place = span[0] === span[1] ? "At the end." : `Reading ${quoted(...span)} at ${span[0]}.`;
  const states =
    automaton === "dfa" && dfaState !== null
      ? `In state ${dfaState}.`
      : `Live: ${live.join(", ") || "none"}. Going on: ${consuming.join(", ") || "none"}.`;
  const best = match ?? candidate;
  if (!best) return `${place} ${states}`;
  const found = `${quoted(best.start, best.end)} at ${formatSpan([best.start, best.end])}`;
  return `${place} ${states} ${match ? "Match" : "Best so far"}: ${found}.`;
}
