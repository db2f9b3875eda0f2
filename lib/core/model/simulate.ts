// `simulate`: runs a simulator for many cycles, within limits on its work.

import { SamplingPlanError, throwInvalid } from "../common/error";
import { freeze } from "../common/freeze";
import { type Repeat, repeatQuietly } from "../common/long-work";
import { Random } from "../common/random";
import { type Estimate, type Percentiles, percentiles } from "../common/statistics";
import { type PlanWithNumbers, readPlan, scheduled } from "../scenario/plan";
import type { Scenario } from "../scenario/types";
import { checkCanSignal, checkInteger, checkKeys, validateScenario } from "../scenario/validate";
import { planFor } from "./dependencies";
import { isEdited } from "./edits/edited-model";
import { readPlanFor } from "./edits/plan-numbers";
import { checkModel, lineFor, type ModelChoice, modelNamed, prepareLine, quantitiesAt } from "./line";
import { editedSimulator } from "./simulated-edits";
import { type CycleEvent, plainSimulator, type Simulator } from "./simulator/play-cycle";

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
  /** A model from `editModel`. The events are drawn with its inputs, and their mean counts go through its accounts. */
  readonly model?: ModelChoice;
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

/** A simulator, with the function that refuses a run for which it has too many events. */
type Prepared = readonly [simulator: Simulator, refuse: (message: string) => never];

function refuse(message: string): never {
  throw new SamplingPlanError(message);
}

function prepare(scenario: Scenario, input: PlanWithNumbers, given: unknown, cycles: number): Prepared {
  checkCanSignal(validateScenario(scenario));
  if (!isEdited(given)) {
    if (modelNamed(given) !== "exact")
      throwInvalid(
        "model",
        given,
        "left out or an edited model, since the simulator plays the line itself and uses no closed form",
      );
    const plan = scheduled(readPlan(input), scenario);
    validateScenario({ ...scenario, scheduledRestoration: plan.restoreEvery });
    return [plainSimulator(scenario, plan, cycles), refuse];
  }
  const [decisions, model] = readPlanFor(input, given);
  const line = lineFor(prepareLine(scenario, model), decisions.sampleSize);
  const plan = scheduled(planFor(line, decisions), scenario);
  checkModel(validateScenario({ ...scenario, scheduledRestoration: plan.restoreEvery }), model);
  // If the cycle never ends, the model's own error names the formula and the state.
  return [
    editedSimulator(line, plan, cycles),
    (message): never => (quantitiesAt(line, plan).runLengths, refuse(message)),
  ];
}

/**
 * Estimates a plan's measures by Monte Carlo simulation. The same seed gives the same result.
 * @example simulate(paperExample, { N: 5, r: 1, h: 0.428 }, { cycles: 1000 }).costRate;
 */
export const simulate = (scenario: Scenario, planInput: PlanWithNumbers, options: SimulateOptions = {}): Simulation =>
  simulateWith(repeatQuietly, scenario, planInput, options);

/** `simulate`, with the loop of the entry point that was called. */
export function simulateWith(
  repeat: Repeat,
  scenario: Scenario,
  planInput: PlanWithNumbers,
  options: SimulateOptions,
): Simulation {
  checkKeys("options", options, ["cycles", "seed", "events", "model"]);
  const { cycles = 10_000, seed = 1, events = false } = options;
  checkInteger("cycles", cycles, 2, MAX_CYCLES);
  checkSeed(seed);
  if (typeof events !== "boolean") throwInvalid("events", events, "true or false");
  const [simulator, refuse] = prepare(scenario, planInput, options.model, cycles);

  let [done, steps, stepsBefore] = [0, 0, 0];
  const step = (): void => {
    if (++steps % PILOT_EVENTS !== 0) return;
    // The events so far predict the total, so a hopeless run is refused at its start.
    const perCycle = steps / (done + 1);
    if (perCycle * cycles <= MAX_EVENTS && steps - stepsBefore < MAX_CYCLE_EVENTS) return;
    refuse(
      `cycles is ${cycles}, and a cycle of this plan holds ${perCycle.toPrecision(2)} samples and failures or more; ` +
        "the limit is 100 million in all and 5 million in one cycle. Ask for fewer cycles, or use evaluate.",
    );
  };

  const random = new Random(seed);
  const log: CycleEvent[] = [];
  const [timesToSignal, shipped]: number[][] = [[], []];
  function playNext(): boolean {
    stepsBefore = steps;
    const { shifted, timeToSignal, badUnitsShipped } = simulator.play(
      random,
      step,
      events && done === 0 ? log : undefined,
    );
    if (shifted) timesToSignal.push(timeToSignal);
    shipped.push(Math.max(badUnitsShipped, 0));
    return ++done < cycles;
  }
  repeat(playNext, () => ({ label: "Cycles", done, total: cycles }));
  if (timesToSignal.length === 0)
    throwInvalid("cycles", cycles, "enough for one to have a shift, since the time to signal is unknown without");
  return freeze({
    cycles,
    seed,
    ...simulator.estimates(),
    percentiles: { timeToSignal: percentiles(timesToSignal), badUnitsShipped: percentiles(shipped) },
    ...(scenario.currency && { currency: scenario.currency }),
    ...(events && { events: log.sort((a, b) => a.time - b.time) }),
  });
}

/** One cycle's events, as `simulate` would list them for this seed. */
export function eventsOf(
  scenario: Scenario,
  plan: PlanWithNumbers,
  { seed = 1, model }: SimulateOptions,
): readonly CycleEvent[] {
  checkSeed(seed);
  const [simulator, refuse] = prepare(scenario, plan, model, 1);
  const log: CycleEvent[] = [];
  let steps = 0;
  const step = (): void => {
    if (++steps > MAX_CYCLE_EVENTS) refuse("A cycle of this plan holds over 5 million samples and failures.");
  };
  simulator.play(new Random(seed), step, log);
  return freeze(log.sort((a, b) => a.time - b.time));
}
