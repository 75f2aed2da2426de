import { FilePlus, FolderOpen, RotateCcw, Sparkles, Square, Trash2, Upload } from "lucide-preact";
import { useRef } from "preact/hooks";
import { MAX_CONTEXT_LINES } from "../state/session.js";
import { context, invert, update } from "../state/store.js";
import { formatBytes, formatNumber, plural, visible } from "../ui/format.js";
import { Button, Card, CountField, Empty, Fault } from "../ui/parts.js";
import { VirtualTable } from "../ui/virtual-table.js";
import { addFiles, clearFiles, files, notAdded, pendingAdditions, totalBytes } from "./corpus.js";
import { gatherPicked } from "./gather.js";
import { ResultList } from "./result-list.js";
import { makeSample, SAMPLE_MEGABYTES } from "./sample.js";
import { cancelSearch, type FileSearch, fileSearch, searchAgain } from "./search.js";

export function FilesView() {
  const isEmpty = files.value.length + notAdded.value.length === 0;
  if (isEmpty) return <DropZone />;
  const search = fileSearch.value;
  const summary = `${plural(files.value.length, "file")}, ${formatBytes(totalBytes.value)}`;
  const actions = (
    <>
      <Pickers class="quiet terse" />
      <Button class="quiet terse" icon={Trash2} label="Clear" onClick={clearFiles} />
    </>
  );
  return (
    <Card
      title={pendingAdditions.value > 0 ? "Adding files…" : summary}
      actions={actions}
      class="files-card"
    >
      <Scope search={search} />
      <progress
        aria-label="Progress"
        class={search?.state === "running" ? "running" : undefined}
        value={search?.state === "done" ? 1 : (search?.progress ?? 0)}
      />
      <Found search={search} />
      <SkippedFiles search={search} />
    </Card>
  );
}

function DropZone() {
  const isAdding = pendingAdditions.value > 0;
  return (
    <div class="drop-zone">
      <Upload />
      <h2>{isAdding ? "Adding files…" : "Drop files or a folder here"}</h2>
      <p>They are searched in your browser as you type, and never leave it.</p>
      <div>
        <Pickers class="primary" />
        <Button
          icon={Sparkles}
          label={`Try ${SAMPLE_MEGABYTES} MB of sample logs`}
          disabled={isAdding}
          onClick={() => addFiles(makeSample())}
        />
      </div>
    </div>
  );
}

function Pickers({ class: look }: { class: string }) {
  const filePicker = useRef<HTMLInputElement>(null);
  const folderPicker = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    addFiles(gatherPicked(input.files ?? []));
    // So that picking the same file again counts as a change.
    input.value = "";
  };
  return (
    <>
      <input ref={filePicker} type="file" multiple hidden onChange={take} />
      <input ref={folderPicker} type="file" {...{ webkitdirectory: true }} hidden onChange={take} />
      <Button
        class={look}
        icon={FilePlus}
        label="Add files"
        onClick={() => filePicker.current?.click()}
      />
      <Button
        class={look}
        icon={FolderOpen}
        label="Add a folder"
        onClick={() => folderPicker.current?.click()}
      />
    </>
  );
}

function Scope({ search }: { search: FileSearch | undefined }) {
  const isRunning = search?.state === "running";
  return (
    <div class="options scope">
      <CountField
        label="Context lines"
        value={context.value}
        max={MAX_CONTEXT_LINES}
        onChange={(lines) => update({ context: lines })}
      />
      <label class="chip" title="Show the lines that do not match">
        <input
          type="checkbox"
          checked={invert.value}
          onChange={(event) => update({ invert: event.currentTarget.checked })}
        />
        Invert
      </label>
      <span class="tally">{search && plural(search.results.lineCount, "line")}</span>
      <Button
        class="terse"
        icon={isRunning ? Square : RotateCcw}
        label={isRunning ? "Cancel" : "Search again"}
        disabled={!search}
        onClick={isRunning ? cancelSearch : searchAgain}
      />
    </div>
  );
}

function Found({ search }: { search: FileSearch | undefined }) {
  if (!search) return <Empty>Matching lines will be listed here.</Empty>;
  const { state, results, error } = search;
  if (error) return <Fault error={error} />;
  if (results.rows.length === 0) {
    if (state === "running") return <Empty>Searching…</Empty>;
    return <Empty>{state === "cancelled" ? "Cancelled." : "No line matches."}</Empty>;
  }
  return (
    <>
      <ResultList key={results} results={results} rowCount={results.rows.length} />
      {state === "cut short" && (
        <p class="footnote">The search stopped here, with as many results as the page can hold.</p>
      )}
    </>
  );
}

function SkippedFiles({ search }: { search: FileSearch | undefined }) {
  const skipped = [...notAdded.value, ...(search?.results.skipped ?? [])];
  if (skipped.length === 0) return null;
  return (
    <details class="skipped" open>
      <summary>{formatNumber(skipped.length)} skipped</summary>
      <VirtualTable
        label="Skipped"
        columns={["Name", "Why"]}
        count={skipped.length}
        cells={(index) => [
          <bdi class="value">{visible(skipped[index].name)}</bdi>,
          skipped[index].why,
        ]}
      />
    </details>
  );
}
