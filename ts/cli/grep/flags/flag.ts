/** A flag of `linrex-grep`, and its commonest kind. */

import type { Flag } from "../../command.js";
import type { Settings } from "../settings.js";

export type GrepFlag = Flag<Settings>;

export function set(changes: Partial<Settings>): GrepFlag["apply"] {
  return (settings) => Object.assign(settings, changes);
}
