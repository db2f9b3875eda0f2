// Prices one plan, by the model's fast path or from an edited model's definitions.

import { SamplingPlanError, throwInvalid } from "../common/error";
import { inspects, takesSamples } from "../scenario/plan";
import type { Plan } from "../scenario/types";
import type { Ledger } from "./accounts";
import { type Cycle, outOfRange, ruleOf } from "./cycle";
import { COST_SYMBOLS } from "./edits/line-definitions";
import { type Line, lineFor } from "./line";
import { type RunLengths, runLength, runLengthsOf } from "./risks";

/** What is known of one plan before it is set against the limits. Costs are for a whole cycle. */
export interface Price extends Omit<Ledger, "stops" | "cycleCost"> {
  readonly cycle: Cycle;
  readonly falseAlarmChance: number;
  readonly runLengths: RunLengths;
}

function throwUnpriced({ sampleSize, acceptanceNumber, interval }: Plan, reason: string): never {
  throw new SamplingPlanError(
    `The plan N = ${sampleSize}, r = ${acceptanceNumber}, h = ${interval} has no price: ${reason}.`,
  );
}

function priceEdited({ sheet }: Line, plan: Plan): Price {
  const { sampleSize, acceptanceNumber, interval } = plan;
  if (sampleSize === 0)
    throwInvalid("plan.sampleSize (N)", 0, "1 or more for an edited model, as the paper has no routine check");
  const q = sheet!.set(sampleSize, acceptanceNumber, interval);
  if (runLength(q.power3) === null) throwUnpriced(plan, "it can never signal in practice. Lower acceptanceNumber");
  return {
    costRate: q.LRCR,
    availability: q.AV,
    goodFraction: q.PReff,
    timeToSignal: q.ATS,
    falseAlarmChance: q.alpha,
    runLengths: {
      inControl: runLength(1 / q.ARL0),
      oneShifted: [q.power1, q.power2].map(runLength),
      allShifted: q.ARLs12,
    },
    costs: Object.fromEntries(Object.entries(COST_SYMBOLS).map(([term, name]) => [term, q[name]])) as Record<
      keyof typeof COST_SYMBOLS,
      number
    >,
    cycleTime: q.CT,
    cycle: {
      runTime: q.G,
      timeToSignal: q.ATS,
      samples: q.G / interval,
      falseAlarms: q.Qin / q.ARL0,
      trueAlarms: 1,
      badUnits: q.NCP,
      badUnitsSampled: q.V,
      rejectedUnits: q.V,
      correctiveRestorations: [q.B6 + q.B, q.B5 + q.B],
      preventiveRestorations: [q.B5, q.B6],
      minimalRepairs: [q.MN1, q.MN2],
    },
  };
}

/** Prices a plan, or throws if its cycle is beyond the range of numbers. */
export function priceOf(line: Line, plan: Plan): Price {
  if (line.edited) return priceEdited(line, plan);
  const { sampleSize, acceptanceNumber, interval, restoreEvery } = plan;
  const { model, account } = lineFor(line, sampleSize);
  const rule = ruleOf(model, sampleSize, acceptanceNumber);
  const cycle = model.cycle(rule, interval, restoreEvery);
  const reason = outOfRange(line.scenario, rule, cycle, restoreEvery);
  if (reason) throwUnpriced(plan, reason);
  const falseAlarmChance = takesSamples(plan) ? rule.alarm[0] : 0;
  return Object.assign(account(cycle, sampleSize), { cycle, falseAlarmChance, runLengths: runLengthsOf(model, rule) });
}

/** The most units that a plan's sample may hold, by constraint (27.4). */
export function capacityFor({ sheet, capacity }: Line, plan: Plan): number {
  if (!inspects(plan)) return Infinity;
  return sheet ? sheet.set(plan.sampleSize, plan.acceptanceNumber, plan.interval).Nmax : capacity(plan.interval);
}
