// The paper's two models as published. The conventions are inferred from its printed numbers; see docs/paper.md.

import type { Scenario } from "../../scenario/types";
import { badSharesOf, type Cycle, type Model, MOST_REPAIRS, type Rule } from "../cycle";
import { cycleLengths, type Order, order, type Rates, rejectedPerUnit, samplesInControl } from "./closed-forms";
import { lineRate } from "../shift-times";

/** The printed tables fit equation (18) stopped at this j, and at no other. */
export const PUBLISHED_TERMS = 50;

/** Model 1 counts all three cases. Model 2 keeps the terms of Case III alone, and does not rescale them. */
export function paperModel(scenario: Scenario, number: 1 | 2, terms: number = PUBLISHED_TERMS): Model {
  const { machines } = scenario;
  const rates: Rates = [machines[0].shiftRate, machines[1].shiftRate];
  const p = badSharesOf(machines, machines);
  const complete = number === 1;
  const g = lineRate(scenario);
  const Tin = 1 / (rates[0] + rates[1]);
  const ages = machines.map(({ failure }) =>
    Array.from({ length: terms }, (_, i) => ((i + 1) / terms) ** failure.shape),
  );

  const orders = (h: number, passing: Rule, alarming: Rule): [Order, Order] => [
    order(1, rates, h, passing, alarming),
    order(2, rates, h, passing, alarming),
  ];

  /** Equation (18), cut short. */
  function minimalRepairs(h: number, passing: Rule, alarming: Rule): number[] {
    const { propagated, single } = cycleLengths(rates, h, terms, passing, alarming);
    return machines.map(({ failure: { shape: θ, scale: γ } }, m) => {
      let sum = 0;
      for (let i = 0; i < terms; i++) sum += ages[m][i] * (single[i] + (complete ? propagated[i] : 0));
      return Math.min(Math.exp(Math.log(sum) + θ * Math.log((terms * h) / γ)), MOST_REPAIRS);
    });
  }

  /** A search tries many intervals with each rule, and these do not depend on the interval. */
  const rejectedByRule = new WeakMap<Rule, ReturnType<typeof rejectedPerUnit>[]>();
  function rejectedUnder(rule: Rule): ReturnType<typeof rejectedPerUnit>[] {
    if (!rejectedByRule.has(rule))
      rejectedByRule.set(
        rule,
        p.map((share) => rejectedPerUnit(share, rule)),
      );
    return rejectedByRule.get(rule)!;
  }

  /** Equation (22) and the appendix's E[V_out]. */
  function rejectedUnits(h: number, passing: Rule, alarming: Rule): number {
    const [ofPassing, ofAlarming, N] = [rejectedUnder(passing), rejectedUnder(alarming), passing.sampleSize];
    const [V0, V1, V2, V3] = p.map((_, s) => ({ a: N * ofAlarming[s].a, b: N * ofPassing[s].b }));
    const [one, two] = orders(h, passing, alarming);
    const caseIII = one.B5 * ((one.Q - 1) * V1.b + V1.a) + two.B5 * ((two.Q - 1) * V2.b + V2.a);
    if (!complete) return caseIII;
    const Vin = samplesInControl(rates, h) * (alarming.alarm[0] * V0.a + passing.pass[0] * V0.b);
    const beforeSecondShift = one.Q * V1.b * one.B3 + two.Q * V2.b * two.B3;
    const afterSecondShift = (one.B1 + two.B1 + one.B3 + two.B3) * (V3.a + (passing.pass[3] / passing.alarm[3]) * V3.b);
    return Vin + beforeSecondShift + afterSecondShift + caseIII;
  }

  const timeToSignal = (one: Order, two: Order): number => (complete ? one.ATS + two.ATS : one.C5 + two.C5); // (30)

  function cycle(h: number, passing: Rule, alarming: Rule): Cycle {
    // In Model 1 the three cases sum to quantities in β alone, so mixing the rules would only loosen a bound.
    const [one, two] = orders(h, passing, complete ? passing : alarming);
    const G = complete ? one.A1 + two.A1 + one.A3 + two.A3 + one.A5 + two.A5 : one.A5 + two.A5; // (9)
    const [Ts1, Ts2, Ts12] = complete ? [one.Ts2, two.Ts2, one.Ts12 + two.Ts12] : [one.C5, two.C5, 0];
    const B = complete ? one.B1 + two.B1 + one.B3 + two.B3 : 0;
    const [B6, B5] = [one.B5, two.B5];
    return {
      runTime: G,
      timeToSignal: timeToSignal(one, two),
      samples: G / h,
      falseAlarms: samplesInControl(rates, h) * alarming.alarm[0], // (12)
      badUnits: g * (p[0] * Tin + p[1] * Ts1 + p[2] * Ts2 + p[3] * Ts12), // (24), (29)
      rejectedUnits: rejectedUnits(h, passing, alarming),
      correctiveRestorations: [B6 + B, B5 + B], // (16), (17)
      preventiveRestorations: [B5, B6],
      minimalRepairs: minimalRepairs(h, passing, alarming),
    };
  }

  return {
    badShares: p,
    complete,
    exact: false,
    timeToSignal: (rule, h) => timeToSignal(...orders(h, rule, rule)),
    cycle: (rule, h) => cycle(h, rule, rule),
    bounds(tightest, loosest, h) {
      const [least, most] = [cycle(h, tightest, loosest), cycle(h, loosest, tightest)];
      if (!complete) return { least, most };
      // A longer cycle turns preventive restorations into corrective ones.
      return {
        least: { ...least, preventiveRestorations: most.preventiveRestorations },
        most: { ...most, preventiveRestorations: least.preventiveRestorations },
      };
    },
  };
}
