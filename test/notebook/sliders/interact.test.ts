import { expect, test } from "vitest";
import { attempt } from "#lib/core/common/error";
import { asPublished, editModel, paperExample as line, steps, sweep, vary } from "#lib/index";
import { paper } from "#lib/notebook/index";
import { tableHtml, tableText } from "#lib/notebook/display/table";
import { interactBundle, liveOf } from "#lib/notebook/sliders/interact";
import { requestAt, startOf } from "#lib/notebook/sliders/live";
import { liveFigure, liveTable } from "#lib/notebook/sliders/live-view";
import { rewriteAndSolve } from "#lib/notebook/sliders/rewrite";
import { expectClose, withWarnings } from "../../support/check";

const cases = { C_LP: steps(1, 7) };
const withSetup = editModel("paper-model-1", { Sc: "Sc + setup * samples" }, { name: "set-up", define: { setup: 20 } });

/** What the page's worker gives for some values of the controls. Its request travels as a copy. */
function solvedAt(live, values) {
  const steps = rewriteAndSolve(structuredClone(requestAt(live, { ...startOf(live), ...values })));
  for (let remarks; ;) {
    const { done, value } = steps.next();
    remarks ??= value.remarks;
    if (done) return { rows: value.rows, remarks };
  }
}
const rowsAt = (live, values) => solvedAt(live, values).rows;
const plans = (rows) => rows.map(({ sampleSize, interval, costRate }) => [sampleSize, interval, costRate]);
const ends = { C_LP: [1, 7] };

test("a position of the sliders gives the rows of that sweep", async () => {
  const live = liveOf(line, { ...cases, C_NC: 6 }, { ...asPublished, plan: { N: 5 }, sliders: ["C_NC", "L", "N"] });
  expect(live.sliders.map(({ start }) => start)).toEqual([6, 3, 5]);
  expect(rowsAt(live, { C_NC: 9, L: 4, N: 6 })).toMatchObject(
    await sweep(vary(line, { C_NC: 9, L: 4 }), cases, { ...asPublished, plan: { N: 6 } }),
  );
  expect(rowsAt(live, { C_NC: 9, L: undefined, N: undefined })).toMatchObject(
    await sweep(vary(line, { C_NC: 9, L: null }), cases, asPublished),
  );
});

test("only a changed plan is marked, whether against the start or the printed table", () => {
  for (const against of [undefined, paper.printed(7)]) {
    const live = liveOf(line, cases, { ...asPublished, sliders: ["L"], columns: ["C_LP", "N", "h"], against });
    const marks = (L) => tableHtml(liveTable(live, rowsAt(live, { L }))).match(/<mark>/g)?.length ?? 0;
    expect(marks(3)).toBe(0);
    expect(marks(4)).toBeGreaterThanOrEqual(7);
  }
});

test("where scripts do not run it shows the starting table and figure, and a user's text stays text", () => {
  const bundle = interactBundle(liveOf(line, [{ name: "<img src=x>" }], { ...asPublished, sliders: ["C_NC"] }));
  expect(bundle["text/html"]).toMatch(/<img alt=.*<table>.*141\.63/s);
  expect(bundle["text/html"]).not.toContain("<img src=x>");
});

test.each([
  [{ sliders: ["C_NX"] }, /did you mean "C_NC"/],
  [{ sliders: ["C_LP"] }, /"C_LP" cannot have a slider: the cases set C_LP/],
  [{ sliders: ["machines.*.shiftRate"] }, /the machines differ/],
  [{ sliders: { C_NC: [9, 1] } }, /its lower and upper end/],
  [{ sliders: [] }, /a list of names/],
  [{ sliders: ["L", "limits.maxTimeToSignal"] }, /both set/],
  [{ sliders: ["L"], columns: ["cost"] }, /no column "cost"/],
  [{}, /a list of names/],
  [{ sliders: ["model"] }, /it is no number/],
  [{ sliders: ["L"], minimize: ({ ATS }) => ATS }, /function for minimize cannot travel.*Write it as a formula/],
  [{ sliders: ["L"], subjectTo: [({ N }) => N < 9] }, /function for subjectTo cannot travel.*as a formula/],
  [{ sliders: ["L"], model: editModel("exact", { Sc: () => 0 }) }, /function for Sc cannot travel.*as a formula/],
  [{ sliders: ["C_s"], model: editModel("exact", { Sc: 0 }) }, /"C_s" cannot be varied/],
  [{ sliders: ["setpu"], model: withSetup }, /did you mean "setup"/],
  [{ sliders: { λ1: { from: 0, to: 1, log: true } } }, /above 0 in a logarithmic range/],
  [{ sliders: { λ1: { from: 0.1, to: 1, log: true, step: 0.1 } } }, /both a step and log/],
  [{ sliders: { C_NC: { from: 0, to: 1, step: 2 } } }, /at most the width/],
  [{ sliders: { C_NC: { from: 0, to: 1, steps: 2 } } }, /steps is unknown/],
  [{ sliders: { L: { to: 1 } } }, /sliders.L.from is missing/],
  [{ sliders: { N: { from: 1, to: 9, step: 0.5 } } }, /a whole number/],
  [{ formulas: "Sc" }, /formulas is "Sc"; it must be a list of names/],
  [{ formulas: { Sc: "2 * Sc" } }, /To start with a formula of your own, edit the model/],
  [{ formulas: ["2 * Sc"] }, /formulas is "2 \* Sc"; it must be a list of names/],
  [{ formulas: ["Sx"] }, /nothing to edit.*did you mean/],
  [{ formulas: ["N"] }, /N cannot be edited/],
  [{ formulas: ["λ3"] }, /this line has only 2/],
  [{ formulas: ["λ2", "lambda2"] }, /names λ2 twice/],
  [{ formulas: ["setup"], sliders: ["setup"], model: withSetup }, /a number that a slider or the cases set/],
  [{ formulas: ["Sc"], model: [withSetup, editModel("exact", { Sc: "2 * Sc" })] }, /the models differ in its formula/],
])("options %# are refused", (options, message) =>
  expect(() => interactBundle(liveOf(line, cases, options))).toThrow(message),
);

