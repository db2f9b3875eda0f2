// A node of the search: a range of N, a range of r and, with a schedule, a range of K, the number of intervals in T.
// It carries the range of intervals that it has not ruled out.

import { binomialTails } from "../model/binomial";
import type { Model } from "../model/cycle";
import { highestAcceptanceFor } from "../scenario/plan";
import { type Corner, cornerOf } from "./bounds/corner";
import type { Incumbent } from "./incumbent";
import { longestInterval, shortestInterval } from "./bounds/interval-bounds";
import { type Range, searchIntervals } from "./interval-search";
import { within } from "./lattice";
import { repairsMatter } from "./bounds/corner-cycles";
import { lowerBound } from "./bounds/lower-bound";
import { scheduledBound } from "./bounds/scheduled-bound";
import type { Schedules } from "./bounds/scheduled-counts";

/** A box of plans: ranges of N, r, K and h. */
export interface Region {
  readonly sizes: Range;
  readonly acceptances: Range;
  /** The range of K, if the search chooses the schedule. Its top may be Infinity. */
  readonly counts?: Range;
  readonly intervals: Range;
  /** The interval to try first. */
  readonly promising: number;
  /**
   * The rules that are already worked out. In a node they are the one that alarms most, then the one that alarms least.
   */
  readonly corners: readonly Corner[];
}

/** A region that has been bounded, and is still open. */
export interface SearchNode extends Region {
  readonly bestBound: number;
  /** The fraction of cycles that last until the schedule, at the most promising interval. */
  readonly lasting: number;
  /** How far the cycles of its corners differ at that interval, as a fraction. */
  readonly spread: number;
}

const MANY_STATES = 32;

/**
 * The first whole number in a range for which `holds` is true. It must be true for the last, and stay true once it is.
 */
