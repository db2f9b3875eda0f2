import { describe, expect, test } from "vitest";
import { unit } from "mathjs";
import { secondsIn } from "#lib/core/scenario/units";
import { evaluate, groupMachines, paperExample, SamplingPlanError, validateScenario, vary } from "#lib/index";
import { expectClose, MEASURES } from "../../support/check";
import { node } from "../../support/commands";
import { longLine, paperPlan } from "../../support/lines";

describe("vary", () => {
  test("changes a copy, by path, symbol or wildcard", () => {
    const changed = vary(paperExample, {
      "machines.painting.shiftRate": 0.05,
      "falseAlarm.time": "10 min",
      "θ₁": 3,
      "machines.*.failure.scale": "1 day",
      W: null,
    });
    expect(changed.machines.map(({ shiftRate, failure }) => [shiftRate, failure.shape, failure.scale])).toEqual([
      [0.01, 3, 24],
      [0.05, 2, 24],
    ]);
    expect([changed.falseAlarm.time, changed.limits]).toEqual([1 / 6, { minAvailability: 0.8, maxTimeToSignal: 3 }]);
    expect(paperExample.machines[1].shiftRate).toBe(0.03);
    expect(Object.isFrozen(changed.machines[0].failure)).toBe(true);
  });

  test.each([
    [
      "T_FA",
      ["15 min", "15MIN", "900 s", "900 seconds", "0.25 hr", "0,25 Hours", ".25h", "15 min/machine", "15 mins."],
      (s) => s.falseAlarm.time,
      0.25,
    ],
    [
      "g1",
      ["2400 / day", "2400 per day", "100/h", "100 units/hr", "2 400/d", "1e2 pcs per hour", "100 h^-1", "100 h⁻¹"],
      (s) => s.machines[0].productionRate,
      100,
    ],
    [
      "C_FA",
      ["1200 $/hr", "$1,200.00/h", "1.200,00 €/h", "20 USD per minute", "£1'200 / h"],
      (s) => s.falseAlarm.costRate,
      1200,
    ],
    [
      "p01",
      ["7.1%", "0.071", "71000 ppm", "7,1 %", "7.1 per cent"],
      (s) => s.machines[0].nonconforming.inControl,
      0.071,
    ],
    ["C_NC", ["$4.50", "4,50 €", "4.5 $/unit", "4.5"], (s) => s.unitCosts.shipped, 4.5],
    ["machines.blasting.meanTimeToShift", ["50 h"], (s) => s.machines[0].shiftRate, 0.02],
  ])("reads %s however it is written", (name, texts, read, expected) => {
    expect(texts.map((text) => read(vary(paperExample, { [name]: text })))).toEqual(texts.map(() => expected));
  });

  test.each([
    [{ T_FA: "15" }, /T_FA is "15"; it must be a time with its unit/],
    [{ T_FA: "15 m" }, /a time with its unit/],
    [{ T_FA: "15 kg" }, /a time with its unit/],
    [{ T_FA: "30 min 1 h" }, /a time with its unit/],
    [{ T_FA: "15 / h" }, /a time with its unit/],
    [{ T_FA: "$15 h" }, /a time with its unit/],
    [{ g1: "100 h" }, /a rate with its unit/],
    [{ g1: "800 per shift" }, /a rate with its unit/],
    [{ C_NC: "4 $/h" }, /a cost per unit made/],
    [{ C_NC: "4k" }, /a cost per unit made/],
    [{ C_FA: "1,200 $/h" }, /could mean 1200 or 1.2/],
    [{ p01: 3 }, /did you mean 3%\?/],
    [{ p01: "3" }, /did you mean 3%\?/],
    [{ λ1: -1 }, /λ1 is -1/],
    [{ λ1: null }, /λ1 is null/],
    [{ θ1: 0 }, /above 0/],
    [{ lambda3: 1 }, /not a parameter/],
    [{ "machines.paintng.shiftRate": 1 }, /did you mean "machines.painting.shiftRate"/],
    [{ "__proto__.polluted": 1 }, /not a parameter/],
  ])("refuses %o", (changes, message) => expect(() => vary(paperExample, changes)).toThrow(message));
});

describe("validateScenario", () => {
  test("lists every problem, each with its field, its value and what is allowed", () => {
    const [first] = paperExample.machines;
    const broken = {
      ...paperExample,
      machines: [{ ...first, shiftRate: NaN }, first],
      trueAlarm: undefined,
      limits: { minAvailabilty: 0.8 },
    };
    expect(() => validateScenario(broken)).toThrow(
      /4 problems.*shiftRate is NaN; it must be.*different from.*trueAlarm is missing.*minAvailabilty is unknown/s,
    );
  });

  test.each([
    null,
    3,
    [],
    {},
    { ...paperExample, machines: [] },
    { ...paperExample, machines: [null] },
    { ...paperExample, machines: "x" },
  ])("refuses case %# with our own error", (value) => expect(() => validateScenario(value)).toThrow(SamplingPlanError));
});

describe("groupMachines", () => {
  test("stages of one machine change nothing", () => {
    const grouped = groupMachines(paperExample, { a: ["blasting"], b: ["painting"] });
    for (const measure of MEASURES)
      expect(evaluate(grouped, paperPlan)[measure]).toBe(evaluate(paperExample, paperPlan)[measure]);
  });

  test("merging with a machine that never shifts and wears alike loses nothing", () => {
    const line = vary(paperExample, { λ1: 0, θ1: 2, γ1: 17, T_MR1: 0.4 });
    const grouped = groupMachines(line, { all: ["blasting", "painting"] });
    for (const measure of MEASURES)
      expectClose(evaluate(grouped, paperPlan)[measure], evaluate(line, paperPlan)[measure], 1e-12);
  });

  test("takes a line too long to solve, and wants each machine named once", () => {
    const names = longLine(20).machines.map(({ name }) => name);
    expect(groupMachines(longLine(20), { a: names.slice(0, 9), b: names.slice(9) }).machines).toHaveLength(2);
    expect(() => groupMachines(paperExample, { a: ["blasting", "blasting"] })).toThrow(/each machine once/);
  });
});

test("the core loads no heavy package", async () => {
  const script = `
    const { optimize, paperExample, vary } = require("sampling-plan");
    const loaded = () => ["danfo", "plotly", "jsdom", "tslab", "xlsx", "piscina", "mathjs"].filter((name) => Object.keys(require.cache).some((file) => file.includes(name)));
    optimize(vary(paperExample, { A: 0.7 }));
    vary(paperExample, { T_FA: "10 minutes" });
    console.log(JSON.stringify(loaded()));`;
  expect(JSON.parse((await node(["-e", script]).done).stdout)).toEqual([]);
});

test("each unit of time is as long as mathjs has it", () => {
  for (const name of "ms millisecond microseconds secs minute mins hours day weeks month years decade century".split(
    " ",
  ))
    expect(secondsIn(name) / unit(1, name).toNumber("s"), name).toBeCloseTo(1, 12);
  expect(["m", "kg", "constructor"].map(secondsIn)).toEqual([undefined, undefined, undefined]);
});
