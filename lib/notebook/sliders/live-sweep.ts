// The sweep behind `interact`, as plain data. It is solved in a web worker, and in Node for the starting rows.

import { type Point, readCases } from "../../analysis/cases";
import type { ReadOptions, Row } from "../../analysis/rows";
import { solveShare } from "../../analysis/sweep-worker";
import type { Plan, Scenario } from "../../core/scenario/types";

/** A sweep with every case written out. The sliders' values are among each case's own. */
export interface LiveSweep {
  readonly scenario: Scenario;
  readonly cases: readonly Point[];
  readonly options: ReadOptions;
  readonly plan: Partial<Plan>;
}

/** A step ends once it has taken this long, so that its rows can be shown and the rest cancelled. */
const STEP_MS = 120;

/** Solves a sweep in steps, each of which gives all the rows so far. */
export function* rowsInSteps({ scenario, cases, options, plan }: LiveSweep): Generator<Row[], Row[]> {
  const { roles, edited, slice } = readCases(scenario, cases);
  const rows: Row[] = [];
  let started = performance.now();
  for (const point of slice(0, cases.length)) {
    const steps = solveShare({ scenario, roles, edited, options, plan, points: [point] });
    let step: ReturnType<typeof steps.next>;
    do {
      if (performance.now() - started > STEP_MS) {
        yield rows;
        started = performance.now();
      }
    } while (!(step = steps.next()).done);
    rows.push(...step.value);
  }
  return rows;
}
