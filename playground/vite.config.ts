import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the site be served from any sub-path.
  base: "./",
  cacheDir: "../node_modules/.vite/playground",
  // Vite does not look into workers, and would reload the page on first meeting their imports.
  optimizeDeps: { entries: ["index.html", "src/**/worker.ts"] },
  worker: { format: "es" },
  build: {
    outDir: "../build/playground",
    emptyOutDir: true,
    license: { fileName: "licenses.md" },
    // The engine's Wasm is inline.
    chunkSizeWarningLimit: 2000,
  },
});