test("sliders set a model's numbers and hold its decisions, under an objective of one's own", async () => {
  const edits = { γ1: "γ1 * (1 + upkeep / 20)", CC: "CC + upkeep * CT + fee * samples" };
  const model = editModel("exact", edits, { define: { fee: 3 }, decide: { upkeep: { from: 0, to: 40, step: 20 } } });
  const options = { model, minimize: "ATS", subjectTo: ["LRCR <= 260"], maxSampleSize: 12 };
  const loose = vary(line, { A: 0.6 });
  const live = liveOf(loose, { C_LP: [4] }, { ...options, plan: { fee: 5 }, sliders: ["fee", "upkeep"] });
  expect(live.sliders).toMatchObject([{ start: 5 }, { start: undefined, scale: { min: 0, max: 40, step: 20 } }]);
  expect(live.columns).toEqual(["C_LP", "N", "r", "h", "upkeep", "LRCR", "objective"]);
  for (const upkeep of [undefined, 7]) {
    const expected = await sweep(loose, { C_LP: [4] }, { ...options, plan: { fee: -1, upkeep } });
    expect(expected[0].objective).toBeGreaterThan(0);
    expect(rowsAt(live, { fee: -1, upkeep })).toMatchObject(expected);
  }
});

test("a formula box replaces the model's edit, and its bare name gives the original", async () => {
  const live = liveOf(line, ends, {
    ...asPublished,
    model: withSetup,
    formulas: ["Sc", "lambda2"],
    sliders: ["setup"],
  });
  expect(live.boxes.map(({ label, start }) => [label.split(":")[0], start])).toEqual([
    ["Sc", "Sc + setup * samples"],
    ["lambda2", "λ2"],
  ]);
  const inCell = (edits, setup) =>
    sweep(line, ends, { ...asPublished, model: editModel("paper-model-1", edits, { define: { setup } }) });
  const edits = { Sc: "Sc + setup * N * samples", λ2: "λ2 / 2" };
  expect(plans(rowsAt(live, { "formula.Sc": edits.Sc, "formula.λ2": edits.λ2, setup: 3 }))).toEqual(
    plans(await inCell(edits, 3)),
  );
  expect(plans(rowsAt(live, { "formula.Sc": " Sc" }))).toEqual(plans(await inCell({}, 20)));
});

test("a box rewrites every built-in model, but beside an edit it leaves the others to compare with", async () => {
  const columns = ["C_LP", "LRCR"];
  const both = liveOf(line, ends, {
    ...asPublished,
    model: ["paper-model-1", "paper-model-2"],
    formulas: ["Sc"],
    columns,
  });
  const rows = rowsAt(both, { "formula.Sc": "2 * Sc" });
  const model = ["paper-model-1", "paper-model-2"].map((base) => editModel(base, { Sc: "2 * Sc" }));
  expect(rows).toEqual(await sweep(line, ends, { ...asPublished, model }));
  expect(tableText(liveTable(both, rows))).toMatch(
    /paper-model-1 with Sc edited LRCR.*paper-model-2 with Sc edited LRCR/,
  );

  const beside = liveOf(line, ends, { ...asPublished, model: ["paper-model-1", withSetup], formulas: ["Sc"], columns });
  expect(beside.boxes[0].label).toMatch(/, in set-up$/);
  const changed = rowsAt(beside, { "formula.Sc": "2 * Sc" }).map(
    (row, i) => row.costRate !== beside.startRows[i].costRate,
  );
  expect(changed).toEqual([false, true, false, true]);
});

