// The table and the figure of `interact`. Whatever is not for the controls' present values is dimmed.

import type { Rows } from "../../../analysis/rows";
import { attempt, SamplingPlanError } from "../../../core/common/error";
import { plotIn } from "../../display/browser/draw";
import { tableHtml } from "../../display/table";
import type { Live, Values } from "../live";
import { liveFigure, liveTable } from "../live-view";
import { element } from "./dom";

/** While rows are still coming, the figure is redrawn no more often than this. */
const REDRAW_MS = 250;

/** The element that holds the results, and a function that shows some rows in it, of which the first `solved` are up to date. */
export function liveResults(live: Live): [HTMLElement, (rows: Rows, solved: number, values: Values) => Promise<void>] {
  const [tableNode, figureNode] = [
    element("div", { className: "sp-live-table" }),
    element("div", { className: "sp-live-figure" }),
  ];
  const draw = live.plot && plotIn(figureNode);
  let drawn: { rows?: Rows; at: number } = { at: 0 };

  function showTable(rows: Rows, solved: number): void {
    const made = element("div", { innerHTML: tableHtml(liveTable(live, rows, solved)) });
    // The element that scrolls is kept, and with it the reader's place in the table.
    if (tableNode.hasChildNodes()) tableNode.querySelector("table")!.replaceWith(made.querySelector("table")!);
    else tableNode.append(...made.children);
  }

  async function show(rows: Rows, solved: number, values: Values): Promise<void> {
    if (live.columns) showTable(rows, solved);
    figureNode.classList.toggle("sp-stale", solved < rows.length);
    const isComing = solved > 0 && solved < rows.length;
    if (!draw || rows === drawn.rows || (isComing && performance.now() - drawn.at < REDRAW_MS)) return;
    drawn = { rows, at: performance.now() };
    // With no plan in any row there may be nothing to draw, and the status says so.
    const figure = attempt(() => liveFigure(live, rows, values));
    figureNode.hidden = figure instanceof SamplingPlanError;
    if (!(figure instanceof SamplingPlanError)) await draw(figure);
  }
  return [element("div", {}, ...(live.columns ? [tableNode] : []), ...(draw ? [figureNode] : [])), show];
}
