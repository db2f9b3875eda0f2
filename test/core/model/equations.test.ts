// `equations` against the paper's own relations between its quantities, typed here afresh.

import { describe, expect, test } from "vitest";
import { equations, evaluate, operatingCharacteristic, paperExample, vary } from "#lib/index";
import { MODEL_NAMES } from "#lib/core/model/line";
import { NOTATION } from "#lib/core/model/notation";
import { expectClose, range } from "../../support/check";
import { longLine, paperPlan, randomLine, randomPlan } from "../../support/lines";

test("the base plan comes to the printed cost, and every quantity is explained", () => {
  const e = equations(paperExample, { N: 5, r: 1, h: 0.428 });
  expect(e.LRCR.toFixed(2)).toBe("141.60");
  expect(Object.keys(e).join()).toContain([...Object.keys(NOTATION), "N", "r", "h", "g1"].join());
  expectClose(e.alpha, 1 - 0.9215 ** 5 - 5 * 0.0785 * 0.9215 ** 4, 1e-12);
});

test.each(MODEL_NAMES)("under %s the quantities fit together as in the paper, and give evaluate's price", (model) => {
  for (const seed of range(25)) {
    const [line, plan] = [randomLine(seed), randomPlan(seed)];
    const { sampleSize: N, interval: h } = plan;
    const e = equations(line, plan, { model });
    const [m1, m2] = line.machines;
    const signal = h * e.ARLs12;
    const relations = {
      p1: 1 - (1 - m1.nonconforming.shifted) * (1 - m2.nonconforming.inControl),
      G: e.A1 + e.A2 + e.A3 + e.A4 + e.A5 + e.A6,
      u5: 1 / m1.shiftRate - h / Math.expm1(m1.shiftRate * h),
      Qp2: 1 / (1 - e.beta2 * Math.exp(-m1.shiftRate * h)),
      St: (line.inspection.time * N * e.G) / h,
      TTFA: (2 * line.falseAlarm.time * e.Qin) / e.ARL0,
      B: e.B1 + e.B2 + e.B3 + e.B4,
      RC: e.RCs1 * e.B6 + e.RCs2 * e.B5 + e.RCs12 * e.B,
      MRT: m1.minimalRepair.time * e.MN1 + m2.minimalRepair.time * e.MN2,
      LPc: line.unitCosts.lostProduction * e.gs * (e.TTFA + e.TTTA + e.St + e.MRT + e.RT),
      a2: N * e.p2 - e.b2,
      Vin: {
        exact: e.Qin * (e.a0 + e.b0),
        "paper-model-1": e.Qin * (e.alpha * e.a0 + (1 - e.alpha) * e.b0),
        "paper-model-2": 0,
      }[model],
      V: e.Vin + e.Vout,
      Ts1: (e.u4 - e.u3) * e.C2 + e.C4 + e.C6,
      Ts2: (e.u1 - e.u2) * e.C1 + e.C3 + e.C5,
      Ts12: (signal - e.u1) * e.C1 + (signal - e.u4) * e.C2 + (signal - e.u5) * e.C7 + (signal - e.u6) * e.C8,
      NCP: e.gs * (e.p0 * e.Tin + e.p1 * e.Ts1 + e.p2 * e.Ts2 + e.p3 * e.Ts12),
      CNC: line.unitCosts.shipped * (e.NCP - e.V),
      CC: e.Sc + e.FAc + e.TAc + e.RC + e.MRc + e.LPc + e.CRJ + e.CNC,
      CT: e.G + e.St + e.TTFA + e.TTTA + e.RT + e.MRT,
      LRCR: e.CC / e.CT,
      AV: e.G / e.CT,
      PReff: e.CP / e.TP,
      ATS: (signal - e.u2) * e.C1 + (signal - e.u3) * e.C2 + e.D1 + e.D2 + e.C5 + e.C6,
    };
    for (const [name, value] of Object.entries(relations)) expectClose(e[name], value, 1e-8, `seed ${seed}: ${name}`);
    expectClose(e.LRCR, evaluate(line, plan, { model }).costRate, 1e-9);
  }
});

test("it needs two machines", () => expect(() => equations(longLine(3), paperPlan)).toThrow(/is 3; it must be 2/));

describe("any plan's risks", () => {
  test("with r = 0, the chance of an alarm is that of any bad unit", () => {
    const line = vary(longLine(3), { λ2: 0 });
    const { falseAlarmChance, runLengths } = evaluate(line, { N: 20, r: 0, h: 1 });
    const alarm = (...shares) => 1 - shares.reduce((good, p) => good * (1 - p), 1) ** 20;
    expectClose(falseAlarmChance, alarm(0.005, 0.005, 0.005), 1e-12);
    const expected = [alarm(0.05, 0.005, 0.005), falseAlarmChance, alarm(0.005, 0.005, 0.07), alarm(0.05, 0.005, 0.07)];
    [...runLengths.oneShifted, runLengths.allShifted].forEach((length, i) =>
      expectClose(length, 1 / expected[i], 1e-12),
    );
  });

  test("a line that is perfect in control never raises a false alarm", () =>
    expect(evaluate(vary(paperExample, { p01: 0, p02: 0 }), paperPlan)).toMatchObject({
      falseAlarmChance: 0,
      runLengths: { inControl: null },
    }));

  test("the operating characteristic is the binomial's, and runs until hardly any sample passes", () => {
    const curve = operatingCharacteristic({ N: 50, r: 1 });
    for (const { badShare: p, passChance } of curve)
      expectClose(passChance, (1 - p) ** 50 + 50 * p * (1 - p) ** 49, 1e-12);
    expect(curve.at(-1).passChance).toBeLessThan(0.002);
    expect(() => operatingCharacteristic(paperPlan, [5])).toThrow(/is 5; it must be a fraction/);
  });
});

test.each([
  [{ N: 5, r: 1 }, /plan.interval \(h\) is missing/],
  [{ N: 5, sampleSize: 6, r: 1, h: 1 }, /sampleSize twice/],
  [{ N: 5, r: 5, h: 1 }, /from 0 to 4/],
  [{ N: 5, c: 1, h: 1 }, /plan.c is unknown; use sampleSize \(N\)/],
  [{ N: 5, r: 1, h: "30" }, /a time with its unit/],
])("the typed plan %j is refused", (plan, message) => expect(() => evaluate(paperExample, plan)).toThrow(message));
