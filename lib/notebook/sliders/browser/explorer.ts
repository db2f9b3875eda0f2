// The script of the explorer's output.

import type { ModelName } from "../../../core/model/line";
import { withDefaults } from "../../../core/scenario/defaults";
import { INTERVAL, isLimit, SCHEDULE, type Setting } from "../../../core/scenario/fields";
import {
  asGiven,
  getValue,
  givenValue,
  type Parameter,
  parametersOf,
  putValue,
  scenarioJson,
} from "../../../core/scenario/parameters";
import type { Plan } from "../../../core/scenario/types";
import { commandFor } from "../command";
import type { Position, View } from "../view";
import { capitalized, unbroken } from "../../display/format";
import { MODEL_LABELS } from "../../display/describe-evaluation";
import { type Control, control, download, element, explainAt, keepKeys, scaleFor, tickBox } from "./controls";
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

async function onReply(reply: Message<View>, latest: boolean): Promise<void> {
  save.disabled = "problem" in reply;
  if (!reply.done && "result" in reply) {
    if (!early) setTimeout(showEarlyView, EARLY_VIEW_MS);
    [early, hasEarlyView] = [reply.result, true];
    return;
  }
  early = undefined;
  if ("problem" in reply) {
    say([reply.problem]);
    root.dataset.state = "invalid";
  } else await showView(reply.result, reply.result.design.status);
  if (!latest) return;
  explainAt([...inputs, ...planControls.map(([, each]) => each)], "problem" in reply ? reply.problem : "");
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
  hasEarlyView = false;
  saved.replaceChildren();
  root.ariaBusy = "true";
  solve(position);
}

const planControl = (key: keyof Plan, label: string, scale: Parameters<typeof control>[2]): [keyof Plan, Control] => [
  key,
  control(key, label, scale, (value) => {
    shownPlan = { ...shownPlan, [key]: value };
    // A routine check has no r. The slider keeps its place, for when N is raised again.
    move({ plan: shownPlan.sampleSize === 0 ? { ...shownPlan, acceptanceNumber: 0 } : shownPlan });
  }),
];
const planControls = [
  planControl("sampleSize", "Sample size N; 0 for a routine check", { unit: "", factor: 1, min: 0, max: 40, step: 1 }),
  planControl("acceptanceNumber", "Acceptance number r", { unit: "units", factor: 1, min: 0, max: 8, step: 1 }),
  planControl("interval", "Interval h", { ...scaleFor(INTERVAL, 2), min: 0.01, step: 0.01 }),
  planControl("restoreEvery", "Restore every T", scaleFor(SCHEDULE, undefined)),
];
function showPlan(plan: Plan): void {
  shownPlan = plan;
  for (const [key, { set }] of planControls) set(plan[key]);
}

/** Sets one parameter. Emptying a box leaves its value out, as in a file. */
function change(parameter: Parameter, value: Setting | undefined): void {
  move({ scenario: withDefaults(putValue(asGiven(position.scenario), parameter, value)) });
  showSwitches();
  if (value === "best") inputs.find((each) => each.parameter === parameter)!.set(undefined);
}

const inputs = parametersOf(start.scenario.machines).map((parameter) => {
  const { path, field } = parameter;
  const [label, given] = [
    capitalized(start.plainTerms ? plainLabel(field.label) : field.label),
    givenValue(start.scenario, parameter),
  ];
  const onInput = (value: Setting | undefined): void => change(parameter, value);
  const scale = scaleFor(field, typeof given === "number" ? given : undefined, start.scenario.currency);
  return {
    parameter,
    ...(field.kind === "switch" ? tickBox(path, label, onInput) : control(path, label, scale, onInput)),
  };
});
const schedule = inputs.find(({ parameter }) => parameter.field === SCHEDULE)!;
const bestSchedule = tickBox("bestSchedule", "Find the best schedule", (ticked) =>
  change(schedule.parameter, ticked ? "best" : undefined),
);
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
  onchange: () => move({ plan: follow.checked ? undefined : shownPlan }),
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
const save = element("button", { type: "button", onclick: saveScenario }, "Save scenario");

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
    element("button", { type: "button", onclick: reset }, "Reset"),
    save,
  ),
  saved,
  element(
    "div",
    { className: "sp-body" },
    element(
      "div",
      { className: "sp-controls" },
      section(
        "Plan",
        true,
        planControls.map(([, each]) => each),
      ),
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
