// Equation (18), the expected minimal repairs, summed in full. It is E[(Jh/γ)^θ], where J is the number of samples in a
// cycle, and θ and γ are a machine's Weibull shape and scale. The work barely depends on E[J]. Below, Q is the
// transition matrix of `Chain`, and e₀ is the state with no shift.
//
// With n = ⌈θ⌉, Newton's forward-difference formula gives
//
//   E[J^θ] = Σ_{k<n} Δ^k · E[C(J − 1, k)]  +  ∫ w(t) · e₀ W^(n−1) Q (I − e^(−t) Q)⁻¹ 1 dt,
//
// where Δ^k is the k-th difference of j^θ at j = 1, W = Q(I − Q)⁻¹, E[C(J − 1, k)] = e₀ W^k 1, and w(t) = t^(−θ−1) (1 −
// e^(−t))^n e^(−t) / |Γ(−θ)|. Every term is positive, and no eigenvalue of Q is needed, so coinciding geometric ratios
// are no special case. The integral is a trapezoid rule in log t.
//
// If the line runs on for δ intervals after the last sample, the same holds for (J + δ)^θ: the differences start from 1
// + δ, and w(t) ends in e^(−(1 + δ)t).

import type { Machine } from "../../scenario/types";
import { logGamma } from "../../common/gamma";
import { lagrangeBasis } from "../../common/lagrange";
import { addScaled, type Chain } from "./chain";
import { MOST_REPAIRS } from "../cycle";

/** The trapezoid rule's relative error is about e^(−π²/STEP). */
const STEP = 0.45;
/** The integral ends at this log t, where e^(−t) has made the integrand negligible. */
const TOP = Math.log(20);
/** Below t = SMOOTH / E[J] the integrand is a power of t times a quartic, and is summed in closed form. */
const SMOOTH = 0.015;
/** The points at which the quartic is fitted, relative to the last node. They are 0 and the last four nodes. */
const KNOTS = [0, ...[0, 1, 2, 3].map((k) => Math.exp(STEP * k))];
/** The Lagrange basis: for each knot, the coefficients of the quartic that is 1 there and 0 at the others. */
const BASIS = KNOTS.map((knot) => lagrangeBasis(KNOTS, knot));

/** Column 0 of every solve is t = 0, and the quadrature's nodes follow, falling. There are enough for `RAREST_ALARM`. */
const NODES = Float64Array.from({ length: 900 }, (_, i) => (i === 0 ? 0 : Math.exp(TOP - STEP * (i - 1))));
const DECAYS = NODES.map((t) => Math.exp(-t));
const RISES = NODES.map((t) => -Math.expm1(-t));
const LOG_MEANS = NODES.map((t, i) => Math.log(RISES[i] / t));
const ONES = NODES.map(() => 1);

const columnsFor = (samples: number): number => Math.ceil((TOP + Math.log(samples / SMOOTH)) / STEP) + 2;

const logSum = (a: number, b: number): number => Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));

/** Integrates slack · t^(slack−1) ((1 − e^(−t))/t)^n e^(−first·t) f(t), given f in the first `width` columns. */
type Quadrature = (n: number, first: number) => (f: Float64Array, width: number) => number;

/** The quadrature for one slack. A delay gives each plan another `first`, so all that does not depend on it is kept. */
function quadratureFor(slack: number): Quadrature {
  if (slack === 0) return () => (f) => f[0];
  // The nodes past the last form one geometric series for each power in the quartic.
  const series = Array.from(KNOTS, (_, k) => 1 / Math.expm1(STEP * (slack + k)));
  const tail = Array.from(BASIS, (poly) => poly.reduce((sum, c, k) => sum + c * series[k], 0));
  const powers = [0];
  return (n, first) => {
    const factors = [1];
    return (f, width) => {
      for (let i = powers.length; i < width; i++) powers.push(STEP * slack * Math.exp(slack * (TOP - STEP * (i - 1))));
      for (let i = factors.length; i < width; i++) factors.push(Math.exp(n * LOG_MEANS[i] - first * NODES[i]));
      let sum = 0;
      for (let i = 1; i < width; i++) sum += powers[i] * factors[i] * f[i];
      let rest = tail[0] * f[0];
      for (let k = 1; k < tail.length; k++) rest += tail[k] * factors[width - k] * f[width - k];
      return sum + powers[width - 1] * rest;
    };
  };
}

/** The coefficients for one shape θ. Logarithms keep large shapes from overflowing. */
interface Power {
  /** The order n − 1 of the highest difference. */
  readonly top: number;
  /** The logarithms of the differences Δ^k, for k < n. */
  readonly logDifferences: readonly number[];
  /** log(1 / |Γ(−θ)|), less log(n − θ), which the quadrature holds so that a whole θ divides by no zero. */
  readonly logFactor: number;
  readonly integrate: ReturnType<Quadrature>;
}

