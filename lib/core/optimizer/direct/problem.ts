// The problem that a direct search solves: an objective and constraints that are read from a spreadsheet, one plan at a time.

import type { Scope } from "../../model/edits/formula";
import { OutOfRange, Spreadsheet } from "../../model/edits/spreadsheet";
import { LIMIT_NAMES } from "../../model/evaluate";
import { type Line, lineFor } from "../../model/line";
import type { LimitName, Limits, Plan } from "../../scenario/types";
import type { Objective, Settings } from "../incumbent";
import { type Range, searchIntervals } from "../interval-search";
import { type Lattice, within } from "../lattice";
import { type PlanRange, rangeOf } from "../practical";
import { type Condition, goalIn } from "./goal";
import type { Merit } from "./integer-search";

/** The best interval for one rule and schedule. There is no plan if none was feasible. */
export interface Candidate extends Merit {
  readonly plan?: Plan;
  /** The interval of the plan, or else the one that came nearest to being feasible. */
  readonly interval: number;
}

/** The candidate for a rule that has no price at any interval. */
export const NOTHING: Candidate = { violation: Infinity, objective: Infinity, interval: 0 };

/** The interval of a rule is refined until the objective is within this fraction of its best. */
const TIE = 1e-11;
/** The score of a plan that has no price. */
const UNPRICED = 1e100;

/** For each limit, a quantity that must stay below a ceiling, and that ceiling for a given value of the limit. */
const LIMIT_SCORES: Readonly<
  Record<LimitName, readonly [(q: Scope) => number, (limit: number, tolerance: number) => number]>
> = {
  minAvailability: [(q) => -q.AV, (limit, tolerance) => tolerance - limit],
  minGoodFraction: [(q) => -q.PReff, (limit, tolerance) => tolerance - limit],
  maxTimeToSignal: [(q) => q.ATS, (limit, tolerance) => limit + tolerance],
  maxFalseAlarmChance: [(q) => q.alpha, (limit, tolerance) => limit + tolerance],
  minTimeBetweenFalseAlarms: [
    (q) => q.alpha / q.h,
    (limit, tolerance) => (1 - 1e-15) / Math.max(limit - tolerance, 1e-100),
  ],
};

/** The position of the largest score, apart from the objective's. */
function worstConstraint(scores: readonly number[]): number {
  let worst = 1;
  for (let k = 2; k < scores.length; k++) if (scores[k] > scores[worst]) worst = k;
  return worst;
}

/** The least that the largest of some constraints' scores comes to, if each is straight between neighbouring probes. */
function leastViolation(probes: readonly { interval: number; scores: readonly number[] }[]): Candidate {
  const sorted = probes.filter(({ scores }) => scores[0] !== UNPRICED).sort((a, b) => a.interval - b.interval);
  let best = NOTHING;
  for (const [i, { interval, scores }] of sorted.entries()) {
    const next = sorted[i + 1]?.scores ?? scores;
    const [worstHere, worstNext] = [worstConstraint(scores), worstConstraint(next)];
    const gap = scores[worstHere] - scores[worstNext];
    const crossing = gap > 0 ? gap / (gap + next[worstNext] - next[worstHere]) : 0;
    let between = -Infinity;
    for (let k = 1; k < scores.length; k++) between = Math.max(between, scores[k] + crossing * (next[k] - scores[k]));
    const violation = Math.max(Math.min(scores[worstHere], between), Number.MIN_VALUE);
    if (violation < best.violation) best = { violation, objective: Infinity, interval };
  }
  return best;
}

/** One direct search's objective and constraints. */
export class Problem {
  /** The user's own objective, or else the cost rate, at the plan last asked about. */
  readonly objective: () => number;
  /** The user's own constraints. */
  private readonly conditions: readonly Condition[];
  /** The number of plans that were tried, and of those that had a price. */
  evaluations = 0;
  priced = 0;
  /** The first error at a plan that had no price. An overflow is kept only until a worse error comes. */
  failure?: OutOfRange;
  readonly range: PlanRange;
  private readonly sheet: Spreadsheet;
  /** The objective to minimise, and then each constraint, which holds at 0 or below. */
  private readonly scorers: ((q: Scope) => number)[];

