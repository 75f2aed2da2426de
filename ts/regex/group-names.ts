/** Reads the group names of a literal pattern, in the type checker. */

import type { GroupNames } from "./types.js";

export type GroupNamesOf<Pattern extends string> = Pattern extends string ? GroupNames : never;
