// A bound on a node's cost by optimal stopping. Each method gives a lower bound on a cycle's Dinkelbach objective,
// cost − target × time. With a schedule it is found by backward induction.
//
// The linear relaxation charges all extra running time at the mildest shift's proportion nonconforming. That is far
// too low where one shift is faint and the time to signal has little or no limit, and this bound serves there. Its
// line of repairs has the slope of the mean failure rate at the first shift, or of the rate at the first sample if
// that is higher.

import type { Cycle, Rule } from "../../model/cycle";
import { advance } from "../../model/exact/chain";
import { finite, type Invariants } from "./invariants";
import { dinkelbachTerm } from "./prices";
import { leastRepairRate } from "./repair-rate";
import { afterSample, leastProduct, StoppingProblem } from "./stopping-problem";

/**
 * The bottom of a parabola through three values, if it lies among them. The least over whole numbers of intervals alone would
 * have a narrow dip in h for each, which the search over h could miss.
 */
function between(first: number, second: number, third: number): number {
  const [slope, curvature] = [(third - first) / 2, first - 2 * second + third];
  return Math.abs(slope) < curvature ? second - (slope * slope) / (2 * curvature) : Infinity;
}

class StoppingBound {
  private readonly problem: StoppingProblem;
  /**
   * For each state, the objective of one last interval and the scheduled restoration, without that interval's repairs.
   */
  private readonly stopping: Float64Array;
  private readonly scratch: Float64Array;
  /**
   * After each sample at which a schedule may end, the probability of still running in each state. The tightest rule's
   * come first, then the loosest rule's.
   */
  private alive = new Float64Array(0);
  /** For each machine, entry j is (j + 1)^θ − j^θ, the cumulative hazard of interval j up to a factor. */
  private readonly wear: number[][];
  private readonly isConvex: boolean;
  private repairs = new Float64Array(0);

  constructor(private readonly invariants: Invariants) {
    this.problem = new StoppingProblem(invariants);
    this.stopping = new Float64Array(this.problem.size);
    this.scratch = new Float64Array(this.problem.size);
    const { machines } = invariants.line.scenario;
    this.wear = Array.from(machines, () => []);
    this.isConvex = machines.every(({ failure }) => failure.shape >= 1);
  }

  /** The bound for a cycle with no schedule. `least` and `most` are the corners' cycles. */
  endless(
    target: number,
    interval: number,
    tightest: Rule,
    loosest: Rule,
    largest: number,
    least: Cycle,
    most: Cycle,
  ): number {
    const { invariants, problem } = this;
    const { machines } = invariants.line.scenario;
    // Repairs lie above a line through the tight corner's, and below a parallel one through the loose corner's.
    let [fixed, perHour, atTightest, anyPays] = [0, 0, 0, false];
    for (let m = 0; m < machines.length; m++) {
      const repair = dinkelbachTerm(invariants.prices.machines[m].repair, target);
      const slope = invariants.repairSlope(m, interval);
      const corner = repair < 0 ? most : least;
      if (machines[m].failure.shape !== 1)
        fixed += repair * (corner.minimalRepairs[m] - finite(slope * corner.runTime));
      perHour += repair * slope;
      atTightest += repair * least.minimalRepairs[m];
      anyPays ||= repair < 0;
    }
    // That bound is useless if the loose corner hardly ever alarms, so the machines' repairs are also bounded together.
    const together = anyPays ? leastRepairRate(invariants, target, interval) : -Infinity;
    function boundAt(sampleSize?: number): [apart: number, together: number] {
      problem.set(target, interval, tightest, loosest, largest, sampleSize);
      problem.solve(tightest, loosest, perHour);
      const apart = fixed + problem.values[0];
      if (!(together > -1e40 && together < 1e40)) return [apart, -Infinity];
      problem.solve(tightest, loosest, together);
      return [apart, atTightest - together * least.runTime + problem.values[0]];
    }
    // A larger sample finds more and delays more. Any one policy's objective is linear in N, so the least is at an end.
    const smallest = loosest.sampleSize;
    const isCoupled = largest > smallest && invariants.delay(largest) > invariants.delay(smallest);
    const first = boundAt(isCoupled ? smallest : undefined);
    const second = isCoupled ? boundAt(largest) : first;
    return Math.max(Math.min(first[0], second[0]), Math.min(first[1], second[1]));
  }

