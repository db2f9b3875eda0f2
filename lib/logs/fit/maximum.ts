// Maximum-likelihood estimation by Newton's method with BFGS updates, and profile-likelihood intervals. Both fits of
// shifts use it.

import type { Matrix } from "ml-matrix";
import type { Job } from "../../analysis/progress";
import { sum } from "../../core/common/lists";
import { crossing, type Interval, reachOf } from "./intervals";

/** A free parameter, which is a proportion or any other positive value. */
export interface Axis {
  readonly start: number;
  readonly isProportion: boolean;
}

type Point = readonly number[];
type Loss = (point: Point) => number;

/** The maximum of a likelihood. */
export interface Peak {
  readonly values: readonly number[];
  readonly logLikelihood: number;
  /** Whether the search converged. */
  readonly converged: boolean;
  /**
   * The covariance of the errors in the values' logarithms. It is missing if the likelihood is flat in some direction.
   */
  readonly covariance?: readonly (readonly number[])[];
}

/** Transforms a value for the search, which is over log(value), or over log(−log(1 − p)) for a proportion p. */
const toFree = ({ isProportion }: Axis, value: number): number => Math.log(isProportion ? -Math.log1p(-value) : value);
const fromFree = ({ isProportion }: Axis, x: number): number =>
  isProportion ? -Math.expm1(-Math.exp(x)) : Math.exp(x);

const [DIFFERENCE, LONGEST_STEP, MOST_STEPS] = [0.005, 1.5, 150];
/**
 * The strength of a weak quadratic penalty towards the starting point. It keeps a value finite where the data would
 * take it to 0 or 1.
 */
const PULL = 0.01;

const moved = (point: Point, i: number, side: number): Point => point.with(i, point[i] + side * DIFFERENCE);
const matrices = (): typeof import("ml-matrix") => require("ml-matrix");

/**
 * The inverse Hessian, by finite differences. Negative eigenvalues are replaced by their absolute values, so that a
 * Newton step still descends.
 */
function inverseHessianAt(
  loss: Loss,
  point: Point,
  here: number,
  sides: number[][],
): { inverseHessian: Matrix; isPeak: boolean } {
  const { EigenvalueDecomposition, Matrix } = matrices();
  const hessian = Matrix.diag(sides.map((both) => sum(both) / DIFFERENCE ** 2));
  for (const i of point.keys())
    for (let j = 0; j < i; j++) {
      const both = sum([1, -1].map((side) => loss(moved(moved(point, i, side), j, side)) - here));
      const curvature = (both - sum(sides[i]) - sum(sides[j])) / (2 * DIFFERENCE ** 2);
      hessian.set(i, j, curvature).set(j, i, curvature);
    }
  if (!Number.isFinite(hessian.sum())) return { inverseHessian: Matrix.eye(point.length), isPeak: false };
  const { eigenvectorMatrix: eigenvectors, realEigenvalues: eigenvalues } = new EigenvalueDecomposition(hessian, {
    assumeSymmetric: true,
  });
  const inverted = Matrix.diag(eigenvalues.map((eigenvalue) => 1 / Math.max(Math.abs(eigenvalue), PULL / 10)));
  return {
    inverseHessian: eigenvectors.mmul(inverted).mmul(eigenvectors.transpose()),
    isPeak: Math.min(...eigenvalues) > 0,
  };
}

/**
 * Minimises the loss by Newton's method with a backtracking line search. The Hessian is expensive, so BFGS updates
 * stand in for it between the first step and the last.
 */
