import { type ChildProcess, spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";

export const CLI = resolve("dist/app/cli/main.js");

export interface Running {
  readonly child: ChildProcess;
  readonly output: { stdout: string; stderr: string };
  readonly done: Promise<{ code: number | null; stdout: string; stderr: string }>;
}

export function node(parameters: readonly string[], options: SpawnOptions = {}): Running {
  const child = spawn(process.execPath, parameters, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) child[name]!.on("data", (chunk) => (output[name] += chunk));
  return { child, output, done: once(child, "close").then(([code]) => ({ code, ...output })) };
}

export const cli = (parameters: readonly string[], options?: SpawnOptions): Running =>
  node([CLI, ...parameters], options);

/** A notebook of code cells. */
export const notebookOf = (...cells: string[]): string =>
  JSON.stringify({
    cells: cells.map((source, i) => ({
      cell_type: "code",
      id: `c${i}`,
      source,
      metadata: {},
      outputs: [],
      execution_count: null,
    })),
    metadata: { kernelspec: { name: "tslab", display_name: "TypeScript", language: "typescript" } },
    nbformat: 4,
    nbformat_minor: 5,
  });

/** Lets code in `folder` import this package by its name. */
export function linkPackage(folder: string): void {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules", "sampling-plan"), "junction");
}

/** The arguments with which Node compiles a user's programs under strict. */
export const strictly = (...files: string[]): string[] => [
  resolve("node_modules/typescript/bin/tsc"),
  ..."--ignoreConfig --strict --module nodenext".split(" "),
  ...files,
];
