// The script of the output of `interact`.

import type { Rows } from "../../../analysis/rows";
import { attempt, SamplingPlanError } from "../../../core/common/error";
import type { Setting } from "../../../core/scenario/fields";
import { decisionNamed } from "../../../core/scenario/plan";
import { delimitedText, gridOf, withByteOrderMark } from "../../../files/formats/delimited-text";
import { loadPlotly, mount, plotIn } from "../../display/browser/draw";
import { slugOf } from "../../display/format";
import { tableHtml } from "../../display/table";
import type { LiveSweep } from "../live-sweep";
import { describeRows, type Live, liveFigure, liveTable, type Slider, startOf, sweepAt } from "../live-view";
import { type Control, control, download, element, explainAt, keepKeys, paperScale, tickBox } from "./controls";
import type { Message } from "./serve";
import { solver } from "./solver";

/** While rows are still coming, the figure is redrawn no more often than this. */
const REDRAW_MS = 250;

const { root, host, input: live } = mount<Live>();
let values = startOf(live.sliders);
let rows = live.startRows;
let drawnAt = 0;

const [figureNode, tableNode] = [element("div", {}), element("div", { className: "sp-live-table" })];
const status = element("p", { className: "sp-note", role: "status" });
const draw = live.plot && plotIn(figureNode);
const figureFor = live.plot && liveFigure(live);

/** Shows the rows, of which the first `fresh` are for the present values. */
async function show(fresh: number): Promise<void> {
  const isWhole = fresh === rows.length;
  status.textContent = isWhole ? describeRows(rows).join(" ") : `Solved ${fresh} of ${rows.length} rows…`;
  if (live.columns) {
    const scrolled = tableNode.firstElementChild?.scrollTop ?? 0;
    tableNode.innerHTML = tableHtml(liveTable(live, rows));
    // Setting the position lays the page out at once, which is slow.
    if (scrolled > 0) tableNode.firstElementChild!.scrollTop = scrolled;
  }
  if (!draw || (!isWhole && performance.now() - drawnAt < REDRAW_MS)) return;
  drawnAt = performance.now();
  // With no plan in any row there may be nothing to draw, and the status says so.
  const figure = attempt(() => figureFor!(rows, values));
  figureNode.hidden = figure instanceof SamplingPlanError;
  if (!(figure instanceof SamplingPlanError)) await draw(figure);
}

async function onReply(reply: Message<Rows>, latest: boolean): Promise<void> {
  const asked = values;
  const isAllInvalid = "result" in reply && reply.result.every((row) => row.status === "invalid");
  const problem =
    "problem" in reply ? reply.problem : isAllInvalid && reply.done ? String(reply.result[0].message) : "";
  if ("result" in reply && !isAllInvalid) {
    rows = [...reply.result, ...rows.slice(reply.result.length)];
    await show(reply.result.length);
  }
  if (!latest || asked !== values) return;
  explainAt(controls, problem);
  save.disabled = problem !== "";
  root.dataset.state = problem ? "invalid" : "solved";
  root.dataset.result = JSON.stringify(rows);
  root.ariaBusy = "false";
}

const solve = solver<LiveSweep, Rows>(onReply, () => (root.dataset.state = "slow"));

function move(changes: Readonly<Record<string, Setting | undefined>>): void {
  values = { ...values, ...changes };
  if (root.ariaBusy !== "true") drawnAt = performance.now();
  root.ariaBusy = "true";
  solve(sweepAt(live.sweep, values));
}

function controlFor({ name, field, label, start, range }: Slider): Control {
  const onInput = (value: Setting | undefined): void => move({ [name]: value });
  if (field.kind === "switch") return tickBox(name, label, onInput);
  const scale = paperScale(field, typeof start === "number" ? start : undefined, range, live.sweep.scenario.currency);
  return control(name, label, decisionNamed(name) ? { ...scale, empty: "best" } : scale, onInput);
}
const controls = live.sliders.map(controlFor);
const showStart = (): void => live.sliders.forEach(({ start }, i) => controls[i].set(start));

function reset(): void {
  showStart();
  move(startOf(live.sliders));
}
const saveRows = (): void =>
  download(`${slugOf(live.title) ?? "sweep"}.csv`, withByteOrderMark(delimitedText(gridOf(rows))), "text/csv");
const save = element("button", { type: "button", onclick: saveRows }, "Download CSV");
const buttons = element(
  "div",
  { className: "sp-bar" },
  element("button", { type: "button", onclick: reset }, "Reset"),
  save,
);
const legend = `A marked plan has changed. The ${live.against ? "reference" : "starting"} value stands faintly above it.`;

keepKeys(root);
// Without Plotly, the still image is more use than sliders beside nothing.
void loadPlotly().then(async (plotly) => {
  if (!plotly && live.plot) return;
  const side = element("div", { className: "sp-controls" }, ...controls.map(({ node }) => node), buttons, status);
  if (live.columns) side.insertBefore(element("p", { className: "sp-note" }, legend), status);
  const results = element(
    "div",
    { className: "sp-plots" },
    ...(live.columns ? [tableNode] : []),
    ...(live.plot ? [figureNode] : []),
  );
  host.replaceChildren(element("div", { className: "sp-body" }, side, results));
  showStart();
  await onReply({ done: true, result: rows }, true);
  // A page has many of these, so the worker starts only when the reader comes near. It is then warm for the first move.
  side.addEventListener("pointerenter", () => root.ariaBusy === "false" && move({}), { once: true });
});
