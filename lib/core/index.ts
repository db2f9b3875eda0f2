// "sampling-plan/model": the equations, the optimiser and the simulator. They use no package and no Node API.

export { SamplingPlanError } from "./common/error";
export { asPublished, paperExample } from "./scenario/paper-example";
export type { PlanInput } from "./scenario/plan";
export type { Activity, LimitName, Limits, Machine, Plan, Scenario } from "./scenario/types";
export { validateScenario } from "./scenario/validate";

export type { Costs } from "./model/accounts";
export type { Cycle } from "./model/cycle";
export type { EditedModel } from "./model/edits/edited-model";
export { editModel, type EditOptions, type Edits } from "./model/edits/edit-model";
export type { Quantities } from "./model/quantities";
export { type Equations, equations } from "./model/equations";
export { evaluate, type EvaluateOptions, type Evaluation, type Violation } from "./model/evaluate";
export type { ModelName } from "./model/line";
export { operatingCharacteristic } from "./model/risks";
export { simulate, type SimulateOptions, type Simulation } from "./model/simulate";

export { type Design, optimize, type OptimizeOptions } from "./optimizer/optimize";
export type { Remedy } from "./optimizer/remedies";
