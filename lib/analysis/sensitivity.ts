// One-at-a-time sensitivity analysis: the data behind `tornado` and `stations`.

import { isEdited, numbersOf } from "../core/model/edits/edited-model";
import { type Evaluation, evaluateOn } from "../core/model/evaluate";
import { prepareLine } from "../core/model/line";
import { evaluate, solveScenario } from "./hosted";
import { lineRate } from "../core/model/shift-times";
import { attemptInSteps, throwInvalid } from "../core/common/error";
import type { Steps } from "../core/common/long-work";
import { isLimit, LARGEST, MAX_SHAPE } from "../core/scenario/fields";
import { givenValue, type Parameter, parametersOf, setValue } from "../core/scenario/parameters";
import { RESULT_COLUMN } from "../core/scenario/plan";
import type { Activity, Machine, Scenario } from "../core/scenario/types";
import { checkKeys, scenarioProblems } from "../core/scenario/validate";
import { requireBest } from "./advice";
import { OPTIMIZE_KEYS, type OptimizeOptions } from "../core/optimizer/optimize";
import { findInputs, type Input, valueOf, withInputs } from "./inputs";
import { mapWithProgress } from "./progress";

/** The options of `tornado`. */
export interface TornadoOptions extends OptimizeOptions {
  /** The fraction of its value by which each input moves down and up. The default is 0.2. */
  readonly change?: number;
}

/** The result with one input at an end of its range. */
export interface SwingEnd {
  readonly value: number;
  /** The cost per hour of the best plan at this value. If there is none, it is that of the present best plan. */
  readonly costRate: number;
  readonly feasible: boolean;
}

/** One bar of a tornado chart: what lowering and raising one input does to the cost. */
export interface Swing {
  readonly path: string;
  readonly label: string;
  readonly low: SwingEnd;
  readonly high: SwingEnd;
  /** The range from the lowest to the highest cost per hour, the present one included. */
  readonly span: number;
}

/** The data of `tornado`. */
export interface Sensitivity {
  readonly best: Evaluation;
  readonly change: number;
  /** The swing of each input, widest first. */
  readonly swings: readonly Swing[];
}

/** Keeps a moved value to what the scenario allows. */
function allowed({ machines }: Scenario, { field, machine }: Parameter, value: number): number {
  if (field.path === "nonconforming.inControl") return Math.min(value, machines[machine!].nonconforming.shifted);
  if (field.path === "nonconforming.shifted")
    return Math.min(1, Math.max(value, machines[machine!].nonconforming.inControl));
  return field.kind === "number" ? Math.min(value, MAX_SHAPE) : value;
}

/** Moves each input, and each number of an edited model, down and up in turn by the same fraction, and optimises again each time. */
export async function sensitivity(scenario: Scenario, tornadoOptions: TornadoOptions = {}): Promise<Sensitivity> {
  checkKeys("options", tornadoOptions, [...OPTIMIZE_KEYS, "change"]);
  const { change = 0.2, ...options } = tornadoOptions;
  if (typeof change !== "number" || !(change > 0 && change < 1)) throwInvalid("change", change, "above 0 and below 1");
  const best = requireBest(scenario, options);

  const { model } = options;
  function* endAt(input: Input, value: number): Steps<SwingEnd> {
    const [moved, changed] = withInputs(scenario, model, [input], [value]);
    const found = (yield* solveScenario(moved, { ...options, model: changed })).best;
    const priced = found ?? evaluateOn(prepareLine(moved, changed), best.plan);
    return { value, costRate: priced.costRate, feasible: found !== undefined };
  }
  function* end(input: Input, factor: number): Steps<SwingEnd> {
    const given = valueOf(scenario, model, input) as number;
    if (input.number) {
      // A move can take a model's number out of its range, as for a probability near 1.
      const moved = yield* attemptInSteps(endAt(input, given * factor));
      return moved instanceof Error ? yield* endAt(input, given) : moved;
    }
    const wanted = allowed(scenario, input.parameters[0], given * factor);
    return yield* endAt(
      input,
      scenarioProblems(setValue(scenario, input.parameters[0], wanted)).length > 0 ? given : wanted,
    );
  }
  // The length of the sum in (18) is no input.
  const names = isEdited(model)
    ? [...numbersOf(model).keys()].filter((name) => name !== "terms" && !RESULT_COLUMN.test(name))
    : [];
  const numbers = findInputs(names, scenario, [model]);
  const inputs = parametersOf(scenario.machines).flatMap((parameter): Input | Input[] => {
    const isGiven = !isLimit(parameter.field) && typeof givenValue(scenario, parameter) === "number";
    const number = numbers.find(({ parameters }) => parameters[0]?.path === parameter.path);
    return number ?? (isGiven ? { field: parameter.field, parameters: [parameter] } : []);
  });
  const own = numbers.filter(({ parameters }) => parameters.length === 0);
  const swings = await mapWithProgress("Inputs", [...inputs, ...own], async (input, job) => {
    const [low, high] = [await job.finish(end(input, 1 - change)), await job.finish(end(input, 1 + change))];
    const costs = [low.costRate, high.costRate, best.costRate];
    const { path, label } = input.parameters[0] ?? input.field;
    return { path, label, low, high, span: Math.max(...costs) - Math.min(...costs) };
  });
  return { best, change, swings: swings.sort((a, b) => b.span - a.span) };
}

/**
 * One station's costs and possible savings per hour, under the line's best plan. Each saving is from halving something
 * there alone.
 */
export type StationCost = {
  readonly station: string;
  /** The cost of the station's repairs and restorations, with the production that they lose. */
  readonly upkeep: number;
  readonly fewerShifts: number;
  readonly fewerBadUnits: number;
  readonly fewerBreakdowns: number;
  readonly allThree: number;
};

const halveShifts = (machine: Machine): Machine => ({ ...machine, shiftRate: machine.shiftRate / 2 });
const halveBadUnits = ({ nonconforming: { inControl, shifted }, ...machine }: Machine): Machine => ({
  ...machine,
  nonconforming: { inControl: inControl / 2, shifted: shifted / 2 },
});
const halveBreakdowns = ({ failure: { shape, scale }, ...machine }: Machine): Machine => ({
  ...machine,
  failure: { shape, scale: Math.min(LARGEST, scale * 2 ** (1 / shape)) },
});

/** Each machine's hourly cost of upkeep under the best plan, and what improving that machine would save. */
export function stationCosts(scenario: Scenario, options: OptimizeOptions = {}): StationCost[] {
  const { plan, cycle, costRate, availability } = requireBest(scenario, options);
  const lostPerHour = lineRate(scenario) * scenario.unitCosts.lostProduction;
  const perHour = (count: number, activity: Activity): number =>
    (count * activity.time * (activity.costRate + lostPerHour) * availability) / cycle.runTime;
  return scenario.machines.map((machine, m) => {
    const saving = (better: Machine): number =>
      costRate -
      evaluate({ ...scenario, machines: scenario.machines.with(m, better) }, plan, { model: options.model }).costRate;
    return {
      station: machine.name,
      upkeep:
        perHour(cycle.minimalRepairs[m], machine.minimalRepair) +
        perHour(cycle.correctiveRestorations[m], machine.correctiveRestoration) +
        perHour(cycle.preventiveRestorations[m], machine.preventiveRestoration),
      fewerShifts: saving(halveShifts(machine)),
      fewerBadUnits: saving(halveBadUnits(machine)),
      fewerBreakdowns: saving(halveBreakdowns(machine)),
      allThree: saving(halveShifts(halveBadUnits(halveBreakdowns(machine)))),
    };
  });
}
