import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    // Tests guard speed by counting steps, so the clock is only there to catch a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node itself loads the built package, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
});
