// The peak of a likelihood, and how sharp it is. Both fits of shifts use this.

import type { Matrix } from "ml-matrix";
import type { Job } from "../../analysis/progress";
import { sum } from "../../core/common/lists";
import { crossing, type Interval, reachOf } from "./intervals";

/** A free value: a share, or anything else that is positive. */
export interface Axis {
  readonly start: number;
  readonly isShare: boolean;
}

type Point = readonly number[];
type Loss = (point: Point) => number;

export interface Peak {
  readonly values: readonly number[];
  readonly logLikelihood: number;
  /** Whether the search came to rest. */
  readonly converged: boolean;
  /** Of the errors of the values' logarithms. There is none if the peak is flat in some direction. */
  readonly covariance?: readonly (readonly number[])[];
}

/** The search is over logarithms: of the value, or of −log(1 − share). */
const toFree = ({ isShare }: Axis, value: number): number => Math.log(isShare ? -Math.log1p(-value) : value);
const fromFree = ({ isShare }: Axis, x: number): number => (isShare ? -Math.expm1(-Math.exp(x)) : Math.exp(x));

const [DIFFERENCE, LONGEST_STEP, MOST_STEPS] = [0.005, 1.5, 150];
/** The curvature of a faint pull towards the start. It keeps a value finite where the data would take it to 0 or 1. */
const PULL = 0.01;

const moved = (point: Point, i: number, side: number): Point => point.with(i, point[i] + side * DIFFERENCE);
const matrices = (): typeof import("ml-matrix") => require("ml-matrix");

/** The inverse of the loss's curvature. Where it curves downwards it is mirrored, so that a step by it still descends. */
function widthsAt(loss: Loss, point: Point, here: number, sides: number[][]): { widths: Matrix; isPeak: boolean } {
  const { EigenvalueDecomposition, Matrix } = matrices();
  const curvature = Matrix.diag(sides.map((both) => sum(both) / DIFFERENCE ** 2));
  for (const i of point.keys())
    for (let j = 0; j < i; j++) {
      const both = sum([1, -1].map((side) => loss(moved(moved(point, i, side), j, side)) - here));
      const bend = (both - sum(sides[i]) - sum(sides[j])) / (2 * DIFFERENCE ** 2);
      curvature.set(i, j, bend).set(j, i, bend);
    }
  if (!Number.isFinite(curvature.sum())) return { widths: Matrix.eye(point.length), isPeak: false };
  const { eigenvectorMatrix: turn, realEigenvalues: bends } = new EigenvalueDecomposition(curvature, {
    assumeSymmetric: true,
  });
  const inverted = Matrix.diag(bends.map((bend) => 1 / Math.max(Math.abs(bend), PULL / 10)));
  return { widths: turn.mmul(inverted).mmul(turn.transpose()), isPeak: Math.min(...bends) > 0 };
}

/** Newton's method. The curvature is the dear part, so between its first and last use the BFGS rule keeps it current. */
async function descend(
  loss: Loss,
  from: Point,
  job: Job,
  tolerance: number,
): Promise<Pick<Peak, "converged" | "covariance"> & { point: Point }> {
  if (from.length === 0) return { point: from, converged: true, covariance: [] };
  const { Matrix } = matrices();
  let last: { widths: Matrix; gradient: Matrix; step: Matrix } | undefined;
  for (let [point, here, steps] = [from, loss(from), 0]; ; steps++) {
    const sides = point.map((_, i) => [1, -1].map((side) => loss(moved(point, i, side)) - here));
    const gradient = Matrix.columnVector(sides.map(([up, down]) => (up - down) / (2 * DIFFERENCE)));
    const change = last && Matrix.sub(gradient, last.gradient);
    const bend = last ? last.step.dot(change!) : 0;
    const fresh = bend > 0 ? undefined : widthsAt(loss, point, here, sides);
    let widths = fresh?.widths;
    if (!widths) {
      const keep = Matrix.eye(point.length).sub(last!.step.mmul(change!.transpose()).div(bend));
      widths = keep.mmul(last!.widths).mmul(keep.transpose()).add(last!.step.mmul(last!.step.transpose()).div(bend));
    }
    const step = widths.mmul(gradient).neg();
    const promised = -step.dot(gradient) / 2;

    last = undefined;
    const longest = promised > tolerance && steps < MOST_STEPS ? Math.min(1, LONGEST_STEP / step.norm("frobenius")) : 0;
    for (let share = longest; !last && share > longest / 1e4; share /= 4) {
      const next = point.map((x, i) => x + share * step.get(i, 0));
      const there = loss(next);
      if (there < here) [point, here, last] = [next, there, { widths, gradient, step: step.mul(share) }];
    }
    if (fresh && !last)
      return { point, converged: promised < 0.05, ...(fresh.isPeak && { covariance: widths.to2DArray() }) };
    await job.advance(0);
  }
}

