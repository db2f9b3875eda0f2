// The optimiser's fast path for the paper's two models. definitions.ts has the same equations in the paper's order.
// The conventions are inferred from its printed numbers; see docs/paper.md.

import type { Scenario } from "../../scenario/types";
import { proportionsNonconformingOf, type Cycle, type Model, MOST_REPAIRS, type Rule } from "../cycle";
import { cycleLengths, type Order, order, type Rates, rejectedPerUnit, shiftTimes } from "./closed-forms";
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

  // A bound asks for several rules at one interval, so the last interval's shift times are kept.
  let times = [shiftTimes(1, rates, 1), shiftTimes(2, rates, 1)];
  function orders(h: number, passing: Rule, alarming: Rule): [Order, Order] {
    if (times[0].h !== h) times = [shiftTimes(1, rates, h), shiftTimes(2, rates, h)];
    return [order(times[0], passing, alarming), order(times[1], passing, alarming)];
  }

  /**
   * Equation (18): each machine's expected minimal repairs, Σ (jh/γ)^θ · P(G = jh), with the sum stopped at `terms`.
   */
  function minimalRepairs(h: number, passing: Rule, alarming: Rule): number[] {
    const { propagated, single } = cycleLengths(rates, h, terms, passing, alarming, lengths);
    return machines.map(({ failure: { shape: θ, scale: γ } }, m) => {
      const [weights, others] = [ages[m], Number(complete)];
      let sum = 0;
      for (let i = 0; i < terms; i++) sum += weights[i] * (single[i] + others * propagated[i]);
      return Math.min(Math.exp(Math.log(sum) + θ * Math.log((terms * h) / γ)), MOST_REPAIRS);
    });
  }

  /** A search tries many intervals with each rule, and these do not depend on the interval. */
  const rejectedByRule = new WeakMap<Rule, ReturnType<typeof rejectedPerUnit>[]>();
  function rejectedUnder(rule: Rule): ReturnType<typeof rejectedPerUnit>[] {
    const known = rejectedByRule.get(rule);
    if (known) return known;
    const rejected = Array.from(p, (proportion) => rejectedPerUnit(rule.sampleSize, rule.acceptanceNumber, proportion));
    rejectedByRule.set(rule, rejected);
    return rejected;
  }

  function workings(h: number, passing: Rule, alarming: Rule): Workings {
    const [ofPassing, ofAlarming, N] = [rejectedUnder(passing), rejectedUnder(alarming), passing.sampleSize];
    const found = (s: number): { a: number; b: number } => ({ a: N * ofAlarming[s].a, b: N * ofPassing[s].b });
    const [V1, V2] = [found(1), found(2)];
    const [one, two] = orders(h, passing, alarming);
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
    const [a, b] = passing === alarming ? [one, two] : orders(h, passing, passing);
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
    timeToSignal: (rule, h) => timeToSignal(...orders(h, rule, rule)),
    cycle: (rule, h) => cycleFrom(workings(h, rule, rule), h, rule.alarm[0], minimalRepairs(h, rule, rule)),
    bounds(tightest, loosest, h, mostRepairs) {
      const fewest = workings(h, tightest, loosest);
      const most = workings(h, loosest, tightest);
      // In Model 2, the fraction of an order's running time that follows its shift is C5/A5, which rises with Q.
      const fraction = ({ Q, u6 }: Order): number => (Q - u6 / h) / (fewest.Qin + Q);
      // The time before the shift is A5 − C5, which depends on the rule only through B5.
      const beforeShift = ({ B5, u6 }: Order): number => B5 * (fewest.Qin * h + u6);
      return {
        least: cycleFrom(fewest, h, loosest.alarm[0], minimalRepairs(h, tightest, loosest)),
        most: cycleFrom(most, h, tightest.alarm[0], mostRepairs ? minimalRepairs(h, loosest, tightest) : [0, 0]),
        shiftedFraction: complete ? 0 : Math.min(fraction(fewest.one), fraction(fewest.two)),
        mostBeforeShift: beforeShift(most.one) + beforeShift(most.two),
      };
    },
  };
}
