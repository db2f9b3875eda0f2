// "sampling-plan": the core, with sweeps, files and logs. Dataframes, figures and the explorer are in "sampling-plan/notebook".

export * from "./core";
export { groupMachines } from "./scenario/group";
export { type Changes, vary } from "./scenario/vary";

export { linspace, steps } from "./analysis/ranges";
export type { Row } from "./analysis/rows";
export { sweep, type SweepOptions } from "./analysis/sweep";

export { type Estimation, MissingInputs } from "./records/estimate";
export type { Estimate } from "./records/fit/findings";
export { fitShare } from "./records/fit/intervals";
export { fitPowerLaw } from "./records/fit/power-law";
export type { LineEvent } from "./records/fit/shift-likelihood";
export { fitShifts } from "./records/fit/shifts";
export type { Logs } from "./records/read/tidy";

export { batch } from "./files/batch";
export { readLogs } from "./files/read-logs";
export { estimate, readScenario } from "./files/read-scenario";
export { readTable } from "./files/read-table";
export { writeResults } from "./files/write-results";
export { writeScenario } from "./files/write-scenario";
