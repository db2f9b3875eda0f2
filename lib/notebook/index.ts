// The public interface of "sampling-plan/notebook": dataframes, figures, the ready-made questions and the explorer.

export { concat, DataFrame, Series, toDataFrame } from "./danfo-overrides";
export type { Figure } from "./display/figure";
export { plot, type PlotOptions } from "./display/plot";
export { show } from "./display/show";
export { writeFigure } from "./export/write-figure";
export { interact, type InteractOptions } from "./sliders/interact";
export { explore } from "./sliders/explore";

export type { Answer } from "./answers/answer";
export { breakEven } from "./answers/break-even";
export { robustness, tornado } from "./answers/inputs";
export { checkFit } from "./answers/fit";
export { planFromLogs } from "./answers/logs";
export { whyNoPlan } from "./answers/no-plan";
export { bestPlan, pricePlan, roundPlan } from "./answers/plans";
export { confirmPlan, timeline } from "./answers/simulated";
export { stateProbabilities } from "./answers/states";
export { groupingError, stations } from "./answers/stations";
export { compare, limitCost, whatIf } from "./answers/what-if";

export { audit, paper } from "./reproduction";
