// The public interface of "sampling-plan/notebook": questions, dataframes, figures and the explorer.

import { cut, figure as auditFigure, fit, waterfall } from "./answers/audit";
import { propagation, table as auditTable } from "./answers/audit-tables";
import { cases, figure } from "./answers/paper-figures";
import { summary, table } from "./answers/paper-tables";

export type { Answer } from "./answers/answer";
export { DataFrame, Series } from "./dataframe/danfo";
export { toDataFrame } from "./dataframe/dataframe";
export { explore } from "./explorer/explore";
export type { Figure } from "./display/figure";
export { show } from "./display/show";

export { robustness, tornado } from "./answers/inputs";
export { whyNoPlan } from "./answers/no-plan";
export { bestPlan, pricePlan } from "./answers/plans";
export { roundPlan } from "./answers/round-plan";
export { confirmPlan, timeline } from "./answers/simulated";
export { groupingError, stations } from "./answers/stations";
export { compare, limitCost, whatIf } from "./answers/what-if";

/** The paper's tables and figures, from its models as published. */
export const paper = Object.freeze({ cases, table, summary, figure });

/** The paper's results against the exact model. */
export const audit = Object.freeze({ cut, fit, waterfall, table: auditTable, figure: auditFigure, propagation });
