// An ESLint rule against files that import one another in a circle. The published rules pass over imports of types, but a
// reader has to follow those too. It is JavaScript because ESLint loads it without a compiler.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";

/** @type {Map<string, string[]>} */
const known = new Map();

/** @type {(file: string, specifier: string) => string | undefined} */
const resolved = (file, specifier) =>
  specifier.startsWith(".")
    ? [".ts", "/index.ts"].map((ending) => join(dirname(file), specifier + ending)).find(existsSync)
    : undefined;

/** @type {(file: string) => string[]} */
function importsOf(file) {
  if (!known.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"));
    known.set(
      file,
      importedFiles.flatMap(({ fileName }) => resolved(file, fileName) ?? []),
    );
  }
  return known.get(file) ?? [];
}

/** @type {(from: string, to: string, seen: Set<string>) => string[] | undefined} */
function pathBetween(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = pathBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** @type {import("eslint").Rule.RuleModule} */
export const noCycle = {
  create: ({ filename, report }) => ({
    /** @type {(node: import("estree").Node) => void} */
    "ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration"(node) {
      const { source } = /** @type {import("estree").ImportDeclaration} */ (node);
      const target = resolved(filename, String(source.value));
      const cycle = target && pathBetween(target, filename, new Set());
      if (cycle)
        report({
          node,
          message: `This import starts a cycle: ${cycle.map((file) => relative(".", file)).join(" → ")}.`,
        });
    },
  }),
};
