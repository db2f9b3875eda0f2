// Many sampling intervals in one step. Where little changes from one interval to the next, the probabilities just after each sample
// lie on a smooth curve. Eight of the intervals are then solved, and the others are interpolated.

import { Collocation, defectOf, POINTS, quadratureOver, weighted, zeros } from "./collocation";
import type { Integrator } from "./integrator";
import { Panel, RULE, Tally } from "./panel";
import type { Process, Reward } from "./process";
import { samplerOf, type TakeSample } from "./sampler";

/** Where a cycle stands, with the number of samples that it has taken. */
export type Position = Pick<Integrator, "age" | "probabilities" | "live"> & { readonly taken: number };

/** One of the intervals that are solved. */
interface Solved {
  readonly panels: Panel[];
  readonly tally: Tally;
  /** The probabilities of the states at its end. */
  readonly probabilities: number[];
  end: number;
}

/** A stride over many intervals. After `take`, its fields say where it ends and what it adds. */
export class Stride extends Collocation {
  age = 0;
  readonly tally: Tally;
  /** The same sums, with the errors that were made inside the intervals instead of between them. */
  readonly inside: Tally;
  readonly intervals: readonly Solved[];
  private readonly takeSample: TakeSample;
  private readonly values = zeros(POINTS);

  constructor(
    private readonly process: Process,
    private readonly rewards: readonly Reward[],
  ) {
    super();
    this.takeSample = samplerOf(process, rewards);
    [this.tally, this.inside] = [new Tally(rewards), new Tally(rewards)];
    this.intervals = Array.from({ length: POINTS }, () => ({
      panels: [],
      tally: new Tally(rewards),
      probabilities: zeros(process.states.levels.length),
      end: 0,
    }));
  }

  /** The age at which a stride would end, or NaN if its intervals are too uneven to interpolate. */
  place({ age, taken }: Position, count: number): number {
    const { spacing } = this.process;
    const rule = quadratureOver(count);
    const { values: lengths, intervals } = this;
    const isEven = typeof spacing === "number";
    rule.points.forEach((point, i) => (lengths[i] = isEven ? spacing : spacing(taken + 1 + Math.round(point * count))));
    intervals.forEach((interval, i) => {
      let before = rule.points[i] * lengths[0];
      if (!isEven && i > 0) before = weighted(rule.matrix.slice((i - 1) * (POINTS - 1)), lengths);
      interval.end = age + count * before + lengths[i];
    });
    this.age = intervals[POINTS - 1].end;
    return count * defectOf(rule, lengths) <= 1e-8 * this.age ? this.age : NaN;
  }

  /** Solves the stride that was placed, with each interval in some `pieces`. Those are shortest just after a sample. */
  take({ probabilities, live }: Position, count: number, pieces: number): void {
    const { process, rewards, intervals, decay, inflow, values, tally, inside } = this;
    const rule = quadratureOver(count);
    intervals.forEach((interval, i) => {
      const { panels, end } = interval;
      while (panels.length < pieces) panels.push(new Panel(process));
      panels.length = pieces;
      const unit = values[i] / (pieces * pieces);
      panels.forEach((panel, k) => panel.load(end - values[i] + unit * k * k, unit * (2 * k + 1), live));
    });

    let error = 0;
    for (const s of live) {
      for (let i = 0; i < POINTS; i++) {
        let [lost, kept, gained] = [0, 1, 0];
        for (const panel of intervals[i].panels) {
          panel.solveState(s);
          lost += kept * panel.lost(RULE, panel.length);
          kept *= panel.kept[POINTS - 1];
          gained = gained * panel.kept[POINTS - 1] + panel.gained[POINTS - 1];
        }
        const ends = s > 0 ? process.alarm.at(s, intervals[i].end) : 0;
        decay[i] = lost + kept * ends;
        inflow[i] = gained * (1 - ends);
      }
      this.solve(rule, count);
      error += this.settle(rule, count, probabilities[s], values, 0);
      for (let i = 0; i < POINTS; i++) {
        let probability = values[i];
        for (const panel of intervals[i].panels) probability = panel.settleState(s, probability);
        intervals[i].probabilities[s] = probability;
      }
    }

    for (const interval of intervals) {
      interval.tally.clear();
      for (const panel of interval.panels) panel.count(rewards, interval.tally);
      this.takeSample(interval.end, live, interval.probabilities, interval.tally.sums);
    }
    for (let k = 0; k <= rewards.length; k++) {
      for (let i = 0; i < POINTS; i++) values[i] = intervals[i].tally.sums[k];
      tally.sums[k] = inside.sums[k] = count * weighted(rule.weights, values);
      tally.errors[k] = count * defectOf(rule, values);
      for (let i = 0; i < POINTS; i++) values[i] = intervals[i].tally.errors[k];
      inside.errors[k] = count * weighted(rule.weights, values);
    }
    tally.errors[rewards.length] += error;
  }
}
