// The public interface of "sampling-plan". Dataframes, figures and the explorer are in "sampling-plan/notebook".

export { SamplingPlanError } from "./scenario/error";
export { groupMachines } from "./scenario/group";
export { paperExample } from "./scenario/paper-example";
export type { PlanInput } from "./scenario/plan";
export type { Activity, LimitName, Limits, Machine, Plan, Scenario } from "./scenario/types";
export { validateScenario } from "./scenario/validate";
export { type Changes, vary } from "./scenario/vary";

export type { Costs } from "./model/accounts";
export type { Cycle } from "./model/cycle";
export { type Equations, equations } from "./model/equations";
export { evaluate, type EvaluateOptions, type Evaluation, type Violation } from "./model/evaluate";
export type { ModelName } from "./model/line";
export { operatingCharacteristic } from "./model/risks";
export { simulate, type SimulateOptions, type Simulation } from "./model/simulator/simulate";

export { type Design, optimize, type OptimizeOptions } from "./optimizer/optimize";
export type { Remedy } from "./optimizer/remedies";

export { linspace, steps } from "./analysis/ranges";
export type { Row } from "./analysis/rows";
export { sweep, type SweepOptions } from "./analysis/sweep";

export { batch } from "./files/batch";
export { readTable } from "./files/read-table";
export { writeResults } from "./display/write-results";
export { writeScenario } from "./files/write-scenario";

export { estimate, type Estimation, MissingInputs, readScenario } from "./records/estimate";
export type { Logs } from "./records/read/tidy";
export { readLogs } from "./records/read-logs";
export type { Estimate } from "./records/fit/findings";
export { fitShare } from "./records/fit/intervals";
export { fitPowerLaw } from "./records/fit/power-law";
export type { LineEvent } from "./records/fit/shift-likelihood";
export { fitShifts } from "./records/fit/shifts";
