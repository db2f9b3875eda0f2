// The script of the output of `interact`.

import type { Rows } from "../../../analysis/rows";
import { delimitedText, gridOf, withByteOrderMark } from "../../../files/formats/delimited-text";
import { loadPlotly, mount } from "../../display/browser/draw";
import { listed, slugOf } from "../../display/format";
import { restoreNonFinite } from "../../display/non-finite";
import { type Live, type Request, requestAt, startOf, type Values } from "../live";
import type { Solved } from "../live-sweep";
import { describeRows } from "../live-view";
import { explainAt, formulaBox, markSound, slider, tickBox } from "./controls";
import { button, download, element, keepKeys } from "./dom";
import { linkFor } from "./link";
import { liveResults } from "./live-results";
import type { Message } from "./serve";
import { solver } from "./solver";

/** Results that are out of date are dimmed after this long. Most moves are solved sooner, and would only flicker. */
const DIM_MS = 150;
/** The address is written once the controls have rested this long, since a browser limits how often it may change. */
const REST_MS = 300;

const { root, host, input: live } = mount<Live>(restoreNonFinite);
const name = slugOf(live.title) ?? "sweep";
const boxes = live.boxes.map((box) => formulaBox(box, move));
const sliders = live.sliders.map(({ name, label, scale }) =>
  scale.field.kind === "switch" ? tickBox(name, label, move) : slider(live.sweep.scenario, name, label, scale, move),
);
const controls = [...boxes, ...sliders];
const values = (): Values => Object.fromEntries(controls.map(({ key, value }) => [key, value]));

/** The last whole result, and the rows on the page. Those are a mixture of two results while new rows are coming. */
let good = live.startRows;
let shown = good;
/** The worker's last remarks, and the values that they are about. */
let remarked: { remarks?: Solved["remarks"]; values?: Values } = {};
let hasMoved = false;
let [dimTimer, linkTimer] = [0, 0];

const [results, showResults] = liveResults(live);
const status = element("p", { className: "sp-note", role: "status" });

function show(rows: Rows, solved: number, words: readonly string[]): Promise<void> {
  clearTimeout(dimTimer);
  [dimTimer, shown, status.textContent] = [0, rows, words.join(" ")];
  return showResults(rows, solved, values());
}

/** Shows a message's problems, and each remark that is about its control's present value. */
function explain(message: string = ""): string[] {
  const now = values();
  const remarks = Object.entries(remarked.remarks ?? {}).filter(([key]) => now[key] === remarked.values![key]);
  return explainAt(controls, message, Object.fromEntries(remarks));
}

function dimSoon(): void {
  dimTimer ||= window.setTimeout(() => void show(shown, 0, ["Solving…"]), DIM_MS);
}

function settle(isSolved: boolean): void {
  save.disabled = !isSolved;
  root.dataset.state = isSolved ? "solved" : "invalid";
  root.dataset.result = JSON.stringify(good);
  root.ariaBusy = "false";
}

/** Dims the last good results, for controls that give none. A problem that stands beside no control goes in the status. */
function refuse(message?: string): void {
  const problems = explain(message);
  const isPlaced = root.querySelector('[aria-invalid="true"]') !== null;
  void show(good, 0, [...(isPlaced ? [] : problems), "The dimmed results are for earlier values."]);
  settle(false);
}

/** Shows a whole result. One that is already out of date is shown too, so that the results follow a slider while it is dragged. */
async function finish(rows: Rows, isCurrent: () => boolean): Promise<void> {
  const drawn = show((good = rows), rows.length, describeRows(rows));
  if (!isCurrent()) dimSoon();
  await drawn;
  if (!isCurrent()) return;
  markSound(controls);
  settle(true);
}

async function onReply(reply: Message<Solved>, isCurrent: () => boolean): Promise<void> {
  if (!hasMoved) return;
  if ("problem" in reply) return isCurrent() ? refuse(reply.problem) : undefined;
  const { rows, remarks } = reply.result;
  const isValid = rows.some(({ status }) => status !== "invalid");
  const problem = isValid ? undefined : rows[0]?.message;
  if (isCurrent()) {
    if (remarks) remarked = { remarks, values: values() };
    // A search takes seconds to find that no plan has a price, so the first such row is explained without waiting for the others.
    if (remarks || rows.length > 0) explain(problem);
    if (reply.done && !isValid) return refuse(problem);
    if (!reply.done && isValid)
      return show([...rows, ...shown.slice(rows.length)], rows.length, [
        `Solved ${rows.length} of ${good.length} rows…`,
      ]);
  }
  if (reply.done && isValid) await finish(rows, isCurrent);
}

