/** What `replaceAll` and `split` make of the text. */

import { RegexError } from "linrex";
import type { AsyncRegex } from "linrex/pool";
import { useMemo } from "preact/hooks";
import { Editor } from "../editor/editor.js";
import type { Painter } from "../editor/paint.js";
import { pool, SEARCH_TIMEOUT_MS } from "../state/pool.js";
import { query, replacement, text, update } from "../state/store.js";
import { useTask } from "../state/task.js";
import { clip, formatNumber, plural } from "../ui/format.js";
import { CopyButton, Empty, Fault, Value } from "../ui/parts.js";
import { VirtualTable } from "../ui/virtual-table.js";

const MAX_SHOWN_CHARS = 100_000;
const MAX_PIECES = 100_000;

function currentRegex(): AsyncRegex | undefined {
  return query.value && pool.regex(query.value.patterns, query.value.options);
}

export function ReplacePreview() {
  const { value: outcome, error } = useTask(async (signal) => {
    const template = replacement.value;
    try {
      const call = { signal, timeout: SEARCH_TIMEOUT_MS };
      return { template, result: await currentRegex()?.replaceAll(text.value, template, call) };
    } catch (thrown) {
      if (!(thrown instanceof RegexError)) throw thrown;
      // A fault in the pattern is shown beside the pattern.
      return { template, fault: thrown.kind === "template" ? thrown : undefined };
    }
  });
  const { template = "", result, fault } = outcome ?? {};
  const painter = useMemo(
    (): Painter | undefined =>
      fault && { text: template, marksWithin: () => [{ span: fault.span, class: "fault" }] },
    [outcome],
  );
  const failure = fault ?? error;
  return (
    <>
      <div class="replace-bar">
        <span aria-hidden="true">Replacement</span>
        <Editor
          class="boxed"
          label="Replacement"
          placeholder="$1, ${name}, or $0 for the whole match"
          value={replacement.value}
          onChange={(value) => update({ replacement: value })}
          painter={painter}
          isInvalid={fault !== undefined}
        />
        {result !== undefined && (
          <CopyButton class="terse" label="Copy result" text={() => result} />
        )}
      </div>
      {failure && <Fault error={failure} />}
      {result !== undefined && (
        <pre class="scroller result" role="group" aria-label="Result" tabIndex={0}>
          {clip(result, MAX_SHOWN_CHARS)}
        </pre>
      )}
      {result !== undefined && result.length > MAX_SHOWN_CHARS && (
        <p class="footnote">
          This is the start of {plural(result.length, "character")}. Copying takes them all.
        </p>
      )}
    </>
  );
}

export function SplitPreview() {
  const { value: pieces } = useTask(async (signal) =>
    currentRegex()?.split(text.value, { limit: MAX_PIECES, signal, timeout: SEARCH_TIMEOUT_MS }),
  );
  if (!pieces) return <Empty>The text between matches will be listed here.</Empty>;
  return (
    <>
      <VirtualTable
        label="Table of pieces"
        columns={["Piece"]}
        count={pieces.length}
        cells={(index) => [<Value text={pieces[index]} maxLength={200} />]}
      />
      {pieces.length === MAX_PIECES && (
        <p class="footnote">The last of these {formatNumber(MAX_PIECES)} pieces holds the rest.</p>
      )}
    </>
  );
}
