// A built-in model's fast paths, which the optimiser's bounds use. With no edit they also stand in for the definitions that they
// equal, so a plan that a search puts on a limit is priced on that very limit. A property test holds the two together.

import type { Scenario } from "../scenario/types";
import { accountant, COST_SYMBOLS, COST_TERMS, type Ledger } from "./accounts";
import { withSorting } from "./containment/costs";
import type { Cycle, Model } from "./cycle";
import type { Scope } from "./edits/formula";
import { capacityOf } from "./inspection";

/** The counts, the accounts and the room for a sample, as plain functions. */
export interface FastPath {
  readonly model: Model;
  readonly account: ReturnType<typeof accountant>;
  /** The most units in a sample, as a function of h. */
  readonly capacity: (interval: number) => number;
}

/** The fast paths of a model on a line. */
export function fastPathOf(scenario: Scenario, model: Model): FastPath {
  const plain = accountant(scenario);
  const account: FastPath["account"] = scenario.containment
    ? (cycle, sampleSize) => withSorting(scenario, cycle, plain(cycle, sampleSize))
    : plain;
  return { model, account, capacity: capacityOf(scenario) };
}

/** The definitions that a fast path stands in for. */
export const FROM_FAST_PATH: Readonly<
  Record<string, (scope: Scope & { fastPath: FastPath; cycle: Cycle; ledger: Ledger }) => unknown>
> = {
  p0: ({ fastPath }) => fastPath.model.proportionsNonconforming[0],
  rule: ({ binomialRule }) => binomialRule,
  NCP: ({ cycle }) => cycle.badUnits,
  ledger: ({ fastPath, cycle, N }) => fastPath.account(cycle, N),
  ...Object.fromEntries(COST_TERMS.map((term) => [COST_SYMBOLS[term], ({ ledger }: Scope) => ledger.costs[term]])),
  CC: ({ ledger }) => ledger.cycleCost,
  CT: ({ ledger }) => ledger.cycleTime,
  LRCR: ({ ledger }) => ledger.costRate,
  AV: ({ ledger }) => ledger.availability,
  PReff: ({ ledger }) => ledger.goodFraction,
  Nmax: ({ fastPath, h }) => fastPath.capacity(h),
};
