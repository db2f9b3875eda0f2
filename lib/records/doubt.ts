// What the doubt in the estimates means for the decision.

import { mapWithProgress, type Watch } from "../analysis/progress";
import { type ConstraintName, type Evaluation, evaluateOn, hasPrice, LIMIT_NAMES, LIMITS } from "../model/evaluate";
import { type Line, prepareLine } from "../model/line";
import { Random } from "../model/simulator/random";
import { quantile } from "../model/simulator/statistics";
import { type Design, optimize, settingsOf, solve } from "../optimizer/optimize";
import { search } from "../optimizer/branch-and-bound";
import { LARGEST, MAX_SAMPLE_SIZE, SMALLEST } from "../scenario/fields";
import { parametersOf, setValue } from "../scenario/parameters";
import { sum } from "../scenario/sum";
import type { Plan, Scenario } from "../scenario/types";
import { scenarioProblems } from "../scenario/validate";
import type { Estimation } from "./estimate";
import { valueAt } from "./fit/intervals";

export interface Doubt {
  readonly design: Design;
  readonly current?: Evaluation;
  /** Per hour, of the best plan over the current one: its 95% interval, and its value in each draw. */
  readonly saving?: {
    readonly value: number;
    readonly low: number;
    readonly high: number;
    readonly draws: readonly number[];
  };
  /** The share of the draws in which the best plan meets each limit. */
  readonly chanceOfHolding: Readonly<Partial<Record<ConstraintName, number>>>;
  /** A plan that meets all the limits together in 90% of the draws or more, if one was found. It may be the best plan. */
  readonly safe?: { readonly best: Evaluation; readonly chance: number };
  /** Per hour, how far the best plan's cost is from that of a draw's own best plan nearby. */
  readonly regret?: { readonly mean: number; readonly high: number };
  /** The same for each input's doubt alone, largest first. */
  readonly worth: readonly { readonly path: string; readonly label: string; readonly costRate: number }[];
}

const CONFIDENCE = 0.9;
/** Each of these takes several searches, where the others take one price. */
const SEARCHED_DRAWS = 60;

/** The line with each estimate moved by so many of its standard errors. A move that makes it impossible is not made. */
function lineAt({ scenario, estimates }: Estimation, errors: readonly number[]): Line {
  const parameters = parametersOf(scenario.machines);
  const move = (line: Scenario, by: number, i: number): Scenario => {
    const value = valueAt(estimates[i], by);
    return by === 0
      ? line
      : setValue(
          line,
          parameters.find(({ path }) => path === estimates[i].path)!,
          value && Math.min(LARGEST, Math.max(SMALLEST, value)),
        );
  };
  const isPossible = (line: Scenario): boolean => scenarioProblems(line).length === 0;
  const moved = errors.reduce(move, scenario);
  return prepareLine(
    isPossible(moved) ? moved : errors.reduce((line, by, i) => [move(line, by, i)].find(isPossible) ?? line, scenario),
  );
}

/** Normal errors with the fit's correlations. */
function drawErrors({ estimates, correlations }: Estimation, count: number, seed: number): number[][] {
  if (estimates.length === 0) return Array.from({ length: count }, () => []);
  const { EigenvalueDecomposition, Matrix } = require("ml-matrix") as typeof import("ml-matrix");
  const matrix = Matrix.eye(estimates.length);
  for (const [first, second, correlation] of correlations) {
    const [i, j] = [first, second].map((path) => estimates.findIndex((each) => each.path === path));
    if (i >= 0 && j >= 0) matrix.set(i, j, correlation).set(j, i, correlation);
  }
  // Some errors are one and the same, so the matrix is singular, and has no Cholesky factor.
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const random = new Random(seed);
  return Array.from({ length: count }, () =>
    eigenvectorMatrix
      .mmul(Matrix.columnVector(realEigenvalues.map((value) => Math.sqrt(Math.max(0, value)) * random.normal())))
      .to1DArray(),
  );
}

/** How far a plan's cost is from the best with a similar N and r. It is cheaper than that only by breaking a limit. */
function regretOn(line: Line, plan: Plan): number {
  const { sampleSize, acceptanceNumber: r, restoreEvery } = plan;
  const fixed = { ...line, scenario: { ...line.scenario, scheduledRestoration: restoreEvery } };
  const larger = Math.min(MAX_SAMPLE_SIZE, Math.ceil(1.2 * sampleSize));
  const pairs = [
    [sampleSize, r],
    [Math.floor(sampleSize / 1.2), r],
    [larger, r],
    [larger, r + 1],
  ].filter(([n, c]) => n > c);
  const costs = pairs.flatMap(([n, c]) => {
    const found = search(
      fixed,
      line.scenario.limits,
      { ...settingsOf({}), held: { sampleSize: n, acceptanceNumber: c } },
      "cost",
    ).plan;
    return found ? evaluateOn(fixed, found).costRate : [];
  });
  return costs.length > 0 ? Math.abs(evaluateOn(line, plan).costRate - Math.min(...costs)) : 0;
}

