import { SearchPool } from "linrex/pool";

/** Searches the text. Files and races have pools of their own, so that typing never waits for them. */
export const pool = new SearchPool({ size: 1 });

/** Linear time is still long where both the pattern and the text are huge. */
export const SEARCH_TIMEOUT_MS = 20_000;
