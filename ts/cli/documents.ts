/** What `--generate` prints. */

import type { Command } from "./command.js";
import { completions, type Shell } from "./completions.js";
import { manualPage } from "./help.js";

export const DOCUMENTS = [
  "man",
  "complete-bash",
  "complete-zsh",
  "complete-fish",
  "complete-powershell",
] as const;

export type DocumentKind = (typeof DOCUMENTS)[number];

export function generate(command: Command<never>, kind: DocumentKind): string {
  if (kind === "man") return manualPage(command);
  return completions(command, kind.slice("complete-".length) as Shell);
}
