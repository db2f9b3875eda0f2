// The search for an edited model or an objective of one's own. No bound is known to hold there, so it proves nothing.
// This file hands a plan's variables and scores to the derivative-free search, and reads that search's point as a plan.

import { sum } from "../common/lists";
import type { Steps } from "../common/long-work";
import { unreadDecisions } from "../model/dependencies";
import { decisionNamesOf } from "../model/edits/edited-model";
import type { Scope } from "../model/edits/formula";
import { DECISION_BITS, ownDecisionBit } from "../model/edits/spreadsheet";
import { type Line, lineFor } from "../model/line";
import type { Decided, Limits, Plan } from "../scenario/types";
import { type Minimum, minimize } from "./derivative-free/minimize";
import type { Point, Variable } from "./derivative-free/problem";
import { formulasOf } from "./goal";
import type { Objective, Settings } from "./incumbent";
import type { Range } from "./interval-search";
import { PlanScores } from "./plan-scores";
import { held, longestCycleOf, variablesOf } from "./plan-variables";

/** The range of each decision that a search without bounds covered. Intervals are in hours. */
export interface Searched {
  readonly sampleSize: readonly [low: number, high: number];
  readonly acceptanceNumber: readonly [low: number, high: number];
  readonly interval: readonly [low: number, high: number];
  /** The range of each of a model's own decisions that was searched, if any was. */
  readonly decided?: Readonly<Record<string, Range>>;
  /** The error at the first plan that was passed over, if a formula had no value at some plans. */
  readonly passedOver?: string;
}

/** What a search without bounds found. */
export interface BestFound {
  readonly plan?: Plan;
  readonly cappedBy?: "maxSampleSize" | "interval" | "work";
  readonly evaluations: number;
  readonly searched: Searched;
  /** The objective's value at the plan. */
  readonly objective?: number;
  /** The user's own constraints that the plan meets with no slack. */
  readonly bindingConditions: readonly string[];
}

/** A search stops after this many plans on a line of two machines, and as many again for each decision of the model's own. */
const MOST_EVALUATIONS = 1_000_000;

/** A process can be slow to fail, so its search ends if this many plans have no price before any has one. */
const PATIENCE = 300;

/** The best plan that the search can find. With the objective "cost" it minimises the goal in `settings`, or else LRCR. */
export function* searchWithoutBounds(
  given: Line,
  limits: Limits,
  settings: Settings,
  objective: Objective,
): Steps<BestFound> {
  const { sampleSize, decided, restoreEvery: schedule = given.scenario.scheduledRestoration } = settings.held ?? {};
  const line = lineFor({ ...given, scenario: { ...given.scenario, limits } }, sampleSize);
  const unread = unreadDecisions(line, schedule !== undefined, formulasOf(settings.goal));
  const { N, r, h, K: counts, own, states } = variablesOf(line, settings, unread);
  const names = decisionNamesOf(line.edited);
  const searchedNames = names.filter((name) => decided?.[name] === undefined && !unread.includes(name));
  const planNames = names.filter((name) => decided?.[name] !== undefined || searchedNames.includes(name));
  const byName = <T>(some: string[], values: readonly T[]): Record<string, T> =>
    Object.fromEntries(some.map((name) => [name, values[names.indexOf(name)]]));

  // A point has the model's own decisions first, since changing one may build the chain again. K, r, N and h follow. Each of
  // those variables moves some of the spreadsheet's decisions, and h moves T as well wherever K is searched.
  const variablesWith = (K: Variable): Variable[] => [...own, K, r, N, h];
  const [atK, atR, atN, atH] = [0, 1, 2, 3].map((i) => own.length + i);
  const { N: bitN, r: bitR, h: bitH, T: bitT } = DECISION_BITS;
  const bitsWith = (isTimed: boolean): number[] => [
    ...own.map((_, i) => ownDecisionBit(i)),
    bitT,
    bitR,
    bitN,
    isTimed ? bitH | bitT : bitH,
  ];
  const isContinuous = variablesWith(held(0)).map(({ lattice, limits }) => !lattice && limits[0] < limits[1]);
  const continuous = sum(bitsWith(schedule === "best").filter((_, i) => isContinuous[i]));
  const scores = new PlanScores(line, settings, objective, continuous);
  const fixedTime = typeof schedule === "number" ? schedule : Infinity;
  const timeAt = (point: Point): number => point[atK] * point[atH] || fixedTime;
  const moveTo = (point: Point): Scope => scores.sheet.set(point[atN], point[atR], point[atH], timeAt(point), point);
  const planAt = (point: Point): Plan => ({
    sampleSize: point[atN],
    acceptanceNumber: point[atR],
    interval: point[atH],
    ...(timeAt(point) < Infinity && { restoreEvery: timeAt(point) }),
    ...(planNames.length > 0 && { decided: byName(planNames, point) as Decided }),
  });
  function searchWith(K: Variable): Steps<Minimum> {
    const bits = bitsWith(K.start > 0);
    return minimize({
      variables: variablesWith(K),
      budget: (1 + searchedNames.length) * Math.max(100_000, (4 * MOST_EVALUATIONS) / Math.max(4, states)),
      patience: line.edited?.levels && PATIENCE * (searchedNames.length > 0 ? 10 : 1),
      score(point, moving) {
        moveTo(point);
        const scored = scores.score(bits[moving]);
        const { ruledOutBy } = scored;
        if (ruledOutBy === undefined) return scored;
        return { ...scored, ruledOutBy: bits.reduce((all, bit, i) => (ruledOutBy & bit ? all | (1 << i) : all), 0) };
      },
    });
  }

  // K is 0 where the search does not choose the schedule. The best schedule must clearly beat having none.
  const runs = [yield* searchWith(held(0))];
  if (schedule === "best") runs.push(yield* searchWith(counts));
  const [plain, timed = Infinity] = runs.map(({ objective }) => objective);
  const { point, ranges } = runs[timed < plain - 1e-11 * Math.abs(timed) ? 1 : 0];

  const { failure } = scores;
  if (!scores.hasPriced && failure) throw failure;
  const plan = point && planAt(point);
  const q = point && moveTo(point);
  const isAtCap = plan?.sampleSize === settings.maxSampleSize && N.limits[0] < N.limits[1];
  const runsAway = q && typeof schedule !== "number" && q.G >= longestCycleOf(line.scenario);
  const isOutOfWork = runs.some((run) => run.isOutOfWork);
  return {
    plan,
    cappedBy: runsAway ? "interval" : isOutOfWork ? "work" : isAtCap ? "maxSampleSize" : undefined,
    evaluations: runs.reduce((count, run) => count + run.evaluations, 0),
    searched: {
      sampleSize: ranges[atN],
      acceptanceNumber: ranges[atR],
      interval: ranges[atH],
      ...(searchedNames.length > 0 && { decided: byName(searchedNames, ranges) }),
      ...(failure && !failure.isOverflow && { passedOver: failure.message }),
    },
    objective: q && scores.objective(),
    bindingConditions: q ? scores.conditionsThat(({ binds }) => binds()) : [],
  };
}
