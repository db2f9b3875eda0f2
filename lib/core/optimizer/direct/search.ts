// The search for an edited model or an objective of one's own. No bound is known to hold there, so it proves nothing.
//
// For each r it finds the best N, and for each pair the best h, on grids that are widened while the best plan lies at an edge.

import type { Steps as Work } from "../../common/long-work";
import { proportionsNonconformingOf } from "../../model/cycle";
import { mostSamples } from "../../model/exact/schedule";
import { apparentProportion } from "../../model/inspection";
import { type Line, lineFor } from "../../model/line";
import { lineRate } from "../../model/shift-times";
import { LARGEST, SMALLEST } from "../../scenario/fields";
import { highestAcceptanceFor } from "../../scenario/plan";
import type { Limits, Plan } from "../../scenario/types";
import type { Objective, Settings } from "../incumbent";
import { type Lattice, latticeFor } from "../lattice";
import { meanTimeToShift } from "../practical";
import { type IntegerRange, minimizeOverIntegers, compareMerits, type Steps } from "./integer-search";
import { type Candidate, NOTHING, Problem } from "./problem";

/** The range of each decision that a search without bounds covered. Intervals are in hours. */
export interface Searched {
  readonly sampleSize: readonly [low: number, high: number];
  readonly acceptanceNumber: readonly [low: number, high: number];
  readonly interval: readonly [low: number, high: number];
  /** The error at the first plan that was passed over, if a formula had no value at some plans. */
  readonly passedOver?: string;
}

/** What a direct search found. */
export interface DirectResult {
  readonly plan?: Plan;
  readonly cappedBy?: "maxSampleSize" | "interval" | "work";
  readonly evaluations: number;
  readonly searched: Searched;
  /** The objective's value at the plan. */
  readonly objective?: number;
  /** The user's own constraints that the plan meets with no slack. */
  readonly bindingConditions: readonly string[];
}

/** The search stops widening and narrowing after this many plans, for a line of two machines. */
const MOST_EVALUATIONS = 1_000_000;
const FIRST_ACCEPTANCE = 12;

const held = (value: number): IntegerRange => ({ low: value, high: value, cap: value, ratio: 2 });

/** The ranges of N and r to start with. The largest sample expects some 20 nonconforming units after the mildest shift. */
function firstRanges(
  apparentProportions: readonly number[],
  settings: Settings,
  lattice?: Lattice,
): { sizes: IntegerRange; acceptances: IntegerRange } {
  const { sampleSize, acceptanceNumber, interval } = settings.held ?? {};
  const { minSampleSize: low, maxSampleSize: cap } = settings;
  const mildest = Math.min(...apparentProportions.slice(1).filter((p) => p > 0));
  // With few intervals to choose from, the merit of N is jagged, and each N is quick to try.
  const ratio = lattice || interval ? 1.1 : 1.6;
  const sizes =
    sampleSize === undefined
      ? { low, high: Math.min(cap, Math.max(low, 60, Math.ceil(20 / mildest))), cap, ratio }
      : held(sampleSize);
  const most = highestAcceptanceFor(sizes.cap);
  const acceptances =
    acceptanceNumber === undefined
      ? { low: 0, high: Math.min(most, FIRST_ACCEPTANCE), cap: most, ratio: 1.6 }
      : held(acceptanceNumber);
  return { sizes, acceptances };
}

