// The report: one page about one line, for a reader who writes no code.

import { basename, dirname, extname, isAbsolute } from "node:path";
import { advise } from "../../../analysis/advice";
import { leadingDesign } from "../../../analysis/leading-design";
import { PREDICTION_INTERVAL_NOTE, assessFit, type FitAssessment } from "../../../notebook/answers/fit";
import { uncertaintyFigure, checkSaving, describeRegret, USUAL_DRAWS } from "../../../notebook/answers/logs";
import { noPlanAnswer } from "../../../notebook/answers/no-plan";
import { costsAndAlarms } from "../../../notebook/answers/plans";
import type { NamedPlans } from "../../../notebook/display/charts";
import { bestName, isAdvice, shownPlan } from "../../../notebook/display/describe-design";
import { winningCheck } from "../../../notebook/display/describe-routine-check";
import type { Figure } from "../../../notebook/display/figure";
import { brief, capitalized, escapeHtml, fixed } from "../../../notebook/display/format";
import { describeLogUse } from "../../../notebook/display/log-views";
import { warningsHtml, figureBundle, NO_STILLS, outputHtml, paragraphsHtml } from "../../../notebook/display/output";
import { documentHtml, plotlyScript } from "../../../notebook/display/page";
import { type Table, tableHtml } from "../../../notebook/display/table";
import { explorerHtml } from "../../../notebook/sliders/explore";
import { type Evaluation, hasPrice } from "../../../core/model/evaluate";
import { modelNamed } from "../../../core/model/line";
import type { Design, OptimizeOptions } from "../../../core/optimizer/optimize";
import { assessUncertainty } from "../../../logs/uncertainty";
import { Draws } from "../../../logs/draws";
import type { Estimation } from "../../../logs/estimate";
import { recommend } from "../../../logs/recommend";
import type { Plan, Scenario } from "../../../core/scenario/types";
import { describeDefaults, describeUnsetOptions } from "../../../core/scenario/defaults";
import { plainCostFigure, plainLabel, plainParagraph } from "../../../notebook/display/plain-terms";
import { CARD_STYLES, cardHtml } from "./card";
import { type Findings, howSure, whatItSaves, whatToDo } from "./first-screen";
import { inputRows, planRows, riskRows } from "./tables";

/** The options of `optimize`, with today's plan and the working hours in a year. */
export interface ReportOptions extends OptimizeOptions {
  readonly current?: Plan;
  readonly hoursPerYear?: number;
}

const USUAL_YEAR = 4000;

const STYLES = `<style>${CARD_STYLES}
h1{margin-bottom:0}.source{margin:0 0 .6em;opacity:.75;font-size:14px}
.first{display:grid;grid-template-columns:9em minmax(0,1fr);border-top:1px solid #8884}
.first h2{font-size:1em;margin:.55em 0 0}.first ul{margin:.5em 0;padding-left:1.2em}
@media (max-width:600px){.first{display:block}}
@media print{.first h2{break-after:auto}.first,section:not(.inputs) table{break-inside:avoid}}
</style>`;

const words = (paragraphs: readonly string[], lead: boolean = false): string =>
  paragraphs.length > 0 ? outputHtml(paragraphsHtml(paragraphs.map(plainParagraph), lead)) : "";
const drawn = (figure?: Figure): string => (figure?.data.length ? (figureBundle(figure)["text/html"] as string) : "");
const table = (rows: Table["rows"], notes?: readonly string[]): string =>
  outputHtml(tableHtml({ title: "", rows, notes }));
const section = (title: string, parts: readonly string[], kind: string = ""): string =>
  parts.some(Boolean) ? `<section class="${kind}"><h2>${title}</h2>${parts.join("\n")}</section>` : "";

function yearOf({ hoursPerYear }: ReportOptions, estimation?: Estimation): Findings["year"] {
  if (hoursPerYear) return { hours: hoursPerYear, source: "as given" };
  if (estimation?.hoursPerYear) return { hours: estimation.hoursPerYear, source: "from the line's working week" };
  return { hours: USUAL_YEAR, source: "which is assumed; --hours-per-year sets your own" };
}

/**
 * Gives a function that removes folders from a text. A page is handed on, so it should name no folder of the machine
 * that made it.
 */
function withoutFolders(file: string, estimation?: Estimation): (text: string) => string {
  const absolute = (estimation?.logs ?? []).flatMap((log) => (log.file && isAbsolute(log.file) ? log.file : []));
  const paths = [...absolute, ...(dirname(file) === "." ? [] : [file])];
  return (text) => paths.reduce((rest, path) => rest.replaceAll(path, () => basename(path)), text);
}

/** The distinct plans among these, without any whose cost is meaningless. */
const distinct = (...plans: readonly (readonly [string, Evaluation | undefined])[]): NamedPlans =>
  plans.flatMap(([name, priced], i) =>
    priced && hasPrice(priced) && !plans.slice(0, i).some(([, other]) => other?.costRate === priced.costRate)
      ? [[name, priced] as const]
      : [],
  );

