// Plans as people type them: in words or in the paper's symbols, and with a unit on the interval.

import { throwInvalid, SamplingPlanError } from "../common/error";
import { INTERVAL, MAX_SAMPLE_SIZE } from "./fields";
import type { Plan, Scenario } from "./types";
import { readValue } from "./units";
import { checkInteger, isRecord } from "./validate";

/** The name of a decision variable. */
export type Decision = Exclude<keyof Plan, "decided">;
/** The three decision variables that every plan has: N, r and h. */
export type SamplingDecision = Exclude<Decision, "restoreEvery">;

/** The symbol of each decision variable. */
export const DECISION_SYMBOLS: Readonly<Record<Decision, string>> = {
  sampleSize: "N",
  acceptanceNumber: "r",
  interval: "h",
  restoreEvery: "T",
};
/** The three decision variables that every plan has. */
export const DECISIONS: readonly SamplingDecision[] = ["sampleSize", "acceptanceNumber", "interval"];
const ALL_DECISIONS = Object.keys(DECISION_SYMBOLS) as readonly Decision[];

/** A plan as it may be typed, with each decision under its name or its symbol, as in `{ N: 5, r: 1, h: "30 min" }`. */
export interface PlanInput {
  readonly sampleSize?: number;
  readonly N?: number;
  readonly acceptanceNumber?: number;
  readonly r?: number;
  /** The sampling interval in hours, or as a text with its unit. */
  readonly interval?: number | string;
  readonly h?: number | string;
  readonly restoreEvery?: number | string;
  readonly T?: number | string;
  /** The values of an edited model's own decisions. They may also stand beside N, r and h, by their names. */
  readonly decided?: Readonly<Record<string, number>>;
}

/** A row of a sweep, or a dataframe of one such row. */
export type PlanRow =
  | { readonly sampleSize: number | null; readonly acceptanceNumber: number | null; readonly interval: number | null }
  | { toRows(): readonly object[] };

/** What is taken wherever a plan is. */
export type PlanLike = PlanInput | PlanRow;

/** A plan that may also set the numbers and decisions of an edited model, by their names. */
export type PlanWithNumbers = PlanLike | (PlanInput & Readonly<Record<string, number | string | undefined>>);

/** Whether an object is a row of results, and not something that a user typed. */
export const isResultRow = (row: object): boolean => ["status", "costRate", "feasible"].some((key) => key in row);

/** The names of the columns that hold a row's results. */
export const RESULT_COLUMN =
  /^(?:status|sampleSize|acceptanceNumber|interval|restoreEvery|costRate|availability|goodFraction|timeToSignal|falseAlarmChance|timeBetweenFalseAlarms|feasible|binding|message|currency|objective|(?:costs|cycle)\..*)$/;

/** A typed plan or a row as it is, or the one row of a dataframe. */
export function rowIn(given: PlanLike): Record<string, unknown> {
  if (!isRecord(given)) throwInvalid("plan", given, 'an object such as { N: 5, r: 1, h: "30 min" }');
  const rows = "toRows" in given ? (given as { toRows(): Record<string, unknown>[] }).toRows() : undefined;
  if (rows && rows.length !== 1) throwInvalid("The plan's number of rows", rows.length, "1; choose one with head(1)");
  return rows?.[0] ?? (given as Record<string, unknown>);
}

/** A plan with a model's own decisions beside N, r and h, instead of in `decided`. One that stands there already is kept. */
export function withDecidedBeside(plan: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const { decided, ...rest } = plan;
  // A date or a series may stand in a user's own column of that name.
  const values = isRecord(decided) ? Object.values(decided) : [];
  const isOfPlan = values.length > 0 && !values.some((value) => Object(value) === value);
  return isOfPlan ? { ...rest, ...(decided as object), ...rest } : { ...plan };
}

/**
 * The decisions in a typed plan or in a row of a sweep. A row is recognised by its result columns, so that a misspelt
 * key in a typed plan is still caught.
 */
function planIn(given: PlanLike): object {
  const row = rowIn(given);
  const isFrame = row !== given;
  if (!isFrame && !isResultRow(row)) return row;
  if (row.sampleSize === null) throw new SamplingPlanError(`This row has no plan. ${row.message ?? ""}`.trim());
  // A sweep puts what it swept first. So a symbol after the results is the user's own change, as in { ...row, h: 1 }.
  const keys = Object.keys(row);
  return Object.fromEntries(
    ALL_DECISIONS.map((key) => {
      const symbol = DECISION_SYMBOLS[key];
      const isChanged = !isFrame && keys.indexOf(symbol) > keys.indexOf(key);
      return [key, (isChanged ? row[symbol] : undefined) ?? row[key] ?? row[symbol] ?? undefined];
    }),
  );
}

/** The decision that a name or a symbol stands for, in any letter case. */
export const decisionNamed = (name: string): Decision | undefined =>
  ALL_DECISIONS.find((key) => [key, DECISION_SYMBOLS[key]].some((each) => each.toLowerCase() === name.toLowerCase()));

