// What a reader of the paper types: its settings, its symbols, and a sweep's rows as input again.

import { describe, expect, test } from "vitest";
import { asPublished, equations, evaluate, optimize, paperExample as line, steps, sweep, vary } from "#lib/index";
import { breakEven, paper, plot, pricePlan, toDataFrame } from "#lib/notebook/index";
import { textOf } from "#lib/notebook/display/show";
import { withWarnings } from "../support/check";
import { paperPlan } from "../support/lines";

const bothModels = { ...asPublished, model: ["paper-model-1", "paper-model-2"] };
const table7 = await sweep(line, { C_LP: steps(1, 7) }, bothModels);
const lastRow = table7.at(-2);

describe("asPublished", () => {
  test("gives the printed optimum, and whatever takes a model takes it", () => {
    const { plan } = optimize(line, asPublished).best;
    expect([plan.sampleSize, plan.acceptanceNumber, plan.interval.toFixed(3)]).toEqual([5, 1, "0.428"]);
    expect(evaluate(line, plan, asPublished).feasible).toBe(true);
    expect(equations(line, paperPlan, asPublished).LRCR.toFixed(2)).toBe("141.60");
    expect(pricePlan(line, paperPlan, asPublished).data.costRate.toFixed(2)).toBe("141.60");
  });

  test("is named wherever the paper's line gives another answer, and only there", () => {
    expect(textOf(optimize(line, { model: "paper-model-1" }))).toMatch(/never reports a sample of one.*asPublished/);
    expect(textOf(optimize(line))).toMatch(/exact model.*asPublished/);
    expect(textOf(evaluate(line, paperPlan))).toMatch(/not the printed cost.*asPublished/);
    for (const design of [optimize(line, asPublished), optimize(vary(line, { C_NC: 5 }))])
      expect(textOf(design)).not.toMatch(/asPublished/);
  });
});

describe("the paper's symbols", () => {
  const df = toDataFrame(table7);
  const names = {
    N: "sampleSize",
    r: "acceptanceNumber",
    h: "interval",
    LRCR: "costRate",
    AV: "availability",
    PReff: "goodFraction",
    ATS: "timeToSignal",
  };

  test.each(Object.entries(names))("%s works wherever %s does", (symbol, column) => {
    const uses = [
      (name) => df[name],
      (name) => df.loc({ columns: [name] }),
      (name) => df.sortValues(name),
      (name) => df.drop({ columns: [name] }),
      (name) => df.rename({ [name]: "mine" }),
      (name) => df.head(1).setIndex(name),
      (name) => df.groupby(name).size(),
      (name) => df.groupby("model")[name].mean(),
      (name) => df.groupby("model").agg({ [name]: "min" }),
      (name) => df.merge(df, { on: name }),
      (name) => df.pivot({ index: "C_LP", columns: "model", values: name }),
    ];
    for (const use of uses) expect(use(symbol).toRows(), String(use)).toEqual(use(column).toRows());
    expect(plot(df, { y: symbol }).data[0].y).toEqual(plot(df, { y: column }).data[0].y);
  });

  test("a real column of the same name wins", () => {
    const copy = toDataFrame(table7);
    copy.N = 99;
    expect([copy.N.values[0], copy.sampleSize.values[0]]).toEqual([99, 5]);
  });

  test("breakEven takes one", async () =>
    expect((await breakEven(line, "C_LP", { LRCR: table7[2].costRate }, asPublished)).data.value).toBeCloseTo(2, 5));
});

describe("rows as input", () => {
  const costs = (rows) => rows.map(({ costRate }) => costRate);

  test("a dataframe gives the cases, and a series its values", async () => {
    const df = toDataFrame(table7);
    const settings = { tolerance: 0.001, minSampleSize: 2 };
    for (const cases of [df, df.loc({ columns: ["C_LP", "model"] }), table7])
      expect(await sweep(line, cases, settings)).toEqual(table7);
    expect(costs(await sweep(line, { C_LP: df.C_LP.unique() }, bothModels))).toEqual(costs(table7));
  });

  test("a gap leaves a value alone, unless a sweep removed that limit", async () => {
    const [row] = await sweep(line, toDataFrame([{ C_LP: 2 }, { L: 4 }]), asPublished);
    expect(row).toMatchObject({ L: 3, costRate: table7[2].costRate });
    const [free] = await sweep(line, { L: [null] }, asPublished);
    expect(vary(line, free).limits.maxTimeToSignal).toBeUndefined();
  });

  test("a row's plan on another line keeps its price, with a warning that says what to type", async () => {
    const [priced, warnings] = await withWarnings(() => evaluate(line, lastRow));
    expect(priced.costRate.toFixed(2)).toBe("172.11");
    expect(warnings).toEqual([
      expect.stringMatching(/C_LP = 7.*evaluate\(vary\(line, row\), row, \{ model: "paper-model-1" \}\)/),
    ]);
    const [own, none] = await withWarnings(() => evaluate(vary(line, lastRow), lastRow, asPublished));
    expect([own.costRate.toFixed(2), none]).toEqual(["209.66", []]);
  });

  test("a decision typed over a row is the one priced, or else a warning says which is", async () => {
    expect(evaluate(line, { ...lastRow, h: 0.856, N: 4 }).plan).toMatchObject({ interval: 0.856, sampleSize: 4 });
    const [swept] = await sweep(line, { h: [0.5] }, { plan: { N: 5, r: 1 } });
    expect((await withWarnings(() => evaluate(line, { ...swept, h: 0.856 })))[1]).toEqual([
      expect.stringMatching(/set both/),
    ]);
  });
});

