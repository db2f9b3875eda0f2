import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { editModel, evaluate, optimize, paperExample, vary } from "#lib/index";
import { completeNames } from "#lib/app/tslab-patches/complete";
import { quantityHelp } from "#lib/app/tslab-patches/quantities";
import { modelLatex } from "#lib/notebook/display/model-latex";
import { textOf } from "#lib/notebook/display/show";
import { stateDiagram } from "#lib/notebook/display/state-diagram";
import { confirmPlan, stateProbabilities, timeline } from "#lib/notebook/index";
import { expectClose } from "../../support/check";
import { paperPlan } from "../../support/lines";
import { PROCESSES, repeated } from "../../support/processes";

const [dependent, , twoShifts, ageing] = PROCESSES;
const process = (edits, options = {}) => editModel("exact", edits, options);

describe("the display of a process", () => {
  const ratesOf = (model) => stateDiagram(model).layout.annotations.map(({ text }) => text.replace(/<\/?su[bp]>/g, ""));

  test("has each shift's rate in its own state", () => {
    expect(ratesOf(dependent.model)).toEqual(["λ1", "λ2", "10·λ2", "λ1"]);
    expect(ratesOf(twoShifts.model)).toEqual(["λ1", "λ2", "λ2", "λ1", "0.2", "0.2", "λ1"]);
    expect(ratesOf(process({ λ1: "λ1 * stress" }, { levels: { x1: 3 }, define: { stress: "2^x1" } }))).toEqual([
      "λ1",
      "2·λ1",
      "4·λ1",
    ]);
    expect(ratesOf(editModel(dependent.model, { λ2: "x1 * lambda2" }))).toEqual(["λ1", "10·λ2", "λ1"]);
    expect(ratesOf(process({ λ2: ({ x1, λ2 }) => x1 + λ2 }))).toEqual(["λ1", "λ2 as edited", "λ2 as edited", "λ1"]);
    expect(ratesOf(process({ λ1: "age < 5" }))).toEqual(["age &lt; 5"]);
  });

  test("has no diagram of many states, and keeps its table under a title", () => {
    expect(textOf(process({ λ4: "λ4 * (1 + x1)" }))).not.toContain("[Figure");
    expect(textOf(twoShifts.model, "Mine")).toMatch(/Mine.*CRT_2.*x2 runs from 0 to 2.*\[Figure: The levels x1, x2/s);
    expect(modelLatex(twoShifts.model)).toContain("x_{2} &\\in \\{0, 1, 2\\}");
  });

  test("gives the times of uneven samples, and no count for an alarm of one's own", () => {
    const { line, model, at } = PROCESSES[9];
    expect(textOf(evaluate(line, at.plan, { model }))).toContain("19 units at 2.9, 4.101, 5.023 running hours");
    expect(textOf(evaluate(line, paperPlan, { model: process({ alarm: "alarm^2" }) }))).toContain("on an alarm");
  });
});

describe("stateProbabilities", () => {
  test.each([4, 0.05])("follows the Weibull law in control, with h = %d", (h) => {
    const { ages, probabilities } = stateProbabilities(ageing.line, { N: 1, r: 0, h }, { model: ageing.model }).data;
    expect(ages.at(-1)).toBeGreaterThan(70);
    ages.forEach((age, i) => expect(probabilities[i][0]).toBeCloseTo(Math.exp((-Math.PI / 4) * 1e-3 * age ** 2), 5));
  });

  test("has an area after a shift that is the exact model's time to signal", () => {
    const [line, plan] = [repeated(3), { N: 12, r: 0, h: 4 }];
    const { data, figure } = stateProbabilities(line, plan);
    const shifted = data.probabilities.map(([, ...others]) => others.reduce((a, b) => a + b));
    const area = shifted
      .slice(1)
      .reduce((total, p, i) => total + ((p + shifted[i]) / 2) * (data.ages[i + 1] - data.ages[i]), 0);
    expectClose(area, evaluate(line, plan).timeToSignal, 0.01);
    expect(figure.data.map(({ name }) => name)).toContain("Other states");
  });
});

describe("the simulator's answers", () => {
  test("say whether an edited model is confirmed", () => {
    const options = { model: dependent.model, cycles: 2000 };
    expect(confirmPlan(dependent.line, paperPlan, options).text.join(" ")).toMatch(/gives \$180.39\/h. They agree/);
    const edits = { Sc: "Sc + 20 * samples" };
    const textFor = (base) =>
      confirmPlan(paperExample, paperPlan, { ...options, model: editModel(base, edits) }).text[1];
    expect(textFor("paper-model-1")).toMatch(/do not agree.*same edits of "exact"/);
    expect(textFor("exact")).toMatch(/They agree/);
  });

  test.each(["exact", dependent.model])("confirm a schedule under which shifts are rare: %s", (model) => {
    const { runs } = confirmPlan(
      vary(paperExample, { λ1: 1e-4, λ2: 1e-4 }),
      { N: 5, r: 0, h: 4, T: 12 },
      { model },
    ).data;
    expect([runs.at(-1).cycles, runs[0].cycles > 39]).toEqual([10_000, true]);
  });

  test("list each level of a machine", () => {
    const model = editModel(twoShifts.model, { alarm: "x2 == 2" });
    const events = timeline(twoShifts.line, { N: 5, h: 1 }, { model }).rows.map(({ event }) => event);
    expect(events.filter((event) => event.includes("level"))).toEqual(["Shift to level 1", "Shift to level 2"]);
  });
});

describe("help in writing a process", () => {
  test("warns of a level that is never reached, until its advice is followed", async () => {
    const warned = vi.spyOn(globalThis.process, "emitWarning").mockImplementation(() => {});
    const edits = { p11: "x1 > 2 ? 0.3 : p11" };
    process(edits);
    expect(warned.mock.calls.map(([text]) => text)).toEqual([expect.stringContaining("{ levels: { x1: 3 } }")]);
    await Promise.resolve();
    process(edits, { levels: { x1: 3 } });
    process({ p11: "x1 >= 1 and x2 < 1 ? 0.3 : p11" });
    expect(warned).toHaveBeenCalledTimes(1);
    warned.mockRestore();
  });

  test("names the age, the levels and a distribution's arguments", () => {
    expect(() => process({ λ1: "t / 100" })).toThrow(/since the last restoration is age/);
    const offered = (code) =>
      completeNames(code, code.length, {}, () => ({ start: 0, end: 0, candidates: [] })).candidates;
    expect(offered('editModel("exact", { λ1: "ag')).toEqual(["age"]);
    expect(offered('editModel("exact", {}, { levels: { ')).toEqual(["x1", "x2", "x3", "x4"]);
    for (const [name, words] of [
      ["x7", "machine 7"],
      ["spacing", "may read j"],
      ["p03", "may read age"],
      ["poissonCdf", "(r, mean)"],
    ]) {
      const code = `editModel("exact", { alarm: "${name}`;
      expect(quantityHelp(code, code.length).displayParts[0].text).toContain(words);
    }
  });
});

test("notebook 3b's saved optima are the reference's, and each simulation agrees", () => {
  const { cells } = JSON.parse(readFileSync("notebooks/3b-change-the-process.ipynb", "utf8"));
  const rowsOf = (id) =>
    cells.find((cell) => cell.id === id).outputs.at(-1).data["application/vnd.sampling-plan.table+json"].rows;
  for (const [id, i] of Object.entries({ dependent: 0, levels: 2, parallel: 6 }))
    expectClose(rowsOf(id)[2].LRCR, PROCESSES[i].best.LRCR, 1e-6);
  for (const { LRCR, simulated, standardError } of ["dependent", "levels", "ageing", "parallel"].flatMap(rowsOf))
    expect(Math.abs(simulated - LRCR)).toBeLessThan(3 * standardError);
  expect(rowsOf("parallel")[1]).toMatchObject({ feasible: false });
  expect(rowsOf("parallel")[1].ATS).toBeGreaterThan(3);
  expectClose(
    rowsOf("ageing")[0].LRCR,
    optimize(vary(dependent.line, { scheduledRestoration: "best" })).best.costRate,
    1e-9,
  );
});