/** Reads one decision, and checks constraint (27.6): N and r are whole numbers, and h is positive. */
export function readDecision(name: string, decision: Decision, value: unknown): number {
  if (decision === "interval" || decision === "restoreEvery") return readValue(name, INTERVAL, value)!;
  checkInteger(name, value, 0, decision === "sampleSize" ? MAX_SAMPLE_SIZE : MAX_SAMPLE_SIZE - 1);
  return value as number;
}

/** Checks constraint (27.5), N > r, without which no sample could raise an alarm. */
export function checkCanAlarm({ sampleSize, acceptanceNumber }: Partial<Plan>): void {
  if (sampleSize === 0 && acceptanceNumber)
    throwInvalid(
      "plan.acceptanceNumber",
      acceptanceNumber,
      "0 or left out, as N = 0 is a routine check with no sample",
    );
  if (sampleSize && acceptanceNumber !== undefined)
    checkInteger("plan.acceptanceNumber", acceptanceNumber, 0, sampleSize - 1);
}

/** Those of N, r, h and T that are given. `own` are a model's own names, which the error for an unknown name lists too. */
export function readDecisions(input: PlanLike, own: readonly string[] = []): Partial<Plan> {
  const plan: Partial<Record<Decision, number>> = {};
  for (const [name, value] of Object.entries(planIn(input))) {
    const decision = decisionNamed(name);
    if (name === "decided" && value === undefined) continue;
    if (name === "decided" && isRecord(value))
      throw new SamplingPlanError(
        `plan.decided has ${Object.keys(value).join(", ")}, which only an edited model can decide. Pass that model where one is taken, or leave decided out.`,
      );
    if (!decision) {
      const names = [...ALL_DECISIONS.map((key) => `${key} (${DECISION_SYMBOLS[key]})`), ...own];
      throw new SamplingPlanError(`plan.${name} is unknown; use ${names.join(", ")}.`);
    }
    if (value === undefined) continue;
    if (decision in plan)
      throw new SamplingPlanError(`plan gives ${decision} twice, the second time as ${name}; keep one.`);
    plan[decision] = readDecision(`plan.${name}`, decision, value);
  }
  return plan;
}

/** The largest r that constraint (27.5) allows. A routine check, with N = 0, has r = 0. */
export const highestAcceptanceFor = (sampleSize: number): number => Math.max(0, sampleSize - 1);

/** Adds r = 0 to a routine check, which needs no r of its own. */
export const withImpliedRule = (given: Partial<Plan>): Partial<Plan> =>
  given.sampleSize === 0 ? { acceptanceNumber: 0, ...given } : given;

/** Reads and checks a plan as it was typed. */
export const readPlan = (input: PlanLike): Plan => wholePlan(readDecisions(input));

/** Checks that some decisions that were read make a plan. */
export function wholePlan(decisions: Partial<Plan>): Plan {
  const given = withImpliedRule(decisions);
  const { restoreEvery, decided } = given;
  const [sampleSize, acceptanceNumber, interval] = DECISIONS.map(
    (key) => given[key] ?? readDecision(`plan.${key} (${DECISION_SYMBOLS[key]})`, key, undefined),
  );
  checkCanAlarm(given);
  return { sampleSize, acceptanceNumber, interval, ...(restoreEvery && { restoreEvery }), ...(decided && { decided }) };
}

/** A plan with no schedule of its own takes the scenario's, if that is a time. */
export const scheduled = (plan: Plan, { scheduledRestoration: time }: Scenario): Plan =>
  plan.restoreEvery === undefined && typeof time === "number" ? { ...plan, restoreEvery: time } : plan;

/** The number of samples before the schedule ends a cycle. One that falls at that very time is not taken. */
export const samplesBefore = (restoreEvery: number | undefined, interval: number): number =>
  restoreEvery === undefined ? Infinity : Math.ceil((restoreEvery * (1 - 1e-9)) / interval) - 1;

/** Whether a plan samples or checks at least once before its scheduled restoration. */
export const inspects = ({ restoreEvery, interval }: Plan): boolean => samplesBefore(restoreEvery, interval) > 0;

/** Whether the machines are searched at every interval, with no sample taken. */
export const isRoutine = (plan: Plan): boolean => plan.sampleSize === 0 && inspects(plan);

/** Whether a plan takes any sample. */
export const takesSamples = (plan: Plan): boolean => plan.sampleSize > 0 && inspects(plan);

/** The plan at another interval. A schedule of so many whole intervals moves with it, unless the scenario fixes its time. */
export function withInterval(plan: Plan, interval: number, { scheduledRestoration }: Scenario): Plan {
  const { restoreEvery = NaN } = plan;
  const count = Math.round(restoreEvery / plan.interval);
  const moves =
    restoreEvery !== scheduledRestoration && Math.abs(count * plan.interval - restoreEvery) <= 1e-9 * restoreEvery;
  return { ...plan, interval, ...(moves && { restoreEvery: count * interval }) };
}