/** The best plan that the search can find. With the objective "cost" it minimises the goal in `settings`, or else LRCR. */
export function* searchDirectly(
  given: Line,
  allLimits: Limits,
  settings: Settings,
  objective: Objective,
): Work<DirectResult> {
  const {
    sampleSize,
    interval: heldInterval,
    restoreEvery: schedule = given.scenario.scheduledRestoration,
  } = settings.held ?? {};
  const line = lineFor({ ...given, scenario: { ...given.scenario, limits: allLimits } }, sampleSize);
  const problem = new Problem(line, line.scenario.limits, settings, objective);
  const { machines } = line.scenario;
  const shifting = machines.filter(({ shiftRate }) => shiftRate > 0);
  const proportions = proportionsNonconformingOf(machines, shifting).map((p) => apparentProportion(line.scenario, p));
  const states = proportions.length;
  const mostIntervals = Math.min(10_000, mostSamples(states));
  const budget = Math.max(30_000, (4 * MOST_EVALUATIONS) / Math.max(4, states));
  const lattice = heldInterval === undefined ? latticeFor(settings.intervalStep, schedule, mostIntervals) : undefined;
  const { sizes, acceptances } = firstRanges(proportions, settings, lattice);

  const timeToShift = meanTimeToShift(line.scenario);
  const longestCycle = Math.min(LARGEST, 1e5 * Math.max(timeToShift, 1 / lineRate(line.scenario)));
  const isFixed = heldInterval !== undefined || typeof schedule === "number";
  const floor = Math.max(SMALLEST, (line.busyHours - settings.tolerance) * (1 + 1e-11));
  const intervals: [number, number] =
    heldInterval !== undefined
      ? [heldInterval, heldInterval]
      : typeof schedule === "number"
        ? [Math.max(floor, schedule / mostIntervals), schedule]
        : [
            Math.max(floor, 0.1 / lineRate(line.scenario)),
            Math.max(4 * timeToShift, 2 * settings.intervalStep, 2 * floor, 10 / lineRate(line.scenario)),
          ];
  const { longestInterval } = problem.range;
  intervals[1] = Math.min(intervals[1], longestInterval);
  const longest = Math.min(longestCycle, longestInterval);

  let leader = NOTHING;
  /** The best interval for a rule, with K intervals to the scheduled restoration if the search chooses that. */
  function* bestTiming(N: number, r: number, K?: number): Steps<Candidate> {
    yield;
    if ((N <= r && N > 0) || intervals[0] > longestInterval) return NOTHING;
    const scheduleAt = (h: number): number => (K ? K * h : typeof schedule === "number" ? schedule : Infinity);
    // Only the best plan so far widens the range of h for all the others.
    while (problem.evaluations < budget) {
      const found = problem.bestInterval(N, r, intervals, scheduleAt, lattice);
      if (compareMerits(found, leader) >= 0) return found;
      if (!isFixed && found.interval * 1.5 > intervals[1] && intervals[1] < longest)
        intervals[1] = Math.min(8 * intervals[1], longestInterval);
      else if (!isFixed && found.interval < 1.5 * intervals[0] && intervals[0] > 8 * floor) intervals[0] /= 8;
      else return (leader = found);
    }
    return NOTHING;
  }
  function* bestPair(K?: number): Steps<Candidate> {
    return yield* minimizeOverIntegers(acceptances, 0, (r) =>
      minimizeOverIntegers(sizes, Math.min(r + 1, sizes.cap), (N) => bestTiming(N, r, K)),
    );
  }
  function* everything(): Steps<void> {
    yield* bestPair();
    if (schedule === "best")
      yield* minimizeOverIntegers({ low: 1, high: 64, cap: mostIntervals, ratio: 2 }, 1, bestPair);
  }
  const steps = everything();
  while (!steps.next().done) yield { label: "Searching. Plans priced", done: problem.evaluations };

  const { plan } = leader;
  const { evaluations, failure } = problem;
  if (problem.priced === 0 && failure) throw failure;
  const q = plan && problem.at(plan);
  const isAtCap =
    sampleSize === undefined &&
    plan?.sampleSize === settings.maxSampleSize &&
    settings.maxSampleSize > settings.minSampleSize;
  const runsAway = q && typeof schedule !== "number" && q.G >= longestCycle;
  return {
    plan,
    cappedBy: runsAway ? "interval" : evaluations >= budget ? "work" : isAtCap ? "maxSampleSize" : undefined,
    evaluations,
    searched: {
      sampleSize: [sizes.low, sizes.high],
      acceptanceNumber: [acceptances.low, acceptances.high],
      interval: intervals,
      ...(failure && !failure.isOverflow && { passedOver: failure.message }),
    },
    objective: q && problem.objective(),
    bindingConditions: q ? problem.conditionsOver(-1e-6) : [],
  };
}
