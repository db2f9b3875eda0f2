// What hover shows for each public name, from the built declarations.

import { resolve } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { Kernel } from "#lib/app/runner/kernel-client";
import { scratch } from "./support/check";
import { linkPackage, node, strictly } from "./support/commands";

const ENTRIES = { "sampling-plan": "dist/index.d.ts", "sampling-plan/notebook": "dist/notebook/index.d.ts" };
const program = ts.createProgram(
  Object.values(ENTRIES).map((path) => resolve(path)),
  { module: ts.ModuleKind.NodeNext },
);
const checker = program.getTypeChecker();

function described(name, symbol) {
  const type = checker.getTypeOfSymbol(symbol);
  // A property that only passes a function on, as those of `paper` do, has that function's text.
  const documented = symbol.flags & ts.SymbolFlags.Property ? type.getCallSignatures()[0] : symbol;
  return {
    name,
    isFunction: type.getCallSignatures().length > 0,
    summary: ts.displayPartsToString(documented.getDocumentationComment(checker)),
    examples: documented
      .getJsDocTags()
      .flatMap((tag) => (tag.name === "example" ? ts.displayPartsToString(tag.text) : [])),
  };
}

const exported = Object.entries(ENTRIES).flatMap(([entry, path]) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(resolve(path)))).map((alias) => {
    const symbol = checker.getAliasedSymbol(alias);
    return { entry, symbol, isValue: !!(symbol.flags & ts.SymbolFlags.Value), ...described(alias.name, symbol) };
  }),
);
const members = exported
  .filter(({ name }) => name === "paper" || name === "audit")
  .flatMap(({ name, symbol }) =>
    checker
      .getTypeOfSymbol(symbol)
      .getProperties()
      .map((member) => described(`${name}.${member.name}`, member)),
  );
const all = [...exported, ...members];

test("every export has a summary, and every function an example", () => {
  expect(all.length).toBeGreaterThan(80);
  expect(all.filter(({ summary }) => !/\w.*\./s.test(summary)).map(({ name }) => name)).toEqual([]);
  expect(all.filter(({ isFunction, examples }) => isFunction && examples.length === 0).map(({ name }) => name)).toEqual(
    [],
  );
});

const { folder, file } = scratch();

test("the examples compile under strict", async () => {
  const imports = exported
    .filter(({ isValue }) => isValue)
    .map(({ name, entry }) => `import { ${name} } from "${entry}";`);
  const given = 'declare const line: import("sampling-plan").Scenario, df: DataFrame;';
  const blocks = all.flatMap(({ examples }) => examples.map((code) => `{\n${code}\n}`));
  linkPackage(folder);
  const path = file("examples.mts", [...imports, given, ...blocks].join("\n"));
  expect(await node([...strictly(path), "--noEmit"], { cwd: folder }).done).toMatchObject({ code: 0, stdout: "" });
});

test("Shift+Tab shows the same summary and example", async () => {
  const kernel = new Kernel("notebooks");
  try {
    await kernel.ready;
    for (const { name, entry, summary, examples } of exported.filter(({ isFunction }) => isFunction)) {
      const code = `import { ${name} } from "${entry}";\n${name}(`;
      const { content } = await kernel.request("inspect_request", { code, cursor_pos: code.length }, () => {});
      for (const text of [summary, examples[0]]) expect(content.data["text/plain"], name).toContain(text);
    }
  } finally {
    kernel.stop();
  }
});
