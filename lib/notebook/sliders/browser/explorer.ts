// The script of the explorer's output.

import type { ModelName } from "../../../core/model/line";
import { withDefaults } from "../../../core/scenario/defaults";
import { isLimit, SCHEDULE } from "../../../core/scenario/fields";
import {
  asGiven,
  getValue,
  givenValue,
  type Parameter,
  parametersOf,
  putValue,
  scenarioJson,
} from "../../../core/scenario/parameters";
import type { Decision } from "../../../core/scenario/plan";
import type { Plan } from "../../../core/scenario/types";
import { commandFor } from "../command";
import type { Position, View } from "../view";
import { capitalized, unbroken } from "../../display/format";
import { MODEL_LABELS } from "../../display/describe-evaluation";
import { DECISION_FIELDS, type Scale, scaleFor, wholeScale } from "../scale";
import { type Control, explainAt, markSound, slider, tickBox } from "./controls";
import { button, download, element, keepKeys } from "./dom";
import { loadPlotly, mount, plotIn } from "../../display/browser/draw";
import { solver } from "./solver";
import type { Message } from "./serve";
import { plainLabel } from "../../display/plain-terms";

const { root, host, input: start } = mount<Position>();
let position = start;
let shownPlan: Plan = start.plan ?? { sampleSize: 5, acceptanceNumber: 0, interval: 1 };

const verdict = element("div", { className: "sp-verdict", role: "status" });
const plots = Array.from({ length: 4 }, () => {
  const node = element("div", {});
  return { node, draw: plotIn(node) };
});
const say = (paragraphs: readonly string[]): void =>
  verdict.replaceChildren(
    ...paragraphs.map((text, i) => element("p", { className: i === 0 ? "sp-lead" : "" }, unbroken(text))),
  );
say(["Searching…"]);

/** The practical plan is held back this long. Most searches end sooner, and the page is then drawn only once. */
const EARLY_VIEW_MS = 60;
/** The practical plan's view while it is held back, and whether the present position has had one. */
let early: View | undefined;
let hasEarlyView = false;

async function showView(
  { design, shown, text, figures }: View,
  state: string,
  more: readonly string[] = [],
): Promise<void> {
  say([...text, ...more]);
  if (shown && !position.plan) showPlan(shown.plan);
  root.dataset.state = state;
  root.dataset.result = JSON.stringify({ design, shown });
  plots.forEach(({ node }, i) => (node.hidden = !figures[i]));
  await Promise.all(figures.map((figure, i) => plots[i].draw(figure)));
}

function showEarlyView(): void {
  if (early) void showView(early, "practical", ["Still searching for a cheaper plan outside the practical range…"]);
  early = undefined;
}

/** Says why the controls give no result, and dims the last one. */
function refuse(message: string, objections: readonly string[] = []): void {
  say([...objections, ...explainAt(controls, message)]);
  [early, save.disabled, root.dataset.state, root.ariaBusy] = [undefined, true, "invalid", "false"];
}

async function onReply(reply: Message<View>, isCurrent: () => boolean): Promise<void> {
  if ("problem" in reply) return isCurrent() ? refuse(reply.problem) : undefined;
  if (!reply.done) {
    if (!early) setTimeout(showEarlyView, EARLY_VIEW_MS);
    [early, hasEarlyView] = [reply.result, true];
    return;
  }
  [early, save.disabled] = [undefined, false];
  await showView(reply.result, reply.result.design.status);
  if (!isCurrent()) return;
  explainAt(controls, "");
  markSound(controls);
  root.ariaBusy = "false";
}

const solve = solver<Position, View>(onReply, () => {
  if (hasEarlyView) return;
  say(["Searching…"]);
  root.dataset.state = "slow";
});

function move(change: Partial<Position>): void {
  position = { ...position, ...change };
  follow.checked = !position.plan;
  [early, hasEarlyView] = [undefined, false];
  saved.replaceChildren();
  const objections = controls.flatMap(({ label, objection }) => (objection ? `${label}: ${objection}` : []));
  solve(objections.length > 0 ? undefined : position);
  root.ariaBusy = "true";
  if (objections.length > 0) refuse("", objections);
}

function planControl(key: Decision, label: string, scale: Scale): Control {
  const control = slider(start.scenario, key, label, scale, () => {
    shownPlan = { ...shownPlan, [key]: control.value };
    // A routine check has no r. The slider keeps its place, for when N is raised again.
    move({ plan: shownPlan.sampleSize === 0 ? { ...shownPlan, acceptanceNumber: 0 } : shownPlan });
  });
  return control;
}
const { sampleSize, acceptanceNumber, interval, restoreEvery } = DECISION_FIELDS;
const planControls = [
  planControl("sampleSize", "Sample size N; 0 for a routine check", wholeScale(sampleSize, 0, 40)),
  planControl("acceptanceNumber", "Acceptance number r", { ...wholeScale(acceptanceNumber, 0, 8), unit: "units" }),
  planControl("interval", "Interval h", { ...scaleFor(interval, 2), min: 0.01, step: 0.01 }),
  planControl("restoreEvery", "Restore every T", { ...scaleFor(restoreEvery, 100), empty: "the line's" }),
];
function showPlan(plan: Plan): void {
  shownPlan = plan;
  for (const control of planControls) control.set(plan[control.key as Decision]);
}