function fitSection(fit: FitAssessment, estimation: Estimation, named: (text: string) => string): string {
  const amount = (value: unknown): string => (value === null ? "–" : brief(Number(value), 3));
  const rows = fit.rows.map(({ measure, logged, model, low, high }) => ({
    Measure: measure,
    "In the logs": amount(logged),
    "By the model": amount(model),
    Range: low === null ? "–" : `${fixed(Number(low), 0)} to ${fixed(Number(high), 0)}`,
  }));
  return section("How the model fits the logs", [
    words([fit.coverage, fit.verdict, ...estimation.logs.map(describeLogUse), ...(estimation.sums ?? [])].map(named)),
    fit.rows.some(({ model }) => model !== null) ? table(rows, [PREDICTION_INTERVAL_NOTE]) : "",
    drawn(fit.figure),
  ]);
}

/** The page, its headline, and the numbers behind it. `warnings` are those that reading the file raised. */
export async function report(
  file: string,
  { scenario, estimation }: { scenario: Scenario; estimation?: Estimation },
  warnings: readonly string[],
  reportOptions: ReportOptions,
): Promise<{ html: string; headline: string; design: Design; data: object }> {
  process.env[NO_STILLS] = "1"; // The page holds Plotly, so it needs no still images.
  const { current: today = estimation?.planInUse, hoursPerYear, ...options } = reportOptions;
  const advice = advise(scenario, { ...options, current: today });
  const { current } = advice;
  const design = leadingDesign(advice.design);
  if (estimation) checkSaving(estimation, design.best);
  const draws = estimation && new Draws(estimation, USUAL_DRAWS, 1);
  const doubt = draws && (await assessUncertainty(draws, advice.design, current, options));
  const uncertainty = doubt?.practical ?? doubt;
  const fit = estimation && assessFit(estimation, today);
  // A cap on the sample that the user set is one more limit to plan within.
  const isWithinCap = design.cappedBy === "maxSampleSize" && options.maxSampleSize !== undefined;
  const optimum = isAdvice(isWithinCap ? { ...design, cappedBy: undefined } : design)
    ? design.best
    : design.best
      ? undefined
      : winningCheck(design);
  const recommended =
    optimum && (await recommend(scenario, { ...options, practical: design.practicalOnly }, optimum, current, draws));
  const findings = {
    scenario,
    estimation,
    design: advice.design,
    current,
    recommended,
    year: yearOf({ hoursPerYear }, estimation),
  };

  const named = withoutFolders(file, estimation);
  const name = basename(file, extname(file));
  const date = new Date().toLocaleDateString("sv");
  const first = recommended
    ? ([recommended.isCurrent ? "Today's plan, to keep" : "Recommended", recommended.best] as const)
    : ([bestName(design), shownPlan(design)] as const);
  const plans = distinct(first, ["Today's plan", current]);
  const others = distinct(
    ...plans,
    [design.practicalOnly ? "Best practical plan" : "Exact optimum", optimum],
    ["Routine check", winningCheck(design)],
  );
  const labelled = uncertainty && {
    ...uncertainty,
    worth: uncertainty.worth.map((input) => ({ ...input, label: plainLabel(input.label) })),
  };
  const toDo = whatToDo(findings);
  const assumed = [...describeDefaults(scenario), ...describeUnsetOptions(scenario)].map(
    (each) => `<li>${escapeHtml(capitalized(each))}</li>`,
  );
  const position = {
    ...options,
    scenario,
    model: modelNamed(options.model),
    plan: recommended?.best.plan,
    plainTerms: true,
  };

  const body = [
    `<h1>${escapeHtml(`Sampling plan for ${name}`)}</h1>`,
    `<p class="source">${escapeHtml(`Made on ${date} from ${basename(file)}`)}</p>`,
    outputHtml(warningsHtml([...new Set([...warnings, ...(estimation?.warnings ?? [])])].map(named))),
    section("What to do", [words(toDo, true)], "first"),
    section(recommended ? "What it saves" : "Today", [words(whatItSaves(findings), !!recommended)], "first"),
    section("How sure", [words(howSure(findings, fit?.verdict))], "first"),
    section(
      "Assumed",
      assumed.length > 0 ? [outputHtml(`<p>The file does not say otherwise, so:</p><ul>${assumed.join("")}</ul>`)] : [],
      "first",
    ),
    section("What it costs", [
      others.length > 0 ? table(planRows(others)) : "",
      drawn(
        first[1]
          ? plainCostFigure(costsAndAlarms(scenario, plans, "this plan"))
          : design.best
            ? undefined
            : noPlanAnswer(design, design).figure,
      ),
    ]),
    section("The risks", [
      plans.length > 0 ? table(riskRows(scenario, plans)) : "",
      words(uncertainty ? describeRegret(labelled!) : []),
      drawn(
        labelled &&
          uncertaintyFigure({ ...labelled, saving: recommended?.saving }, `${USUAL_DRAWS} cases that fit the logs`),
      ),
    ]),
    fit && estimation ? fitSection(fit, estimation, named) : "",
    section("The inputs", [table(inputRows(scenario, estimation))], "inputs"),
    section("Try a change", [explorerHtml(position, "<p>The sliders need a browser that runs scripts.</p>")], "screen"),
    cardHtml(`${name}, ${date}`, scenario, recommended?.best),
  ];
  return {
    html: documentHtml(`Sampling plan for ${name}`, STYLES + plotlyScript(), `<main>${body.join("\n")}</main>`),
    headline: toDo[0],
    design,
    data: { ...advice, ...(doubt && { doubt, estimation }), ...(recommended && { recommended }) },
  };
}
