import { attempt, refuse } from "../common/error";
import { type PlanLike, readPlan } from "../scenario/plan";
import type { Activity, Scenario } from "../scenario/types";
import { checkKeys } from "../scenario/validate";
import { ruleOf } from "./cycle";
import { evaluateOn } from "./evaluate";
import { type ModelChoice, modelFor, type ModelName, prepareLine } from "./line";
import { paperModel } from "./paper/models";
import type { NOTATION } from "./paper/notation";
import { lineRate } from "./shift-times";

/** Named as in the paper, without the underscores and the E[ ]. */
export type Equations = Readonly<Record<keyof typeof NOTATION, number>> & { readonly currency?: string };

/** Where some equations came from. */
export interface Source {
  readonly model?: ModelName;
  readonly exactCostRate?: number;
}

export interface EquationsOptions {
  /** "paper-model-1" unless given. */
  readonly model?: ModelChoice;
}

const DROPPED = { A1: 0, A3: 0, B1: 0, B3: 0, C3: 0, D1: 0 };

/**
 * Every quantity that the paper names, for one plan on a line of two machines.
 * Model 2 has 0 for the terms that it drops. `ARL0` is Infinity if the line cannot raise a false alarm.
 */
export function equations(scenario: Scenario, plan: PlanLike, options: EquationsOptions = {}): Equations {
  checkKeys("options", options, ["model"]);
  const count = scenario?.machines?.length ?? 2;
  if (count !== 2) refuse("machines.length", count, "2 for the paper's equations; evaluate takes any line");
  const line = prepareLine(scenario, options.model ?? "paper-model-1");
  const {
    sampleSize: N,
    acceptanceNumber: r,
    interval: h,
    restoreEvery = scenario.scheduledRestoration,
  } = readPlan(plan);
  // The paper has no names for what the options add.
  modelFor({ ...scenario, limits: {}, scheduledRestoration: restoreEvery }, "paper-model-1");
  if (N === 0) refuse("plan.sampleSize (N)", N, "1 or more, as the paper has no routine check; evaluate prices one");
  const { cycle } = evaluateOn(line, { sampleSize: N, acceptanceNumber: r, interval: h });
  const { costs, stops, ...totals } = line.account(cycle, N);

  // The exact model shares Model 1's closed forms. It differs in (18) and (22) alone, which come from its cycle.
  const model = paperModel(scenario, line.model.complete ? 1 : 2);
  const rule = ruleOf(model, N, r);
  const workings = model.workings(rule, h);
  const { found, Qin, Tin, Ts1, Ts2, Ts12, B } = workings;
  const [one, two] = [workings.one, workings.two].map((order) => (model.complete ? order : { ...order, ...DROPPED }));
  const [p0, p1, p2, p3] = model.badShares;
  const Vin = line.model.exact ? Qin * N * p0 : workings.Vin;

  const price = ({ time, costRate }: Activity): number => time * costRate;
  const [RCs1, RCs2, RCs12] = [
    [true, false],
    [false, true],
    [true, true],
  ].map((shifted) =>
    scenario.machines.reduce(
      (cost, machine, m) => cost + price(shifted[m] ? machine.correctiveRestoration : machine.preventiveRestoration),
      0,
    ),
  );
  const gs = lineRate(scenario);

  // prettier-ignore
  const values = {
    gs, p0, p1, p2, p3,
    alpha: rule.alarm[0], beta1: rule.pass[1], beta2: rule.pass[2], beta3: rule.pass[3],
    ARL0: 1 / rule.alarm[0], ARLs12: 1 / rule.alarm[3],
    A1: two.A1, A2: one.A1, A3: two.A3, A4: one.A3, A5: two.A5, A6: one.A5,
    B1: two.B1, B2: one.B1, B3: two.B3, B4: one.B3, B5: two.B5, B6: one.B5, B,
    u1: two.u1, u2: two.u2, u3: one.u2, u4: one.u1, u5: two.u5, u6: two.u6,
    C1: two.B1, C2: one.B1, C3: two.C3, C4: one.C3, C5: two.C5, C6: one.C5, C7: two.B3, C8: one.B3,
    D1: two.D1, D2: one.D1,
    G: cycle.runTime, Tin, Ts1, Ts2, Ts12, Qin, Qp1: one.Q, Qp2: two.Q,
    St: stops.inspection, Sc: costs.inspection,
    TTFA: stops.falseAlarms, FAc: costs.falseAlarms,
    TTTA: stops.trueAlarm, TAc: costs.trueAlarm,
    RCs1, RCs2, RCs12, RC: costs.restoration, RT: stops.restoration,
    MN1: cycle.minimalRepairs[0], MN2: cycle.minimalRepairs[1], MRT: stops.minimalRepair, MRc: costs.minimalRepair,
    LPc: costs.lostProduction,
    a0: found[0].a, a1: found[1].a, a2: found[2].a, a3: found[3].a,
    b0: found[0].b, b1: found[1].b, b2: found[2].b, b3: found[3].b,
    Vin, Vout: line.model.exact ? cycle.rejectedUnits - Vin : workings.Vout, V: cycle.rejectedUnits,
    CRJ: costs.rejectedUnits,
    TP: gs * cycle.runTime, NCP: cycle.badUnits, CP: gs * cycle.runTime - cycle.badUnits,
    CNC: costs.shippedUnits,
    CC: totals.cycleCost, CT: totals.cycleTime,
    LRCR: totals.costRate, AV: totals.availability, PReff: totals.goodFraction, ATS: totals.timeToSignal,
  };
  // These are there to be shown, and are no quantities.
  const exactCostRate = (): number | undefined => {
    const priced = attempt(() =>
      evaluateOn(prepareLine(scenario), { sampleSize: N, acceptanceNumber: r, interval: h }),
    );
    return "costRate" in priced ? priced.costRate : undefined;
  };
  return Object.freeze(
    Object.defineProperties(values, {
      currency: { value: scenario.currency },
      model: { value: line.modelName },
      exactCostRate: { get: exactCostRate },
    }),
  );
}
