/** Keeps the address bar and the session in step, in both directions. */

import { effect, signal } from "@preact/signals";
import { fromFragment, LinkError, toFragment } from "./link.js";
import type { Session } from "./session.js";
import { session } from "./store.js";

/** Safari throws once a page has changed its address 100 times in this long. */
const RATE_WINDOW_MS = 10_000;
const MAX_PROMPT_WRITES = 60;
const SLOW_WRITE_MS = 300;
/** Compressing more than this at each keystroke would be felt. */
const MAX_PROMPT_CHARS = 50_000;

/** Why the link that was opened could not be read. */
export const linkFault = signal<string | undefined>(undefined);
/** What the address bar lacks, because it is too large for a link. */
export const leftOut = signal<"text" | "everything" | undefined>(undefined);

/** The session that the address bar stands for. */
let saved: Session | undefined;
let recentWrites: number[] = [];

/** `fallback` is shown where there is no link, or a damaged one. */
export async function followAddressBar(fallback: Session): Promise<void> {
  await load(location.href, fallback);
  addEventListener("hashchange", ({ newURL }) => void load(newURL, fallback));
  effect(() => {
    const current = session.value;
    if (current === saved) return undefined;
    recentWrites = recentWrites.filter((time) => time > performance.now() - RATE_WINDOW_MS);
    if (recentWrites.length < MAX_PROMPT_WRITES && current.text.length < MAX_PROMPT_CHARS) {
      void save();
      return undefined;
    }
    const timer = setTimeout(() => void save(), SLOW_WRITE_MS);
    return () => clearTimeout(timer);
  });
}

/** Opens another session as a new entry of the history, so that Back returns to this one. */
export async function navigateTo(next: Session): Promise<void> {
  await save();
  history.pushState(null, "", location.href);
  linkFault.value = undefined;
  session.value = next;
}

export async function currentLink(): Promise<string> {
  await save();
  return location.href;
}

async function load(link: string, fallback: Session): Promise<void> {
  const fragment = new URL(link).hash.slice(1);
  linkFault.value = leftOut.value = undefined;
  try {
    saved = fragment === "" ? undefined : await fromFragment(fragment);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    linkFault.value = error.message;
    // The link stays in the address bar until the first edit, so that it can be corrected.
    saved = fallback;
  }
  // A delayed save may have come between the link and its event.
  if (location.href !== link) history.replaceState(null, "", link);
  session.value = saved ?? { ...fallback };
}

async function save(): Promise<void> {
  const current = session.peek();
  const whole = await toFragment(current);
  const fragment = whole ?? (await toFragment({ ...current, text: "" }));
  if (session.peek() !== current) return;
  saved = current;
  leftOut.value = whole ? undefined : fragment ? "text" : "everything";
  recentWrites.push(performance.now());
  history.replaceState(null, "", `#${fragment ?? ""}`);
}
