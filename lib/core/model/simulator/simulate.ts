import { throwInvalid, SamplingPlanError } from "../../common/error";
import { freeze } from "../../common/freeze";
import { type PlanLike, readPlan, scheduled } from "../../scenario/plan";
import type { Plan, Scenario } from "../../scenario/types";
import { checkCanSignal, checkInteger, checkKeys, isRecord, validateScenario } from "../../scenario/validate";
import { type Repeat, repeatQuietly } from "../../common/long-work";
import { type CycleEvent, type Outcome, playCycle } from "./play-cycle";
import { Random } from "../../common/random";
import { type Estimate, type Percentiles, percentiles, ratioEstimate } from "../../common/statistics";

const MAX_CYCLES = 1_000_000;
/** The most samples and failures over all cycles. */
const MAX_EVENTS = 100_000_000;
/** The most samples and failures in one cycle. This also bounds the list that `events` returns. */
const MAX_CYCLE_EVENTS = 5_000_000;
const PILOT_EVENTS = 1_000_000;

/** The options of `simulate`. */
export interface SimulateOptions {
  /** The number of cycles, from 2 to 1,000,000. The default is 10,000. */
  readonly cycles?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
  /** Whether to return the first cycle's events too. The default is false. */
  readonly events?: boolean;
}

/** The result of `simulate`. Each of the four measures is a mean with its standard error. */
export interface Simulation {
  readonly cycles: number;
  readonly seed: number;
  readonly costRate: Estimate;
  readonly availability: Estimate;
  readonly goodFraction: Estimate;
  readonly timeToSignal: Estimate;
  /** Percentiles over single cycles, of the time to signal in hours and of the nonconforming units shipped. */
  readonly percentiles: { readonly timeToSignal: Percentiles; readonly badUnitsShipped: Percentiles };
  readonly events?: readonly CycleEvent[];
  readonly currency?: string;
}

/** Throws unless a seed is a whole number of 0 or more. */
export const checkSeed = (seed: number): void => checkInteger("seed", seed, 0, Number.MAX_SAFE_INTEGER);

function preparedPlan(scenario: Scenario, input: PlanLike): Plan {
  checkCanSignal(validateScenario(scenario));
  const plan = scheduled(readPlan(input), scenario);
  validateScenario({ ...scenario, scheduledRestoration: plan.restoreEvery });
  return plan;
}

/**
 * Estimates a plan's measures by Monte Carlo simulation. The same seed gives the same result.
 * @example simulate(paperExample, { N: 5, r: 1, h: 0.428 }, { cycles: 1000 }).costRate;
 */
export const simulate = (scenario: Scenario, planInput: PlanLike, options: SimulateOptions = {}): Simulation =>
  simulateWith(repeatQuietly, scenario, planInput, options);

/** `simulate`, with the loop of the entry point that was called. */
export function simulateWith(
  repeat: Repeat,
  scenario: Scenario,
  planInput: PlanLike,
  options: SimulateOptions,
): Simulation {
  const plan = preparedPlan(scenario, planInput);
  if (isRecord(options) && "model" in options)
    throw new SamplingPlanError(
      "The simulator plays out the line itself and uses no equation, so it takes no model and cannot follow an edit.",
    );
  checkKeys("options", options, ["cycles", "seed", "events"]);
  const { cycles = 10_000, seed = 1, events = false } = options;
  checkInteger("cycles", cycles, 2, MAX_CYCLES);
  checkSeed(seed);
  if (typeof events !== "boolean") throwInvalid("events", events, "true or false");

  let [done, steps, stepsBefore] = [0, 0, 0];
  const step = (): void => {
    if (++steps % PILOT_EVENTS !== 0) return;
    // The events so far predict the total, so a hopeless run is refused at its start.
    const perCycle = steps / (done + 1);
    if (perCycle * cycles <= MAX_EVENTS && steps - stepsBefore < MAX_CYCLE_EVENTS) return;
    throw new SamplingPlanError(
      `cycles is ${cycles}, and a cycle of this plan holds ${perCycle.toPrecision(2)} samples and failures or more; ` +
        "the limit is 100 million in all and 5 million in one cycle. Ask for fewer cycles, or use evaluate.",
    );
  };

  const random = new Random(seed);
  const log: CycleEvent[] = [];
  const names = [
    "runTime",
    "totalTime",
    "cost",
    "unitsMade",
    "goodUnits",
    "badUnitsShipped",
    "timeToSignal",
    "shifted",
  ] as const;
  const all = Object.fromEntries(names.map((name) => [name, new Float64Array(cycles)])) as Record<
    keyof Outcome,
    Float64Array
  >;
  function playNext(): boolean {
    stepsBefore = steps;
    const outcome = playCycle(scenario, plan, random, step, events && done === 0 ? log : undefined);
    for (const name of names) all[name][done] = outcome[name];
    return ++done < cycles;
  }
  repeat(playNext, () => ({ label: "Cycles", done, total: cycles }));
  if (!all.shifted.includes(1))
    throwInvalid("cycles", cycles, "enough for one to have a shift, since the time to signal is unknown without");
  return freeze({
    cycles,
    seed,
    costRate: ratioEstimate(all.cost, all.totalTime),
    availability: ratioEstimate(all.runTime, all.totalTime),
    goodFraction: ratioEstimate(all.goodUnits, all.unitsMade),
    timeToSignal: ratioEstimate(all.timeToSignal, all.shifted),
    percentiles: {
      timeToSignal: percentiles(all.timeToSignal.filter((_, i) => all.shifted[i])),
      badUnitsShipped: percentiles(all.badUnitsShipped.map((count) => Math.max(count, 0))),
    },
    ...(scenario.currency && { currency: scenario.currency }),
    ...(events && { events: log.sort((a, b) => a.time - b.time) }),
  });
}

/** One cycle's events, as `simulate` would list them for this seed. */
export function eventsOf(scenario: Scenario, plan: PlanLike, seed: number = 1): readonly CycleEvent[] {
  checkSeed(seed);
  const log: CycleEvent[] = [];
  const step = (): void => {
    if (log.length >= MAX_CYCLE_EVENTS)
      throw new SamplingPlanError("A cycle of this plan holds over 5 million samples and failures.");
  };
  playCycle(scenario, preparedPlan(scenario, plan), new Random(seed), step, log);
  return freeze(log.sort((a, b) => a.time - b.time));
}
