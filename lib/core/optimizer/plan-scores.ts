// The objective and the constraints of problem (27), or of a goal of one's own, read from a spreadsheet one plan at a time.

import type { Scope } from "../model/edits/formula";
import { DECISION_BITS, OutOfRange, Spreadsheet } from "../model/edits/spreadsheet";
import { LIMIT_NAMES } from "../model/evaluate";
import { type Line, lineFor, moveTo } from "../model/line";
import type { LimitName, Plan } from "../scenario/types";
import type { Scored } from "./derivative-free/problem";
import { type Condition, goalIn } from "./goal";
import type { Objective, Settings } from "./incumbent";
import { type PlanRange, rangeOf } from "./practical";

/** For each limit, a quantity that must stay below a ceiling, and that ceiling for a given value of the limit. */
const LIMIT_SCORES: Readonly<
  Record<LimitName, readonly [(q: Scope) => number, (limit: number, tolerance: number) => number]>
> = {
  minAvailability: [(q) => -q.AV, (limit, tolerance) => tolerance - limit],
  minGoodFraction: [(q) => -q.PReff, (limit, tolerance) => tolerance - limit],
  maxTimeToSignal: [(q) => q.ATS, (limit, tolerance) => limit + tolerance],
  maxFalseAlarmChance: [(q) => q.alpha, (limit, tolerance) => limit + tolerance],
  minTimeBetweenFalseAlarms: [
    (q) => q.alpha / q.meanSpacing,
    (limit, tolerance) => (1 - 1e-15) / Math.max(limit - tolerance, 1e-100),
  ],
};

/** A constraint that is tested before a plan is priced. */
interface Check extends Pick<Condition, "score" | "reads"> {
  /** Whether a plan that breaks it has no meaningful price. */
  readonly isHard?: boolean;
}

/** The scores of the plans on one line. */
export class PlanScores {
  readonly sheet: Spreadsheet;
  readonly range: PlanRange;
  /** The user's own objective, or else the cost rate, at the spreadsheet's present plan. */
  readonly objective: () => number;
  /** Whether any plan had a price. */
  hasPriced = false;
  /** The first error at a plan that had no price. An overflow is kept only until a worse error comes. */
  failure?: OutOfRange;
  /** The user's own constraints. */
  private readonly conditions: readonly Condition[];
  private readonly checks: readonly Check[];
  /** The objective to minimise, and then each limit, which holds at 0 or below. */
  private readonly measures: readonly ((q: Scope) => number)[];
  /** The least objective of a feasible plan so far. */
  private least = Infinity;

  /** @param continuous The spreadsheet's decisions that can move by any amount, as bits. */
  constructor(line: Line, settings: Settings, objective: Objective, continuous: number) {
    const { goal = { role: "minimize" }, tolerance, held } = settings;
    const { limits, scheduledRestoration } = line.scenario;
    const hasSchedule = (held?.restoreEvery ?? scheduledRestoration) !== undefined;
    const sheet = (this.sheet = new Spreadsheet(line.definitions(hasSchedule)));
    ({ objective: this.objective, conditions: this.conditions } = goalIn(
      sheet,
      goal,
      hasSchedule,
      tolerance,
      continuous,
    ));
    this.range = rangeOf(
      line.scenario,
      settings.practical,
      hasSchedule || !!held?.interval || settings.intervalStep > 0,
    );

    const q = sheet.scope;
    const room = (): number => Math.min(q.Nmax + tolerance, this.range.inspectionRate * q.h);
    const { N, r, h, T } = DECISION_BITS;
    this.checks = [
      { score: () => (q.N === 0 ? -1 : q.r + 1 - q.N), reads: () => N | r, isHard: true }, // (27.5)
      {
        score: () => (q.h >= q.T || q.N === 0 ? -1 : (q.N - room()) / Math.max(room(), 1e-6 * q.N)), // (27.4)
        reads: () => N | h | T | sheet.decisionsReadBy("Nmax"),
        isHard: true,
      },
      ...this.conditions,
    ];
    const sign = goal.role === "minimize" ? 1 : -1;
    this.measures = [
      objective === "cost" ? (): number => sign * this.objective() : LIMIT_SCORES[objective][0],
      ...LIMIT_NAMES.filter((name) => name !== objective && limits[name] !== undefined).map((name) => {
        const [score, ceilingFor] = LIMIT_SCORES[name];
        const ceiling = ceilingFor(limits[name]!, tolerance);
        // A limit on a fraction near 1 is measured against the room that it leaves.
        const scale = (ceiling < 0 ? 1 + ceiling : ceiling) || 1;
        return (q: Scope): number => (score(q) - ceiling) / scale;
      }),
    ];
  }

  /** The texts of the user's own constraints that pass a test at the spreadsheet's present plan. */
  conditionsThat(test: (condition: Condition) => boolean): string[] {
    return [...new Set(this.conditions.filter(test).map(({ text }) => text))];
  }

  /** Scores the spreadsheet's present plan. It is not priced if it breaks a constraint that ignores the `moving` decisions. */
  score(moving: number): Scored {
    const { checks, measures } = this;
    const q = this.sheet.scope;
    const scores = new Array<number>(measures.length + checks.length).fill(NaN);
    try {
      for (let k = 0; k < checks.length; k++) {
        const check = checks[k];
        const isBroken = (scores[measures.length + k] = check.score()) > 0;
        if (isBroken && (check.isHard || !(check.reads() & moving))) return { scores, ruledOutBy: check.reads() };
      }
      for (let k = 0; k < measures.length; k++) scores[k] = measures[k](q);
      if (scores[0] < this.least && scores.every((score, k) => k === 0 || score <= 0)) {
        // The objective may have a value where the plan has no price, so the rest of a result is read before the plan may lead.
        void [q.runLengths, q.LRCR, q.AV, q.PReff, q.ATS, q.alpha];
        this.least = scores[0];
      }
      this.hasPriced = true;
    } catch (error) {
      if (!(error instanceof OutOfRange)) throw error;
      if (!this.failure || (this.failure.isOverflow && !error.isOverflow)) this.failure = error;
      scores.fill(NaN);
    }
    return { scores };
  }
}

/** A given plan's value of the user's objective, and those of the user's constraints that it breaks. */
export function judge(line: Line, settings: Settings, plan: Plan): { objective: number; broken: string[] } {
  const scores = new PlanScores(lineFor(line, plan.sampleSize), { ...settings, held: plan }, "cost", 0);
  moveTo(scores.sheet, plan);
  return { objective: scores.objective(), broken: scores.conditionsThat(({ score }) => score() > 0) };
}
