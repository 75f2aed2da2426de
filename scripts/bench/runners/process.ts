import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Outcome } from "../job.js";
import type { Host } from "./runner.js";

/** Hosts an engine in a program that answers each line of JSON with another. */
export function startProcess(program: string, args: string[]): Host {
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
  const closed = new Promise((resolve) => child.once("close", resolve));
  const replies = createInterface(child.stdout)[Symbol.asyncIterator]();
  // A write to a dead process needs no report of its own: the missing reply is one.
  child.stdin.on("error", () => undefined);
  return {
    async measure(job, budget) {
      child.stdin.write(`${JSON.stringify({ job, budget })}\n`);
      const reply = await replies.next();
      if (reply.done) throw new Error("the engine's process ended");
      return JSON.parse(reply.value) as Outcome;
    },
    async stop() {
      // An idle process ends by itself, and so can write its profile; a stuck one is killed.
      child.stdin.end();
      const timer = setTimeout(() => child.kill("SIGKILL"), 500);
      await closed;
      clearTimeout(timer);
    },
  };
}
