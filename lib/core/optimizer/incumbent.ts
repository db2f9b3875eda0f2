// The incumbent, which is the best plan so far, with how plans are scored against it and how much work is left.

import type { Measures } from "../model/accounts";
import { outOfRange, type Rule, timingOf } from "../model/cycle";
import { mostSamples } from "../model/exact/schedule";
import type { BoundedLine } from "../model/line";
import { LARGEST } from "../scenario/fields";
import { samplesBefore } from "../scenario/plan";
import type { LimitName, Limits, Plan } from "../scenario/types";
import { type Corner, cycleOf } from "./bounds/corner";
import { type Invariants, invariantsOf } from "./bounds/invariants";
import { type LinearBound, linearBound } from "./bounds/interval-bounds";
import type { ReadGoal } from "./goal";
import type { IntervalProblem } from "./interval-search";
import { type Lattice, latticeFor } from "./lattice";
import { type PlanRange, rangeOf } from "./practical";

/** The checked options of a search. */
export interface Settings {
  readonly minSampleSize: number;
  readonly maxSampleSize: number;
  readonly tolerance: number;
  /** The interval must be a multiple of this many hours, or may be any if it is 0. */
  readonly intervalStep: number;
  /** Whether only practical plans are searched. */
  readonly practical?: boolean;
  /** Decisions that are not searched over. Each overrides the settings above that concern it. */
  readonly held?: Partial<Plan>;
  /** The user's own objective and constraints, which only the search without bounds takes. */
  readonly goal?: ReadGoal;
}

/** What a search minimises: the cost rate, or the measure behind one limit. */
export type Objective = "cost" | LimitName;

/** The order of the scores. Lower is better in each. */
const SCORES = [
  "sampleFits",
  "maxTimeToSignal",
  "minGoodFraction",
  "minAvailability",
  "maxFalseAlarmChance",
  "minTimeBetweenFalseAlarms",
  "cost",
] as const;
/** Plans whose objectives differ by under this fraction count as equally good. */
export const TIE = 1e-9;
/**
 * The tie when the schedule is searched too. Late schedules differ by ever less, and no plant could tell them apart.
 */
const SCHEDULE_TIE = 1e-6;
const UNPRICED = 1e100;

/** The best plan so far in one search, with the ceilings that a better one must be under. */
export class Incumbent implements IntervalProblem {
  readonly ceilings: number[];
  readonly objective: number;
  readonly lattice?: Lattice;
  /** The time of the scheduled restoration, or "best" if that is searched over too. */
  readonly schedule?: number | "best";
  /** The most intervals before a scheduled restoration. */
  readonly mostIntervals: number;
  readonly range: PlanRange;
  /** The longest interval that is searched. */
  readonly longest: number;
  readonly invariants: Invariants;
  /** A cycle this many hours long means "never inspect". It is far beyond every time in the scenario. */
  readonly intervalCap: number;
  /** The linear bounds on inspection: one for the availability limit, and one for the best score so far. */
  readonly linearBounds: (LinearBound | undefined)[] = [];
  plan: Plan | undefined;
  /** Whether the best plan so far amounts to never inspecting. */
  runaway = false;
  evaluations = 0;
  /** A node is dropped unless it may beat the best plan by this fraction. */
  tie: number;
  /** The value of `tie` while there is work to spare. */
  readonly usualTie: number;
  private best = Infinity;
  private work = 0;
  /** The most work for one search, which is a second or two for a short line. */
  private readonly budget: number;
  /** The value from which each score is measured: its limit, or the ideal value where there is none. */
  readonly origins: Required<Limits>;

  constructor(
    readonly line: BoundedLine,
    limits: Limits,
    readonly settings: Settings,
    objective: Objective,
  ) {
    const { tolerance } = settings;
    const held = (name: LimitName): boolean => name !== objective && limits[name] !== undefined;
    this.origins = {
      minAvailability: held("minAvailability") ? limits.minAvailability! - tolerance : 1,
      minGoodFraction: held("minGoodFraction") ? limits.minGoodFraction! - tolerance : 1,
      maxTimeToSignal: held("maxTimeToSignal") ? limits.maxTimeToSignal! + tolerance : 0,
      maxFalseAlarmChance: held("maxFalseAlarmChance") ? limits.maxFalseAlarmChance! + tolerance : 0,
      minTimeBetweenFalseAlarms: held("minTimeBetweenFalseAlarms")
        ? Math.max(0, limits.minTimeBetweenFalseAlarms! - tolerance)
        : Infinity,
    };
    this.ceilings = Array.from(SCORES, (name) =>
      name === "sampleFits" || (name !== "cost" && held(name)) ? 0 : Infinity,
    );
    this.objective = SCORES.indexOf(objective);
    const { interval, restoreEvery: time = line.scenario.scheduledRestoration } = settings.held ?? {};
    const step = settings.intervalStep;
    this.schedule = time;
    this.tie = this.usualTie = time === "best" ? SCHEDULE_TIE : TIE;
    this.mostIntervals = Math.min(100_000, mostSamples(line.model.proportionsNonconforming.length));
    if (interval === undefined) this.lattice = latticeFor(step, time, this.mostIntervals);
    this.range = rangeOf(line.scenario, settings.practical, interval !== undefined || !!this.lattice);
    this.invariants = invariantsOf(
      line,
      this.origins.maxTimeToSignal || Infinity,
      tolerance,
      this.range.inspectionRate,
    );
    if (held("minAvailability"))
      this.linearBounds[0] = linearBound(this.invariants, "availability", this.origins.minAvailability);
    const times = line.scenario.machines.map(({ shiftRate }) => (shiftRate > 0 ? 1 / shiftRate : 0));
    this.intervalCap = Math.min(LARGEST, 1e5 * Math.max(...times, 1 / this.invariants.productionRate));
    this.longest = Math.min(Math.max(this.intervalCap, step), this.range.longestInterval);
    this.budget = Math.max(
      15_000,
      (objective === "cost" ? 4e6 : 1e6) / Math.max(4, line.model.proportionsNonconforming.length),
    );
  }

