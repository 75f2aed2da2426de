const MIN_ENGINE_CHARS = 300_000;

/** Whether a script has the engine, as scripts/build/pack.ts spells it. Nothing else goes this far without a space. */
export function holdsEngine(script: string): boolean {
  return (script.match(/[%&(-}]{100,}/g) ?? []).some((run) => run.length > MIN_ENGINE_CHARS);
}
