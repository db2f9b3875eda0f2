// Kinds of problem that could fool a search, and an exhaustive search of each. It shares the pricing of a plan with the optimiser,
// and has the constraints and the objective again as plain JavaScript.

import { editModel, optimize, vary } from "#lib/index";
import { prepareLine, quantitiesAt } from "#lib/core/model/line";

import { drawing, randomLine } from "./lines";

const range = (count) => Array.from({ length: count }, (_, i) => i);
const edited = (edits, decide = undefined) => ({ model: editModel("exact", edits, { decide }) });
const spread = (from, to, count) => range(count).map((i) => from * (to / from) ** (i / (count - 1)));
const passes = (shift) => `normalCdf(k - ${shift} * sqrt(N)) - normalCdf(-k - ${shift} * sqrt(N))`;
const UPKEEP = { λ1: "λ1 * exp(-u / 15)", λ2: "λ2 * exp(-v / 8)", CC: "CC + (u + v) * CT" };

/**
 * Each kind gives the `options` of `optimize` from a random draw and the line's least cost. `allows` and `objective` say the same
 * again. `intervals` lists the values of h if only some can be feasible, and `acceptances` is the number of values of r to try.
 */
export const KINDS = {
  "trays of six": () => ({ options: edited({ St: "t_s * 6 * ceil(N / 6) * G / h" }) }),
  "a discount from N = 50": () => ({ options: edited({ St: "St * (N >= 50 ? 0.3 : 1)" }) }),
  "a rig for exactly 37 units": () => ({ options: edited({ St: "N == 37 ? St / 10 : St" }) }),
  "whole visits in a shift": (draw) => ({ options: edited({ Sc: `Sc + ${draw(5, 40)} * ceil(8 / h) * G / 8` }) }),
  "a fee below an interval": (draw) => ({ options: edited({ Sc: `Sc + (h < ${draw(0.4, 3)} ? 60 : 0) * samples` }) }),
  "multiples of 5": () => ({ options: { subjectTo: "mod(N, 5) == 0" }, allows: ({ N }) => N % 5 === 0 }),
  "one of three sizes": () => ({
    options: { subjectTo: "N == 10 or N == 25 or N == 50" },
    allows: ({ N }) => [10, 25, 50].includes(N),
  }),
  "a function for N": () => ({ options: { subjectTo: ({ N }) => N === 7 }, allows: ({ N }) => N === 7 }),
  "a function for a range of h": (draw) => {
    const low = draw(0.3, 2);
    const allows = ({ h }) => h >= low && h <= 1.05 * low;
    return { options: { subjectTo: allows }, allows, intervals: () => spread(low, 1.0499999 * low, 40) };
  },
  "a function for a budget": (draw, least) => {
    const budget = least * draw(1.005, 1.2);
    const allows = ({ LRCR }) => LRCR <= budget;
    return { options: { minimize: "ATS", subjectTo: allows }, allows, objective: ({ ATS }) => ATS };
  },
  "a limit on whole visits": (draw) => {
    const most = Math.round(draw(2, 12));
    const allows = ({ h }) => h >= (8 / most) * (1 - 1e-11);
    return { options: { subjectTo: `ceil(8 / h) <= ${most}` }, allows };
  },
  "a fixed interval": () => ({ options: { subjectTo: "h == 0.4" }, intervals: () => [0.4] }),
  "a fixed product N·h": () => ({ options: { subjectTo: "N * h == 2" }, intervals: (N) => [2 / N] }),
  "a limit on a stepped interval": () => ({
    options: { subjectTo: "h <= 0.3", intervalStep: 0.1 },
    intervals: () => [0.1, 0.2, 0.3],
  }),
  upkeep: () => ({ options: edited({ λ2: "λ2 * exp(-u / 10)", CC: "CC + u * CT" }, { u: [0, 100] }) }),
  "a control limit": (draw) => {
    const [a, b] = [draw(0.4, 1.5), draw(0.4, 1.5)];
    const chart = { alpha: "2 * normalCdf(-k)", beta1: passes(a), beta2: passes(b), beta3: passes(a + b) };
    return { options: edited(chart, { k: [1, 5] }), acceptances: 1 };
  },
  "a speed, with trays of six": () => ({
    options: edited(
      { St: "t_s * 6 * ceil(N / 6) * G / h", λ1: "λ1 * speed^3", CC: "CC + 60 * (1 - speed) * CT" },
      { speed: [0.5, 1.5] },
    ),
  }),
  "a crew in steps": () => ({
    options: edited({ St: "St / crew", CC: "CC + 3 * crew * CT" }, { crew: { from: 1, to: 8, step: 1 } }),
  }),
  "two efforts within a budget": () => ({
    options: { ...edited(UPKEEP, { u: [0, 60], v: [0, 60] }), subjectTo: "u + v <= 20" },
    allows: (_, { u, v }) => u + v <= 20,
  }),
};

