// The public interface of "sampling-plan/notebook": dataframes, figures, the ready-made questions and the explorer.

import { cut, figure as auditFigure, fit, waterfall } from "./answers/audit";
import { propagation, table as auditTable } from "./answers/audit-tables";
import { cases, figure } from "./answers/paper-figures";
import { summary, table } from "./answers/paper-tables";
import { tableCases } from "./paper/tables";

export { concat, DataFrame, Series, toDataFrame } from "./dataframe";
export type { Figure } from "./display/figure";
export { plot, type PlotOptions } from "./display/plot";
export { show } from "./display/show";
export { writeFigure } from "./display/write-figure";
export { explore } from "./explorer/explore";

export type { Answer } from "./answers/answer";
export { breakEven } from "./answers/break-even";
export { robustness, tornado } from "./answers/inputs";
export { checkFit } from "./answers/fit";
export { planFromLogs } from "./answers/logs";
export { whyNoPlan } from "./answers/no-plan";
export { bestPlan, pricePlan, roundPlan } from "./answers/plans";
export { confirmPlan, timeline } from "./answers/simulated";
export { groupingError, stations } from "./answers/stations";
export { compare, limitCost, whatIf } from "./answers/what-if";

/** The paper's tables and figures, from its models as published. */
export const paper = Object.freeze({ cases, inputs: tableCases, table, summary, figure });

/** The paper's results against the exact model. */
export const audit = Object.freeze({ cut, fit, waterfall, table: auditTable, figure: auditFigure, propagation });
