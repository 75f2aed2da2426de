/** The patterns, what is wrong with them, and the options. It heads every view. */

import { Undo2, X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { matches, type Refusal, refusals } from "./matches.js";
import type { Syntax } from "../state/session.js";
import { options, patterns, update } from "../state/store.js";
import { hue } from "../ui/format.js";
import { Button, Card, Fault, IconButton } from "../ui/parts.js";
import { AddPattern, allowBacktracking, OptionsBar, setOption } from "./options-bar.js";
import { PatternEditor, patternView } from "./pattern-editor.js";
import { type Reading, readings } from "./syntax.js";

export function PatternPanel({ status }: { status: ComponentChildren }) {
  const isSet = readings.value.length > 1;
  const title = (
    <>
      <h2>{isSet ? "Patterns" : "Pattern"}</h2>
      <AddPattern />
    </>
  );
  return (
    <Card title={title} actions={status} class="pattern-card">
      <div class="pattern-rows">
        {readings.value.map((reading, row) => (
          <PatternRow
            key={row}
            {...{ row, reading, isSet }}
            refusal={refusals.value.find((refusal) => refusal.row === row)}
          />
        ))}
      </div>
      <OptionsBar />
    </Card>
  );
}

interface PatternRowProps {
  row: number;
  reading: Reading;
  isSet: boolean;
  refusal: Refusal | undefined;
}

function PatternRow({ row, reading, isSet, refusal }: PatternRowProps) {
  const remove = (): void => {
    update({ patterns: patterns.peek().toSpliced(row, 1) });
    requestAnimationFrame(() => patternView(Math.max(0, row - 1))?.focus());
  };
  return (
    <>
      <div class="pattern-row">
        {isSet && <span class={`badge ${hue(row)}`}>{row + 1}</span>}
        <PatternEditor row={row} reading={reading} fault={refusal?.span} />
        {isSet && <Verdict row={row} />}
        {isSet && (
          <IconButton class="quiet" icon={X} label={`Remove row ${row + 1}`} onClick={remove} />
        )}
      </div>
      {refusal && <Fault error={refusal} action={<FixButton {...refusal} />} />}
    </>
  );
}

/** By the code of a refusal, the dialects in which backtracking would lift it. */
const BACKTRACKERS: Partial<Record<string, readonly Syntax[]>> = {
  "back-reference": ["perl", "ecmascript", "posix-basic", "posix-extended"],
  "atomic-group": ["perl"],
  "group-in-look-around": ["perl"],
  keep: ["perl"],
};

/** Where options would lift the refusal, a button sets them. */
function FixButton({ code, row }: Refusal) {
  const dialects = BACKTRACKERS[code];
  if (!dialects) return null;
  const needsPerl = !dialects.includes(options.value.syntax ?? "rust");
  const applyFix = (): void => {
    if (needsPerl) setOption("syntax", "perl");
    allowBacktracking();
    patternView(row)?.focus();
  };
  const label = needsPerl ? "Use Perl with backtracking" : "Allow backtracking";
  return <Button icon={Undo2} label={label} onClick={applyFix} />;
}

function Verdict({ row }: { row: number }) {
  const found = matches.value.value;
  if (!found?.query.rows.includes(row)) return <span class="verdict" />;
  const isFound = found.matchingRows.includes(row);
  return <span class={isFound ? "verdict found" : "verdict"}>{isFound ? "found" : "absent"}</span>;
}
