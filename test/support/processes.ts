// The ten reference processes. Their measures come from Runge–Kutta integration of the forward equations, by another program.

import { readFileSync } from "node:fs";
import { editModel, paperExample, type Scenario, vary } from "#lib/index";

/** The paper's two machines, repeated in turn. */
export const repeated = (count: number): Scenario => ({
  ...paperExample,
  machines: Array.from({ length: count }, (_, i) => ({ ...paperExample.machines[i % 2], name: `machine ${i + 1}` })),
});

/** Each measure of a result, with the paper's name for it. */
export const MEASURES = { costRate: "LRCR", availability: "AV", goodFraction: "PReff", timeToSignal: "ATS" };

export const PROCESSES = JSON.parse(readFileSync("test/fixtures/process.json", "utf8")).map(
  ({ what, machines = 2, changes, edits, define, decide, levels, at, best }) => ({
    what,
    at,
    best,
    line: vary(repeated(machines), changes),
    model: editModel("exact", edits, { define, decide, levels }),
  }),
);
