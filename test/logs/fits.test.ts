// The plain fits, against published answers and brute force.

import { expect, test } from "vitest";
import { fitPowerLaw, fitShare, fitShifts } from "#lib/index";
import { Random } from "#lib/core/common/random";
import { fitRatio } from "#lib/logs/fit/intervals";
import { Likelihood } from "#lib/logs/fit/maximum";
import { fitHeld } from "#lib/logs/fit/power-law";
import { evidenceOf, logLikelihood } from "#lib/logs/fit/shift-likelihood";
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

test("periods of one length give Crow's closed form, and his chi-squared limits", () => {
  const failures = range(36).map((i) => 200 * ((i + 0.5) / 36) ** 1.6);
  const periods = range(3).map((k) => ({ failures: failures.filter((_, i) => i % 3 === k), end: 200 }));
  const shape = 36 / failures.reduce((sum, age) => sum + Math.log(200 / age), 0);
  const fit = fitPowerLaw(periods, { level: 0.9 });
  expectClose(fit.shape.value, shape, 1e-10);
  expectClose(fit.scale.value ** -shape, 36 / (3 * 200 ** shape), 1e-9);
  // The 5% and 95% points of chi-squared on 72 degrees of freedom.
  expectClose(fit.shape.low, (shape * 53.462) / 72, 1e-5);
  expectClose(fit.shape.high, (shape * 92.808) / 72, 1e-5);
});

test("no other law makes the breakdowns more likely, also with the shape or the scale held", () => {
  for (const seed of range(30)) {
    const periods = randomSpells(seed, 0.5 + seed / 10, [15, 40, 22, 60]);
    const likelihood = (shape, scale) =>
      periods.reduce(
        (sum, { failures, end }) =>
          failures.reduce(
            (more, age) => more + Math.log((shape / age) * (age / scale) ** shape),
            sum - (end / scale) ** shape,
          ),
        0,
      );
    for (const held of [{}, { shape: 1.5 }, { scale: 12 }]) {
      const { shape, scale } = fitHeld(periods, held);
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
    function whole({ rates, apparentProportion }) {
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
          return (
            fits *
            chance *
            apparentProportion(s) ** event.bad *
            (1 - apparentProportion(s)) ** (event.inspected - event.bad)
          );
        });
      }
      return Math.log(chances.reduce((a, b) => a + b));
    }
    const [first, second] = [1, 2].map((k) => ({
      rates: [0.1 * k, 0.05, 0.2 / k],
      apparentProportion: (s) => 0.05 * k + s / 20,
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

/** Hourly samples of a line that is searched once over `r` units are bad. */
function watched({ size, r, shiftRate, inControl, shifted }, hours, logsCures = true) {
  const random = new Random(3);
  const events = [];
  for (let time = 0, shiftsAt = random.exponential() / shiftRate; time < hours;) {
    const bad = random.binomial(size, ++time > shiftsAt ? shifted : inControl);
    events.push({ time, inspected: size, bad, alarm: bad > r ? String(time > shiftsAt) : undefined });
    if (events.at(-1).alarm !== "true") continue;
    if (logsCures) events.push({ time, machine: 0, corrective: true });
    shiftsAt = time + random.exponential() / shiftRate;
  }
  return events;
}
const small = { size: 10, r: 1, shiftRate: 1 / 30, inControl: 0.01, shifted: 0.2 };

test.each([
  [small, 0.08],
  [{ ...small, size: 800, r: 30, shifted: 0.6 }, 0.01],
  [{ ...small, size: 100_000, r: 2000, shifted: 0.95 }, 0.001],
])("fitShifts recovers a line from plain events: %o", async (line, tolerance) => {
  const [fit] = (await fitShifts(watched(line, 20_000), 1)).machines;
  // Three standard errors.
  expectClose(fit.shiftRate.value, line.shiftRate, 3 / Math.sqrt(fit.shiftRate.count));
  for (const key of ["inControl", "shifted"]) expectClose(fit[key].value, line[key], tolerance, key);
});

test("a true alarm is a shift, also with no restoration after it", async () => {
  const [[full], [bare], pair] = await Promise.all(
    [
      [true, 1],
      [false, 1],
      [false, 2],
    ].map(async ([logsCures, size]) => (await fitShifts(watched(small, 5000, logsCures), size)).machines),
  );
  expect([bare.shiftRate.count, pair[0].shiftRate.count]).toEqual([full.shiftRate.count, full.shiftRate.count]);
  expectClose(bare.shiftRate.value, full.shiftRate.value, 1e-6);
  expectClose(pair[0].shiftRate.value + pair[1].shiftRate.value, full.shiftRate.value, 0.02);
});

test("a search that cannot reach a peak says so", async () => {
  const job = { advance: async () => {} };
  const peakOf = (logAt) => new Likelihood([{ start: 1, isShare: false }], logAt, job).peak();
  expect(await peakOf(([x]) => 50 * Math.log(x) - 10 * x)).toMatchObject({
    converged: true,
    values: [expect.closeTo(5, 2)],
  });
  expect((await peakOf(([x]) => -1e3 * Math.log(x))).converged).toBe(false);
});

test.each([8, 40])("intervals for a cost rate cover with %i lognormal durations", (count) => {
  const random = new Random(1);
  const covered = range(2000).filter(() => {
    const hours = range(count).map(() => Math.exp(1.2 * random.normal()));
    const costs = hours.map((each) => each * Math.exp(0.4 * random.normal() - 0.08));
    const { low, high } = fitRatio(costs, hours);
    return low < 1 && 1 < high;
  });
  expect(Math.abs(covered.length / 2000 - 0.95)).toBeLessThan(0.02);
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