function powerOf(shape: number, quadrature: Quadrature, first: number = 1): Power {
  const order = Math.ceil(shape);
  const slack = order - shape;
  // Differences by subtraction would cancel. They are built up from θ − n + 1 instead, by
  // Δ^k(j·f) = (k + first)Δ^k f + kΔ^(k−1) f, with the highest of each level from the integral of its w.
  const logs = [(1 - slack) * Math.log(first)];
  let logFactor = -logGamma(1 + slack);
  for (let n = 1; n < order; n++) {
    logFactor += Math.log(n - slack);
    logs.push(logFactor + Math.log(quadrature(n, first)(ONES, columnsFor(n + first - 1))));
    for (let k = n; k > 0; k--) logs[k] = logSum(Math.log(k + first) + logs[k], Math.log(k) + logs[k - 1]);
    logs[0] += Math.log(first);
  }
  return {
    top: order - 1,
    logDifferences: logs,
    logFactor: logFactor + Math.log(shape),
    integrate: quadrature(order, first),
  };
}

/**
 * A state in which the line runs on fewer times than this in a cycle is taken to end it. On a long line that is most of
 * them. They are followed by shorter waits than the others, so together they move no count by as much as the quadrature does.
 */
const NEGLIGIBLE = 1e-16;

/** What the count of repairs needs of a chain. `Chain` says what each part means. */
export interface AbsorbingChain extends Pick<Chain, "size" | "selfTransition" | "forward" | "backward"> {
  /** The longest mean stay in any state, in intervals, if that may be longer than the mean cycle. */
  readonly longestStay?: number;
}

/** Gives each machine's expected minimal repairs per cycle, for the plan that the chain is set to and its `flow` from state 0. */
export function repairCounter(
  machines: readonly Pick<Machine, "failure">[],
  chain: AbsorbingChain,
): (flow: Float64Array, interval: number, delay: number) => number[] {
  const { size, selfTransition } = chain;
  const quadratures = Array.from(machines, ({ failure: { shape } }) => quadratureFor(Math.ceil(shape) - shape));
  const powers = Array.from(machines, ({ failure }, m) => powerOf(failure.shape, quadratures[m]));
  const tops = [...new Set(powers.map(({ top }) => top))];
  const allWhole = machines.every(({ failure }) => Number.isInteger(failure.shape));
  /** Row k is e₀ W^k, scaled to sum to 1. */
  const rows = Array.from({ length: Math.max(1, ...tops) + 1 }, () => new Float64Array(size));
  rows[0][0] = 1;
  /** Entry k is log(e₀ W^k 1), the logarithm of a binomial moment of J − 1. */
  const logMoments = new Float64Array(rows.length);
  const live = new Uint8Array(size);
  // For a large θ, very rare cycles could dominate the mean, so no state is neglected.
  const negligible = rows.length <= 6 ? NEGLIGIBLE : -1;
  let [columns, integrand] = [new Float64Array(size), new Float64Array(1)];

  /** Marks the states that are not negligible as live, and every state that leads to a live one. */
  function findLive(flow: Float64Array): void {
    live.fill(0);
    live[0] = 1;
    for (let s = size - 1; s > 0; s--) {
      if (!live[s] && !(flow[s] * selfTransition[s] > negligible)) continue;
      live[s] = 1;
      for (let rest = s; rest !== 0; rest &= rest - 1) live[s - (rest & -rest)] = 1;
    }
  }

  function findMoments(flow: Float64Array): void {
    for (let k = 1; k < rows.length; k++) {
      const row = rows[k];
      if (k > 1) chain.forward(rows[k - 1], row, live);
      const flows = k > 1 ? row : flow;
      let sum = 0;
      for (let s = 0; s < size; s++) sum += row[s] = live[s] * flows[s] * selfTransition[s];
      if (sum > 0) for (let s = 0; s < size; s++) row[s] /= sum;
      logMoments[k] = logMoments[k - 1] + Math.log(sum);
    }
  }

  /**
   * Solves the chain at each quadrature node, and gives their number. The longest wait for an alarm, from state 0,
   * decides how many are needed.
   */
  function findColumns(beyond: number): number {
    const width = allWhole ? 1 : columnsFor(Math.exp(logMoments[1]) + rows.length + beyond);
    if (integrand.length < width) [columns, integrand] = [new Float64Array(size * width), new Float64Array(width)];
    chain.backward(DECAYS, RISES, width, live, columns);
    return width;
  }

  const none = Array.from(machines, () => MOST_REPAIRS);
  return (flow, interval, delay) => {
    findLive(flow);
    findMoments(flow);
    const width = findColumns(delay / interval + (chain.longestStay ?? 0));
    const repairs = none.slice();
    for (const top of tops) {
      for (let i = 0; i < width; i++) integrand[i] = 0;
      for (let s = 0; s < size; s++)
        if (rows[top][s] > 0) addScaled(integrand, 0, columns, s * width, rows[top][s], width);
      for (let m = 0; m < machines.length; m++) {
        if (powers[m].top !== top) continue;
        const { shape, scale } = machines[m].failure;
        const power = delay > 0 ? powerOf(shape, quadratures[m], 1 + delay / interval) : powers[m];
        const logUnit = shape * Math.log(interval / scale);
        let sum = Math.exp(logUnit + power.logFactor + logMoments[top] + Math.log(power.integrate(integrand, width)));
        for (let k = 0; k <= top; k++) sum += Math.exp(logUnit + power.logDifferences[k] + logMoments[k]);
        repairs[m] = Math.min(sum, MOST_REPAIRS);
      }
    }
    return repairs;
  };
}
