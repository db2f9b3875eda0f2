// Edits of the exact model on lines that are not the paper's: other numbers of machines, and every option.

import { expect, test } from "vitest";
import { editModel, evaluate, optimize, paperExample, readScenario, vary } from "#lib/index";
import { expectClose, numbersIn, range } from "../../support/check";
import {
  drawing,
  longLine,
  paperPlan,
  randomLine,
  randomPlan,
  withContainment,
  withOptions,
} from "../../support/lines";

/** A line of 1 to 12 machines with random options. One in three has containment, and one in three a schedule. */
function anyLine(seed, count = 1 + (seed % 12)) {
  const line = withOptions(randomLine(seed, count), seed);
  const held = seed % 3 === 0 ? withContainment(line, seed) : line;
  return seed % 9 < 3 ? vary(held, { scheduledRestoration: drawing(seed)(3, 60) }) : held;
}

function expectSamePrice(actual, expected, what) {
  expect(Object.keys(actual.costs), what).toEqual(Object.keys(expected.costs));
  const [ours, theirs] = [actual, expected].map(({ costRate, availability, goodFraction, costs, cycle, violations }) =>
    numbersIn([costRate, availability, goodFraction, costs, cycle, violations]),
  );
  expect(ours.length, what).toBe(theirs.length);
  theirs.forEach((value, i) => expectClose(ours[i], value, 1e-10, what));
  expect(actual.contradiction, what).toBeUndefined();
}

test("with no edit, the definitions give the fast path's whole price", () => {
  const model = editModel("exact", {});
  for (const seed of range(150)) {
    const [line, plan] = [anyLine(seed, 1 + (seed % 5)), randomPlan(seed)];
    expectSamePrice(evaluate(line, plan, { model }), evaluate(line, plan), `seed ${seed}`);
  }
});

test("an edit of any input is the same as that change to the line", () => {
  const symbols = ["g", "p0", "p1", "λ", "θ", "γ", "T_MR", "C_MR", "CRT_", "C_C", "PRT_", "C_P"];
  const paths = { g: "productionRate", λ: "shiftRate", θ: "failure.shape", γ: "failure.scale" };
  for (const seed of range(36)) {
    const [line, plan] = [anyLine(seed), randomPlan(seed)];
    const m = 1 + (seed % line.machines.length);
    const names = [...symbols.map((symbol) => symbol + m), "t_s", "C_s", "T_FA", "T_TA", "C_LP", "C_RJ", "C_NC"];
    for (const name of line.machines.length > 6 ? Object.keys(paths).map((symbol) => symbol + m) : names) {
      const factor = name.startsWith("p1") ? 1.1 : 0.6;
      let value;
      const model = editModel("exact", { [name]: (quantities) => (value = factor * quantities[name]) });
      const edited = evaluate(line, plan, { model });
      expectSamePrice(edited, evaluate(vary(line, { [name]: value }), plan), `seed ${seed}: ${name}`);
    }
  }
});

test("an input that depends on the plan is followed from plan to plan", () => {
  const line = vary(longLine(3), { "inspection.stopsLine": false });
  const model = editModel("exact", { λ3: "λ3 * (1 + h)", t_s: "t_s / sqrt(N)" });
  const { best } = optimize(line, { model });
  const { sampleSize, interval } = best.plan;
  const same = vary(line, { λ3: 0.007 * (1 + interval), t_s: line.inspection.time / Math.sqrt(sampleSize) });
  expectSamePrice(best, evaluate(same, best.plan), "");
});

test("on the paper's line, the chain and the closed forms follow an edited input alike", () => {
  for (const seed of range(30)) {
    const edits = { λ1: seed % 5 ? "k * λ2" : 0, p12: "p12 / 2", p01: 0.02 };
    const [chain, closed] = [edits, { ...edits, B1: "B1" }].map((each) =>
      evaluate(randomLine(seed), randomPlan(seed), { model: editModel("exact", each, { define: { k: 3 } }) }),
    );
    expectClose(chain.costRate, closed.costRate, 1e-9, `seed ${seed}`);
    expect(chain.runLengths.oneShifted).toEqual(closed.runLengths.oneShifted.map((each) => expect.closeTo(each, 6)));
  }
});

test("a shift rate may depend on the false alarms, as it may on the paper's line", () => {
  const [line, model] = [longLine(3), editModel("exact", { λ1: "λ1 * (1 + alpha)" })];
  const same = vary(line, { λ1: 0.005 * (1 + evaluate(line, paperPlan).falseAlarmChance) });
  expectSamePrice(evaluate(line, paperPlan, { model }), evaluate(same, paperPlan), "");
});

