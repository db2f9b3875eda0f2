// Branch and bound over boxes of pairs (N, r). Each box carries the range of intervals that it has not ruled out.

import type { Measures } from "../model/accounts";
import { type Rule, ruleOf } from "../model/cycle";
import { outOfRange } from "../model/evaluate";
import type { Line } from "../model/line";
import { lineRate } from "../model/shift-times";
import { LARGEST, MAX_SAMPLE_SIZE, SMALLEST } from "../scenario/fields";
import type { LimitName, Limits, Plan } from "../scenario/types";
import { type BestCase, bestCase } from "./best-case";
import { type Facts, factsOf } from "./facts";
import { type Burden, burdenOf, longestInterval, shortestInterval } from "./interval-limits";
import { type IntervalProblem, type Range, searchIntervals } from "./interval-search";

export interface Settings {
  readonly minSampleSize: number;
  readonly maxSampleSize: number;
  readonly tolerance: number;
  /** 0 for any interval. */
  readonly intervalStep: number;
}

/** The cost, or the measure behind a limit, which is then made as good as the other limits allow. */
export type Goal = "cost" | LimitName;
export type Cap = "maxSampleSize" | "interval" | "work";

export interface Found {
  readonly plan?: Plan;
  readonly cappedBy?: Cap;
  readonly evaluations: number;
}

interface Box {
  readonly sizes: Range;
  readonly acceptances: Range;
  readonly intervals: Range;
  readonly promise: number;
}

/** The order of the scores. Lower is better in each. */
const SCORES = ["sampleFits", "maxTimeToSignal", "minGoodFraction", "minAvailability", "cost"] as const;
/** Plans this close, relatively, count as equally good. */
const TIE = 1e-9;
/** Sample sizes are searched in bands, each this many times as long as its start. */
const BAND = 32;
const HOPELESS = 1e100;

/** Far beyond every time in the scenario: a plan at this interval means "never inspect". */
function intervalCap({ scenario }: Line): number {
  const times = scenario.machines.map(({ shiftRate }) => (shiftRate > 0 ? 1 / shiftRate : 0));
  return Math.min(LARGEST, 1e5 * Math.max(...times, 1 / lineRate(scenario)));
}

/** Splits near the geometric middle, since it is ratios of N and of r + 1 that change the chance of an alarm. */
function halves([low, high]: Range, offset: number): [Range, Range] {
  const middle = Math.min(Math.floor(Math.sqrt((low + offset) * (high + offset))) - offset, high - 1);
  return [
    [low, middle],
    [middle + 1, high],
  ];
}

class Search implements IntervalProblem {
  readonly ceilings: number[];
  readonly goal: number;
  readonly step: number;
  plan: Plan | undefined;
  /** Whether the best plan so far amounts to never inspecting. */
  runaway = false;
  evaluations = 0;
  private best = Infinity;
  /** What each score is measured from: its limit, or perfection where there is none. */
  private readonly marks: Required<Limits>;
  private readonly facts: Facts;
  private readonly bestCase: BestCase;
  /** What inspection may not exceed: one for the availability limit, and one for the best cost so far. */
  private readonly burdens: (Burden | undefined)[] = [];

  constructor(
    private readonly line: Line,
    limits: Limits,
    private readonly settings: Settings,
    goal: Goal,
  ) {
    const { tolerance } = settings;
    const held = (name: LimitName): boolean => name !== goal && limits[name] !== undefined;
    this.marks = {
      minAvailability: held("minAvailability") ? limits.minAvailability! - tolerance : 1,
      minGoodFraction: held("minGoodFraction") ? limits.minGoodFraction! - tolerance : 1,
      maxTimeToSignal: held("maxTimeToSignal") ? limits.maxTimeToSignal! + tolerance : 0,
    };
    this.ceilings = SCORES.map((name) => (name === "sampleFits" || (name !== "cost" && held(name)) ? 0 : Infinity));
    this.goal = SCORES.indexOf(goal);
    this.step = settings.intervalStep;
    this.facts = factsOf(line, this.marks.maxTimeToSignal || Infinity);
    this.bestCase = bestCase(this.facts);
    if (held("minAvailability")) this.burdens[0] = burdenOf(this.facts, "availability", this.marks.minAvailability);
  }

  private scores(measures: Measures, sampleSize: number, interval: number): number[] {
    const { marks } = this;
    this.evaluations++;
    return [
      sampleSize - (this.line.capacity(interval) + this.settings.tolerance),
      measures.timeToSignal - marks.maxTimeToSignal,
      marks.minGoodFraction - measures.goodFraction,
      // In effect downtime per running hour, which has no plateau for a peak to hide in.
      Math.min((marks.minAvailability - measures.availability) / Math.max(measures.availability, 1e-200), 1e200),
      measures.costRate,
    ];
  }

