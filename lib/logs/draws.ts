// A parametric bootstrap: lines drawn from the sampling distribution of the estimates, and how a plan does on them.

import { finishWatched, mapWithProgress, type Watch } from "../analysis/progress";
import { type Evaluation, evaluateOn, hasPrice, LIMIT_NAMES, LIMITS } from "../core/model/evaluate";
import { type Line, prepareLine } from "../core/model/line";
import { Random } from "../core/common/random";
import { quantile } from "../core/common/statistics";
import { search } from "../core/optimizer/branch-and-bound";
import type { Settings } from "../core/optimizer/incumbent";
import { LARGEST, SMALLEST } from "../core/scenario/fields";
import { parametersOf, setValue } from "../core/scenario/parameters";
import type { Scenario } from "../core/scenario/types";
import { scenarioProblems } from "../core/scenario/validate";
import type { Estimation } from "./estimate";
import { valueAt } from "./fit/intervals";

/** The probability with which a safe plan must meet all the limits. */
export const CONFIDENCE = 0.9;

/** The saving per hour of one plan over another, with its 95% interval and its value in each draw. */
export interface Saving {
  readonly value: number;
  readonly low: number;
  readonly high: number;
  readonly draws: readonly number[];
}

/** A safe plan, with the probability that it meets all the limits. */
export interface Safe {
  readonly best: Evaluation;
  readonly chance: number;
}

/**
 * The line with each estimate moved by the given number of its standard errors. A move that makes the line invalid is
 * not made.
 */
export function lineAt({ scenario, estimates }: Estimation, errors: readonly number[]): Scenario {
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
  return isPossible(moved)
    ? moved
    : errors.reduce((line, by, i) => [move(line, by, i)].find(isPossible) ?? line, scenario);
}

/** Draws multivariate normal errors with the fit's correlations. */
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

/** Random draws of a line from the errors of its estimates, on which plans are priced. */
export class Draws {
  readonly errors: readonly (readonly number[])[];
  private readonly priced = new WeakMap<Evaluation, Evaluation[]>();
  private readonly safePlans = new WeakMap<Evaluation, Promise<Safe | undefined>>();

  constructor(
    readonly estimation: Estimation,
    count: number,
    seed: number,
    readonly watch: Watch = {},
  ) {
    this.errors = drawErrors(estimation, count, seed);
  }

  /** A plan's evaluation on each drawn line. */
  async of(plan: Evaluation): Promise<Evaluation[]> {
    const price = (errors: readonly number[]): Evaluation =>
      evaluateOn(prepareLine(lineAt(this.estimation, errors), plan.model), plan.plan);
    if (!this.priced.has(plan)) this.priced.set(plan, await mapWithProgress("Draws", this.errors, price, this.watch));
    return this.priced.get(plan)!;
  }

  /** The probability that a plan meets all of these limits together. */
  async probabilityOfMeeting(plan: Evaluation, limits: readonly string[] = LIMIT_NAMES): Promise<number> {
    const all = await this.of(plan);
    return all.filter(({ violations }) => violations.every(({ limit }) => !limits.includes(limit))).length / all.length;
  }

  async saving(plan: Evaluation, over?: Evaluation): Promise<Saving | undefined> {
    if (!over || !hasPrice(over)) return undefined;
    const [ours, theirs] = [await this.of(plan), await this.of(over)];
    const draws = theirs.map(({ costRate }, i) => costRate - ours[i].costRate);
    return { value: over.costRate - plan.costRate, low: quantile(draws, 0.025), high: quantile(draws, 0.975), draws };
  }

  /** The safe plan that follows from `start`. It is searched for once, so one `start` must always come with the same settings. */
  safePlan(line: Line, settings: Settings, start: Evaluation): Promise<Safe | undefined> {
    if (!this.safePlans.has(start)) this.safePlans.set(start, this.searchSafePlan(line, settings, start));
    return this.safePlans.get(start)!;
  }

  /**
   * Tightens each limit by a quantile of its measure's variation over the draws, with ever higher quantiles, until the
   * plan is safe.
   */
  private async searchSafePlan(line: Line, settings: Settings, start: Evaluation): Promise<Safe | undefined> {
    let best = start;
    for (const level of [0.9, 0.92, 0.94, 0.96, 0.98, 1, undefined]) {
      const [priced, probability] = [await this.of(best), await this.probabilityOfMeeting(best)];
      if (probability >= CONFIDENCE) return { best, chance: probability };
      if (level === undefined) break;
      const limits = LIMIT_NAMES.flatMap((name) => {
        const { measure, sign, isTime } = LIMITS[name];
        const [limit, usual] = [line.scenario.limits[name], best[measure]];
        const bad = quantile(
          priced.map((each) => each[measure] ?? Infinity),
          sign > 0 ? level : 1 - level,
        );
        return limit === undefined
          ? []
          : [[name, usual && bad > 0 ? Math.min((limit * usual) / bad, isTime ? LARGEST : 1) : limit]];
      });
      const { plan } = finishWatched(search(line, Object.fromEntries(limits), settings, "cost"));
      if (!plan) break;
      best = evaluateOn(line, plan, settings.tolerance);
    }
    return undefined;
  }
}