  /**
   * The bound for schedules with `fewest` to `most` samples, followed by one more interval. With a delay, no repair may
   * lower the objective. Ages are followed exactly for `horizon` samples, and after that each state may stop at any
   * time.
   */
  scheduled(
    target: number,
    interval: number,
    tightest: Rule,
    loosest: Rule,
    largest: number,
    fewest: number,
    most: number,
    horizon: number,
  ): number {
    const { problem, stopping, scratch } = this;
    const { size, running, sample, ending, values } = problem;
    problem.set(target, interval, tightest, loosest, largest);
    const later = horizon < most ? interval * leastRepairRate(this.invariants, target, horizon * interval) : 0;
    if (!(later > -1e40)) return -Infinity;
    this.countRepairs(target, interval, horizon);
    const { repairs } = this;
    stopping.set(problem.restoring);
    this.back(stopping);
    for (let s = 0; s < size; s++) stopping[s] += running[s];
    if (horizon < most) {
      for (let s = 0; s < size; s++) scratch[s] = stopping[s] + later;
      problem.solve(tightest, loosest, later / interval, scratch);
    } else for (let s = 0; s < size; s++) values[s] = stopping[s] + repairs[horizon];
    if (fewest < horizon) this.follow(tightest, loosest, fewest, horizon);
    const { alive } = this;

    // An earlier schedule swaps what follows for a restoration, in the cycles that last until then.
    let [swapped, next, afterNext] = [0, horizon === most ? 0 : NaN, NaN];
    for (let j = horizon - 1; j >= 0; j--) {
      const inDelay = problem.inDelay(this.isConvex ? repairs[j] / interval : 0);
      for (let s = 0; s < size; s++)
        values[s] = sample[s] + afterSample(tightest, loosest, s, ending[s] + inDelay, values[s]);
      this.back(values);
      let change = 0;
      for (let s = 0, at = 2 * size * (j - fewest); s < size; s++, at++) {
        if (j >= fewest) change += leastProduct(stopping[s] - running[s] - values[s], alive[at], alive[at + size]);
        values[s] += running[s] + repairs[j];
      }
      if (j < fewest) continue;
      swapped = Math.min(swapped, change, between(change, next, afterNext));
      afterNext = next;
      next = change;
    }
    return values[0] + swapped;
  }

  /** Fills `repairs` with the objective of each interval's minimal repairs. */
  private countRepairs(target: number, interval: number, last: number): void {
    const { line, prices } = this.invariants;
    if (this.repairs.length <= last) this.repairs = new Float64Array(2 * last + 2);
    const { repairs } = this;
    repairs.fill(0, 0, last + 1);
    for (const [m, wear] of this.wear.entries()) {
      const { shape, scale } = line.scenario.machines[m].failure;
      for (let j = wear.length; j <= last; j++) wear.push(finite((j + 1) ** shape) - finite(j ** shape));
      const unit = dinkelbachTerm(prices.machines[m].repair, target) * Math.min((interval / scale) ** shape, 1e50);
      for (let j = 0; j <= last; j++) repairs[j] += unit * wear[j];
    }
  }

  /** Replaces amounts at the end of an interval by their expected values at its start. */
  private back(amounts: Float64Array): void {
    const { size, shifts, holds } = this.problem;
    for (let k = 0, bit = 1; bit < size; k++, bit *= 2)
      for (let s = bit; s < size; s = (s + 1) | bit)
        amounts[s - bit] = holds[k] * amounts[s - bit] + shifts[k] * amounts[s];
  }

  private follow(tightest: Rule, loosest: Rule, from: number, to: number): void {
    const { size, shifts, holds } = this.problem;
    if (this.alive.length < 2 * size * (to - from)) this.alive = new Float64Array(4 * size * (to - from));
    const { alive, scratch: probabilities } = this;
    for (let corner = 0; corner < 2; corner++) {
      const { pass } = corner === 0 ? tightest : loosest;
      probabilities.fill(0);
      probabilities[0] = 1;
      for (let j = 1; j < to; j++) {
        advance(probabilities, shifts, holds);
        for (let s = 1; s < size; s++) probabilities[s] *= pass[s];
        if (j >= from)
          for (let s = 0, at = size * (2 * (j - from) + corner); s < size; s++) alive[at + s] = probabilities[s];
      }
    }
  }
}

const BOUNDS = new WeakMap<Invariants, StoppingBound>();

/** The stopping bound of a search. It holds working arrays, so each search makes just one. */
export const stoppingBound = (invariants: Invariants): StoppingBound =>
  BOUNDS.get(invariants) ?? BOUNDS.set(invariants, new StoppingBound(invariants)).get(invariants)!;
