/** Asynchronous work that starts over whenever a signal that it read changes. */

import { effect, type ReadonlySignal, type Signal, signal, useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";

/** The last result stays until the next arrives, so that the page does not flicker. */
export interface Outcome<Value> {
  value?: Value;
  error?: Error;
  /** The next result has been awaited for long enough to say so. */
  isSlow?: boolean;
}

/** It follows the signals that it reads before its first `await`. */
type Work<Value> = (signal: AbortSignal) => Promise<Value | undefined>;

const SLOW_MS = 200;

export function task<Value>(work: Work<Value>): ReadonlySignal<Outcome<Value>> {
  const outcome = signal<Outcome<Value>>({});
  follow(work, outcome);
  return outcome;
}

/** A task that lives as long as its component. */
export function useTask<Value>(work: Work<Value>): Outcome<Value> {
  const outcome = useSignal<Outcome<Value>>({});
  useLayoutEffect(() => follow(work, outcome), []);
  return outcome.value;
}

function follow<Value>(work: Work<Value>, outcome: Signal<Outcome<Value>>): () => void {
  return effect(() => {
    const controller = new AbortController();
    const timer = setTimeout(() => (outcome.value = { ...outcome.peek(), isSlow: true }), SLOW_MS);
    const settle = (settled: Outcome<Value>): void => {
      clearTimeout(timer);
      if (!controller.signal.aborted) outcome.value = settled;
    };
    work(controller.signal).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error: asError(error) }),
    );
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  });
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** Waits until the page has drawn itself, which a clock on the page would otherwise time too. */
export function afterPaint(): Promise<void> {
  const HIDDEN_PAGE_MS = 250;
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, HIDDEN_PAGE_MS);
  });
}

/** Rejects if the signal aborts first. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    setTimeout(() => (signal.aborted ? reject(asError(signal.reason)) : resolve()), ms);
  });
}