  get highestAlpha(): number {
    return this.origins.maxFalseAlarmChance + this.ceilings[SCORES.indexOf("maxFalseAlarmChance")];
  }

  /** The most false alarms allowed in each in-control running hour. */
  get highestAlarmRate(): number {
    return 1 / this.origins.minTimeBetweenFalseAlarms + this.ceilings[SCORES.indexOf("minTimeBetweenFalseAlarms")];
  }

  get costToBeat(): number {
    return this.ceilings[SCORES.length - 1];
  }

  /**
   * The scores of a plan or a bound, in the order of `SCORES`, followed by a bound's two kink markers. `rule` is the
   * plan's, or a node's loosest, and is missing for a plan that never inspects.
   */
  scores(
    measures: Measures,
    rule: Rule | undefined,
    interval: number,
    unfit: number = NaN,
    late: number = NaN,
  ): number[] {
    const { origins } = this;
    const alpha = rule ? rule.alarm[0] : 0;
    this.evaluations++;
    // Counting the repairs of a very long cycle takes more quadrature nodes.
    this.work += measures.timeToSignal < 1e6 * interval ? 1 : Math.log(measures.timeToSignal / interval) / 10;
    return [
      rule ? rule.sampleSize - this.invariants.room(rule.sampleSize, interval) : -1,
      measures.timeToSignal - origins.maxTimeToSignal,
      origins.minGoodFraction - measures.goodFraction,
      // Availability is scored as downtime per running hour, which has no plateau in which a peak could hide.
      Math.min((origins.minAvailability - measures.availability) / Math.max(measures.availability, 1e-200), 1e200),
      alpha - origins.maxFalseAlarmChance,
      alpha / interval - 1 / origins.minTimeBetweenFalseAlarms,
      measures.costRate,
      unfit,
      late,
    ];
  }

  /** Counts the work of following a schedule, which takes a step for each sample. */
  countSteps(steps: number): void {
    this.work += steps / 100;
  }

  /** Prices one plan, and keeps it if it is the best so far. */
  tryPlan(rule: Corner, interval: number, restoreEvery?: number): number[] {
    const { line, ceilings, objective, invariants } = this;
    const { sampleSize, acceptanceNumber } = rule;
    const cycle = line.model.cycleAt
      ? cycleOf(line.model, rule, timingOf(interval, restoreEvery, invariants.delay(sampleSize)), true)
      : line.model.cycle(rule, interval);
    const samples = samplesBefore(restoreEvery, interval);
    if (samples < Infinity) this.countSteps(Math.min(samples, 30 * cycle.samples));
    const scores = this.scores(line.account(cycle, sampleSize), samples > 0 ? rule : undefined, interval);
    if (outOfRange(line.scenario, rule, cycle, restoreEvery)) return scores.fill(UNPRICED);
    // A schedule is one more thing to do, so it must gain more than a tie.
    const toBeat = restoreEvery && this.plan && !this.plan.restoreEvery ? ceilings[objective] : this.best;
    if (scores[objective] < toBeat && ceilings.every((ceiling, k) => k === objective || scores[k] <= ceiling)) {
      this.plan = { sampleSize, acceptanceNumber, interval, ...(restoreEvery && { restoreEvery }) };
      this.best = scores[objective];
      this.setTie(this.tie);
      this.runaway =
        typeof this.schedule !== "number" &&
        cycle.runTime + (this.lattice ? this.settings.intervalStep : 0) >= this.intervalCap;
      if (SCORES[objective] === "cost") this.linearBounds[1] = linearBound(invariants, "costRate", this.best);
      if (SCORES[objective] === "minAvailability")
        this.linearBounds[1] = linearBound(invariants, "availability", 1 / (1 + this.best));
    }
    return scores;
  }

  setTie(tie: number): void {
    this.tie = tie;
    if (this.plan) this.ceilings[this.objective] = this.best - Math.max(tie * Math.abs(this.best), Number.MIN_VALUE);
  }

  /**
   * Whether any work is left. Over the second half of the budget the tie widens, from 1e-7 to 1e-1, so that a very flat
   * problem still ends with every pair covered, and with a known gap.
   */
  shouldContinue(): boolean {
    // Plans that never inspect all cost nearly the same, and telling them apart would help no one.
    const used = (this.work / this.budget) * (this.runaway ? 20 : 1);
    if (used > 0.5 && this.plan)
      this.setTie(Math.max(this.tie, Number(`1e${Math.min(-1, Math.floor(14 * (used - 1)))}`)));
    return used < 1;
  }
}
