// What the logs tell of each input that the file leaves out, or why they cannot.

import { getValue } from "../../core/scenario/parameters";
import type { Scenario } from "../../core/scenario/types";
import type { Given, History } from "../history";
import type { CountFit } from "./counts";
import type { Interval } from "./intervals";

/** The estimate of one input from logs, with its 95% confidence interval, in the scenario's own units. */
export interface Estimate extends Interval {
  readonly path: string;
}

/** The path within a machine of each input that the fit of shifts estimates. */
export const PATHS = {
  shiftRate: "shiftRate",
  inControl: "nonconforming.inControl",
  shifted: "nonconforming.shifted",
} as const;

/** Gathers the estimates, the warnings and the reasons for gaps while the fits run. */
export class Findings {
  readonly estimates: Estimate[] = [];
  /** The correlations between the errors of two estimates, by their paths. */
  readonly correlations: [string, string, number][] = [];
  /** Why the logs cannot give an input, by its path. */
  readonly reasons = new Map<string, string>();
  readonly warnings: string[] = [];
  /** Groups of inputs that must be given, and may not take a default. */
  readonly needed: string[] = [];
  /** The fit of the counts, if the shifts came from counts alone. */
  counts?: CountFit;

  constructor(
    readonly given: Given,
    readonly history: History,
  ) {}

  pathOf = (path: string, machine?: number): string =>
    machine === undefined ? path : `machines.${this.given.machines[machine].name}.${path}`;
  valueOf = (path: string, machine?: number): number | undefined =>
    getValue(this.given as Scenario, { field: { path }, machine }) as number | undefined;

  /** Records an estimate, unless the file gives that input. */
  note(path: string, machine: number | undefined, found: Interval | string): void {
    if (this.valueOf(path, machine) !== undefined) return;
    if (typeof found === "string") this.reasons.set(this.pathOf(path, machine), found);
    else this.estimates.push({ path: this.pathOf(path, machine), ...found });
  }
}