/** Tightens each limit by as much as its measure varies over the draws, ever more warily, until the plan is safe. */
async function safePlan(
  scenario: Scenario,
  start: Evaluation,
  first: readonly Evaluation[],
  priceAll: (plan: Plan) => Promise<Evaluation[]>,
): Promise<Doubt["safe"]> {
  let [best, priced] = [start, first];
  for (const level of [0.9, 0.92, 0.94, 0.96, 0.98, 1, undefined]) {
    const chance =
      priced.filter(({ violations }) => violations.every(({ limit }) => limit === "sampleFits")).length / priced.length;
    if (chance >= CONFIDENCE) return { best, chance };
    if (level === undefined) break;
    const limits = LIMIT_NAMES.flatMap((name) => {
      const { measure, sign, isTime } = LIMITS[name];
      const [limit, usual] = [scenario.limits[name], best[measure]];
      const bad = quantile(
        priced.map((each) => each[measure] ?? Infinity),
        sign > 0 ? level : 1 - level,
      );
      return limit === undefined
        ? []
        : [[name, usual && bad > 0 ? Math.min((limit * usual) / bad, isTime ? LARGEST : 1) : limit]];
    });
    const found = solve(prepareLine({ ...scenario, limits: Object.fromEntries(limits) }), settingsOf({})).best;
    if (!found) break;
    [best, priced] = [evaluateOn(prepareLine(scenario), found.plan), await priceAll(found.plan)];
  }
  return undefined;
}

export async function weighDoubt(
  estimation: Estimation,
  today: Plan | undefined,
  count: number,
  seed: number,
  watch: Watch,
): Promise<Doubt> {
  const { scenario, estimates } = estimation;
  const design = optimize(scenario);
  const current = today && evaluateOn(prepareLine(scenario), today);
  const { best } = design;
  if (!best || design.cappedBy) return { design, ...(current && { current }), chanceOfHolding: {}, worth: [] };

  const draws = drawErrors(estimation, count, seed);
  const priceAll = (plan: Plan): Promise<Evaluation[]> =>
    mapWithProgress("Draws", draws, (errors) => evaluateOn(lineAt(estimation, errors), plan), watch);
  const priced = await priceAll(best.plan);
  const savings =
    current &&
    hasPrice(current) &&
    (await priceAll(current.plan)).map(({ costRate }, i) => costRate - priced[i].costRate);
  const chances = LIMIT_NAMES.filter((name) => scenario.limits[name] !== undefined).map((name) => [
    name,
    priced.filter(({ violations }) => violations.every(({ limit }) => limit !== name)).length / count,
  ]);
  const safe = chances.length > 0 ? await safePlan(scenario, best, priced, priceAll) : undefined;
  const regretAt = (errors: readonly number[]): number => regretOn(lineAt(estimation, errors), best.plan);
  const regrets = await mapWithProgress("Best plans of draws", draws.slice(0, SEARCHED_DRAWS), regretAt, watch);

  // The shares in control are one estimate, and move together.
  const groupOf = (path: string): string =>
    path.endsWith(".inControl") && scenario.machines.length > 1 ? "machines.*.nonconforming.inControl" : path;
  const labels = new Map(parametersOf(scenario.machines).map(({ path, label }) => [path, label]));
  const worth = await mapWithProgress(
    "Inputs",
    [...new Set(estimates.map(({ path }) => groupOf(path)))],
    (path) => ({
      path,
      label: labels.get(path) ?? "the line: bad share in control",
      costRate: sum([-1, 1].map((by) => regretAt(estimates.map((each) => (groupOf(each.path) === path ? by : 0))))) / 2,
    }),
    watch,
  );
  return {
    design,
    ...(current && { current }),
    ...(savings && {
      saving: {
        value: current.costRate - best.costRate,
        low: quantile(savings, 0.025),
        high: quantile(savings, 0.975),
        draws: savings,
      },
    }),
    chanceOfHolding: Object.fromEntries(chances),
    ...(safe && { safe }),
    regret: { mean: sum(regrets) / regrets.length, high: quantile(regrets, 0.95) },
    worth: worth.sort((a, b) => b.costRate - a.costRate),
  };
}
