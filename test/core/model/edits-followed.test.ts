// An edit is followed through the paper's own dependencies, or the result says that the cycle contradicts itself.

import { expect, test } from "vitest";
import { editModel, equations, evaluate, optimize, paperExample, SamplingPlanError, sweep, vary } from "#lib/index";
import { sum } from "#lib/core/common/lists";
import { MODEL_NAMES } from "#lib/core/model/line";
import { ENTRIES, PAPER_NAMES } from "#lib/core/model/quantities";
import { pricePlan } from "#lib/notebook/index";
import { textOf } from "#lib/notebook/display/show";
import { expectClose, range, withWarnings } from "../../support/check";
import { drawing, feasibleLine, longLine, paperPlan, randomLine, randomPlan, withOptions } from "../../support/lines";

const price = (edits, base = "paper-model-1") => evaluate(paperExample, paperPlan, { model: editModel(base, edits) });
const valuesOf = (edits, base = "paper-model-1") =>
  equations(paperExample, paperPlan, { model: editModel(base, edits) });

test("twice the samples in control cost more, and leave the cases' probabilities alone", () => {
  const { LRCR, B, B5, B6 } = valuesOf({ Qin: "2 * Qin" });
  expect(LRCR).toBeGreaterThan(141.61);
  expectClose(B + B5 + B6, 1, 1e-14);
});

// For each quantity, the named ones in its printed formula, apart from inputs and decisions. β stands for β and 1 − β alike.
const PRINTED = `
  A1: beta3; A2: beta3; A3: beta2 beta3; A4: beta1 beta3; A5: beta2; A6: beta1; G: A1 A2 A3 A4 A5 A6;
  B3: beta2; B4: beta1; B5: beta2; B6: beta1; B: B1 B2 B3 B4; alpha: p0; ARL0: alpha; beta1: p1; beta2: p2; beta3: p3;
  St: G; Sc: St; TTFA: Qin ARL0; FAc: TTFA; TAc: TTTA; RC: RCs1 RCs2 RCs12 B B5 B6; RT: B B5 B6;
  MN1: beta1 beta2 beta3; MN2: beta1 beta2 beta3; MRT: MN1 MN2; MRc: MN1 MN2; LPc: gs TTFA TTTA St MRT RT;
  a0: p0; a1: p1; a2: p2; a3: p3; b0: p0; b1: p1; b2: p2; b3: p3; Vin: alpha Qin a0 b0; V: Vin Vout; CRJ: V;
  Vout: a1 a2 a3 b1 b2 b3 ARLs12 Qp1 Qp2 B B3 B4 B5 B6; ARLs12: beta3; Qp1: beta1; Qp2: beta2;
  NCP: gs p0 p1 p2 p3 Tin Ts1 Ts2 Ts12; CNC: NCP V; TP: gs G; CP: TP NCP; PReff: CP TP;
  CC: Sc FAc TAc RC MRc LPc CRJ CNC; CT: G St TTFA TTTA RT MRT; LRCR: CC CT; AV: G CT;
  Ts1: u3 u4 C2 C4 C6; Ts2: u1 u2 C1 C3 C5; Ts12: ARLs12 u1 u4 u5 u6 C1 C2 C7 C8; ATS: ARLs12 u2 u3 C1 C2 D1 D2 C5 C6;
  C3: beta2 u5 u6; C4: beta1 u5 u6; C5: beta2 u6; C6: beta1 u5; C7: beta2; C8: beta1; D1: beta2 ARLs12 u6; D2: beta1 ARLs12 u5`;
const READS = new Map(
  PRINTED.split(";")
    .map((entry) => entry.trim().split(/:? /))
    .map(([name, ...reads]) => [name, reads]),
);
const restsOn = (name, edited) => name === edited || (READS.get(name) ?? []).some((other) => restsOn(other, edited));

test("an edit moves nothing but what rests on it in print", () => {
  const names = PAPER_NAMES.slice(0, PAPER_NAMES.indexOf("N"));
  const before = valuesOf({});
  for (const edited of names) {
    const after = valuesOf({ [edited]: `0.97 * ${edited}` });
    const moved = names.filter((name) => Math.abs(after[name] / before[name] - 1) > 1e-13);
    // An edit of ARL0 is one of α.
    const source = edited === "ARL0" ? "alpha" : edited;
    expect(
      moved.filter((name) => !restsOn(name, source)),
      edited,
    ).toEqual([]);
    const readers = names.filter((name) => READS.get(name)?.includes(edited) && name !== "PReff");
    expect(moved, edited).toEqual(expect.arrayContaining(readers));
  }
});