  /** Prices one plan, and keeps it if it is the best so far. */
  private tryPlan(rule: Rule, interval: number): number[] {
    const { line, ceilings, goal } = this;
    const { sampleSize, acceptanceNumber } = rule;
    const cycle = line.model.cycle(rule, interval);
    if (outOfRange(line, rule, cycle)) return SCORES.map(() => HOPELESS);
    const scores = this.scores(line.account(cycle, sampleSize), sampleSize, interval);
    if (scores[goal] < this.best && scores.every((score, k) => k === goal || score <= ceilings[k])) {
      this.plan = { sampleSize, acceptanceNumber, interval };
      this.best = scores[goal];
      ceilings[goal] = this.best - Math.max(TIE * Math.abs(this.best), Number.MIN_VALUE);
      this.runaway = cycle.runTime + this.step >= intervalCap(line);
      if (SCORES[goal] === "cost") this.burdens[1] = burdenOf(this.facts, "costRate", this.best);
      if (SCORES[goal] === "minAvailability")
        this.burdens[1] = burdenOf(this.facts, "availability", 1 / (1 + this.best));
    }
    return scores;
  }

  /** Trims a box by the cheap bounds, then by the full ones. A box of one pair is solved outright. */
  private examine(sizes: Range, acceptances: Range, intervals: Range): Box | undefined {
    const { line, step } = this;
    const { tolerance } = this.settings;
    const fewest = Math.max(sizes[0], acceptances[0] + 1); // (27.5)
    let most = Math.min(sizes[1], Math.floor(line.capacity(intervals[1]) + tolerance)); // (27.4)
    if (fewest > most) return undefined;

    let sharp = ruleOf(line.model, most, acceptances[0]);
    let high = longestInterval(this.facts, sharp, intervals[1]);
    const capacity = line.capacity(high);
    most = Math.min(most, Math.floor(capacity + tolerance));
    if (fewest > most) return undefined;
    if (most < sharp.sampleSize) sharp = ruleOf(line.model, most, acceptances[0]);
    const highestAcceptance = Math.min(acceptances[1], most - 1);
    const leaf = fewest === most && acceptances[0] === highestAcceptance;
    const dull = leaf ? sharp : ruleOf(line.model, fewest, highestAcceptance);
    let low = Math.max(intervals[0], (((fewest - tolerance) * high) / capacity) * (1 - 1e-12));
    for (const burden of this.burdens) if (burden) low = Math.max(low, shortestInterval(this.facts, burden, dull));
    if (step > 0)
      [low, high] = [step * Math.ceil((low / step) * (1 - 1e-12)), step * Math.floor((high / step) * (1 + 1e-12))];
    if (low > high) return undefined;

    if (leaf) {
      searchIntervals(this, [low, high], (interval) => this.tryPlan(sharp, interval), true);
      return undefined;
    }
    const costToBeat = this.ceilings[SCORES.length - 1];
    const score = (interval: number): number[] =>
      this.scores(this.bestCase(sharp, dull, interval, costToBeat), fewest, interval);
    const open = searchIntervals(this, [low, high], score, false);
    return (
      open && {
        sizes: [fewest, most],
        acceptances: [acceptances[0], highestAcceptance],
        intervals: open.range,
        promise: open.promise,
      }
    );
  }

  /** Searches all pairs with these sample sizes, depth first. Returns false if `stop` ended it early. */
  run(sizes: Range, stop: (next: Box) => boolean): boolean {
    const intervals: Range = [Math.max(SMALLEST, 0.1 / this.facts.pace), Math.max(intervalCap(this.line), this.step)];
    const root = this.examine(sizes, [0, sizes[1] - 1], intervals);
    const stack = root ? [root] : [];
    for (let box = stack.pop(); box; box = stack.pop()) {
      if (stop(box)) return false;
      const { sizes, acceptances, intervals } = box;
      const [first, second] =
        sizes[1] / sizes[0] > (acceptances[1] + 1) / (acceptances[0] + 1)
          ? halves(sizes, 0).map((half) => this.examine(half, acceptances, intervals))
          : halves(acceptances, 1).map((half) => this.examine(sizes, half, intervals));
      for (const child of first && second && first.promise <= second.promise ? [second, first] : [first, second]) {
        if (child) stack.push(child);
      }
    }
    return true;
  }
}

/** The most evaluations that one search may spend: a few seconds' worth for a short line. */
const workLimit = ({ model }: Line): number => Math.max(10_000, 3e6 / Math.max(4, model.badShares.length));

/** With the goal "any", the search ends at the first plan that meets the limits. */
export function search(line: Line, limits: Limits, settings: Settings, goal: Goal | "any"): Found {
  const state = new Search(line, limits, settings, goal === "any" ? "cost" : goal);
  // Plans that never inspect all cost nearly the same, and telling them apart would help no one.
  const spent = (): boolean =>
    (goal === "any" && state.plan !== undefined) || state.evaluations > workLimit(line) / (state.runaway ? 30 : 1);

  // Small samples come first. Their best plan then rules out most large ones at a glance.
  let finished = true;
  for (let from = settings.minSampleSize; finished && from <= settings.maxSampleSize;) {
    const to = Math.min(BAND * from, settings.maxSampleSize);
    finished = state.run([from, to], spent);
    from = to + 1;
  }
  const { plan } = state;

  let cappedBy: Cap | undefined;
  if (state.runaway) cappedBy = "interval";
  else if (!finished) cappedBy = "work";
  else {
    // The cap on N only matters if the bounds cannot rule out what lies beyond it.
    const stop = (box: Box): boolean => state.plan !== plan || spent() || box.acceptances[0] > MAX_SAMPLE_SIZE;
    if (!state.run([settings.maxSampleSize + 1, LARGEST], stop) || state.plan !== plan) cappedBy = "maxSampleSize";
  }
  return { plan, cappedBy, evaluations: state.evaluations };
}
