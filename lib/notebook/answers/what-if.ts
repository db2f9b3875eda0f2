// Answers that solve the line again under changes.

import type { CasesInput } from "../../analysis/cases";
import { isOnFalseAlarms, type LimitCurve, limitCurve } from "../../analysis/limit-cost";
import { BEST_FOUND, outcomeOf, type Row, statusMessage } from "../../analysis/rows";
import { solveScenario } from "../../analysis/hosted";
import { finishWatched } from "../../analysis/progress";
import { sweep, type SweepOptions } from "../../analysis/sweep";
import { decidedIn, groupRows, isFrame } from "../../analysis/tabular";
import { costFigure } from "../display/charts";
import { SERIES } from "../display/figure";
import { counted, fixed, hourly } from "../display/format";
import { plot } from "../display/plot";
import { CONSTRAINT_LABELS, limitValue } from "../display/describe-evaluation";
import { isEdited } from "../../core/model/edits/edited-model";
import { LIMITS } from "../../core/model/evaluate";
import type { OptimizeOptions, Solution } from "../../core/optimizer/optimize";
import { isOneCurrency } from "../../core/scenario/currency";
import { throwInvalid } from "../../core/common/error";
import type { LimitName, Scenario } from "../../core/scenario/types";
import { isRecord } from "../../core/scenario/validate";
import { type Answer, answer } from "./answer";

/** More curves than colours could not be told apart, and more points than this would swell the notebook. */
const [MAX_CURVES, MAX_POINTS] = [SERIES.length, 2000];

/**
 * What if? A `sweep` with its summary and a chart. The first name runs along the chart, and the others colour it.
 * @example await whatIf(line, { C_NC: [3, 6, 9] });
 */
export async function whatIf(scenario: Scenario, cases: CasesInput, options?: SweepOptions): Promise<Answer<Row[]>> {
  const rows = await sweep(scenario, cases, options);
  const { currency } = scenario;
  const keys = Object.keys(rows[0]);
  const [x = "status", ...others] = keys.slice(0, keys.indexOf("status"));
  const color = Array.isArray(cases) || isFrame(cases) ? others.filter((name) => name === "model") : others;
  const curves = groupRows(rows, color);
  const drawn = curves
    .slice(0, MAX_CURVES)
    .flatMap((curve) => curve.filter((_, i) => i % Math.ceil(curve.length / MAX_POINTS) === 0));

  const doubtful = rows.filter(
    ({ status, costRate, message }) => status !== "priced" && costRate !== null && message && message !== BEST_FOUND,
  ).length;
  const costs = rows.flatMap(({ costRate }) => costRate ?? []).sort((a, b) => a - b);
  const text = [
    costs.length > 0
      ? `Over ${counted(rows.length, "case")}, the plan costs from ${hourly(costs[0], currency)} to ${hourly(costs.at(-1)!, currency)}.`
      : "No plan was found in any case.",
    ...(costs.length > 0 && costs.length < rows.length
      ? [`No plan was found in ${counted(rows.length - costs.length, "case")}.`]
      : []),
    ...(rows.some(({ message }) => message.startsWith(BEST_FOUND))
      ? ["Each plan is the best found, with no proof that it is optimal."]
      : []),
    ...(doubtful > 0
      ? [`In ${counted(doubtful, "case")} the plan comes with a caution; see the message in its row.`]
      : []),
    ...(curves.length > MAX_CURVES
      ? [`The chart shows the first ${MAX_CURVES} of ${fixed(curves.length, 0)} curves.`]
      : []),
  ];
  const chosen = decidedIn(rows).filter(
    (name) => ![x, ...others].includes(name) && rows.some((row) => row[name] !== null),
  );
  const y = ["costRate", "sampleSize", ...(keys.includes("objective") ? ["objective"] : []), ...chosen];
  const chart = plot(drawn, { x, y, color, currency, title: "Cost and sample size" });
  return answer(rows, text, { title: "The plan in each case", rows, folded: rows.length > 12 }, chart);
}

