// The sweep behind `interact`, as plain data. It is solved in a web worker, and in Node for the starting rows.

import type { Cases, Point } from "../../analysis/cases";
import { readSweep } from "../../analysis/read-sweep";
import { plainRole } from "../../analysis/row-inputs";
import type { ReadOptions, Row } from "../../analysis/rows";
import { type Share, solveShare } from "../../analysis/sweep-worker";
import { type ModelData, modelFrom } from "../../core/model/edits/edited-model";
import type { Scenario } from "../../core/scenario/types";
import type { Remark } from "./problems";

/** A sweep with every case written out. The sliders' values are among each case's own. */
export interface LiveSweep {
  readonly scenario: Scenario;
  readonly cases: readonly Point[];
  /** The edited models, which the cases and the options refer to by name. */
  readonly edited: readonly ModelData[];
  readonly options: ReadOptions;
  /** The decisions that are held, with those of a model's own beside N, r and h. */
  readonly plan: Readonly<Record<string, number>>;
}

/** What a worker has done so far for one request. */
export interface Solved {
  readonly rows: readonly Row[];
  /** What there is to say beside the controls, by their keys. Only the first step on a page with formula boxes has this. */
  readonly remarks?: Readonly<Record<string, Remark>>;
}

const modelKeyOf = (point: Point): string | undefined => Object.keys(point).find((key) => plainRole(key) === "model");

/** The name of the model that solves one of a sweep's cases. */
export const modelNameIn = ({ options }: LiveSweep, point: Point): string =>
  String(point[modelKeyOf(point)!] ?? options.model ?? "exact");

/** The models that solve a sweep, each once, as `sweep` would take them. */
export const modelsOf = (sweep: LiveSweep): string[] =>
  [...new Set(sweep.cases.map((point) => modelNameIn(sweep, point)))].map((name) => {
    const data = sweep.edited.find((each) => each.name === name);
    return data ? modelFrom(data) : name;
  });

/** A sweep's cases and options, with something else in place of each model's name. */
export function mapModels(
  { cases, options }: LiveSweep,
  change: (name: string) => string,
): Pick<LiveSweep, "cases" | "options"> {
  const changed = (point: Point, key?: string): Point =>
    key ? { ...point, [key]: change(String(point[key])) } : point;
  return {
    cases: cases.map((point) => changed(point, modelKeyOf(point))),
    options: { ...options, model: cases.every(modelKeyOf) ? undefined : change(options.model ?? "exact") },
  };
}

/** Checks a live sweep as `sweep` checks its arguments. */
export function readLive(sweep: LiveSweep): [Cases, Omit<Share, "points">] {
  const models = new Map(modelsOf(sweep).map((model) => [String(model), model]));
  const { cases, options } = mapModels(sweep, (name) => models.get(name)!);
  return readSweep(sweep.scenario, cases, { ...options, plan: sweep.plan });
}

/** A step ends once it has taken this long, so that its rows can be shown and the rest cancelled. */
const STEP_MS = 120;

/** Solves a sweep in steps, each of which gives all the rows so far. */
export function* rowsInSteps(sweep: LiveSweep): Generator<Solved, Solved> {
  const [{ count, slice }, shared] = readLive(sweep);
  const rows: Row[] = [];
  let started = performance.now();
  for (const point of slice(0, count)) {
    const steps = solveShare({ ...shared, points: [point] });
    let step: ReturnType<typeof steps.next>;
    do {
      if (performance.now() - started > STEP_MS) {
        yield { rows };
        started = performance.now();
      }
    } while (!(step = steps.next()).done);
    rows.push(...step.value);
  }
  return { rows };
}