const solve = solver<Request, Solved>(onReply);

function move(): void {
  hasMoved = true;
  clearTimeout(linkTimer);
  linkTimer = window.setTimeout(() => link?.save(), REST_MS);
  copied.replaceChildren();
  if (controls.some(({ objection }) => objection)) {
    solve();
    return refuse();
  }
  [root.ariaBusy, save.disabled] = ["true", true];
  dimSoon();
  solve(requestAt(live, values()));
}

function showStart(): void {
  const start = startOf(live);
  for (const control of controls) control.set(start[control.key]);
  explain();
}

function saveRows(): void {
  const formulas = Object.fromEntries(boxes.map(({ key, value }) => [key, value]));
  const grid = gridOf(good.map((row) => ({ ...row, ...formulas })));
  download(`${name}.csv`, withByteOrderMark(delimitedText(grid)), "text/csv");
}

/** The headings stay bare, so that a sweep can take the file's rows again. This says where their unit is not that of the box. */
function describeUnits(): HTMLElement[] {
  const names = live.sliders.flatMap(({ name, scale }) => (scale.factor === 1 ? [] : name));
  const words = `In ${name}.csv, ${listed(names)} ${names.length > 1 ? "are" : "is"} in hours.`;
  return names.length > 0 ? [element("p", { className: "sp-note screen" }, words)] : [];
}

async function copyLink(): Promise<void> {
  const address = link!.address();
  const field = element("input", { type: "text", readOnly: true, value: address, ariaLabel: "The link" });
  const isCopied = await navigator.clipboard?.writeText(address).then(
    () => true,
    () => false,
  );
  const words = isCopied ? "The link is copied." : "Copy this link.";
  copied.replaceChildren(
    `${words} For another copy of this page, add the part from # on to that copy's address. `,
    field,
  );
  if (!isCopied) field.select();
}

function openLink(): void {
  const stateOf = (): string => JSON.stringify(controls.map(({ text, objection }) => [text(), objection]));
  const before = stateOf();
  const unknown = link?.open();
  if (stateOf() !== before) move();
  if (unknown?.length) copied.replaceChildren(`The link also sets ${listed(unknown)}, which this page does not have.`);
}

const save = button("Download CSV", saveRows);
const copied = element("p", { className: "sp-note sp-link", ariaLive: "polite" });
showStart();
// JupyterLab's address opens a notebook and not its outputs, and a page that is set into another has no address of its own.
const hasAddress = /^(?:file|https?):$/.test(location.protocol) && !document.getElementById("jupyter-config-data");
const link = hasAddress ? linkFor(root, name, controls) : undefined;

function page(): HTMLElement[] {
  const reset = button("Reset", () => (showStart(), move()));
  const bar = element("div", { className: "sp-bar" }, reset, save, ...(link ? [button("Copy link", copyLink)] : []));
  const side = element(
    "div",
    { className: "sp-controls" },
    ...sliders.map(({ node }) => node),
    bar,
    ...describeUnits(),
    copied,
    status,
  );
  const body = element("div", { className: "sp-body" }, side, results);
  if (boxes.length === 0) return [body];
  return [
    element(
      "p",
      { className: "sp-note screen" },
      "Rewrite a formula, and press Enter. In its own formula, a name means the original.",
    ),
    element("div", { className: "sp-formulas" }, ...boxes.map(({ node }) => node)),
    element("div", { className: "sp-glossary screen", innerHTML: live.glossary }),
    body,
  ];
}

keepKeys(root);
// Without Plotly, the still image is more use than sliders beside nothing.
void loadPlotly().then(async (plotly) => {
  if (!plotly && live.plot) return;
  host.replaceChildren(...page());
  const drawn = show(good, good.length, describeRows(good));
  openLink();
  addEventListener("hashchange", openLink);
  await drawn;
  if (!hasMoved) settle(true);
  // A page has many of these, so the worker starts only when the reader comes near. It is then warm for the first move.
  const hasCome = (type: string): Promise<unknown> =>
    new Promise((resolve) => root.addEventListener(type, resolve, { once: true }));
  await Promise.race(["pointerenter", "focusin"].map(hasCome));
  if (!hasMoved) solve(requestAt(live, values()));
});