test("expected gives the running time and the repairs, with a delay or a schedule too", () => {
  const model = editModel("exact", { MN1: "expected(f(t) = (t / γ1)^θ1)", CC: "CC * expected(f(t) = t) / G" });
  for (const seed of [...range(45), 47]) {
    const [line, plan] = [anyLine(seed, seed < 45 ? 1 + (seed % 5) : 12), randomPlan(seed)];
    const [edited, plain] = [evaluate(line, plan, { model }), evaluate(line, plan)];
    expectClose(edited.cycle.minimalRepairs[0], plain.cycle.minimalRepairs[0], 1e-8, `seed ${seed}`);
    expectClose(edited.costRate, plain.costRate, 1e-8, `seed ${seed}`);
  }
});

test("an edit of gs, V, alpha or falseAlarms reaches the accounts", () => {
  const line = withContainment(vary(longLine(3), { "inspection.missRate": 0.2 }), 1);
  const [plain, priced] = [
    evaluate(line, paperPlan),
    (edits) => evaluate(line, paperPlan, { model: editModel("exact", edits) }),
  ];
  expectSamePrice(priced({ gs: 250 }), evaluate(vary(line, { "machines.*.productionRate": 250 }), paperPlan), "gs");
  expect(priced({ V: 0 }).cycle.badUnitsSampled).toBe(0);
  expect(priced({ V: 0 }).costs.shippedUnits).toBeGreaterThan(plain.costs.shippedUnits);
  expectClose(priced({ alpha: "3 * alpha" }).cycle.falseAlarms, 3 * plain.cycle.falseAlarms, 1e-12);
  expectClose(priced({ falseAlarms: "3 * falseAlarms" }).costRate, priced({ alpha: "3 * alpha" }).costRate, 1e-12);
});

test("a set-up cost typed as an edit of the press gives the optimum of the same cost as an option", async () => {
  const press = await readScenario("data/press.yaml");
  const { time, costRate } = press.inspection.setup;
  const model = editModel("exact", { Sc: "Sc + setup * samples" }, { define: { setup: 20 } });
  const edited = optimize(press, { model }).best;
  const proved = optimize(vary(press, { "inspection.setup.costRate": costRate + 20 / time })).best;
  expect(edited.plan).toEqual({ ...proved.plan, interval: expect.closeTo(proved.plan.interval, 3) });
  expectClose(edited.costRate, proved.costRate, 1e-8);
  expect(proved.plan.interval).toBeGreaterThan(1.5 * optimize(press).best.plan.interval);
});

test.each([24, "best"])("an edited search takes the schedule %s", (scheduledRestoration) => {
  const line = vary(longLine(3), { scheduledRestoration });
  const { best } = optimize(line, { model: editModel("exact", { Sc: "2 * Sc" }) });
  expectClose(best.costRate, optimize(vary(line, { C_s: 2 * line.inspection.costRate })).best.costRate, 1e-6);
});

test.each([
  [{ B3: "2 * B3" }, /B3 exists only on the paper's kind of line/],
  [{ Sc: "Sc + (N > 900 ? Qin : 0)" }, /The formula for Sc.*Qin exists only on the paper's kind of line/],
  [{ Sc: ({ u5 }) => u5 }, /The function for Sc: u5 exists only/],
  [{ λ4: 0.1 }, /λ4 belongs to machine 4, and this line has only 3/],
  [{ MRT: "MN7" }, /MN7 belongs to machine 7/],
  [{ p0: 0.1 }, /p0 can be edited only on the paper's kind of line.*edit p01/],
  [{ λ1: 0, λ2: 0, λ3: 0 }, /no machine that can shift/],
  [{ θ2: 0 }, /θ2 and γ2 must be above 0/],
])("%j is refused on three machines, with the reason", (edits, message) =>
  expect(() => evaluate(longLine(3), paperPlan, { model: editModel("exact", edits) })).toThrow(message),
);

test("a user's own name wins over one that the library has since gained", () => {
  for (const name of ["samples", "falseAlarms", "λ3", "MN3", "g3", "α", "β1", "ln", "sum", "normalCdf"])
    for (const line of [paperExample, longLine(3)]) {
      const model = editModel("exact", { CC: `CC + ${name} * CT` }, { define: { [name]: 7 } });
      expectClose(evaluate(line, paperPlan, { model }).costRate, evaluate(line, paperPlan).costRate + 7, 1e-12, name);
    }
});