function bisect([low, high]: Range, holds: (value: number) => boolean): number {
  if (holds(low)) return low;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** Drops the low r and the high N that raise too many false alarms whatever the other is. */
function pruneByFalseAlarmLimit(incumbent: Incumbent, region: Region): Region | undefined {
  const { sizes, acceptances, intervals } = region;
  const highest = Math.min(incumbent.highestAlpha, incumbent.highestAlarmRate * intervals[1]) * (1 + 1e-12);
  if (highest >= 1) return region;
  const meetsLimit = (n: number, r: number): boolean =>
    binomialTails(n, r, incumbent.line.model.apparentProportions[0]).above <= highest;
  if (!meetsLimit(sizes[0], acceptances[1])) return undefined;
  return {
    ...region,
    sizes: [sizes[0], -bisect([-sizes[1], -sizes[0]], (n) => meetsLimit(-n, acceptances[1]))],
    acceptances: [bisect(acceptances, (r) => meetsLimit(sizes[0], r)), acceptances[1]],
  };
}

/** The rule (n, r), reused from the parent node if that has the same corner. */
function cornerAt(model: Model, corners: readonly Corner[], n: number, r: number): Corner {
  for (const corner of corners) if (corner.sampleSize === n && corner.acceptanceNumber === r) return corner;
  return cornerOf(model, n, r);
}

/** The region's smallest N that can have more than r nonconforming units, by constraint (27.5). */
const smallestIn = ({ sizes, acceptances }: Region): number =>
  acceptances[0] === 0 ? sizes[0] : Math.max(sizes[0], acceptances[0] + 1);

/** The longest interval, up to `top`, at which a plan in the region may signal in time. */
function inTime({ invariants, schedule }: Incumbent, region: Region, tightest: Corner, top: number): number {
  // Under a schedule of whole intervals, a shift still waits half an interval or more on average.
  if (region.counts) return Math.min(top, 2 * invariants.latestSignal);
  if (typeof schedule === "number") return top;
  return longestInterval(invariants, tightest, top, smallestIn(region));
}

/** Trims a region by the cheap bounds, then by the full ones. One that holds a single plan for each h is solved outright. */
export function bound(incumbent: Incumbent, whole: Region): SearchNode | undefined {
  const region = pruneByFalseAlarmLimit(incumbent, whole);
  if (!region) return undefined;
  const { sizes, acceptances, counts, intervals, corners, promising } = region;
  const { line, lattice, invariants, schedule } = incumbent;
  const { tolerance } = incumbent.settings;
  const schedules: Schedules | undefined = counts
    ? (h) => [counts[0] * h, counts[1] * h]
    : typeof schedule === "number"
      ? () => [schedule, schedule]
      : undefined;

  const fewest = smallestIn(region);
  if (fewest > sizes[1]) return undefined;
  let tightest = cornerAt(line.model, corners, sizes[1], acceptances[0]);
  let high = tightest === corners[0] ? intervals[1] : inTime(incumbent, region, tightest, intervals[1]);
  const { inspectionRate } = incumbent.range;
  const capacity = high > 0 ? line.capacity(high) : 0;
  const roomPerHour = capacity / high;
  const room = Math.min(capacity + tolerance, high > 0 ? inspectionRate * high : 0); // (27.4)
  const most = Math.min(sizes[1], Math.floor(room));
  if (fewest > most) return undefined;
  if (most < sizes[1]) {
    tightest = cornerAt(line.model, corners, most, acceptances[0]);
    high = inTime(incumbent, region, tightest, high);
  }

  const highestAcceptance = Math.min(acceptances[1], highestAcceptanceFor(most));
  const onePair = fewest === most && acceptances[0] === highestAcceptance;
  const loosest = onePair ? tightest : cornerAt(line.model, corners, fewest, highestAcceptance);
  let low = Math.max(intervals[0], Math.max((fewest - tolerance) / roomPerHour, fewest / inspectionRate) * (1 - 1e-12));
  if (loosest.alarm[0] > 0) low = Math.max(low, (loosest.alarm[0] / incumbent.highestAlarmRate) * (1 - 1e-12));
  for (const linear of incumbent.linearBounds)
    if (linear && !schedules) low = Math.max(low, shortestInterval(invariants, linear, loosest, most, high));
  if (lattice && low <= high) [low, high] = within(lattice, low, high);
  if (!(low <= high)) return undefined;

  const { costToBeat } = incumbent;
  const isLeaf = onePair && (!counts || counts[0] === counts[1]);
  function solve(range: Range, first: number): undefined {
    searchIntervals(incumbent, range, (h) => incumbent.tryPlan(tightest, h, schedules?.(h)[0]), true, first);
  }
  // On a long line repairs are most of a plan's work, and the bound rules out most pairs without them.
  const boundFirst =
    line.model.proportionsNonconforming.length >= MANY_STATES &&
    !schedules &&
    costToBeat < Infinity &&
    !repairsMatter(invariants, tightest, loosest, costToBeat);
  if (isLeaf && !boundFirst) return solve([low, high], promising);

  const boundAt = schedules
    ? scheduledBound(incumbent, tightest, loosest, schedules)
    : lowerBound(invariants, tightest, loosest, costToBeat);
  let [lowest, lasting, spread] = [Infinity, 0, Infinity];
  const scoresAt = (interval: number): number[] => {
    const best = boundAt(interval);
    if (best.costRate < lowest) [lowest, lasting, spread] = [best.costRate, best.lasting, best.spread];
    return incumbent.scores(best, loosest, interval, best.unfit, best.late);
  };
  const open = searchIntervals(incumbent, [low, high], scoresAt, false, promising);
  if (!open) return undefined;
  if (isLeaf) return solve(open.range, open.promising);
  return {
    sizes: [fewest, most],
    acceptances: [acceptances[0], highestAcceptance],
    counts,
    intervals: open.range,
    promising: open.promising,
    corners: [tightest, loosest],
    bestBound: open.bestBound,
    lasting,
    spread,
  };
}

/** Splits near the geometric middle, since it is ratios of N and of r + 1 that change the probability of an alarm. */
function halves({ 0: low, 1: high }: Range, offset: number): [Range, Range] {
  const middle =
    high === Infinity ? 4 * low : Math.min(Math.floor(Math.sqrt((low + offset) * (high + offset))) - offset, high - 1);
  return [
    [low, middle],
    [middle + 1, high],
  ];
}

/**
 * Under a schedule, a range of intervals whose ends differ by this factor is usually open in two places. It is split,
 * or every node would close the cells between them afresh.
 */
const WIDEST = 1e4;

/** Whether the range of K loosens the bound more than ranges of N and r with this relative width. */
function schedulesMatterMore(node: SearchNode, counts: Range, width: number): boolean {
  const [tightest, loosest] = node.corners;
  // N and r hardly matter if the corners alarm alike, as when neither ever does.
  const apart = tightest.alarm.reduce((most, probability, s) => Math.max(most, probability - loosest.alarm[s]), 0);
  const ofRules = Math.min(width, Math.max(0.001 * width, (apart * counts[0] * Math.max(width, 1)) / 4));
  // A range of K loosens the bound less than one of N does, and less still once few cycles last that long.
  return node.lasting * (counts[1] === Infinity ? 0.5 : Math.min((counts[1] / counts[0] - 1) / 8, 1)) >= ofRules;
}

/** Splits a node in two, across whichever range loosens its bound most. */
export function split({ mostIntervals, plan }: Incumbent, node: SearchNode): Region[] {
  const { sizes, acceptances, counts, intervals, promising, corners } = node;
  const part = (sizes: Range, acceptances: Range, counts?: Range, open: Range = intervals): Region => ({
    sizes,
    acceptances,
    counts,
    intervals: open,
    promising,
    corners,
  });
  if (plan && counts && intervals[1] > WIDEST * intervals[0]) {
    const middle = Math.sqrt(intervals[0] * intervals[1]);
    return [
      part(sizes, acceptances, counts, [intervals[0], middle]),
      part(sizes, acceptances, counts, [middle, intervals[1]]),
    ];
  }
  const ofSizes = sizes[1] > sizes[0] ? sizes[1] / sizes[0] - 1 : 0;
  const ofAcceptances = (acceptances[1] + 1) / (acceptances[0] + 1) - 1;
  if (counts && counts[1] > counts[0] && schedulesMatterMore(node, counts, Math.max(ofSizes, ofAcceptances))) {
    return halves(counts, 0)
      .filter(([low]) => low <= mostIntervals)
      .map(([low, high]) => part(sizes, acceptances, [low, high === Infinity ? high : Math.min(high, mostIntervals)]));
  }
  // Where every rule in the node ends its cycles alike, as huge samples do, r is immaterial and only N loosens the bound.
  return ofSizes > ofAcceptances || ofSizes > 10 * Math.abs(node.spread)
    ? halves(sizes, 0).map((half) => part(half, acceptances, counts))
    : halves(acceptances, 1).map((half) => part(sizes, half, counts));
}