const valuesOf = ({ from, to, step }, count) =>
  step
    ? range((to - from) / step + 1).map((i) => from + i * step)
    : range(count).map((i) => from + ((to - from) * i) / (count - 1));
const combinations = (lists) =>
  lists.reduce((all, list) => all.flatMap((some) => list.map((value) => [...some, value])), [[]]);

/** The least objective over a grid. Its ten best rules are then refined in their continuous decisions. `size` scales the grid. */
function bruteForce(scenario, { options, allows, objective, intervals, acceptances }, size) {
  const line = prepareLine(scenario, options.model);
  const own = options.model?.decisions ?? [];
  const { minAvailability = 0, minGoodFraction = 0, maxTimeToSignal = Infinity } = scenario.limits;
  function valueAt(sampleSize, acceptanceNumber, [interval, ...values]) {
    if (own.some(({ from, to }, i) => values[i] < from || values[i] > to)) return Infinity;
    const decided = own.length > 0 ? Object.fromEntries(own.map(({ name }, i) => [name, values[i]])) : undefined;
    const q = quantitiesAt(line, { sampleSize, acceptanceNumber, interval, decided });
    if (sampleSize > q.Nmax || allows?.(q, decided) === false) return Infinity;
    const meets = q.ATS <= maxTimeToSignal && q.AV >= minAvailability && q.PReff >= minGoodFraction;
    return meets ? (objective?.(q) ?? q.LRCR) : Infinity;
  }
  const [sizes, most, points, each] = [
    [80, 10, 240, 1],
    [40, 5, 50, 11],
    [24, 3, 30, 7],
  ][own.length];
  const [grid, settings] = [
    spread(0.03, 40, Math.ceil(size * points)),
    combinations(own.map((one) => valuesOf(one, each))),
  ];
  const best = new Map();
  for (const values of settings)
    for (let N = 1; N <= sizes; N++)
      for (let r = 0; r < Math.min(N, acceptances ?? Math.ceil(size * most)); r++)
        for (const h of intervals?.(N) ?? grid) {
          const value = valueAt(N, r, [h, ...values]);
          if (value < (best.get(N * 100 + r)?.value ?? Infinity))
            best.set(N * 100 + r, { N, r, at: [h, ...values], value });
        }
  const leaders = [...best.values()].sort((a, b) => a.value - b.value).slice(0, 10);
  for (const leader of intervals ? [] : leaders)
    for (let step = 0.1; step > 1e-6; step /= 1.5) {
      const widths = [leader.at[0], ...own.map(({ from, to, step }) => (step ? 0 : to - from))];
      const near = leader.at.map((value, i) => [
        ...new Set([-1, -0.4, 0, 0.4, 1].map((k) => value + k * step * widths[i])),
      ]);
      for (const at of combinations(near)) {
        const value = valueAt(leader.N, leader.r, at);
        if (value < leader.value) Object.assign(leader, { at, value });
      }
    }
  return { brute: Math.min(...leaders.map(({ value }) => value)), valueAt };
}

/**
 * Solves one kind on one seeded line both ways. `found` is the objective of the optimiser's plan, priced and checked as brute force
 * would. It and `brute` are Infinity for no plan.
 */
export function contest(kind, seed, size = 1) {
  const line = randomLine(seed);
  const least = (optimize(line).best ?? optimize(vary(line, { A: null, W: null, L: null })).best).costRate;
  const problem = KINDS[kind](drawing(seed + 1000), least);
  const { best, evaluations } = optimize(line, problem.options);
  const { brute, valueAt } = bruteForce(line, problem, size);
  if (!best) return { found: Infinity, brute, evaluations };
  const { sampleSize: N, acceptanceNumber: r, interval: h, decided = {} } = best.plan;
  const listed = problem.intervals?.(N);
  const isListed = !listed || problem.allows || listed.some((each) => Math.abs(each / h - 1) < 1e-11);
  const found = isListed ? valueAt(N, r, [h, ...Object.values(decided)]) : Infinity;
  if (found === Infinity) throw new Error(`${kind}, seed ${seed}: ${JSON.stringify(best.plan)} breaks a constraint.`);
  return { found, brute, evaluations, plan: best.plan };
}
