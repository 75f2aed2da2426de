import { highlightWhitespace } from "@codemirror/view";
import { computed, useSignal } from "@preact/signals";
import { Play, RotateCcw, Square } from "lucide-preact";
import { useRef } from "preact/hooks";
import { Editor } from "../editor/editor.js";
import { refusals } from "../pattern/matches.js";
import type { Recipe } from "../state/session.js";
import { query, type Query, race as chosenRecipe, text, update } from "../state/store.js";
import { pause, useTask } from "../state/task.js";
import { Button, Card, Empty, Fault, Value } from "../ui/parts.js";
import { Chart } from "./chart.js";
import { type Race, runRace } from "./race.js";
import { recipeFor } from "./recipe.js";
import { Figures, Findings, Standings } from "./verdict.js";

const SETTLE_MS = 300;
const RECIPE_FIELDS = [
  ["before", "Begins with"],
  ["repeated", "Repeats"],
  ["after", "Ends with"],
] as const;

const recipe = computed(() => chosenRecipe.value ?? recipeFor(text.value));

export function RaceView() {
  const isReady = query.value && refusals.value.length === 0 && recipe.value.repeated !== "";
  return (
    <>
      <RecipeCard />
      {isReady ? <Track /> : <Empty>A race needs a valid pattern, and something to repeat.</Empty>}
    </>
  );
}

function RecipeCard() {
  const change = (changes: Partial<Recipe>) => update({ race: { ...recipe.peek(), ...changes } });
  const source = chosenRecipe.value ? (
    <Button
      class="quiet"
      icon={RotateCcw}
      label="Take it from the text"
      onClick={() => update({ race: null })}
    />
  ) : (
    "Taken from the text"
  );
  return (
    <Card title="Growing input" actions={source}>
      <div class="recipe">
        {RECIPE_FIELDS.map(([name, label]) => (
          <div>
            <span aria-hidden="true">{label}</span>
            <Editor
              class="boxed"
              label={label}
              extensions={highlightWhitespace}
              value={recipe.value[name]}
              onChange={(value) => change({ [name]: value })}
            />
          </div>
        ))}
      </div>
    </Card>
  );
}

function Track() {
  const latest = useSignal<{ race: Race; query: Query } | undefined>(undefined);
  const isRunning = useSignal(true);
  /** A new object here starts the race again. */
  const restarts = useSignal({});
  const stopper = useRef(new AbortController());

  const { error } = useTask(async (overtaken) => {
    const [asked, input] = [query.value, recipe.value, restarts.value];
    if (!asked) return;
    stopper.current = new AbortController();
    const signal = AbortSignal.any([overtaken, stopper.current.signal]);
    isRunning.value = true;
    latest.value = undefined;
    try {
      await pause(SETTLE_MS, signal);
      for await (const race of runRace(asked, input, signal)) latest.value = { race, query: asked };
    } catch (thrown) {
      if (!signal.aborted) throw thrown;
    } finally {
      if (!overtaken.aborted) isRunning.value = false;
    }
  });

  const race = latest.value?.race;
  const control = (
    <Button
      icon={isRunning.value ? Square : Play}
      label={isRunning.value ? "Stop" : "Race again"}
      onClick={() => (isRunning.value ? stopper.current.abort() : (restarts.value = {}))}
    />
  );
  return (
    <Card title="Time to find all matches" actions={control} class="race-card">
      {error && <Fault error={error} />}
      <Standings race={race} />
      <Chart race={race} />
      {latest.value && <Findings {...latest.value} />}
      {race && <Figures race={race} />}
      <p class="footnote">
        Each runs in a worker, and each time includes the trip there and back, which is most of it
        for a short input.
        {race?.native && [
          " The browser runs ",
          <Value text={`/${race.native.source}/${race.native.flags}`} />,
        ]}
      </p>
    </Card>
  );
}
