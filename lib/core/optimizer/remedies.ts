// Explains why no plan meets the limits: how far each alone would have to be relaxed, or which cannot hold together.

import type { Steps } from "../common/long-work";
import { type Evaluation, evaluateOn, LIMIT_NAMES, LIMITS } from "../model/evaluate";
import type { Line } from "../model/line";
import { LARGEST } from "../scenario/fields";
import type { LimitName, Limits } from "../scenario/types";
import type { Settings } from "./incumbent";
import { search } from "./branch-and-bound";

/** A relaxation of one limit that would give a plan. */
export interface Remedy {
  /** The limit to relax. */
  readonly limit: LimitName;
  /** The nearest value of the limit at which there is a plan. */
  readonly value: number;
  /** The cheapest plan at that value. */
  readonly best: Evaluation;
}

/** The best value that a limit's measure can reach while the other limits hold, and the plan there. */
export function* reach(line: Line, limit: LimitName, settings: Settings): Steps<Remedy | undefined> {
  const { plan } = yield* search(line, line.scenario.limits, settings, limit);
  if (!plan) return undefined;
  const { measure, sign, isTime } = LIMITS[limit];
  const reached = Math.min(evaluateOn(line, plan)[measure] ?? Infinity, LARGEST);
  if (reached < 0) return undefined; // Model 2 can give a negative good fraction, which no limit admits.
  // At the very edge one interval alone is feasible. A little slack leaves a range that a search can find again.
  const slack = isTime ? 1e-8 * reached : Math.max(1e-8 * Math.min(reached, 1 - reached), 1e-14 * reached);
  const value = Math.min(reached + sign * slack, isTime ? LARGEST : 1);
  const relaxed = { ...line, scenario: { ...line.scenario, limits: { ...line.scenario.limits, [limit]: value } } };
  const cheapest = (yield* search(relaxed, relaxed.scenario.limits, settings, "cost")).plan ?? plan;
  return { limit, value, best: evaluateOn(relaxed, cheapest, settings.tolerance) };
}

const limitsSet = ({ scenario }: Line): LimitName[] =>
  LIMIT_NAMES.filter((name) => scenario.limits[name] !== undefined);

/** The remedy for each limit whose relaxation alone would give a plan. */
export function* findRemedies(line: Line, settings: Settings): Steps<Remedy[]> {
  const remedies: (Remedy | undefined)[] = [];
  for (const limit of limitsSet(line)) remedies.push(yield* reach(line, limit, settings));
  return remedies.filter((each) => each !== undefined);
}

/** The smallest sets of limits that no plan meets, given that no plan meets them all. */
export function* findConflicts(line: Line, settings: Settings, remedies: readonly Remedy[]): Steps<LimitName[][]> {
  const names = limitsSet(line);
  const subsets = names.reduce<LimitName[][]>((sets, name) => [...sets, ...sets.map((set) => [...set, name])], [[]]);
  const conflicts: LimitName[][] = [];
  for (const set of subsets.slice(1).sort((a, b) => a.length - b.length)) {
    // A remedy is a plan that meets every limit but its own, so its limit is in every conflict.
    if (!remedies.every(({ limit }) => set.includes(limit))) continue;
    if (conflicts.some((known) => known.every((name) => set.includes(name)))) continue;
    const limits: Limits = Object.fromEntries(set.map((name) => [name, line.scenario.limits[name]]));
    if (set.length === names.length || !(yield* search(line, limits, settings, "any")).plan) conflicts.push(set);
  }
  return conflicts;
}
