import { JSDOM } from "jsdom";
import { describe, expect, test } from "vitest";
import { explorerBundle } from "#lib/notebook/sliders/explore";
import { duration, percent } from "#lib/notebook/display/format";
import { bundlesOf, textOf } from "#lib/notebook/display/show";
import { remedyValue } from "#lib/notebook/display/describe-design";
import { equations, evaluate, optimize, paperExample, simulate, sweep, vary } from "#lib/index";
import * as ask from "#lib/notebook/index";
import { expectClose, numbersIn, range } from "../../support/check";
import { feasibleLine, paperPlan, ppmLine, randomLine } from "../../support/lines";

const costWith = (changes) => optimize(vary(feasibleLine, changes)).best?.costRate;

test("bestPlan gives the plan in words, its binding limit, its alarm curve and the saving", () => {
  const { text, data } = ask.bestPlan(feasibleLine, { current: paperPlan });
  expect(text[0]).toMatch(/^Inspect 12 units every 4 h 4 min; stop the line on any bad unit/);
  expect(text.join(" ")).toMatch(/Binding limit: time to signal of at most 3 h.*saves \$9.34\/h/);
  for (const { badShare, alarmProbability } of data.alarmCurve)
    expect(alarmProbability).toBeCloseTo(1 - (1 - badShare) ** 12, 12);
});

test("with no plan, each remedy reads as a number that can be typed in", () => {
  expect(ask.bestPlan(paperExample).text).toEqual(ask.whyNoPlan(paperExample).text);
  expect(ask.whyNoPlan(paperExample).text.join(" ")).toMatch(
    /cannot hold together.*from 80% to 75.726%.*from 3 h to 11.8 h/,
  );
  for (const line of [paperExample, ...range(30).map((seed) => randomLine(seed))]) {
    for (const remedy of optimize(line).remedies) {
      expect(
        optimize(vary(line, { [`limits.${remedy.limit}`]: remedyValue(remedy).replaceAll(",", "") })).best,
      ).toBeDefined();
    }
  }
});

