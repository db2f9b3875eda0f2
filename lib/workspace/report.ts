// One page about one line, for a reader who writes no code.

import { BY_CHANCE, checkFit, doubtWords, planFromLogs, savingWords } from "../answers/logs";
import { bestPlan } from "../answers/plans";
import type { NamedPlans } from "../display/charts";
import { bestName, designWords, isAdvice, shownPlan } from "../display/design-words";
import {
  brief,
  capitalized,
  counted,
  displayUnit,
  duration,
  escapeHtml,
  fixed,
  hourly,
  inCurrency,
  percent,
} from "../display/format";
import { useWords } from "../display/log-views";
import { doubtsHtml, figureBundle, NO_STILLS, outputHtml, paragraphsHtml } from "../display/output";
import { documentHtml, plotlyScript } from "../display/page";
import { planTimes } from "../display/plan-words";
import { type Table, tableHtml } from "../display/table";
import { falseAlarmWords } from "../display/words";
import { explorerBundle } from "../explorer/explore";
import { type Evaluation, hasPrice } from "../model/evaluate";
import type { Figure } from "../display/figure";
import type { Design } from "../optimizer/optimize";
import type { Estimation } from "../records/estimate";
import { givenValue, parametersOf } from "../scenario/parameters";
import { inspects, type PlanLike } from "../scenario/plan";
import type { Scenario } from "../scenario/types";

const PRINT_STYLES = `<style>
.instruction{border:2px solid;border-radius:6px;margin-top:2em;padding:0 20px 12px;font-size:18px;break-inside:avoid}
.instruction h2{margin-top:.8em}.instruction li{margin:.5em 0}
@page{margin:16mm}
@media print{:root{color-scheme:light;--text:#000;--page:#fff}body{font-size:13px}main{padding:0}.screen{display:none}
h2{break-after:avoid;margin-top:1.2em}.sp-figure,tr{break-inside:avoid}.sp .sp-scroll{overflow:visible;animation:none}.sp-figure{zoom:.66;width:1008px}}
</style>`;

const words = (paragraphs: readonly string[], lead: boolean = false): string =>
  outputHtml(paragraphsHtml(paragraphs, lead));
const drawn = (figure: Figure): string => (figure.data.length > 0 ? (figureBundle(figure)["text/html"] as string) : "");
const table = (rows: Table["rows"], notes?: readonly string[]): string =>
  outputHtml(tableHtml({ title: "", rows, notes }));
const section = (title: string, parts: readonly string[], kind: string = ""): string =>
  parts.some(Boolean) ? `<section class="${kind}"><h2>${title}</h2>${parts.join("\n")}</section>` : "";

const sideBySide = (
  heading: string,
  plans: NamedPlans,
  lines: readonly (readonly [string, (priced: Evaluation) => string])[],
): Table["rows"] =>
  lines.map(([text, read]) => ({
    [heading]: text,
    ...Object.fromEntries(plans.map(([name, priced]) => [name, read(priced)])),
  }));

function riskRows({ machines }: Scenario, plans: NamedPlans): Table["rows"] {
  const chance = (priced: Evaluation, runLength: number | null): string =>
    percent(inspects(priced.plan) && runLength ? 1 / runLength : 0);
  return sideBySide("Risk", plans, [
    ["A sample alarms although nothing has shifted", ({ falseAlarmChance }) => percent(falseAlarmChance)],
    [
      "Running time between false alarms",
      ({ timeBetweenFalseAlarms: hours }) => (hours === null ? "none come" : duration(hours)),
    ],
    ...machines.flatMap(({ name, shiftRate }, m) =>
      shiftRate > 0
        ? [
            [
              `A sample alarms once “${name}” has shifted`,
              (priced: Evaluation): string => chance(priced, priced.runLengths.oneShifted[m]),
            ] as const,
          ]
        : [],
    ),
    ["A shift goes unseen for, on average", ({ timeToSignal }) => duration(timeToSignal)],
  ]);
}

function inputRows(scenario: Scenario, estimation?: Estimation): Table["rows"] {
  return parametersOf(scenario.machines).flatMap((parameter) => {
    const value = givenValue(scenario, parameter);
    if (value === undefined) return [];
    const { unit, factor } = displayUnit(parameter.field, Number(value));
    const shown =
      typeof value === "number"
        ? `${brief(factor * value)} ${inCurrency(unit, scenario.currency)}`
        : value === "best"
          ? value
          : value
            ? "yes"
            : "no";
    const found = estimation?.estimates.find(({ path }) => path === parameter.path);
    const source = found ? `${brief(factor * found.low, 3)} to ${brief(factor * found.high, 3)}` : "given";
    return {
      Input: capitalized(parameter.label),
      Value: shown.trim(),
      ...(estimation && { "95% interval": source, Events: found ? fixed(found.count, 0) : "" }),
    };
  });
}

