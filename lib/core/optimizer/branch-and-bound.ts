// Minimises equation (27) by branch and bound (Land and Doig, 1960) over N, r and the schedule, with a search over h
// inside each node.
//
// An ordinary line takes a few hundred plans and bounds. The search runs out of work on a line whose best plans lie along a
// narrow ridge in N and r, which rectangles fit badly. The practical plans lie off that ridge.
//
// The arrays that the search reads most are built with `Array.from`. Those from `map` change their hidden layout once the
// engine optimises the caller, which has it compile the whole search again.

import type { Steps } from "../common/long-work";
import { type BoundedLine, hasBounds, type Line, lineFor } from "../model/line";
import { LARGEST, MAX_SAMPLE_SIZE, SMALLEST } from "../scenario/fields";
import { highestAcceptanceFor, inspects, samplesBefore } from "../scenario/plan";
import type { Limits, Plan } from "../scenario/types";
import { cornerOf } from "./bounds/corner";
import { Incumbent, type Objective, type Settings, TIE } from "./incumbent";
import { type Range, searchIntervals } from "./interval-search";
import { within } from "./lattice";
import { bound, type Region, type SearchNode, split } from "./node";
import { searchWithoutBounds } from "./without-bounds";

/** What ended a search early: the largest sample, the longest interval, or the limit on work. */
export type Cap = "maxSampleSize" | "interval" | "work";

/** The best plan that a search found, and how the search ended. */
export interface Found {
  readonly plan?: Plan;
  readonly cappedBy?: Cap;
  /**
   * The optimality gap, if work ran short but every pair was still covered. No plan is better by more than this
   * fraction.
   */
  readonly gap?: number;
  readonly evaluations: number;
}

/** Sample sizes are searched in bands, each this many times as long as its start. */
const BAND = 32;
const FIRST_SIZE = 12;
/** Past this many waiting nodes the search is depth first, which bounds its memory and lets it finish soon. */
const MOST_WAITING = 256;

/** The range of intervals at which a sample is taken. */
function allIntervals({ settings, line, invariants, range, longest, schedule, mostIntervals }: Incumbent): Range {
  const { interval } = settings.held ?? {};
  const time = typeof schedule === "number" ? schedule : undefined;
  const busy = line.busyHours - settings.tolerance;
  if (interval !== undefined) {
    const isAllowed = samplesBefore(time, interval) > 0 && busy <= interval && interval <= range.longestInterval;
    return [interval, isAllowed ? interval : 0];
  }
  const shortest = Math.max(SMALLEST, 0.1 / invariants.productionRate, busy * (1 + 1e-11));
  if (time === undefined) return [shortest, longest];
  return [Math.max(shortest, time / mostIntervals), Math.min(time / 2, range.longestInterval)];
}

type Start = Pick<Region, "sizes" | "acceptances" | "counts">;

/**
 * Searches all plans in some regions. It dives into each in turn, always by the better half, and then into the nodes
 * that were left waiting. Returns false if `shouldContinue` ended it early.
 */
function* branch(
  incumbent: Incumbent,
  regions: readonly Start[],
  shouldContinue: (next: SearchNode) => boolean,
): Steps<boolean> {
  /** The open nodes, sorted so that the lowest bound is last. */
  const waiting: SearchNode[] = [];
  function wait(node: SearchNode): void {
    if (waiting.length >= MOST_WAITING) waiting.push(node);
    else waiting.splice(waiting.findLastIndex((each) => each.bestBound >= node.bestBound) + 1, 0, node);
  }
  let turn = 0;
  /**
   * The next node to explore. Huge samples often have the loosest bounds and could use up all the work, so every other
   * turn goes to the smallest.
   */
  function next(): SearchNode | undefined {
    if (++turn % 2 === 1) return waiting.pop();
    const smallest = waiting.reduce((at, { sizes }, i) => (sizes[0] <= waiting[at].sizes[0] ? i : at), 0);
    return waiting.splice(smallest, 1)[0];
  }
  function rootOf({ sizes, acceptances, counts }: Start): SearchNode | undefined {
    const r = incumbent.settings.held?.acceptanceNumber;
    return bound(incumbent, {
      sizes,
      acceptances: r === undefined ? acceptances : [r, r],
      counts,
      intervals: allIntervals(incumbent),
      promising: Infinity,
      corners: [],
    });
  }

  let node: SearchNode | undefined;
  let begun = 0;
  function step(): boolean {
    // Larger samples are slow to rule out with no plan to beat, so they wait for one.
    node ??= begun < regions.length && (incumbent.plan || waiting.length === 0) ? rootOf(regions[begun++]) : next();
    if (!node) return begun < regions.length || waiting.length > 0;
    if (!shouldContinue(node)) return false;
    const halves = split(incumbent, node);
    const first = bound(incumbent, halves[0]);
    const second = halves[1] && bound(incumbent, halves[1]);
    const isFirst = !second || (first && first.bestBound <= second.bestBound);
    if (first && second) wait(isFirst ? second : first);
    node = isFirst ? first : second;
    return true;
  }
  while (step()) yield { label: "Searching. Plans and bounds priced", done: incumbent.evaluations };
  return !node;
}

/**
 * Tries the plans with K = 1, whose machines are restored on schedule and never inspected. N and r then mean nothing.
 */