async function descend(
  loss: Loss,
  from: Point,
  job: Job,
  tolerance: number,
): Promise<Pick<Peak, "converged" | "covariance"> & { point: Point }> {
  if (from.length === 0) return { point: from, converged: true, covariance: [] };
  const { Matrix } = matrices();
  let last: { inverseHessian: Matrix; gradient: Matrix; step: Matrix } | undefined;
  for (let [point, here, steps] = [from, loss(from), 0]; ; steps++) {
    const sides = point.map((_, i) => [1, -1].map((side) => loss(moved(point, i, side)) - here));
    const gradient = Matrix.columnVector(sides.map(([up, down]) => (up - down) / (2 * DIFFERENCE)));
    const change = last && Matrix.sub(gradient, last.gradient);
    const curvature = last ? last.step.dot(change!) : 0;
    const fresh = curvature > 0 ? undefined : inverseHessianAt(loss, point, here, sides);
    let inverseHessian = fresh?.inverseHessian;
    if (!inverseHessian) {
      const keep = Matrix.eye(point.length).sub(last!.step.mmul(change!.transpose()).div(curvature));
      inverseHessian = keep
        .mmul(last!.inverseHessian)
        .mmul(keep.transpose())
        .add(last!.step.mmul(last!.step.transpose()).div(curvature));
    }
    const step = inverseHessian.mmul(gradient).neg();
    const promised = -step.dot(gradient) / 2;

    last = undefined;
    const longest = promised > tolerance && steps < MOST_STEPS ? Math.min(1, LONGEST_STEP / step.norm("frobenius")) : 0;
    for (let fraction = longest; !last && fraction > longest / 1e4; fraction /= 4) {
      const next = point.map((x, i) => x + fraction * step.get(i, 0));
      const there = loss(next);
      if (there < here) [point, here, last] = [next, there, { inverseHessian, gradient, step: step.mul(fraction) }];
    }
    if (fresh && !last)
      return { point, converged: promised < 0.05, ...(fresh.isPeak && { covariance: inverseHessian.to2DArray() }) };
    await job.advance(0);
  }
}

/** A log-likelihood over some parameters, with the numerical search for its maximum. */
export class Likelihood {
  constructor(
    private readonly axes: readonly Axis[],
    private readonly logAt: (values: readonly number[]) => number,
    private readonly job: Job,
  ) {}

  private valuesAt = (point: Point): number[] => point.map((x, i) => fromFree(this.axes[i], Math.min(x, 30)));
  private pointOf = (values: readonly number[]): Point =>
    values.map((value, i) => toFree(this.axes[i], this.axes[i].isProportion ? Math.min(value, 1 - 1e-15) : value));
  private loss = (point: Point): number =>
    sum(point.map((x, i) => (PULL / 2) * (x - toFree(this.axes[i], this.axes[i].start)) ** 2)) -
    this.logAt(this.valuesAt(point));

  /** The local maximum nearest to some values. The search ends once a step promises to gain less than `tolerance`. */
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
   * The 95% profile-likelihood interval of one value. The other values follow along a ridge, which may curve. Each of
   * the `refits` therefore fits them again at the interval's end, and aims through that point.
   */
  async interval({ values, covariance }: Peak, i: number, refits: number = 0): Promise<Omit<Interval, "count">> {
    const top = this.pointOf(values);
    const floor = this.loss(top) + reachOf() ** 2 / 2;
    const ends: number[] = [];
    for (const side of [-1, 1]) {
      let end: Point = top.map((x, j) => x + (2 * side * covariance![j][i]) / Math.sqrt(covariance![i][i]));
      for (let refit = 0; refit <= refits; refit++) {
        const others = (rest: Point): Point => rest.toSpliced(i, 0, end[i]);
        if (refit > 0)
          end = others((await descend((rest) => this.loss(others(rest)), end.toSpliced(i, 1), this.job, 0.01)).point);
        const along = (fraction: number): Point => top.map((x, j) => x + fraction * (end[j] - x));
        const reach = crossing((fraction) => this.loss(along(fraction)) - floor, 0, 4, 12);
        end = along(reach);
        if (refit > 0 && reach < 1.01) break;
      }
      ends.push(this.valuesAt(end)[i]);
    }
    return { value: values[i], low: ends[0], high: ends[1] };
  }
}
