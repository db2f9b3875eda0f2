// The optimiser's fast path for the paper's two models. definitions.ts has the same equations in the paper's order.
// The conventions are inferred from its printed numbers; see docs/paper.md.

import type { Scenario } from "../../scenario/types";
import {
  proportionsNonconformingOf,
  type Cycle,
  type Model,
  MOST_REPAIRS,
  type OrderBounds,
  type Rule,
} from "../cycle";
import {
  cycleLengths,
  type Order,
  order,
  type Rates,
  rejectedPerUnit,
  type ShiftTimes,
  shiftTimes,
} from "./closed-forms";
import { leastMeanWeights } from "./order-bounds";
import { lineRate } from "../shift-times";

/** The printed tables fit equation (18) stopped at this j, and at no other. */
export const PUBLISHED_TERMS = 50;

/** The intermediate quantities between the closed forms and a cycle. */
interface Workings {
  /** The closed forms when machine 1 shifts first, and when machine 2 does. */
  readonly one: Order;
  readonly two: Order;
  readonly Qin: number;
  readonly Ts1: number;
  readonly Ts2: number;
  readonly Ts12: number;
  readonly B: number;
  readonly Vin: number;
  readonly Vout: number;
}

/** A value for when machine 1 shifts first, and one for when machine 2 does. */
type BothOrders<T> = readonly [one: T, two: T];

/** The most intervals whose shift times are kept. */
const MOST_KNOWN = 256;

const orders = (times: BothOrders<ShiftTimes>, passing: Rule, alarming: Rule): BothOrders<Order> => [
  order(times[0], passing, alarming),
  order(times[1], passing, alarming),
];

