// "sampling-plan": the core, with sweeps, files and logs. Dataframes, figures and the explorer are in "sampling-plan/notebook".

export * from "./core/index";
export { editModel } from "./analysis/edit-model";
export { equations, evaluate, optimize, simulate } from "./analysis/hosted";
export { groupMachines } from "./analysis/group";
export { type Changes, vary } from "./analysis/vary";

export { linspace, steps } from "./analysis/ranges";
export type { Row } from "./analysis/rows";
export { sweep, type SweepOptions } from "./analysis/sweep";

export { type Estimation, MissingInputs } from "./logs/estimate";
export type { Estimate } from "./logs/fit/findings";
export { fitShare } from "./logs/fit/intervals";
export { fitPowerLaw } from "./logs/fit/power-law";
export type { LineEvent } from "./logs/fit/shift-likelihood";
export { fitShifts } from "./logs/fit/shifts";
export type { Logs } from "./logs/read/tidy";

export { batch } from "./files/batch";
export type { TypedScenario } from "./logs/typed-scenario";
export { readLogs } from "./logs/read-logs";
export { estimate, readScenario } from "./logs/read-scenario";
export { readTable } from "./files/read-table";
export { writeResults } from "./notebook/export/write-results";
export { writeScenario } from "./files/write-scenario";