export class Likelihood {
  constructor(
    private readonly axes: readonly Axis[],
    private readonly logAt: (values: readonly number[]) => number,
    private readonly job: Job,
  ) {}

  private valuesAt = (point: Point): number[] => point.map((x, i) => fromFree(this.axes[i], Math.min(x, 30)));
  private pointOf = (values: readonly number[]): Point =>
    values.map((value, i) => toFree(this.axes[i], this.axes[i].isShare ? Math.min(value, 1 - 1e-15) : value));
  private loss = (point: Point): number =>
    sum(point.map((x, i) => (PULL / 2) * (x - toFree(this.axes[i], this.axes[i].start)) ** 2)) -
    this.logAt(this.valuesAt(point));

  /** The peak that is uphill from some values. The search ends once a step promises less than `tolerance`. */
  async peak(from: readonly number[] = this.axes.map(({ start }) => start), tolerance: number = 1e-8): Promise<Peak> {
    const { point, ...found } = await descend(this.loss, this.pointOf(from), this.job, tolerance);
    const values = this.valuesAt(point);
    return { ...found, values, logLikelihood: this.logAt(values) };
  }

  /** The 95% interval of something positive that follows from the values, by the delta method on its logarithm. */
  intervalOf({ values, covariance }: Peak, measure: (values: readonly number[]) => number): Omit<Interval, "count"> {
    const [top, value] = [this.pointOf(values), measure(values)];
    const slopes = top.map((_, i) => Math.log(measure(this.valuesAt(moved(top, i, 1))) / value) / DIFFERENCE);
    const variance = sum(slopes.flatMap((slope, i) => slopes.map((other, j) => slope * other * covariance![i][j])));
    const factor = Math.exp(reachOf() * Math.sqrt(variance));
    return { value, low: value / factor, high: value * factor };
  }

  /**
   * The 95% interval of one value ends where the likelihood has fallen far enough, along the ridge on which the others
   * follow. A ridge may bend; each of the `turns` fits the others again at the end, and aims through that point.
   */
  async interval({ values, covariance }: Peak, i: number, turns: number = 0): Promise<Omit<Interval, "count">> {
    const top = this.pointOf(values);
    const floor = this.loss(top) + reachOf() ** 2 / 2;
    const ends: number[] = [];
    for (const side of [-1, 1]) {
      let end: Point = top.map((x, j) => x + (2 * side * covariance![j][i]) / Math.sqrt(covariance![i][i]));
      for (let turn = 0; turn <= turns; turn++) {
        const others = (rest: Point): Point => rest.toSpliced(i, 0, end[i]);
        if (turn > 0)
          end = others((await descend((rest) => this.loss(others(rest)), end.toSpliced(i, 1), this.job, 0.01)).point);
        const along = (share: number): Point => top.map((x, j) => x + share * (end[j] - x));
        const reach = crossing((share) => this.loss(along(share)) - floor, 0, 4, 12);
        end = along(reach);
        if (turn > 0 && reach < 1.01) break;
      }
      ends.push(this.valuesAt(end)[i]);
    }
    return { value: values[i], low: ends[0], high: ends[1] };
  }
}
