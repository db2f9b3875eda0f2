// The public interface of "sampling-plan/notebook": questions, dataframes, figures and the explorer.

import { cut, figure as auditFigure, fit, waterfall } from "./display/answers/audit";
import { propagation, table as auditTable } from "./display/answers/audit-tables";
import { cases, figure } from "./display/answers/paper-figures";
import { summary, table } from "./display/answers/paper-tables";

export type { Answer } from "./display/answer";
export { DataFrame, Series } from "./display/danfo";
export { toDataFrame } from "./display/dataframe";
export { explore } from "./display/explore";
export type { Figure } from "./display/figure";
export { show } from "./display/show";

export { robustness, tornado } from "./display/answers/inputs";
export { whyNoPlan } from "./display/answers/no-plan";
export { bestPlan, pricePlan } from "./display/answers/plans";
export { roundPlan } from "./display/answers/round-plan";
export { confirmPlan, timeline } from "./display/answers/simulated";
export { groupingError, stations } from "./display/answers/stations";
export { compare, limitCost, whatIf } from "./display/answers/what-if";

/** The paper's tables and figures, from its models as published. */
export const paper = Object.freeze({ cases, table, summary, figure });

/** The paper's results against the exact model. */
export const audit = Object.freeze({ cut, fit, waterfall, table: auditTable, figure: auditFigure, propagation });