function instruction(scenario: Scenario, design: Design): string {
  const priced = design.best;
  if (!priced || !isAdvice(design))
    return "<p>There is no sampling plan to hand out. The top of this page says why. Keep to today's instruction until that is settled.</p>";
  const { sampleSize, acceptanceNumber } = priced.plan;
  const { interval, schedule } = planTimes(priced);
  const halts = (work: { readonly stopsLine?: boolean }): boolean => work.stopsLine !== false;
  const alarm = acceptanceNumber === 0 ? "any unit is" : `${fixed(acceptanceNumber + 1, 0)} or more units are`;
  const others = parametersOf(scenario.machines).some(
    ({ path, field }) => field.path === "preventiveRestoration.time" && !scenario.leftOut?.includes(path),
  );
  const sampling = [
    `After every <b>${interval}</b> of running, take the last <b>${counted(sampleSize, "unit")}</b> from the end of the line. Do not count time that the line stands.`,
    `Inspect ${sampleSize > 1 ? "them" : "it"} ${halts(scenario.inspection) ? "with the line stopped" : "while the line runs on"}. Scrap any that are bad. Write down the time, and how many were inspected and bad.`,
    `If <b>${alarm} bad</b>, ${halts(scenario.falseAlarm) ? "stop the line, and check" : "have someone check"} ${scenario.machines.length > 1 ? "every machine" : "the machine"}. Otherwise carry on.`,
    "If no fault is found, write “false alarm”, and carry on.",
    `If a fault is found, write “true alarm”, and put it right with the line stopped.${others && scenario.machines.length > 1 ? " Service the other machines too." : ""} Then count the running time from zero.`,
  ];
  const steps = [
    ...(inspects(priced.plan) ? sampling : ["Take no samples."]),
    ...(schedule
      ? [
          `Once the line has run <b>${schedule}</b> since its last restoration, stop it, and restore every machine. Then count from zero.`,
        ]
      : []),
  ];
  return `<ol>${steps.map((step) => `<li>${step}</li>`).join("")}</ol>`;
}

/** The page, and the numbers behind it. */
export async function report(
  name: string,
  scenario: Scenario,
  estimation?: Estimation,
  current: PlanLike | undefined = estimation?.planInUse,
): Promise<{ html: string; design: Design; data: object }> {
  process.env[NO_STILLS] = "1"; // The page holds Plotly.
  const advice = bestPlan(scenario, { current });
  const { design } = advice.data;
  const [doubt, fit] = estimation
    ? [await planFromLogs(estimation, { current }), checkFit(estimation, { current })]
    : [];
  const candidates = [
    [bestName(design), shownPlan(design)],
    ["With 90% confidence", doubt?.data.safe?.best],
    ["Today's plan", advice.data.current],
  ] as const;
  const plans: NamedPlans = candidates.flatMap(([title, priced], i) =>
    priced && hasPrice(priced) && (i !== 1 || priced !== doubt!.data.design.best) ? [[title, priced] as const] : [],
  );
  const measures = sideBySide("Measure", plans, [
    ["Units in a sample", ({ plan }) => (inspects(plan) ? fixed(plan.sampleSize, 0) : "none")],
    [
      "Bad units that raise an alarm",
      ({ plan }) => (inspects(plan) ? `${fixed(plan.acceptanceNumber + 1, 0)} or more` : "–"),
    ],
    ["Running time between samples", (priced) => (inspects(priced.plan) ? planTimes(priced).interval : "–")],
    ["Restoration on schedule after", (priced) => planTimes(priced).schedule ?? "none"],
    ["Cost", ({ costRate }) => hourly(costRate, scenario.currency)],
    ["Time that the line runs", ({ availability }) => percent(availability)],
    ["Units that are good", ({ goodFraction }) => percent(goodFraction)],
    ["Meets the limits", ({ feasible }) => (feasible ? "yes" : "no")],
  ]);
  const opening = doubt ? [...designWords(design), ...savingWords(doubt.data, estimation!)] : advice.text;
  const title = `Sampling plan for ${name}`;
  const body = [
    `<h1>${escapeHtml(title)}</h1>`,
    outputHtml(doubtsHtml(estimation?.warnings ?? []) + paragraphsHtml(opening)),
    section("What it costs", [plans.length > 0 ? table(measures) : "", drawn(advice.figure)]),
    section("The risks", [
      design.best && doubt ? words([falseAlarmWords(design.best), ...doubtWords(doubt.data)]) : "",
      plans.length > 0 ? table(riskRows(scenario, plans)) : "",
      doubt ? drawn(doubt.figure) : "",
    ]),
    fit && estimation
      ? section("How the model fits the logs", [
          words([...fit.text.filter((text) => !estimation.warnings.includes(text)), ...estimation.logs.map(useWords)]),
          estimation.uncured && estimation.observed.breakdowns === 0
            ? ""
            : table(
                fit.rows.map(({ measure, logged, model }) => ({
                  Measure: measure,
                  "In the logs": logged === null ? "–" : brief(Number(logged), 3),
                  "By the model": model === null ? "–" : brief(Number(model), 3),
                })),
                [BY_CHANCE],
              ),
          drawn(fit.figure),
        ])
      : "",
    section("The inputs", [table(inputRows(scenario, estimation))]),
    section("Try a change", [explorerBundle(scenario)["text/html"] as string], "screen"),
    section("Instruction for the operator", [instruction(scenario, design)], "instruction"),
  ];
  return {
    html: documentHtml(title, PRINT_STYLES + plotlyScript(), `<main>${body.join("\n")}</main>`),
    design,
    data: { ...advice.data, ...(doubt && { doubt: doubt.data, estimation }) },
  };
}
