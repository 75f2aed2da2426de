/** The theme follows the system's until the visitor picks the other. It is no part of a link. */

import { computed, effect, signal } from "@preact/signals";
import { mediaQuery } from "./media.js";

type Theme = "light" | "dark";

const KEY = "linrex-playground-theme";

const prefersDark = mediaQuery("(prefers-color-scheme: dark)");
const systemTheme = computed((): Theme => (prefersDark.value ? "dark" : "light"));
const stored = withStorage((storage) => storage.getItem(KEY));
const chosen = signal<Theme | undefined>(
  stored === "light" || stored === "dark" ? stored : undefined,
);

export const theme = computed(() => chosen.value ?? systemTheme.value);

effect(() => void (document.documentElement.dataset.theme = theme.value));

export function toggleTheme(): void {
  const next = theme.value === "dark" ? "light" : "dark";
  const choice = next === systemTheme.value ? undefined : next;
  chosen.value = choice;
  withStorage((storage) => (choice ? storage.setItem(KEY, choice) : storage.removeItem(KEY)));
}

/** A browser that blocks storage throws, and the choice then lasts only for the visit. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
