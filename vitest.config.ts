import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { chromiumOptions } from "./scripts/setup/chromium.js";

// Tests guard speed by counting steps, so the clock is only there to catch a hang.
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export const nodeProject = {
  name: "node",
  ...timeouts,
  include: ["tests/**/*.test.ts"],
  exclude: ["**/*.browser.test.ts"],
  // Node itself loads the built package, as it does for a user.
  server: { deps: { external: [/\/dist\//] } },
};

export default defineConfig({
  test: {
    // The default leaves a core idle, which on a machine with two is half of it.
    maxWorkers: "100%",
    projects: [
      { test: nodeProject },
      {
        define: { "process.env.LINREX_SEED": JSON.stringify(process.env.LINREX_SEED ?? 1) },
        // Otherwise Vite finds it in the middle of a run, and reloads the page.
        optimizeDeps: { include: ["fast-check"] },
        test: {
          name: "chromium",
          ...timeouts,
          include: ["tests/lines/*.test.ts", "tests/**/*.browser.test.ts"],
          exclude: ["**/*.node.test.ts"],
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            api: { host: "127.0.0.1" },
            provider: playwright({ launchOptions: chromiumOptions() }),
            instances: [{ browser: "chromium" }],
          },
        },
      },
    ],
  },
});