function tryScheduleAlone(incumbent: Incumbent): void {
  const { line, schedule, lattice, range, settings } = incumbent;
  const {
    acceptanceNumber = 0,
    sampleSize = Math.max(settings.minSampleSize, acceptanceNumber + 1),
    interval,
  } = settings.held ?? {};
  const rule = cornerOf(line.model, sampleSize, acceptanceNumber);
  if (typeof schedule === "number") {
    const time = interval ?? schedule;
    if (samplesBefore(schedule, time) === 0 && time <= range.longestInterval) incumbent.tryPlan(rule, time, schedule);
    return;
  }
  const all: Range = [
    interval ?? Math.max(SMALLEST, 1 / incumbent.invariants.productionRate),
    interval ?? incumbent.longest,
  ];
  const [low, high] = lattice ? within(lattice, ...all) : all;
  if (low <= Math.min(high, range.longestInterval * (1 + 1e-11)))
    searchIntervals(incumbent, [low, high], (time) => incumbent.tryPlan(rule, time, time), true);
}

/** The best plan that has a schedule and no inspection, if the line may have a schedule. */
export function searchScheduleAlone(line: BoundedLine, limits: Limits, settings: Settings): Plan | undefined {
  if ((settings.held?.restoreEvery ?? line.scenario.scheduledRestoration) === undefined) return undefined;
  const incumbent = new Incumbent(line, limits, settings, "cost");
  tryScheduleAlone(incumbent);
  return incumbent.plan;
}

/** Finds the best plan under `limits`. With the objective "any", the search ends at the first plan that meets them. A model with no bounds gets the derivative-free search. */
export function* search(line: Line, limits: Limits, settings: Settings, objective: Objective | "any"): Steps<Found> {
  if (!hasBounds(line))
    return yield* searchWithoutBounds(line, limits, settings, objective === "any" ? "cost" : objective);
  const heldSize = settings.held?.sampleSize;
  const searched = lineFor({ ...line, scenario: { ...line.scenario, limits } }, heldSize);
  const incumbent = new Incumbent(
    searched,
    searched.scenario.limits,
    settings,
    objective === "any" ? "cost" : objective,
  );
  const shouldContinue = (): boolean => incumbent.shouldContinue() && !(objective === "any" && incumbent.plan);
  if (incumbent.schedule !== undefined) tryScheduleAlone(incumbent);
  const SCHEDULES: Range = [2, Infinity];
  // Plans with no schedule are much quicker to search, and leave a good plan to beat.
  const allCounts = incumbent.schedule === "best" ? [undefined, SCHEDULES] : [undefined];

  const largest = heldSize ?? settings.maxSampleSize;
  const smallest = heldSize ?? settings.minSampleSize;
  const bands: Start[] = [];
  for (let from = smallest; from <= largest; from = BAND * from + 1) {
    const to = Math.min(BAND * from, largest);
    bands.push({ sizes: [from, to], acceptances: [0, highestAcceptanceFor(to)] });
  }
  // Until there is a plan to beat, no range of intervals can be trimmed. So one pair goes first.
  const size = Math.min(Math.max(FIRST_SIZE, smallest), largest);
  const firstPair: Start = { sizes: [size, size], acceptances: [0, 0] };
  const unscheduled = largest <= 1 ? bands : [firstPair, ...bands];
  let covered = true;
  for (const counts of allCounts)
    covered &&= yield* branch(
      incumbent,
      counts ? bands.map((band) => ({ ...band, counts })) : unscheduled,
      shouldContinue,
    );
  const { tie, usualTie } = incumbent;
  if (tie > TIE && incumbent.plan) {
    // The margin was widened, so the best pair's interval is now found to full precision.
    const { sampleSize: n, acceptanceNumber: r, interval, restoreEvery } = incumbent.plan;
    const count = incumbent.schedule === "best" && restoreEvery ? Math.round(restoreEvery / interval) : undefined;
    incumbent.setTie(TIE);
    const counts = count === undefined ? count : ([count, count] as const);
    if (inspects(incumbent.plan))
      yield* branch(incumbent, [{ sizes: [n, n], acceptances: [r, r], counts }], shouldContinue);
    else tryScheduleAlone(incumbent);
    incumbent.setTie(tie);
  }

  const { plan } = incumbent;
  const found = (cappedBy?: Cap, gap?: number): Found => ({ plan, cappedBy, gap, evaluations: incumbent.evaluations });
  if (incumbent.runaway) return found("interval");
  if (!covered || tie > usualTie) return found("work", covered ? tie : undefined);
  if (heldSize !== undefined) return found();
  // The cap on N only matters if the bounds cannot rule out what lies beyond it.
  const nothingYet = (node: SearchNode): boolean =>
    incumbent.plan === plan && shouldContinue() && node.acceptances[0] <= MAX_SAMPLE_SIZE;
  const beyond = { sizes: [settings.maxSampleSize + 1, LARGEST], acceptances: [0, LARGEST] } as const;
  const ruledOut =
    (yield* branch(
      incumbent,
      allCounts.map((counts) => ({ ...beyond, counts })),
      nothingYet,
    )) && incumbent.tie === usualTie;
  // No plan can have over a million units, so failing to rule those out does not count as a cap.
  const isCapped = incumbent.plan !== plan || (!ruledOut && settings.maxSampleSize < MAX_SAMPLE_SIZE);
  return found(isCapped ? "maxSampleSize" : undefined);
}
