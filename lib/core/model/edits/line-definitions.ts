// The definitions in scope on a prepared line, whether or not its model is edited.

import { attempt, SamplingPlanError } from "../../common/error";
import { takesSamples } from "../../scenario/plan";
import type { Plan } from "../../scenario/types";
import type { Ledger } from "../accounts";
import { type Cycle, outOfRange, type Rule, ruleOf } from "../cycle";
import { checkPaperLine, type Line } from "../line";
import { lineRate } from "../shift-times";
import { definitionsOf, inputDefinitions } from "./edit-model";
import type { Scope } from "./formula";
import { type Definition, OutOfRange } from "./spreadsheet";

const planIn = ({ N, r, h, T }: Scope): Plan => ({
  sampleSize: N,
  acceptanceNumber: r,
  interval: h,
  ...(T < Infinity && { restoreEvery: T }),
});

/** The quantities that have a meaning on any line, from the model's fast path. A name that starts with `$` is a step on the way. */
function anyLineDefinitions({ scenario, model, account, capacity }: Line): Record<string, (scope: Scope) => unknown> {
  const ofCycle = (read: (cycle: Cycle) => number) => (scope: Scope) => read(scope.$cycle);
  const ofLedger = (read: (ledger: Ledger) => number) => (scope: Scope) => read(scope.$ledger);
  return {
    $rule: ({ N, r }) => ruleOf(model, N, r),
    $cycle(scope) {
      const { interval, restoreEvery } = planIn(scope);
      const cycle = model.cycle(scope.$rule, interval, restoreEvery);
      const reason = outOfRange(scenario, scope.$rule, cycle, restoreEvery);
      if (reason) throw new OutOfRange(`A plan has no price: ${reason}.`, true);
      return cycle;
    },
    $ledger: ({ $cycle, N }) => account($cycle, N),
    gs: () => lineRate(scenario),
    p0: () => model.proportionsNonconforming[0],
    alpha: (scope) => (takesSamples(planIn(scope)) ? (scope.$rule as Rule).alarm[0] : 0),
    ARL0: ({ alpha }) => 1 / alpha,
    Nmax: ({ h }) => capacity(h),
    G: ofCycle(({ runTime }) => runTime),
    V: ofCycle(({ rejectedUnits }) => rejectedUnits),
    NCP: ofCycle(({ badUnits }) => badUnits),
    TP: ({ gs, G }) => gs * G,
    CP: ({ TP, NCP }) => TP - NCP,
    ...Object.fromEntries(
      scenario.machines.map((_, m) => [`MN${m + 1}`, ofCycle(({ minimalRepairs }) => minimalRepairs[m])]),
    ),
    ...Object.fromEntries(
      Object.entries(COST_SYMBOLS).map(([term, name]) => [
        name,
        ofLedger(({ costs }) => costs[term as keyof typeof COST_SYMBOLS]),
      ]),
    ),
    CC: ofLedger(({ cycleCost }) => cycleCost),
    CT: ofLedger(({ cycleTime }) => cycleTime),
    LRCR: ofLedger(({ costRate }) => costRate),
    AV: ofLedger(({ availability }) => availability),
    PReff: ofLedger(({ goodFraction }) => goodFraction),
    ATS: ofLedger(({ timeToSignal }) => timeToSignal),
  };
}

/** The paper's name for each cost term. */
export const COST_SYMBOLS = {
  inspection: "Sc",
  falseAlarms: "FAc",
  trueAlarm: "TAc",
  restoration: "RC",
  minimalRepair: "MRc",
  lostProduction: "LPc",
  rejectedUnits: "CRJ",
  shippedUnits: "CNC",
} as const;

/** An edited model's own definitions. With no edit, those of any line, and the rest of the paper's if `isPlain` allows them. */
export function lineDefinitions(line: Line, isPlain: boolean): Map<string, Definition> {
  const { scenario, modelName, edited } = line;
  if (edited) return definitionsOf(scenario, modelName, edited.edits);
  const isPapers =
    isPlain && !(attempt(() => checkPaperLine({ ...scenario, limits: {} }, "")) instanceof SamplingPlanError);
  const definitions = isPapers ? definitionsOf(scenario, modelName) : inputDefinitions(scenario);
  for (const [name, compute] of Object.entries(anyLineDefinitions(line))) definitions.set(name, { compute });
  return definitions;
}
