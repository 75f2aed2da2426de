import type { PoolOptions } from "linrex/pool";
import { tryLibrary } from "./library.js";
import { tryPool } from "./pool.js";

export async function tryAll(options?: PoolOptions): Promise<object> {
  return { ...tryLibrary(), pool: await tryPool(options) };
}