  constructor(
    line: Line,
    limits: Limits,
    private readonly settings: Settings,
    objective: Objective,
  ) {
    const { goal = { role: "minimize" }, tolerance, held } = settings;
    const hasSchedule = (held?.restoreEvery ?? line.scenario.scheduledRestoration) !== undefined;
    this.sheet = new Spreadsheet(line.definitions(hasSchedule));
    ({ objective: this.objective, conditions: this.conditions } = goalIn(this.sheet, goal, hasSchedule, tolerance));
    this.range = rangeOf(
      line.scenario,
      settings.practical,
      hasSchedule || !!held?.interval || settings.intervalStep > 0,
    );
    const room = (q: Scope): number => Math.min(q.Nmax + tolerance, this.range.inspectionRate * q.h);
    const sign = goal.role === "minimize" ? 1 : -1;
    this.scorers = [
      objective === "cost" ? (): number => sign * this.objective() : LIMIT_SCORES[objective][0],
      (q): number => (q.h >= q.T || q.N === 0 ? -1 : (q.N - room(q)) / q.N), // (27.4)
      ...LIMIT_NAMES.filter((name) => name !== objective && limits[name] !== undefined).map((name) => {
        const [score, ceilingFor] = LIMIT_SCORES[name];
        const ceiling = ceilingFor(limits[name]!, tolerance);
        // A limit on a fraction near 1 is measured against the room that it leaves.
        const scale = (ceiling < 0 ? 1 + ceiling : ceiling) || 1;
        return (q: Scope): number => (score(q) - ceiling) / scale;
      }),
      ...this.conditions.map(({ excess }) => excess),
    ];
  }

  /** Every quantity at one plan. */
  at({ sampleSize, acceptanceNumber, interval, restoreEvery }: Plan): Scope {
    return this.sheet.set(sampleSize, acceptanceNumber, interval, restoreEvery);
  }

  /** The user's own constraints whose excess is over `least`, at the plan last asked about. */
  conditionsOver(least: number): string[] {
    return [...new Set(this.conditions.filter(({ excess }) => excess() > least).map(({ text }) => text))];
  }

  /** The result of some work on the spreadsheet, or `undefined` if a value is out of range. */
  private inRange<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof OutOfRange)) throw error;
      if (!this.failure || (this.failure.isOverflow && !error.isOverflow)) this.failure = error;
      return undefined;
    }
  }

  /** The shortest interval from `low` on in which a sample fits. The room is nearly proportional to h, so scaling converges. */
  private shortestFit(N: number, r: number, low: number): number {
    const needed = N - this.settings.tolerance;
    let h = Math.max(low, N / this.range.inspectionRate);
    for (let round = 0; round < 30; round++) {
      const room = this.sheet.set(N, r, h).Nmax;
      if (room >= needed && (round === 0 || room <= needed * (1 + 1e-11))) return h;
      h *= room > 0 ? (needed / room) * (1 + 1e-12) : 2;
    }
    return low;
  }

  /** The best interval for a rule. `scheduleAt` gives T for each interval, or Infinity. */
  bestInterval(
    N: number,
    r: number,
    [from, to]: Range,
    scheduleAt: (h: number) => number,
    lattice?: Lattice,
  ): Candidate {
    const inspects = scheduleAt(from) > from;
    const shortest = N > 0 && inspects && from < to ? (this.inRange(() => this.shortestFit(N, r, from)) ?? from) : from;
    const [low, high] = lattice ? within(lattice, Math.min(shortest, to), to) : [Math.min(shortest, to), to];
    if (!(low <= high)) return NOTHING;
    const { scorers, sheet } = this;
    const ceilings = scorers.map((_, k) => (k === 0 ? Infinity : 0));
    const probes: { interval: number; scores: number[] }[] = [];
    let best: Candidate | undefined;
    const scoresAt = (interval: number): number[] => {
      const T = scheduleAt(interval);
      const q = sheet.set(N, r, interval, T);
      const priced = this.inRange(() => scorers.map((score) => score(q)));
      const scores = priced ?? scorers.map(() => UNPRICED);
      this.evaluations++;
      this.priced += Number(!!priced);
      probes.push({ interval, scores });
      if (scores[0] < (best?.objective ?? UNPRICED) && scores.every((score, k) => k === 0 || score <= 0)) {
        const plan = { sampleSize: N, acceptanceNumber: r, interval, ...(T < Infinity && { restoreEvery: T }) };
        best = { violation: 0, objective: scores[0], interval, plan };
        ceilings[0] = scores[0] - Math.max(TIE * Math.abs(scores[0]), Number.MIN_VALUE);
      }
      return scores;
    };
    searchIntervals({ ceilings, objective: 0, lattice }, [low, high], scoresAt, true);
    return best ?? leastViolation(probes);
  }
}

/** A given plan's value of the user's objective, and those of the user's constraints that it breaks. */
export function judge(line: Line, settings: Settings, plan: Plan): { objective: number; broken: string[] } {
  const problem = new Problem(lineFor(line, plan.sampleSize), {}, { ...settings, held: plan }, "cost");
  problem.at(plan);
  return { objective: problem.objective(), broken: problem.conditionsOver(0) };
}
