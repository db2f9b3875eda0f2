// What there is to show of each kind of value. Results are plain data, so they are known by their shape.

import { leadingDesign } from "../../analysis/leading-design";
import { type Cell, decidedCells, planCells } from "../../analysis/rows";
import { isFrame } from "../../analysis/tabular";
import { isEdited } from "../../core/model/edits/edited-model";
import { type Evaluation, hasPrice } from "../../core/model/evaluate";
import { NOTATION } from "../../core/model/notation";
import type { Simulation } from "../../core/model/simulate";
import type { Design } from "../../core/optimizer/optimize";
import { describeDefaults } from "../../core/scenario/defaults";
import { LINE_FIELDS, MACHINE_FIELDS, UNITS } from "../../core/scenario/fields";
import { givenValue } from "../../core/scenario/parameters";
import type { Scenario } from "../../core/scenario/types";
import { isRecord, scenarioProblems } from "../../core/scenario/validate";
import { editedModelView, equationsView } from "./equation-views";
import type { Figure } from "./figure";
import { fixed, inCurrency, typed } from "./format";
import { estimationView, logsView } from "./log-views";
import { texOf } from "./math";
import { quantityOf } from "./quantities";
import { type Column, column, type Table } from "./table";
import { intervalDecimals, scheduleDecimals } from "./describe-plan";
import { describeAssumptions, describeDesign, shownPlan } from "./describe-design";
import { decidedTexts, unreadIn } from "./stated-plan";
import { describeEvaluation } from "./describe-evaluation";
import type { View } from "./view";

const valueColumn = (key: string, heading: string = key): Column => column(key, heading, (value) => typed(value, 6));

function scenarioView(scenario: Scenario): View {
  const { machines } = scenario;
  const valueOf = (field: (typeof LINE_FIELDS)[number], machine?: number): Cell =>
    givenValue(scenario, { field, machine }) ?? null;
  const ofMachines = MACHINE_FIELDS.map((field) => ({
    parameter: field.path,
    symbol: `${field.symbol}1${machines.length > 1 ? `, ${machines.length > 2 ? "… " : ""}${field.symbol}${machines.length}` : ""}`,
    ...Object.fromEntries(machines.map(({ name }, m) => [`machines.${name}`, valueOf(field, m)])),
    unit: inCurrency(UNITS[field.kind], scenario.currency),
  }));
  const ofLine = LINE_FIELDS.filter((field) => field.symbol || valueOf(field) !== null).map((field) => ({
    parameter: field.path,
    symbol: field.symbol,
    value: valueOf(field),
    unit: inCurrency(UNITS[field.kind], scenario.currency),
  }));
  return {
    tables: [
      {
        title: "The machines",
        rows: ofMachines,
        columns: ["parameter", "symbol", ...machines.map(({ name }) => valueColumn(`machines.${name}`)), "unit"],
        notes: [`A full path reads machines.${machines[0].name}.shiftRate, or machines.*.shiftRate for every machine.`],
      },
      {
        title: "The line",
        rows: ofLine,
        columns: ["parameter", "symbol", valueColumn("value"), "unit"],
        notes: describeAssumptions(describeDefaults(scenario)),
      },
    ],
  };
}

/** A column for each of a model's own decisions in some plans. */
function decidedColumns(plans: readonly Evaluation[]): Column[] {
  const texts = plans.map((each) => new Map(decidedTexts(each)));
  const names = new Set(texts.flatMap((each) => [...each.keys()]));
  return [...names].map((name) => ({ heading: name, text: (_, i) => texts[i!].get(name) ?? "–" }));
}

/**
 * The columns for these plans' `planCells`. An interval is shown as it can be typed, and a meaningless cost is not
 * shown.
 */
export const planColumns = (plans: readonly Evaluation[]): (string | Column)[] =>
  Object.keys(planCells(plans.find(({ plan }) => plan.restoreEvery) ?? plans[0])).flatMap(
    (key): (string | Column)[] => {
      if (key === "acceptanceNumber" && plans.every((each) => unreadIn(each).includes("r"))) return [];
      if (key === "interval") return [{ heading: key, unit: "h", text: (_, i) => intervalDecimals(plans[i!]) }];
      if (key === "restoreEvery")
        return [{ heading: key, unit: "h", text: (_, i) => scheduleDecimals(plans[i!]) ?? "–" }];
      if (key !== "costRate") return key === "currency" ? [] : [key];
      if (plans.every(hasPrice)) return [...decidedColumns(plans), key];
      return [
        ...decidedColumns(plans),
        {
          heading: key,
          unit: inCurrency("$/h", plans[0].currency),
          text: (_, i) => (hasPrice(plans[i!]) ? plans[i!].costRate.toFixed(2) : "–"),
        },
      ];
    },
  );