test("an edit of a power is the same edit of β", () => {
  const [power, beta] = [price({ power1: 0.5, power2: 0.5 }, "exact"), price({ beta1: 0.5, beta2: 0.5 }, "exact")];
  expect(power.costRate.toFixed(2)).toBe("180.63");
  expect({ ...power, editedModel: "" }).toEqual({ ...beta, editedModel: "" });
  expectClose(price({ power1: "1 - beta1^2" }).costRate, price({ beta1: "beta1^2" }).costRate, 1e-13);
  expectClose(price({ power3: "power3 / 2" }).costRate, price({ beta3: "(1 + beta3) / 2" }).costRate, 1e-13);
  expect(price({ beta1: 0.3, power1: 0.5 }).contradiction).toMatch(/beta1 \+ power1 = 1/);
});

test.each([
  ["Tin", "G = Tin + ATS"],
  ["Qp1", "Qp1 * (B4 + B6)"],
  ["ARLs12", "G = Tin + ATS"],
  ["G", "G = expected(t)"],
  ["B", "B + B5 + B6 = 1"],
  ["B3", "B + B5 + B6 = 1"],
  ["B5", "B + B5 + B6 = 1"],
])("an edit of %s alone is kept, with a warning that names %s", async (name, identity) => {
  const [values, warnings] = await withWarnings(() => valuesOf({ [name]: `2 * ${name}` }, "exact"));
  expect(values[name]).toBe(2 * valuesOf({}, "exact")[name]);
  expect(warnings).toEqual([expect.stringContaining(identity)]);
});

test("only an identity that held in the base is named", () => {
  expect(price({ G: "2 * G" }).contradiction).not.toMatch(/expected/);
  expect(price({ B5: "B5 / 2" }, "paper-model-2").contradiction).not.toMatch(/B \+ B5 \+ B6 = 1/);
});

test("a search, a sweep and the words all tell of a contradiction, with one warning each", async () => {
  const model = editModel("exact", { Tin: "1.1 * Tin" });
  const [design, ofSearch] = await withWarnings(() => optimize(feasibleLine, { model }));
  const [rows, ofSweep] = await withWarnings(() => sweep(feasibleLine, { C_LP: [2, 3] }, { model }));
  expect([ofSearch.length, ofSweep.length]).toEqual([1, 1]);
  for (const text of [textOf(design), textOf(design.best), ...ofSearch, ...ofSweep, ...rows.map((row) => row.message)])
    expect(text.replace(/\s+/g, " ")).toContain("G = Tin + ATS");
});

test("a negative time is an error at a plan, and is passed over in a search", () => {
  const model = editModel("paper-model-1", { t_s: "t_s - 0.0001 * N" });
  expect(() => evaluate(paperExample, { N: 200, r: 30, h: 5 }, { model })).toThrow(
    /t_s.* must give a number of 0 or more/,
  );
  const { best, searched } = optimize(paperExample, { model });
  expect(best.availability).toBeLessThan(1);
  expect(0.0001 * best.plan.sampleSize).toBeLessThanOrEqual(paperExample.inspection.time);
  expect(searched.passedOver).toMatch(/t_s/);
});

test.each([
  [{ MN1: "-1" }, /MN1.* 0 or more/],
  [{ V: "V - 1e6" }, /V.* 0 or more/],
  [{ CT: "G / 2" }, /AV gives 2 .* from 0 to 1. Check the edits that it rests on: CT/],
  [{ NCP: "100 * NCP" }, /PReff gives -.* from 0 to 1/],
  [{ ARL0: 0.5 }, /alpha gives 2/],
])("%j is out of range", (edits, message) => expect(() => price(edits)).toThrow(message));

test("a cost may be negative, as a salvage value is", () =>
  expect(price({ C_RJ: -1 }).costs.rejectedUnits).toBeLessThan(0));

test("what an edit of CC adds is a term of its own", async () => {
  const model = editModel("exact", { CC: "CC + overhead * CT" }, { define: { overhead: 10 } });
  const { data, table } = pricePlan(paperExample, paperPlan, { model });
  expect([data.costRate.toFixed(2), data.costs.other.toFixed(9)]).toEqual(["188.37", "10.000000000"]);
  expectClose(sum(table.rows.map(({ share }) => share)), 1, 1e-12);
  expect(price({ Sc: "2 * Sc" }).costs).not.toHaveProperty("other");
  const rows = await sweep(paperExample, { overhead: [0, -4] }, { model, plan: paperPlan, details: true });
  expect(rows.map((row) => row["costs.other"])).toEqual([0, expect.closeTo(-4, 9)]);
});