/** Sets one parameter. Emptying a box leaves its value out, as in a file. */
function change(parameter: Parameter, value: Control["value"]): void {
  move({ scenario: withDefaults(putValue(asGiven(position.scenario), parameter, value)) });
  showSwitches();
}

const inputs = parametersOf(start.scenario.machines).map((parameter) => {
  const { path, field } = parameter;
  const label = capitalized(start.plainTerms ? plainLabel(field.label) : field.label);
  const given = givenValue(start.scenario, parameter);
  const onChange = (): void => change(parameter, control.value);
  const scale = scaleFor(field, typeof given === "number" ? given : undefined, start.scenario.currency);
  const control: Control =
    field.kind === "switch"
      ? tickBox(path, label, onChange)
      : slider(start.scenario, path, label, { ...scale, empty: scale.empty ?? "left out" }, onChange);
  return Object.assign(control, { parameter });
});
const controls = [...planControls, ...inputs];
const schedule = inputs.find(({ parameter }) => parameter.field === SCHEDULE)!;
const bestSchedule = tickBox("bestSchedule", "Find the best schedule", () => {
  schedule.set(bestSchedule.value ? "best" : undefined);
  change(schedule.parameter, schedule.value);
});
function showSwitches(): void {
  bestSchedule.set(position.scenario.scheduledRestoration === "best");
  for (const { parameter, set } of inputs)
    if (parameter.field.kind === "switch") set(getValue(position.scenario, parameter));
}

const models = Object.entries(MODEL_LABELS).map(([value, text]) =>
  element("option", { value, disabled: value !== "exact" && start.scenario.machines.length !== 2 }, text),
);
const model = element("select", { onchange: () => move({ model: model.value as ModelName }) }, ...models);
const follow = element("input", {
  type: "checkbox",
  onchange() {
    showPlan(shownPlan);
    move({ plan: follow.checked ? undefined : shownPlan });
  },
});
const saved = element("p", { className: "sp-note", ariaLive: "polite" });
function saveScenario(): void {
  const file = "scenario.json";
  download(file, scenarioJson(position.scenario), "application/json");
  saved.replaceChildren(
    `${file} holds the line and its limits, but no model or plan. For what this page shows, run:`,
    element("br", {}),
    element("code", {}, commandFor(position, file)),
  );
}
const save = button("Save scenario", saveScenario);

function reset(): void {
  model.value = start.model;
  for (const { parameter, set } of inputs) set(givenValue(start.scenario, parameter));
  showPlan(start.plan ?? shownPlan);
  move({ ...start, plan: start.plan });
  showSwitches();
}

const section = (title: string, open: boolean, nodes: readonly { node: HTMLElement }[]): HTMLElement =>
  element("details", { open }, element("summary", {}, title), ...nodes.map(({ node }) => node));

const parts = [
  element(
    "div",
    { className: "sp-bar" },
    element("label", {}, "Model ", model),
    element("label", {}, follow, " Follow the best plan"),
    button("Reset", reset),
    save,
  ),
  saved,
  element(
    "div",
    { className: "sp-body" },
    element(
      "div",
      { className: "sp-controls" },
      section("Plan", true, planControls),
      section(
        "Limits",
        true,
        inputs.filter(({ parameter }) => isLimit(parameter.field)),
      ),
      section("Scheduled restoration", false, [bestSchedule, schedule]),
      ...start.scenario.machines.map(({ name }, m) =>
        section(
          `Machine ${m + 1}: ${name}`,
          false,
          inputs.filter(({ parameter }) => parameter.machine === m),
        ),
      ),
      section(
        "Inspection, alarms and costs",
        false,
        inputs.filter(
          ({ parameter }) =>
            parameter.machine === undefined && !isLimit(parameter.field) && parameter !== schedule.parameter,
        ),
      ),
    ),
    // The verdict changes height, so it must not lie above the sliders.
    element("div", {}, verdict, element("div", { className: "sp-plots" }, ...plots.map(({ node }) => node))),
  ),
];
keepKeys(root);
// Without Plotly, the still image is more use than sliders beside nothing.
void loadPlotly().then((plotly) => {
  if (!plotly) return;
  host.replaceChildren(...parts);
  reset();
});