test("a plan meets its limits as it is worded, and as its decimals are given", () => {
  let checked = 0;
  for (const line of [feasibleLine, paperExample, ...range(60).map((seed) => randomLine(seed))]) {
    const { text, data } = ask.bestPlan(line);
    const { best, practical = best, remedies } = data.design;
    const cases = best
      ? [/every (.*?);/, /h = (.*?)\)/].map((pattern) => [
          line,
          practical.plan,
          pattern.exec(text.find((each) => each.includes("(N = ")))[1],
        ])
      : remedies.map((remedy, i) => [
          vary(line, { [`limits.${remedy.limit}`]: remedyValue(remedy) }),
          remedy.best.plan,
          /every (.*?);/.exec(text[i + 2])[1],
        ]);
    for (const [scenario, plan, interval] of cases) {
      expect(evaluate(scenario, { ...plan, interval }).violations, interval).toEqual([]);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(90);
});

test("a plan whose sample does not fit is given no price, no saving and no bars", () => {
  const plan = { N: 200, r: 20, h: 1 };
  const [priced, advice] = [ask.pricePlan(feasibleLine, plan), ask.bestPlan(feasibleLine, { current: plan })];
  for (const text of [priced.text.join(), advice.text.at(-1), textOf(evaluate(feasibleLine, plan))]) {
    expect(text).toMatch(/no meaningful price/);
    expect(text).not.toMatch(/\$\d|saves/);
  }
  expect([priced, advice].map(({ figure }) => figure.data.filter(({ type }) => type === "bar").length)).toEqual([0, 1]);
});

test("limitCost falls as the limit loosens, and brackets each change of plan", async () => {
  const { points, changes, current } = (await ask.limitCost(feasibleLine, "maxTimeToSignal")).data;
  points.slice(1).forEach((point, i) => expect(point.costRate).toBeLessThanOrEqual(points[i].costRate * (1 + 2e-9)));
  expect(current.costRate).toBe(costWith({}));
  expect(changes.length).toBeGreaterThan(5);
  for (const { value, sampleSize } of changes.slice(1)) {
    const sizeAt = (L) => optimize(vary(feasibleLine, { L })).best?.plan.sampleSize;
    expect([sizeAt(value), sizeAt(value - 0.01) === sampleSize]).toEqual([sampleSize, false]);
  }
});

test("tornado covers all 33 inputs, widest first, each end solved again", async () => {
  const { swings } = (await ask.tornado(feasibleLine, { change: 0.1 })).data;
  expect(swings).toHaveLength(33);
  expect(swings.map(({ span }) => span)).toEqual(swings.map(({ span }) => span).sort((a, b) => b - a));
  for (const { path, low, high } of swings) {
    for (const end of [low, high])
      expect(end.feasible ? end.costRate : undefined).toBe(costWith({ [path]: end.value }));
  }
});

test("robustness is seeded, and its chance of breaking a limit is the share of the range that does", async () => {
  const ranges = { "machines.painting.failure.scale": ["8 h", "12 h"] };
  const { data } = await ask.robustness(feasibleLine, ranges, { draws: 600, seed: 3 });
  const breaks =
    range(400).filter((i) => evaluate(vary(feasibleLine, { γ2: 8 + (i + 0.5) / 100 }), data.plan).availability < 0.75)
      .length / 400;
  expect(Math.abs(data.chanceOfBreaking.minAvailability - breaks)).toBeLessThan(0.07);
  expect(data.chanceOfBreaking.maxTimeToSignal).toBe(0);
  for (const { regret, broken } of data.draws) if (broken.length === 0) expect(regret).toBeGreaterThan(-1e-6);
  expectClose(data.costRate.p50, 169.03, 0.01);
  expect((await ask.robustness(feasibleLine, ranges, { draws: 5, seed: 3 })).data.draws).toEqual(
    data.draws.slice(0, 5),
  );
  await expect(ask.robustness(feasibleLine, { T_FA: [2, 1] })).rejects.toThrow(/lowest, highest/);
  await expect(ask.robustness(feasibleLine, { p01: [0, 0.5] })).rejects.toThrow(/at least/);
});

test("roundPlan keeps to the step, and its map agrees with evaluate", () => {
  const { design, map } = ask.roundPlan(feasibleLine, "15 min").data;
  expect(design.best.plan.interval % 0.25).toBe(0);
  map.sampleSizes.forEach((sampleSize, i) =>
    map.intervals.forEach((interval, j) => {
      const { costRate, feasible } = evaluate(feasibleLine, {
        sampleSize,
        acceptanceNumber: map.acceptanceNumber,
        interval,
      });
      expect([map.costRate[i][j], map.feasible[i][j]]).toEqual([costRate, feasible]);
    }),
  );
  expect(ask.roundPlan(feasibleLine, "1 day").text[0]).toMatch(/No interval in steps of 24 h/);
});

test("the stations' upkeep sums to the line's repairs and restorations, with their lost production", () => {
  const { costs, cycle, availability } = optimize(feasibleLine).best;
  const hours = cycle.correctiveRestorations.reduce((sum, chance) => sum + (25 + 25 * chance) / 60, 0);
  const expected = costs.minimalRepair * (450 / 150) + costs.restoration + (300 * hours * availability) / cycle.runTime;
  expectClose(
    ask.stations(feasibleLine).data.reduce((sum, { upkeep }) => sum + upkeep, 0),
    expected,
    1e-12,
  );
});

describe("every question", () => {
  const NAME = '</script><img src=x onerror="alert(1)">&';
  const hostile = {
    ...feasibleLine,
    machines: feasibleLine.machines.with(1, { ...feasibleLine.machines[1], name: NAME }),
  };
  const path = `machines.${NAME}.shiftRate`;
  const questions = {
    bestPlan: (line) => ask.bestPlan(line),
    pricePlan: (line) => ask.pricePlan(line, paperPlan),
    whyNoPlan: (line) => ask.whyNoPlan(vary(line, { A: 0.999, W: 0.999999 })),
    whatIf: (line) => ask.whatIf(line, { [line === hostile ? path : "λ2"]: [0.03, 0.04], L: [3, 0.01] }),
    compare: (line) => ask.compare({ [NAME]: line, stuck: vary(line, { A: 1 }), other: feasibleLine }),
    limitCost: (line) => ask.limitCost(line === ppmLine ? vary(feasibleLine, { W: null }) : line, "minGoodFraction"),
    tornado: (line) => ask.tornado(line),
    robustness: (line) => ask.robustness(line, { [line === hostile ? path : "λ2"]: [0.02, 0.04] }, { draws: 5 }),
    roundPlan: (line) => ask.roundPlan(line, 0.25),
    stations: (line) => ask.stations(line),
    groupingError: (line) => ask.groupingError(line, { [NAME]: line.machines.map(({ name }) => name) }),
    confirmPlan: (line) => ask.confirmPlan(line, optimize(line).best.plan, { cycles: 200 }),
    timeline: (line) => ask.timeline(line, optimize(line).best.plan),
  };

  function expectNoMarkup(html) {
    const { document } = new JSDOM(html).window;
    expect([...document.querySelectorAll("img")].filter(({ src }) => !src.startsWith("data:image/svg+xml"))).toEqual(
      [],
    );
    expect(document.querySelectorAll("script")).toHaveLength(2);
    return JSON.parse(document.querySelector('script[type="application/json"]').textContent);
  }

  test.each(Object.entries(questions))(
    "%s gives plain data, a dataframe and a figure, and keeps names as text",
    async (_, question) => {
      for (const line of [hostile, ppmLine]) {
        const answer = await question(line);
        expect(JSON.parse(JSON.stringify(answer.data))).toEqual(answer.data);
        expect(answer.dataframe).toBeInstanceOf(ask.DataFrame);
        expect(answer.dataframe.shape[0]).toBe(answer.rows.length);
        expect(numbersIn(answer.figure).filter((value) => !Number.isFinite(value))).toEqual([]);
        const [plain, html] = ["text/plain", "text/html"].map((type) =>
          bundlesOf(answer)
            .map((bundle) => bundle[type])
            .join(""),
        );
        expect(plain).not.toMatch(/NaN|undefined|Infinity/);
        expect(JSON.stringify(expectNoMarkup(html))).not.toContain("<img");
      }
    },
  );

  test.each(Object.entries(questions))("%s is in the line's currency throughout", async (name, question) => {
    const euros = { ...feasibleLine, currency: "€" };
    const answer = await (name === "compare" ? ask.compare({ euros, stuck: vary(euros, { A: 1 }) }) : question(euros));
    expect(textOf(answer) + JSON.stringify(answer.figure) + textOf(answer.dataframe)).not.toContain("$");
  });

  test("so are a scenario, its results and what is made of its dataframes", async () => {
    const line = { ...feasibleLine, currency: "CHF" };
    const df = ask.toDataFrame(await sweep(line, { C_NC: [4, 5] }));
    const part = df.loc({ columns: ["C_NC", "costRate"] }).sortValues("costRate");
    for (const value of [
      line,
      optimize(line),
      equations(line, paperPlan),
      simulate(line, paperPlan, { cycles: 9 }),
      part,
      df.costRate,
      df.describe(),
    ])
      expect(textOf(value)).toMatch(/^[^$]*CHF[^$]*$/);
    expect(part.plot().layout.yaxis.title.text).toBe("Cost (CHF/h)");
    expect(textOf(optimize(line))).toContain("It costs CHF 169.03/h");
    expect(() => ask.compare({ line, other: { ...line, currency: "€" } })).toThrow(/CHF and €/);
  });

  test("the explorer carries a name through unchanged", () =>
    expect(expectNoMarkup(explorerBundle(hostile)["text/html"]).scenario).toEqual(hostile));
});

describe("a table of one's own beside the paper's", () => {
  const asPublished = { model: ["paper-model-1", "paper-model-2"], tolerance: 0.001, minSampleSize: 2 };
  const verdicts = async (line, cases = { C_LP: [1, 4] }, options = {}) => {
    const swept = ask.toDataFrame(await sweep(line, cases, { ...asPublished, ...options }));
    return (await ask.paper.table(7, swept.sortValues("costRate"))).data.map(({ verdict }) => verdict);
  };

  test("the paper's own inputs compare as when the table is solved for us", async () => {
    const swept = await sweep(paperExample, ask.paper.inputs(6), asPublished);
    expect((await ask.paper.table(6, swept)).rows).toEqual((await ask.paper.table(6)).rows);
    expect(
      await verdicts(paperExample, { "unitCosts.lostProduction": [1, 1.5] }, { model: ["paper-model-1"] }),
    ).toEqual(["same", "unswept"]);
  });

  test("another cost, limit or option is never reported as a fault in the paper", async () => {
    const changed = Array(4).fill("changed");
    expect(await verdicts(vary(paperExample, { C_NC: 9 }))).toEqual(changed);
    for (const L of [0.01, 2.5, 4]) expect(await verdicts(vary(paperExample, { L }))).toEqual(changed);
    expect(await verdicts(paperExample, undefined, { minSampleSize: 1 })).toContain("changed");
    expect(await verdicts(paperExample, undefined, { plan: { N: 9 } })).toEqual(changed);
  });

  test("a sweep of something else is told so", async () => {
    await expect(verdicts(paperExample, { C_NC: [1] })).rejects.toThrow(/no column "C_LP"/);
    const { text } = await ask.paper.table(7, await sweep(paperExample, { C_LP: [20] }, asPublished));
    expect(text).toEqual(["The sweep has no row that the paper prints."]);
  });
});

test("durations and percentages read well at any size", () => {
  expect([0.002, 0.0998, 0.428, 1.9999, 4.076, 500].map(duration)).toEqual([
    "7.2 s",
    "5 min 59 s",
    "26 min",
    "2 h",
    "4 h 5 min",
    "500 h",
  ]);
  expect([0, 3e-6, 0.7571, 0.999907, 1].map(percent)).toEqual(["0%", "0.0003%", "75.7%", "99.9907%", "100%"]);
});