/**
 * Named scenarios side by side, each at its own best plan.
 * @example compare({ today: line, faster: vary(line, { t_s: "10 s" }) });
 */
export function compare(
  scenarios: Readonly<Record<string, Scenario>>,
  options: OptimizeOptions = {},
): Answer<Record<string, Solution>> {
  const entries = isRecord(scenarios) ? Object.entries(scenarios) : [];
  if (entries.length === 0) throwInvalid("scenarios", scenarios, "an object such as { today: line, upgraded: other }");
  const solved = entries.map(([name, scenario]) => [name, finishWatched(solveScenario(scenario, options))] as const);
  const currencies = entries.map(([, scenario]) => scenario.currency ?? "$");
  if (!isOneCurrency(currencies))
    throwInvalid("The scenarios' currencies", [...new Set(currencies)].join(" and "), "one and the same");
  const [currency] = currencies;
  const plans = solved.flatMap(([name, { best }]) => (best ? [[name, best] as const] : []));
  const [cheapest, next] = plans.toSorted((a, b) => a[1].costRate - b[1].costRate);
  const margin = next
    ? `, which is ${hourly(next[1].costRate - cheapest[1].costRate, currency)} less than “${next[0]}”`
    : "";
  return answer(
    Object.fromEntries(solved),
    [
      cheapest
        ? `“${cheapest[0]}” is cheapest at ${hourly(cheapest[1].costRate, currency)}${margin}.`
        : "No plan was found for any of these scenarios.",
      ...solved.flatMap(([name, solution]) =>
        solution.best && statusMessage(solution) ? `“${name}”: ${statusMessage(solution)}` : [],
      ),
    ],
    {
      title: "Scenarios side by side",
      rows: solved.map(([scenario, solution]) => ({ scenario, ...outcomeOf(solution) })),
    },
    costFigure("Where the money goes in each", plans),
  );
}

/**
 * What does this limit cost me? The best cost at each of its values, and where the plan changes.
 * @example await limitCost(line, "maxTimeToSignal");
 */
export async function limitCost(
  scenario: Scenario,
  name: LimitName | (string & {}),
  options?: OptimizeOptions,
): Promise<Answer<LimitCurve>> {
  const result = await limitCurve(scenario, name as LimitName, options);
  const { limit, points, changes, current, unlimited } = result;
  const { currency } = scenario;
  const words = CONSTRAINT_LABELS[limit];
  const strictest = points[LIMITS[limit].sign > 0 ? 0 : points.length - 1];
  const price =
    current?.costRate == null || unlimited.costRate === null ? undefined : current.costRate - unlimited.costRate;
  const lead = !current
    ? `This scenario sets no ${words} limit.`
    : price === undefined
      ? `At ${limitValue(limit, current.value)} the ${words} limit leaves no plan${isEdited(options?.model) ? " that the search could find" : ""}.`
      : `At ${limitValue(limit, current.value)} the ${words} limit costs ${price < 0.005 ? "nothing" : hourly(price, currency)}.`;
  const text = [
    lead,
    `Without it the best plan costs ${hourly(unlimited.costRate!, currency)}. The strictest value ${isOnFalseAlarms(limit) ? "shown" : "with a plan"} is about ${limitValue(limit, strictest.value)}, at ${hourly(strictest.costRate!, currency)}.`,
  ];
  const x = `limits.${limit}`;
  const [curve, own, steps] = [points, price === undefined ? [] : [current!], changes.slice(1)].map((list) =>
    list.map(({ value, costRate }) => ({ [x]: value, costRate })),
  );
  return answer(
    result,
    text,
    { title: `Where the plan changes with the ${words} limit`, rows: changes, currency, folded: true },
    plot(curve, {
      currency,
      log: isOnFalseAlarms(limit) ? x : [],
      marks: { "Your limit": own, "N or r changes": steps },
      title: `Cost against the ${words} limit`,
    }),
  );
}
