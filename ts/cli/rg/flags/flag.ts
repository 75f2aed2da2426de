/** A flag of `linrex`, and its commonest kind. */

import type { Flag } from "../../command.js";
import type { Settings } from "../settings.js";

export type RgFlag = Flag<Settings>;

type Switch = {
  [Key in keyof Settings]-?: boolean extends Settings[Key] ? Key : never;
}[keyof Settings];

/** The flag gives a setting this value, and its negation the other. */
export function sets(key: Switch, value = true): Pick<RgFlag, "apply" | "undo"> {
  return {
    apply: (settings) => (settings[key] = value),
    undo: (settings) => (settings[key] = !value),
  };
}
