// The plain fits, against published answers and brute force.

import { expect, test } from "vitest";
import { fitPowerLaw, fitShare, fitShifts } from "#lib/index";
import { Random } from "#lib/model/simulator/random";
import { fitHeld } from "#lib/records/power-law";
import { evidenceOf, logLikelihood } from "#lib/records/shift-likelihood";
import { expectClose, range } from "../support/check";

function randomSpells(seed, shape, ends) {
  const random = new Random(seed);
  return ends.map((end) => {
    const failures = [];
    for (let wear = random.exponential(); 10 * wear ** (1 / shape) <= end; wear += random.exponential())
      failures.push(10 * wear ** (1 / shape));
    return { failures, end };
  });
}

test("spells of one length give Crow's closed form, and his chi-squared limits", () => {
  const failures = range(36).map((i) => 200 * ((i + 0.5) / 36) ** 1.6);
  const spells = range(3).map((k) => ({ failures: failures.filter((_, i) => i % 3 === k), end: 200 }));
  const shape = 36 / failures.reduce((sum, age) => sum + Math.log(200 / age), 0);
  const fit = fitPowerLaw(spells, { level: 0.9 });
  expectClose(fit.shape.value, shape, 1e-10);
  expectClose(fit.scale.value ** -shape, 36 / (3 * 200 ** shape), 1e-9);
  // The 5% and 95% points of chi-squared on 72 degrees of freedom.
  expectClose(fit.shape.low, (shape * 53.462) / 72, 1e-5);
  expectClose(fit.shape.high, (shape * 92.808) / 72, 1e-5);
});

test("no other law makes the breakdowns more likely, also with the shape or the scale held", () => {
  for (const seed of range(30)) {
    const spells = randomSpells(seed, 0.5 + seed / 10, [15, 40, 22, 60]);
    const likelihood = (shape, scale) =>
      spells.reduce(
        (sum, { failures, end }) =>
          failures.reduce(
            (more, age) => more + Math.log((shape / age) * (age / scale) ** shape),
            sum - (end / scale) ** shape,
          ),
        0,
      );
    for (const held of [{}, { shape: 1.5 }, { scale: 12 }]) {
      const { shape, scale } = fitHeld(spells, held);
      for (const factor of [0.999, 1.001]) {
        const peak = likelihood(shape.value, scale.value);
        if (!held.shape) expect(likelihood(factor * shape.value, scale.value)).toBeLessThan(peak);
        if (!held.scale) expect(likelihood(shape.value, factor * scale.value)).toBeLessThan(peak);
      }
    }
  }
});

test("a share has the exact binomial interval", () => {
  // With no bad unit in n, the upper limit solves (1 − p)^n = 0.025.
  expectClose(fitShare([{ inspected: 20, bad: 0 }]).high, 1 - 0.025 ** (1 / 20), 1e-7);
  const { value, low, count } = fitShare([
    { inspected: 4, bad: 1 },
    { inspected: 6, bad: 0 },
  ]);
  expect([value, count]).toEqual([0.1, 1]);
  expectClose(low, 1 - 0.975 ** (1 / 10), 1e-6);
});

test("the likelihood in stretches equals that of the whole chain, up to a constant", () => {
  for (const seed of range(40)) {
    const random = new Random(seed);
    let [time, state] = [0, 0];
    const events = [{ time, inspected: 3, bad: 0 }];
    for (let i = 0; i < 60; i++) {
      time += random.exponential();
      for (const m of range(3)) if (random.uniform() < 0.1) state |= 1 << m;
      const [machine, choice] = [Math.floor(3 * random.uniform()), random.uniform()];
      if (choice > 0.3)
        events.push({
          time,
          inspected: 4,
          bad: random.binomial(4, 0.3),
          alarm: choice > 0.85 ? String(state > 0) : undefined,
        });
      else {
        events.push({ time, machine, corrective: choice < 0.05 ? undefined : (state & (1 << machine)) > 0 });
        state &= ~(1 << machine);
      }
    }
    function whole({ rates, calledBad }) {
      let [chances, before] = [range(8).map((s) => Number(s === 0)), 0];
      for (const event of events) {
        const step = (from, to) =>
          rates.reduce((chance, rate, m) => {
            const [was, is, holds] = [(from >> m) & 1, (to >> m) & 1, Math.exp(-rate * (event.time - before))];
            return chance * (was ? is : is ? 1 - holds : holds);
          }, 1);
        chances = range(8).map((to) => chances.reduce((sum, chance, from) => sum + chance * step(from, to), 0));
        before = event.time;
        const bit = 1 << event.machine;
        chances = chances.map((chance, s) => {
          if ("machine" in event)
            return s & bit
              ? 0
              : (event.corrective === true ? 0 : chance) + (event.corrective === false ? 0 : chances[s | bit]);
          const fits = !event.alarm || event.alarm === String(s > 0);
          return fits * chance * calledBad(s) ** event.bad * (1 - calledBad(s)) ** (event.inspected - event.bad);
        });
      }
      return Math.log(chances.reduce((a, b) => a + b));
    }
    const [first, second] = [1, 2].map((k) => ({
      rates: [0.1 * k, 0.05, 0.2 / k],
      calledBad: (s) => 0.05 * k + s / 20,
    }));
    const evidence = evidenceOf(events, 3, 5);
    expectClose(
      logLikelihood(evidence, first) - logLikelihood(evidence, second),
      whole(first) - whole(second),
      1e-9,
      `seed ${seed}`,
    );
  }
});

test("fitShifts recovers a line from plain events", async () => {
  const random = new Random(3);
  const events = [];
  for (let time = 0, shiftsAt = 30 * random.exponential(); time < 20_000;) {
    const bad = random.binomial(10, ++time > shiftsAt ? 0.2 : 0.01);
    events.push({ time, inspected: 10, bad, alarm: bad > 1 ? String(time > shiftsAt) : undefined });
    if (events.at(-1).alarm !== "true") continue;
    events.push({ time, machine: 0, corrective: true });
    shiftsAt = time + 30 * random.exponential();
  }
  const [fit] = (await fitShifts(events, 1)).machines;
  for (const [key, truth] of Object.entries({ shiftRate: 1 / 30, inControl: 0.01, shifted: 0.2 }))
    expectClose(fit[key].value, truth, 0.08, key);
});

test.each([
  [() => fitPowerLaw([{ failures: [], end: 5 }]), /no breakdown/],
  [() => fitPowerLaw([{ failures: [5], end: 5 }]), /shape cannot be told/],
  [() => fitPowerLaw([{ failures: [7], end: 5 }]), /at most its end/],
  [() => fitPowerLaw([1, 2]), /failures/],
  [() => fitShare([{ inspected: 5, bad: 6 }]), /samples\[0\]\.bad/],
  [() => fitShare([]), /a list/],
  [
    () =>
      fitShifts(
        [
          { time: 1, machine: 0 },
          { time: 3, machine: 2 },
        ],
        2,
      ),
    /events\[1\]\.machine/,
  ],
])("bad input is refused with its cause: case %#", async (action, cause) => {
  await expect(async () => action()).rejects.toThrow(cause);
});
