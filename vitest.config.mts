import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// Tests run the built package, as users do. Node loads it directly, without Vite's transform.
// Their extreme lines would raise thousands of warnings about units.
const shared = {
  server: { deps: { external: [/\/dist\//] } },
  execArgv: ["--no-warnings"],
  testTimeout: 300_000,
  hookTimeout: 900_000,
};

export default defineConfig({
  test: {
    maxWorkers: Math.min(4, availableParallelism()),
    projects: [
      { test: { ...shared, name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/browser", "test/install"] } },
      { test: { ...shared, name: "browser", include: ["test/browser/*.test.ts"], fileParallelism: false } },
      { test: { ...shared, name: "install", include: ["test/install/*.test.ts"] } },
    ],
  },
});
