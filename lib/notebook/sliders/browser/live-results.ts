// The table and the figure of `interact`. Whatever is not for the controls' present values is dimmed.

import type { Rows } from "../../../analysis/rows";
import { attempt, SamplingPlanError } from "../../../core/common/error";
import { plotIn } from "../../display/browser/draw";
import { tableHtml } from "../../display/table";
import type { Live, Values } from "../live";
import { describeDoubts, liveFigure, liveTable } from "../live-view";
import { element } from "./dom";

/** While rows are still coming, the figure is redrawn no more often than this. Each drawing holds up the search. */
const REDRAW_MS = 600;

/** The element that holds the results, and a function that shows some rows in it, of which the first `solved` are up to date. */
export function liveResults(live: Live): [HTMLElement, (rows: Rows, solved: number, values: Values) => Promise<void>] {
  const [tableNode, figureNode] = [
    element("div", { className: "sp-live-table" }),
    element("div", { className: "sp-live-figure" }),
  ];
  const doubts = element("div", { className: "sp-doubts", role: "alert" });
  const draw = live.plot && plotIn(figureNode);
  let drawn: Rows | undefined;
  /** While rows are coming, the time at which the figure is next drawn. */
  let due: number | undefined;

  function showTable(rows: Rows, solved: number): void {
    const made = element("div", { innerHTML: tableHtml(liveTable(live, rows, solved)) });
    // The element that scrolls is kept, and with it the reader's place in the table.
    if (tableNode.hasChildNodes()) tableNode.querySelector("table")!.replaceWith(made.querySelector("table")!);
    else tableNode.append(...made.children);
  }

  async function show(rows: Rows, solved: number, values: Values): Promise<void> {
    const warnings = describeDoubts(rows);
    if (doubts.textContent !== warnings.join(""))
      doubts.replaceChildren(...warnings.map((text) => element("p", {}, text)));
    doubts.hidden = warnings.length === 0;
    if (live.columns) showTable(rows, solved);
    figureNode.classList.toggle("sp-stale", solved < rows.length);
    due = solved > 0 && solved < rows.length ? (due ?? performance.now() + REDRAW_MS) : undefined;
    if (!draw || rows === drawn || performance.now() < (due ?? 0)) return;
    [drawn, due] = [rows, undefined];
    // With no plan in any row there may be nothing to draw, and the status says so.
    const figure = attempt(() => liveFigure(live, rows, values));
    figureNode.hidden = figure instanceof SamplingPlanError;
    if (!(figure instanceof SamplingPlanError)) await draw(figure);
  }
  return [element("div", {}, doubts, ...(live.columns ? [tableNode] : []), ...(draw ? [figureNode] : [])), show];
}
