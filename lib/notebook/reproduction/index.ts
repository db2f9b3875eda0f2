// Gathers the reproduction of the paper, and its audit, under two names.

import { cut, figure as auditFigure, fit, waterfall } from "./audit/questions";
import { propagation, table as auditTable } from "./audit/tables";
import { cases, figure } from "./figures";
import { printedRows, tableCases } from "./printed-tables";
import { summary, table } from "./tables";

/** The paper's tables and figures, from its models as published. */
export const paper = Object.freeze({ cases, inputs: tableCases, printed: printedRows, table, summary, figure });

/** The paper's results against the exact model. */
export const audit = Object.freeze({ cut, fit, waterfall, table: auditTable, figure: auditFigure, propagation });
