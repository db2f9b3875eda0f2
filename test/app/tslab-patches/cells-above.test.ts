import { expect, test } from "vitest";
import { scratch } from "../../support/check";
import { notebookOf } from "../../support/commands";
import { runIn, withFreshKernel } from "../../support/kernel";

const { file } = scratch();
const CELLS = [
  'import { paperExample as line, vary } from "sampling-plan"; function f(inner: number) { const local = inner; }',
  "const { machines } = line, limit = 3",
  "vary({ ...line, machines }, { L: limit }).limits.maxTimeToSignal",
  "later",
  "const later = 1",
];

test("names from cells above are told apart from those that need an import or a definition", () =>
  withFreshKernel(
    async (kernel) => {
      const textOf = async (code) => (await runIn(kernel, code)).text;
      expect(await textOf(CELLS[2])).toMatch(
        /^This cell needs vary, line, machines and limit from cells above.*\nTo run them.*\n$/,
      );
      expect(await textOf("f(limit) // not saved")).toMatch(/^This cell needs f and limit from/);
      expect(await textOf("optimize")).toMatch(/'optimize'.\nAdd: import \{ optimize \}/);
      await textOf(CELLS[0]);
      expect(await textOf(CELLS[2])).toMatch(/^This cell needs machines and limit from/);
      for (const code of ["later", "local", "inner"])
        expect(await textOf(code)).toMatch(/^[^\n]*Cannot find name[^\n]*\n$/);
      await textOf(CELLS[1]);
      expect(await textOf(CELLS[2])).toBe("3\n");
    },
    { JPY_SESSION_NAME: file("saved.ipynb", notebookOf(...CELLS)) },
  ));

test("where the notebook's file cannot be read, a fresh kernel still points to the cells above", () =>
  withFreshKernel(
    async (kernel) =>
      expect((await runIn(kernel, CELLS[2])).text).toMatch(/\nNo cell has defined.*Run All Above Selected Cell/),
    { JPY_SESSION_NAME: file("renamed.ipynb") },
  ));