test("an edit of ARL0 sets α, in the results and in the words", () => {
  const priced = price({ ARL0: 100 });
  expect([priced.falseAlarmChance, priced.runLengths.inControl, valuesOf({ ARL0: 100 }).alpha]).toEqual([
    0.01, 100, 0.01,
  ]);
  expect(textOf(priced).replace(/\s+/g, " ")).toMatch(/ 1(?:\.0)?% of samples raise a false alarm/);
  expect(priced.contradiction).toBeUndefined();
});

const SOUND =
  /^(?:p\d+|alpha|ARL0|beta\d|power\d|terms|Nmax|gs|[λθγg]\d|lambda\d|theta\d|gamma\d|[A-Z]+_\w+|t_s|MN\d|V|NCP)$/;
const isSound = (name) => SOUND.test(name) || ENTRIES.get(name)?.[2].startsWith("$");

/** The relations of a cycle that a result shows, each as its two sides. They are worked out apart from the library's own checks. */
function relationsOf({ cycle, costs, costRate, falseAlarmChance, runLengths, plan }, line, base) {
  const rate = sum(line.machines.map(({ shiftRate }) => shiftRate));
  const both = cycle.correctiveRestorations.map((chance, m) => chance + cycle.preventiveRestorations[m]);
  return [
    [sum(Object.values(costs)), costRate],
    [falseAlarmChance * runLengths.inControl, 1],
    [cycle.falseAlarms, falseAlarmChance / Math.expm1(rate * plan.interval)],
    ...(line.inspection.stopsLine === false || line.trueAlarm.stopsLine === false
      ? []
      : [[cycle.samples * plan.interval, cycle.runTime]]),
    ...(base === "paper-model-2"
      ? []
      : [[cycle.runTime, 1 / rate + cycle.timeToSignal], ...both.map((chance) => [chance, 1])]),
  ];
}

test.each([...MODEL_NAMES, "other lines"])(
  "each name of %s, edited in turn, gives a consistent cycle or a message",
  (kind) => {
    const base = kind === "other lines" ? "exact" : kind;
    const names = [...PAPER_NAMES.filter((name) => !/^(?:[NrhAWL]|lambda\d)$/.test(name)), "samples", "falseAlarms"];
    const counts = { consistent: 0, told: 0 };
    for (const seed of range(4))
      for (const name of names) {
        const given = kind === "other lines" ? withOptions(randomLine(seed, [1, 3][seed % 2]), seed) : randomLine(seed);
        const [plan, factor] = [randomPlan(seed), drawing(seed + name.length)(0.7, 0.95)];
        let priced;
        try {
          priced = evaluate(given, plan, {
            model: editModel(base, { [name]: `${name === "ARL0" ? 1 / factor : factor} * ${name}` }),
          });
        } catch (error) {
          expect(error).toBeInstanceOf(SamplingPlanError);
          expect(error.message, name).toMatch(/exists only|edited only|belongs to machine|must give/);
          continue;
        }
        counts[priced.contradiction ? "told" : "consistent"]++;
        if (isSound(name)) expect(priced.contradiction, `seed ${seed}: ${name}`).toBeUndefined();
        if (priced.contradiction) continue;
        const scaled = /^λ\d/.test(name) && { [name]: factor * given.machines[name[1] - 1].shiftRate };
        for (const [left, right] of relationsOf(priced, vary(given, scaled || {}), base))
          expectClose(left, right, 1e-7, `seed ${seed}: ${name}`);
      }
    expect(counts.consistent).toBeGreaterThan(150);
    expect(counts.told).toBeGreaterThan(15);
  },
);

test("a sound edit raises no warning on extreme lines either", () => {
  const edits = { Sc: "2 * Sc", beta1: "beta1^1.2", MN2: "MN2 / 2", λ1: "1.5 * λ1" };
  const models = MODEL_NAMES.map((base) => editModel(base, edits));
  for (const seed of range(150)) {
    const draw = drawing(seed + 1);
    const line = vary(randomLine(seed), { λ1: draw(1e-8, 3), λ2: draw(1e-6, 3) });
    expect(evaluate(line, randomPlan(seed), { model: models[seed % 3] }).contradiction, `seed ${seed}`).toBeUndefined();
  }
});

test("time beside a running line cannot be edited without a word, since the stop's delay comes from t_s", () => {
  const line = vary(longLine(3), { "inspection.stopsLine": false });
  expect(evaluate(line, paperPlan, { model: editModel("exact", { St: "St / 2" }) }).contradiction).toMatch(/St = t_s/);
});
