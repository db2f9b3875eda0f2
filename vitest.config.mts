import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

// Tests run the built package, as users do. Node loads it directly, without Vite's transform.
// Their extreme lines would raise thousands of warnings about units.
const shared = {
  server: { deps: { external: [/\/dist\//] } },
  execArgv: ["--no-warnings"],
  testTimeout: 300_000,
  hookTimeout: 900_000,
};

const QUICK = ["test/core/scenario/*.test.ts", "test/core/model/{binomial,*equations,definitions,edit*}.test.ts"];
const onSource = (name: string, groupOrder: number, files: object): object => ({
  resolve: { alias: { "#lib": resolve("lib") } },
  test: { ...shared, ...files, name, sequence: { groupOrder } },
});

export default defineConfig({
  test: {
    maxWorkers: Math.min(4, availableParallelism()),
    projects: [
      // The watch mode reads the source, so that an edit needs no build. The quick tests report first.
      onSource("core", 1, { include: QUICK }),
      onSource("core-slow", 2, { include: ["test/core/**/*.test.ts"], exclude: QUICK }),
      {
        test: {
          ...shared,
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/browser", "test/install", "test/released/compare"],
        },
      },
      {
        test: {
          ...shared,
          name: "released",
          include: ["test/released/compare/*.test.ts"],
          globalSetup: "test/released/compare/builds.ts",
          testTimeout: 900_000,
        },
      },
      { test: { ...shared, name: "browser", include: ["test/browser/*.test.ts"], fileParallelism: false } },
      { test: { ...shared, name: "install", include: ["test/install/*.test.ts"] } },
    ],
  },
});
