// The web worker of `interact`, on a page with formula boxes. It alone has the parser and the typesetter.

import { parseFormula } from "../../../analysis/formulas";
import { formulaHtml } from "../../display/formula-tex";
import { rewriteAndSolve } from "../rewrite";
import { serve } from "./serve";

// Both take a moment to load, which can pass while the reader types.
formulaHtml(parseFormula("1 + 1"));
serve(rewriteAndSolve);
