// Branch and bound. A node is a range of N and a range of r, with the range of intervals that it has not ruled out.

import { type Rule, ruleOf } from "../model/cycle";
import type { Line } from "../model/line";
import { LARGEST, MAX_SAMPLE_SIZE, SMALLEST } from "../scenario/fields";
import type { Limits, Plan } from "../scenario/types";
import { lowerBound } from "./lower-bound";
import { Incumbent, type Objective, type Settings, TIE } from "./incumbent";
import { longestInterval, shortestInterval } from "./interval-bounds";
import { type Range, searchIntervals } from "./interval-search";

export type Cap = "maxSampleSize" | "interval" | "work";

export interface Found {
  readonly plan?: Plan;
  readonly cappedBy?: Cap;
  /** Where work ran short but every pair was still covered: no plan is better by more than this share. */
  readonly gap?: number;
  readonly evaluations: number;
}

interface SearchNode {
  readonly sizes: Range;
  readonly acceptances: Range;
  readonly intervals: Range;
  /** The rule that alarms most, then the one that alarms least. */
  readonly corners: readonly Rule[];
  readonly bestBound: number;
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

/** Trims a node by the cheap bounds, then by the full ones. A node of one pair is solved outright. */
function bound(
  incumbent: Incumbent,
  sizes: Range,
  acceptances: Range,
  { intervals, corners }: Pick<SearchNode, "intervals" | "corners">,
): SearchNode | undefined {
  const { line, step, invariants } = incumbent;
  const { tolerance } = incumbent.settings;
  /** Half a node shares a corner with the whole. */
  const ruleAt = (n: number, r: number): Rule =>
    corners.find((rule) => rule.sampleSize === n && rule.acceptanceNumber === r) ?? ruleOf(line.model, n, r);

  const fewest = Math.max(sizes[0], acceptances[0] + 1); // (27.5)
  if (fewest > sizes[1]) return undefined;
  let tightest = ruleAt(sizes[1], acceptances[0]);
  let high = tightest === corners[0] ? intervals[1] : longestInterval(invariants, tightest, intervals[1]);
  const capacity = line.capacity(high);
  const most = Math.min(sizes[1], Math.floor(capacity + tolerance)); // (27.4)
  if (fewest > most) return undefined;
  if (most < sizes[1]) {
    tightest = ruleAt(most, acceptances[0]);
    high = longestInterval(invariants, tightest, high);
  }

  const highestAcceptance = Math.min(acceptances[1], most - 1);
  const leaf = fewest === most && acceptances[0] === highestAcceptance;
  const loosest = leaf ? tightest : ruleAt(fewest, highestAcceptance);
  let low = Math.max(intervals[0], (((fewest - tolerance) * high) / capacity) * (1 - 1e-12));
  for (const linear of incumbent.linearBounds)
    if (linear) low = Math.max(low, shortestInterval(invariants, linear, loosest));
  if (step > 0) {
    low = step * Math.ceil((low / step) * (1 - 1e-12));
    high = step * Math.floor((high / step) * (1 + 1e-12));
  }
  if (low > high) return undefined;

  if (leaf) {
    searchIntervals(incumbent, [low, high], (interval) => incumbent.tryPlan(tightest, interval), true);
    return undefined;
  }
  const boundAt = lowerBound(invariants, tightest, loosest, incumbent.costToBeat);
  const open = searchIntervals(
    incumbent,
    [low, high],
    (interval) => incumbent.scores(boundAt(interval), fewest, interval),
    false,
  );
  if (!open) return undefined;
  const { range, bestBound } = open;
  return {
    sizes: [fewest, most],
    acceptances: [acceptances[0], highestAcceptance],
    intervals: range,
    corners: [tightest, loosest],
    bestBound,
  };
}

/** Searches all pairs in these ranges, depth first. Returns false if `carryOn` ended it early. */
function branch(
  incumbent: Incumbent,
  allSizes: Range,
  allAcceptances: Range,
  carryOn: (next: SearchNode) => boolean,
): boolean {
  const { acceptanceNumber: r, interval: h } = incumbent.settings.held ?? {};
  const intervals: Range = [
    h ?? Math.max(SMALLEST, 0.1 / incumbent.invariants.pace),
    h ?? Math.max(incumbent.intervalCap, incumbent.step),
  ];
  const root = bound(incumbent, allSizes, r === undefined ? allAcceptances : [r, r], { intervals, corners: [] });
  const stack = root ? [root] : [];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (!carryOn(node)) return false;
    const { sizes, acceptances } = node;
    const [first, second] =
      sizes[1] / sizes[0] > (acceptances[1] + 1) / (acceptances[0] + 1)
        ? halves(sizes, 0).map((half) => bound(incumbent, half, acceptances, node))
        : halves(acceptances, 1).map((half) => bound(incumbent, sizes, half, node));
    for (const child of first && second && first.bestBound <= second.bestBound ? [second, first] : [first, second]) {
      if (child) stack.push(child);
    }
  }
  return true;
}

/** With the objective "any", the search ends at the first plan that meets the limits. */
export function search(line: Line, limits: Limits, settings: Settings, objective: Objective | "any"): Found {
  const incumbent = new Incumbent(line, limits, settings, objective === "any" ? "cost" : objective);
  const carryOn = (): boolean => incumbent.carryOn() && !(objective === "any" && incumbent.plan);

  // Small samples come first. Their best plan then rules out most large ones at a glance.
  let covered = true;
  const heldSize = settings.held?.sampleSize;
  const largest = heldSize ?? settings.maxSampleSize;
  for (let from = heldSize ?? settings.minSampleSize; covered && from <= largest; from = BAND * from + 1) {
    const to = Math.min(BAND * from, largest);
    covered = branch(incumbent, [from, to], [0, to - 1], carryOn);
  }
  const { tie } = incumbent;
  if (tie > TIE) {
    const { sampleSize: n, acceptanceNumber: r } = incumbent.plan!;
    incumbent.setTie(TIE);
    branch(incumbent, [n, n], [r, r], carryOn); // The winner's interval is still found in full.
  }

  const { plan } = incumbent;
  const found = (cappedBy?: Cap, gap?: number): Found => ({ plan, cappedBy, gap, evaluations: incumbent.evaluations });
  if (incumbent.runaway) return found("interval");
  if (!covered || tie > TIE) return found("work", covered ? tie : undefined);
  if (heldSize !== undefined) return found();
  // The cap on N only matters if the bounds cannot rule out what lies beyond it.
  const nothingYet = (node: SearchNode): boolean =>
    incumbent.plan === plan && carryOn() && node.acceptances[0] <= MAX_SAMPLE_SIZE;
  const ruledOut =
    branch(incumbent, [settings.maxSampleSize + 1, LARGEST], [0, LARGEST], nothingYet) && incumbent.plan === plan;
  return found(ruledOut && incumbent.tie === TIE ? undefined : "maxSampleSize");
}
