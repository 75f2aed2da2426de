/** The page's one status region: the count and the time of the search that is in view. */

import { fileSearch } from "../files/search.js";
import { matches, refusals, searchFailure } from "../pattern/matches.js";
import { query, view } from "../state/store.js";
import { formatMatches, formatTime, plural } from "../ui/format.js";

interface Report {
  tone?: "found" | "failed";
  headline: string;
  detail?: string;
}

export function Status() {
  const { tone = "", headline, detail } = report();
  return (
    <div role="status" class={`status ${tone}`}>
      <strong>{headline}</strong>
      {detail && ` · ${detail}`}
    </div>
  );
}

function report(): Report {
  if (!query.value) return { headline: "No pattern" };
  if (refusals.value.length > 0) return { tone: "failed", headline: "Invalid pattern" };
  return view.value === "files" ? reportOnFiles() : reportOnText();
}

function reportOnText(): Report {
  const { value: found, isSlow } = matches.value;
  if (searchFailure.value && !isSlow) return { tone: "failed", headline: "Search failed" };
  if (!found || isSlow) return { headline: "Searching…" };
  const tone = found.count > 0 ? "found" : undefined;
  return { tone, headline: formatMatches(found.count), detail: formatTime(found.ms) };
}

/** The count waits for the end, since a screen reader speaks each change. */
function reportOnFiles(): Report {
  const search = fileSearch.value;
  if (!search) return { headline: "No files" };
  if (search.state === "running") return { headline: "Searching…" };
  if (search.state === "failed") return { tone: "failed", headline: "Search failed" };
  const { matchCount, lineCount, headings } = search.results;
  const count = search.isInverted ? plural(lineCount, "line") : formatMatches(matchCount);
  return {
    tone: lineCount > 0 ? "found" : undefined,
    headline: `${count} in ${plural(headings.length, "file")}`,
    detail: search.state === "done" ? formatTime(search.ms) : search.state,
  };
}
