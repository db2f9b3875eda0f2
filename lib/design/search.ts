// Branch and bound over boxes of pairs (N, r). Each box carries the range of intervals that it has not ruled out.

import { type Rule, ruleOf } from "../model/cycle";
import type { Line } from "../model/line";
import { LARGEST, MAX_SAMPLE_SIZE, SMALLEST } from "../scenario/fields";
import type { Limits, Plan } from "../scenario/types";
import { bestCase } from "./best-case";
import { Contest, type Goal, type Settings, TIE } from "./contest";
import { longestInterval, shortestInterval } from "./interval-limits";
import { type Range, searchIntervals } from "./interval-search";

export type Cap = "maxSampleSize" | "interval" | "work";

export interface Found {
  readonly plan?: Plan;
  readonly cappedBy?: Cap;
  /** Where work ran short but every pair was still covered: no plan is better by more than this share. */
  readonly gap?: number;
  readonly evaluations: number;
}

interface Box {
  readonly sizes: Range;
  readonly acceptances: Range;
  readonly intervals: Range;
  /** The rule that alarms most, then the one that alarms least. */
  readonly corners: readonly Rule[];
  readonly promise: number;
}

/** Sample sizes are searched in bands, each this many times as long as its start. */
const BAND = 32;

/** Splits near the geometric middle, since it is ratios of N and of r + 1 that change the chance of an alarm. */
function halves([low, high]: Range, offset: number): [Range, Range] {
  const middle = Math.min(Math.floor(Math.sqrt((low + offset) * (high + offset))) - offset, high - 1);
  return [
    [low, middle],
    [middle + 1, high],
  ];
}

/** Trims a box by the cheap bounds, then by the full ones. A box of one pair is solved outright. */
function examine(
  contest: Contest,
  sizes: Range,
  acceptances: Range,
  { intervals, corners }: Pick<Box, "intervals" | "corners">,
): Box | undefined {
  const { line, step, facts } = contest;
  const { tolerance } = contest.settings;
  /** Half a box shares a corner with the whole. */
  const ruleAt = (n: number, r: number): Rule =>
    corners.find((rule) => rule.sampleSize === n && rule.acceptanceNumber === r) ?? ruleOf(line.model, n, r);

  const fewest = Math.max(sizes[0], acceptances[0] + 1); // (27.5)
  if (fewest > sizes[1]) return undefined;
  let sharp = ruleAt(sizes[1], acceptances[0]);
  let high = sharp === corners[0] ? intervals[1] : longestInterval(facts, sharp, intervals[1]);
  const capacity = line.capacity(high);
  const most = Math.min(sizes[1], Math.floor(capacity + tolerance)); // (27.4)
  if (fewest > most) return undefined;
  if (most < sizes[1]) {
    sharp = ruleAt(most, acceptances[0]);
    high = longestInterval(facts, sharp, high);
  }

  const highestAcceptance = Math.min(acceptances[1], most - 1);
  const leaf = fewest === most && acceptances[0] === highestAcceptance;
  const dull = leaf ? sharp : ruleAt(fewest, highestAcceptance);
  let low = Math.max(intervals[0], (((fewest - tolerance) * high) / capacity) * (1 - 1e-12));
  for (const burden of contest.burdens) if (burden) low = Math.max(low, shortestInterval(facts, burden, dull));
  if (step > 0) {
    low = step * Math.ceil((low / step) * (1 - 1e-12));
    high = step * Math.floor((high / step) * (1 + 1e-12));
  }
  if (low > high) return undefined;

  if (leaf) {
    searchIntervals(contest, [low, high], (interval) => contest.tryPlan(sharp, interval), true);
    return undefined;
  }
  const bound = bestCase(facts, sharp, dull, contest.costToBeat);
  const open = searchIntervals(
    contest,
    [low, high],
    (interval) => contest.scores(bound(interval), fewest, interval),
    false,
  );
  if (!open) return undefined;
  const { range, promise } = open;
  return {
    sizes: [fewest, most],
    acceptances: [acceptances[0], highestAcceptance],
    intervals: range,
    corners: [sharp, dull],
    promise,
  };
}

/** Searches all pairs in these ranges, depth first. Returns false if `carryOn` ended it early. */
function cover(contest: Contest, allSizes: Range, allAcceptances: Range, carryOn: (next: Box) => boolean): boolean {
  const intervals: Range = [Math.max(SMALLEST, 0.1 / contest.facts.pace), Math.max(contest.intervalCap, contest.step)];
  const root = examine(contest, allSizes, allAcceptances, { intervals, corners: [] });
  const stack = root ? [root] : [];
  for (let box = stack.pop(); box; box = stack.pop()) {
    if (!carryOn(box)) return false;
    const { sizes, acceptances } = box;
    const [first, second] =
      sizes[1] / sizes[0] > (acceptances[1] + 1) / (acceptances[0] + 1)
        ? halves(sizes, 0).map((half) => examine(contest, half, acceptances, box))
        : halves(acceptances, 1).map((half) => examine(contest, sizes, half, box));
    for (const child of first && second && first.promise <= second.promise ? [second, first] : [first, second]) {
      if (child) stack.push(child);
    }
  }
  return true;
}

/** With the goal "any", the search ends at the first plan that meets the limits. */
export function search(line: Line, limits: Limits, settings: Settings, goal: Goal | "any"): Found {
  const contest = new Contest(line, limits, settings, goal === "any" ? "cost" : goal);
  const carryOn = (): boolean => contest.carryOn() && !(goal === "any" && contest.plan);

  // Small samples come first. Their best plan then rules out most large ones at a glance.
  let covered = true;
  for (let from = settings.minSampleSize; covered && from <= settings.maxSampleSize; from = BAND * from + 1) {
    const to = Math.min(BAND * from, settings.maxSampleSize);
    covered = cover(contest, [from, to], [0, to - 1], carryOn);
  }
  const { tie } = contest;
  if (tie > TIE) {
    const { sampleSize: n, acceptanceNumber: r } = contest.plan!;
    contest.setTie(TIE);
    cover(contest, [n, n], [r, r], carryOn); // The winner's interval is still found in full.
  }

  const { plan } = contest;
  const found = (cappedBy?: Cap, gap?: number): Found => ({ plan, cappedBy, gap, evaluations: contest.evaluations });
  if (contest.runaway) return found("interval");
  if (!covered || tie > TIE) return found("work", covered ? tie : undefined);
  // The cap on N only matters if the bounds cannot rule out what lies beyond it.
  const nothingYet = (box: Box): boolean => contest.plan === plan && carryOn() && box.acceptances[0] <= MAX_SAMPLE_SIZE;
  const ruledOut =
    cover(contest, [settings.maxSampleSize + 1, LARGEST], [0, LARGEST], nothingYet) && contest.plan === plan;
  return found(ruledOut && contest.tie === TIE ? undefined : "maxSampleSize");
}