test("PR_eff names its column as the pages spell it", async () => {
  const frame = toDataFrame(await sweep(line, { C_LP: [3] }, asPublished));
  expect(frame.column("PR_eff").values).toEqual(frame.goodFraction.values);
});

describe("paper.table", () => {
  test("says how many swept rows it has no room for", async () => {
    const swept = await sweep(line, { C_LP: [3], C_NC: [4.5, 9] }, bothModels);
    expect(textOf(await paper.table(7, swept))).toContain("2 of the sweep's rows are not shown");
    expect(textOf(await paper.table(7, swept.slice(0, 2)))).not.toContain("not shown");
  });

  test("shows a row that the paper does not print, from one model alone", async () => {
    const swept = await sweep(line, { C_LP: [7, 8.25] }, asPublished);
    const { rows } = await paper.table(7, swept);
    expect(rows[0]["model1.verdict"]).toBe("same");
    expect(rows[1]).toMatchObject({
      C_LP: 8.25,
      "model1.costRate": swept[1].costRate,
      "model1.costRate.printed": null,
    });
    const second = await paper.table(7, await sweep(line, { C_LP: [7] }, { ...asPublished, model: "paper-model-2" }));
    expect(second.data.map(({ verdict }) => verdict)).toEqual(["unswept", "same"]);
  });

  test("names an input that was changed in the line itself, unless the row sets it again", async () => {
    const noteOf = async (swept) => (await paper.table(7, swept)).rows[0]["model1.note"];
    const changed = vary(line, { C_NC: 9, C_LP: 5, λ2: 0.04, t_s: "0.75 min" });
    const swept = await sweep(changed, { C_LP: [3] }, bothModels);
    for (const given of [swept, toDataFrame(swept)])
      expect(await noteOf(given)).toMatch(/^Solved with λ2 = 0.04, t_s = 0.0125 h and C_NC = 9, so/);
    expect(await noteOf([...swept])).toMatch(/^Solved with another line than paperExample/);
  });

  test("names the input that differs, and shows the value that was used", async () => {
    expect(textOf(await paper.table(7, await sweep(line, { C_LP: [3], C_NC: 9 }, bothModels)))).toMatch(
      /Solved with C_NC = 9/,
    );
    const eased = await paper.table(8, await sweep(line, { L: [2], A: 0.583 }, bothModels));
    expect(eased.rows[0].A).toBe(0.583);
    const unset = await paper.table(8, await sweep(line, { L: [0.5] }, bothModels));
    expect([unset.rows[0].A, unset.rows[0]["model1.note"]]).toEqual([null, expect.stringMatching(/this row's A/)]);
  });
});

test("each of Table 3's times in minutes gets a warning as a bare number", async () => {
  for (const change of [{ t_s: 0.5 }, { CRT_1: 50 }, { PRT_1: 25 }, { T_MR1: 15 }, { T_FA: 15 }, { T_TA: 7.5 }])
    expect((await withWarnings(() => vary(line, change)))[1]).toEqual([expect.stringMatching(/type "[\d.]+ min"/)]);
  expect((await withWarnings(() => vary(line, { t_s: "30 min" })))[1]).toEqual([]);
});

test("Model 2 says where it has broken down", async () => {
  const [options, plan] = [{ model: "paper-model-2" }, { N: 5, r: 4, h: 0.428 }];
  for (const use of [
    () => evaluate(line, plan, options),
    () => equations(line, plan, options),
    () => sweep(line, [plan], options),
  ])
    expect((await withWarnings(use))[1]).toEqual([expect.stringMatching(/Model 2 has broken down/)]);
  expect(evaluate(line, { ...plan, r: 1 }, options).breakdown).toBeUndefined();
});
