import type { Job } from "../job.js";

export interface Case {
  name: string;
  suite: "rebar" | "everyday" | "look-around" | "scaling";
  job: Job;
  /** The right count. Lengths are in bytes. */
  count: number;
  /** Whether `RegExp` can run the case. */
  forV8: boolean;
  /** What `RegExp` counts instead, where its classes differ. Lengths are in UTF-16 units. */
  v8Count?: number;
}