/** Model 1 counts all three cases. Model 2 keeps the terms of Case III alone, and does not rescale them. */
export function paperModel(scenario: Scenario, number: 1 | 2, terms: number = PUBLISHED_TERMS): Model {
  const { machines } = scenario;
  const rates: Rates = [machines[0].shiftRate, machines[1].shiftRate];
  const p = proportionsNonconformingOf(machines, machines);
  const complete = number === 1;
  const g = lineRate(scenario);
  const Tin = 1 / (rates[0] + rates[1]);
  const ages = Array.from(machines, ({ failure }) =>
    Float64Array.from({ length: terms }, (_, i) => ((i + 1) / terms) ** failure.shape),
  );

  const lengths = { propagated: new Float64Array(terms), single: new Float64Array(terms) };

  // The shift times do not depend on the rule, and a search comes back to the same few intervals again and again.
  const knownTimes = new Map<number, BothOrders<ShiftTimes>>();
  function timesAt(h: number): BothOrders<ShiftTimes> {
    let times = knownTimes.get(h);
    if (times) return times;
    if (knownTimes.size >= MOST_KNOWN) knownTimes.clear();
    knownTimes.set(h, (times = [shiftTimes(1, rates, h), shiftTimes(2, rates, h)]));
    return times;
  }

  /** Turns a machine's sum of weighted `ages` into minimal repairs. */
  function repairsFrom(sum: number, m: number, h: number): number {
    const { shape: θ, scale: γ } = machines[m].failure;
    return Math.min(Math.exp(Math.log(sum) + θ * Math.log((terms * h) / γ)), MOST_REPAIRS);
  }

  /**
   * Equation (18): each machine's expected minimal repairs, Σ (jh/γ)^θ · P(G = jh), with the sum stopped at `terms`.
   */
  function minimalRepairs(h: number, passing: Rule, alarming: Rule): number[] {
    const { propagated, single } = cycleLengths(rates, h, terms, passing, alarming, lengths);
    return ages.map((weights, m) => {
      const others = Number(complete);
      let sum = 0;
      for (let i = 0; i < terms; i++) sum += weights[i] * (single[i] + others * propagated[i]);
      return repairsFrom(sum, m, h);
    });
  }

  function workings(times: BothOrders<ShiftTimes>, passing: Rule, alarming: Rule): Workings {
    // Section 4.8's a and b. The nonconforming units of a sample are either in one that alarms or in one that passes.
    const N = passing.sampleSize;
    const found = (s: number): { a: number; b: number } => ({
      a: (N * alarming.caught[s]) / alarming.sampleSize,
      b: Math.max(0, N * p[s] - passing.caught[s]),
    });
    const [V1, V2] = [found(1), found(2)];
    const [one, two] = orders(times, passing, alarming);
    const { Qin } = times[0];
    const caseIII = one.B5 * ((one.Q - 1) * V1.b + V1.a) + two.B5 * ((two.Q - 1) * V2.b + V2.a);
    if (!complete) return { one, two, Qin, Ts1: one.C5, Ts2: two.C5, Ts12: 0, B: 0, Vin: 0, Vout: caseIII };

    // Equation (22) adds the units rejected in control, E[V_in], to those rejected after a shift, the appendix's
    // E[V_out].
    const [V0, V3] = [found(0), found(3)];
    const Vin = Qin * (alarming.alarm[0] * V0.a + passing.pass[0] * V0.b);
    const beforeSecondShift = one.Q * V1.b * one.B3 + two.Q * V2.b * two.B3;
    const afterSecondShift = (one.B1 + two.B1 + one.B3 + two.B3) * (V3.a + (passing.pass[3] / passing.alarm[3]) * V3.b);
    const Vout = beforeSecondShift + afterSecondShift + caseIII;
    // The three cases sum to quantities in β alone, so mixing the rules would only loosen a bound.
    const [a, b] = passing === alarming ? [one, two] : orders(times, passing, passing);
    const B = a.B1 + b.B1 + a.B3 + b.B3;
    return { one: a, two: b, Qin, Ts1: a.Ts2, Ts2: b.Ts2, Ts12: a.Ts12 + b.Ts12, B, Vin, Vout };
  }

  const timeToSignal = (one: Order, two: Order): number => (complete ? one.ATS + two.ATS : one.C5 + two.C5); // (30)

  function cycleFrom(worked: Workings, h: number, α: number, repairs: number[]): Cycle {
    const { one, two, Qin, Ts1, Ts2, Ts12, B, Vin, Vout } = worked;
    const G = complete ? one.A1 + two.A1 + one.A3 + two.A3 + one.A5 + two.A5 : one.A5 + two.A5; // (9)
    const [B6, B5] = [one.B5, two.B5];
    return {
      runTime: G,
      timeToSignal: timeToSignal(one, two),
      samples: G / h,
      falseAlarms: Qin * α, // (12)
      badUnits: g * (p[0] * Tin + p[1] * Ts1 + p[2] * Ts2 + p[3] * Ts12), // (24), (29)
      trueAlarms: 1,
      badUnitsSampled: Vin + Vout,
      rejectedUnits: Vin + Vout, // (22)
      correctiveRestorations: [B6 + B, B5 + B], // (16), (17)
      preventiveRestorations: [B5, B6],
      minimalRepairs: repairs,
    };
  }

  return {
    proportionsNonconforming: p,
    apparentProportions: p,
    aloneStates: [1, 2],
    complete,
    exact: false,
    caughtBy: (N, r) => p.map((proportion) => N * rejectedPerUnit(N, r, proportion).a),
    timeToSignal: (rule, h) => timeToSignal(...orders(timesAt(h), rule, rule)),
    cycle: (rule, h) => cycleFrom(workings(timesAt(h), rule, rule), h, rule.alarm[0], minimalRepairs(h, rule, rule)),
    bounds(tightest, loosest, h, mostRepairs) {
      const times = timesAt(h);
      const fewest = workings(times, tightest, loosest);
      const worked = workings(times, loosest, tightest);
      const most = cycleFrom(worked, h, tightest.alarm[0], mostRepairs ? minimalRepairs(h, loosest, tightest) : [0, 0]);
      if (complete)
        return { least: cycleFrom(fewest, h, loosest.alarm[0], minimalRepairs(h, tightest, loosest)), most };

      const boundsOf = (when: ShiftTimes, tight: Order, loose: Order): OrderBounds => ({
        beforeShift: when.Qin * h + when.u6,
        leastRepairs: leastMeanWeights(when, tight, loose, ages).map((sum, m) => repairsFrom(sum, m, h)),
      });
      const [one, two] = [boundsOf(times[0], fewest.one, worked.one), boundsOf(times[1], fewest.two, worked.two)];
      const repairs = ages.map((_, m) => fewest.one.B5 * one.leastRepairs[m] + fewest.two.B5 * two.leastRepairs[m]);
      // The fraction of an order's running time that follows its shift is C5/A5, which rises with Q.
      const fraction = ({ Q, u6 }: Order): number => (Q - u6 / h) / (fewest.Qin + Q);
      return {
        least: cycleFrom(fewest, h, loosest.alarm[0], repairs),
        most,
        shiftedFraction: Math.min(fraction(fewest.one), fraction(fewest.two)),
        orders: [one, two],
      };
    },
  };
}