function evaluationTables(priced?: Evaluation): Table[] {
  if (!priced) return [];
  const units = Object.fromEntries(Object.keys(priced.costs).map((term) => [term, "$/h"]));
  return [
    { title: "", rows: [{ ...planCells(priced), ...decidedCells(priced) }], columns: planColumns([priced]) },
    ...(hasPrice(priced) ? [{ title: "costs", rows: [priced.costs], units, currency: priced.currency }] : []),
  ];
}

const evaluationView = (priced: Evaluation): View => ({
  text: describeEvaluation(priced),
  tables: evaluationTables(priced),
});

const designView = (design: Design): View => ({
  text: describeDesign(design),
  tables: evaluationTables(shownPlan(leadingDesign(design))),
});

function simulationView(run: Simulation): View {
  const rows = (["costRate", "availability", "goodFraction", "timeToSignal"] as const).map((measure) => ({
    measure,
    ...run[measure],
    unit: quantityOf(measure, [], run.currency)!.unit,
  }));
  const columns = [
    "measure",
    valueColumn("mean"),
    column("standardError", "standardError", (value) => typed(value, 2)),
    "unit",
  ];
  return { tables: [{ title: `${fixed(run.cycles, 0)} simulated cycles, from seed ${run.seed}`, rows, columns }] };
}

const isCell = (value: unknown): boolean =>
  value === null ||
  (typeof value !== "object" && typeof value !== "function" && typeof value !== "symbol" && typeof value !== "bigint");
/** Whether a value is an object whose fields could be one row of a table. */
export const isFlat = (value: unknown): value is object =>
  isRecord(value) &&
  Object.keys(value).length > 0 &&
  Object.values(value).every((cell) => isCell(cell) || cell instanceof Date);

/** The view of one of our values, or `undefined` for any other value. */
export function viewOf(value: unknown): View | undefined {
  if (isFrame(value) || (Array.isArray(value) && value.length > 0 && value.every(isFlat)))
    return { tables: [{ title: "", rows: value }] };
  if (isEdited(value)) return editedModelView(value);
  if (!isRecord(value)) return undefined;
  const tex = texOf(value);
  if (tex) return { text: [String(value)], typeset: { "text/latex": `$$${tex}$$` } };
  const has = (...keys: string[]): boolean => keys.every((key) => key in value);
  const as = <T>(): T => value as T;
  if (has("text", "figure", "table")) {
    const [{ text, figure, checkFirst }, table] = [as<View>(), value.table as Table];
    return { text, checkFirst, tables: [table], ...(!table.isAlone && { figure }) };
  }
  if (has("machines", "limits") && scenarioProblems(value).length === 0) return scenarioView(as());
  if (has("plan", "model", "violations", "costs", "cycle")) return evaluationView(as());
  if (has("status", "limits", "remedies", "conflicts")) return designView(as());
  if (has("scenario", "estimates", "logs", "observed")) return estimationView(as());
  if (has("samples", "stops", "logs", "warnings")) return logsView(as());
  if (has("cycles", "seed", "percentiles", "costRate")) return simulationView(as());
  if (has(...Object.keys(NOTATION))) return equationsView(as());
  const { data, layout = {}, config, frames, title } = as<Partial<Figure>>();
  const isTrace = (trace: unknown): boolean => isRecord(trace) && (has("layout") || !isFlat(trace));
  const onlyPlotly = has("layout") || Object.keys(value).every((key) => ["data", "config", "frames"].includes(key));
  if (!Array.isArray(data) || !isRecord(layout) || !onlyPlotly || !data.every(isTrace)) return undefined;
  return {
    figure: {
      title: typeof title === "string" ? title : "",
      data,
      layout,
      ...(config && { config }),
      ...(frames && { frames }),
    },
  };
}