test("a box makes a process, and unmakes one", async () => {
  const [loose, one] = [vary(line, { A: 0.6 }), { C_LP: [4] }];
  const dependent = editModel("exact", { λ2: "x1 > 0 ? 10 * λ2 : λ2" });
  const plain = liveOf(loose, one, { formulas: ["λ2"] });
  expect(rowsAt(plain, { "formula.λ2": dependent.edits[0].text })).toEqual(
    await sweep(loose, one, { model: dependent }),
  );
  const process = liveOf(loose, one, { model: dependent, formulas: ["λ2", "Sc"] });
  const edits = { Sc: "Sc + Qin" };
  expect(rowsAt(process, { "formula.λ2": "λ2", "formula.Sc": edits.Sc })).toEqual(
    await sweep(loose, one, { model: editModel("exact", edits) }),
  );
});

test("each box has the error and the warnings that a cell would give", async () => {
  const live = liveOf(line, ends, { ...asPublished, formulas: ["Sc", "λ2", "CNC"], sliders: ["C_s"] });
  const messageOf = (edits) => attempt(() => editModel("paper-model-1", edits)).message;
  const { rows, remarks } = solvedAt(live, {
    "formula.Sc": "Sc + setpu",
    "formula.λ2": "2 ** 3",
    "formula.CNC": "2 * CNC",
  });
  expect([rows, remarks["formula.CNC"].problem]).toEqual([[], undefined]);
  expect(remarks["formula.Sc"].problem).toBe(messageOf({ Sc: "Sc + setpu" }));
  expect(remarks["formula.λ2"].problem).toBe(messageOf({ λ2: "2 ** 3" }));

  const [, warnings] = await withWarnings(() => editModel("paper-model-1", { Sc: "G / h N" }));
  expect(solvedAt(live, { "formula.Sc": "G / h N" }).remarks).toMatchObject({
    "formula.Sc": { warning: warnings[0] },
    C_s: { warning: "A formula now ignores this value." },
  });
  expect(() => solvedAt(live, { "formula.Sc": "CNC", "formula.CNC": "Sc" })).toThrow(/is circular/);
});

test("a page lists the names that its line and its model have", () => {
  const three = { ...line, machines: [...line.machines, { ...line.machines[0], name: "third" }] };
  for (const [scenario, model, present, absent] of [
    [line, withSetup, ["setup", "B5", "λ2"], ["x1", "λ3"]],
    [three, "exact", ["λ3", "x3", "age"], ["B5", "x4"]],
  ]) {
    const { glossary } = liveOf(scenario, { C_LP: [1] }, { model, formulas: ["Sc"], plan: { N: 5, r: 1, h: 0.4 } });
    const names = [...glossary.matchAll(/<tr><td class="sp-words">([^<]+)/g)].map(([, name]) => name);
    expect([present.filter((name) => !names.includes(name)), absent.filter((name) => names.includes(name))]).toEqual([
      [],
      [],
    ]);
  }
});

test("only a page with a formula box carries the parser", () => {
  const hasParser = (options) =>
    interactBundle(liveOf(line, { C_LP: [4] }, options))["text/html"].includes("Parenthesis ) expected");
  const options = { ...asPublished, model: withSetup, columns: ["LRCR"], sliders: ["setup"] };
  expect([hasParser(options), hasParser({ ...options, formulas: ["Sc"] })]).toEqual([false, true]);
});

test("a decision that is left to the search keeps its column and its curve", () => {
  const live = liveOf(line, ends, { ...asPublished, plan: { N: 9 }, sliders: ["N"], columns: ["N"], plot: { y: "N" } });
  const rows = rowsAt(live, { N: undefined });
  expect(tableText(liveTable(live, rows))).toContain(`9 / ${rows[1].sampleSize}`);
  expect(liveFigure(live, rows, {}).data.at(-1).y).toEqual(rows.map(({ sampleSize }) => sampleSize));
});

test("the table says what a cell's first number is, also where scripts do not run", () => {
  const noteFor = (against, more = {}) =>
    interactBundle(
      liveOf(line, { C_LP: [1, 7], ...more }, { ...asPublished, sliders: ["L"], columns: ["N"], against }),
    )["text/html"].match(/<p class="sp-note">Where a cell has two numbers, the first is ([^<]*), and the second/)[1];
  expect(noteFor(undefined)).toBe("the starting value");
  expect(noteFor([{ N: 3 }])).toBe("the reference value");
  expect(noteFor(paper.printed(7))).toBe("the paper's printed value");
  expect(noteFor(paper.printed(7), { C_LP: [1, 9] })).toMatch(
    /printed value, or the starting value in a row that has none/,
  );
});

test("a box shows the paper's definition as the original only where it is the original", async () => {
  const options = { formulas: ["Sc"], plan: { N: 5, r: 1, h: 0.4 } };
  const live = liveOf(line, ends, options);
  const [, text] = /<code>(.*)<\/code>/.exec(live.boxes[0].original);
  for (const [i, row] of rowsAt(live, { "formula.Sc": text }).entries())
    expectClose(row.costRate, live.startRows[i].costRate, 1e-12);
  const withSetUpTime = vary(line, { "inspection.setup.time": 0.1, "inspection.setup.costRate": 50 });
  expect(liveOf(withSetUpTime, ends, options).boxes[0].original).not.toContain("<code>");
});
