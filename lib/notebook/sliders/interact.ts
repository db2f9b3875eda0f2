// `interact`: checks a sweep with sliders, solves its starting rows, and hands both to the page.

import { type CasesInput, type Point, readCases } from "../../analysis/cases";
import { findTarget, storedValue } from "../../analysis/names";
import { plainRole } from "../../analysis/row-inputs";
import type { Row } from "../../analysis/rows";
import type { SweepOptions } from "../../analysis/sweep";
import { isSame, type TableInput, tabular } from "../../analysis/tabular";
import { quote, SamplingPlanError, throwInvalid } from "../../core/common/error";
import { repeat } from "../../analysis/progress";
import { checkModel, checkUnedited } from "../../core/model/line";
import { GOAL_KEYS } from "../../core/optimizer/goal";
import { OPTIMIZE_KEYS, settingsOf } from "../../core/optimizer/optimize";
import { type Field, INTERVAL, type Setting } from "../../core/scenario/fields";
import { getValue } from "../../core/scenario/parameters";
import { type Decision, decisionNamed, readDecision, readDecisions } from "../../core/scenario/plan";
import type { Plan, Scenario } from "../../core/scenario/types";
import { readValue } from "../../core/scenario/units";
import { checkKeys, isRecord, validateScenario } from "../../core/scenario/validate";
import { FIGURE_MIME, liveHtml, NO_STILLS, outputHtml, paragraphsHtml, stillOf } from "../display/output";
import type { PlotOptions } from "../display/plot";
import { SLIDER_STYLES } from "../display/styles";
import { tableHtml, tableText } from "../display/table";
import { plainFigure } from "../display/tex-labels";
import { type Bundle, display } from "../display/tslab";
import { checkInNotebook, WITHOUT_SCRIPTS } from "./explore";
import { type LiveSweep, rowsInSteps } from "./live-sweep";
import { describeRows, type Live, liveFigure, liveTable, type Slider, startOf, sweepAt } from "./live-view";

/** The options of `interact`. They include those of `sweep`, except an objective of one's own. */
export interface InteractOptions extends Omit<
  SweepOptions,
  (typeof GOAL_KEYS)[number] | "workers" | "signal" | "onProgress"
> {
  /** The inputs, limits or decisions to give sliders, as a list of names, or with each one's range, as in `{ C_NC: [0, 20] }`. */
  readonly sliders: readonly string[] | Readonly<Record<string, readonly (number | string)[]>>;
  /** The options of `plot`. With `columns` alone there is no figure. */
  readonly plot?: PlotOptions;
  /** The table's columns. With `plot` alone there is no table. Several models stand side by side, unless `model` is listed. */
  readonly columns?: readonly string[];
  /** Rows to compare the table with, such as `paper.printed(7)`. The default is the starting rows. */
  readonly against?: TableInput;
}

/** The most rows. Each is saved with the output, and solved again at every move. */
const MAX_ROWS = 2000;

const DECISION_FIELDS: Readonly<Record<Decision, Field>> = {
  sampleSize: { path: "sampleSize", kind: "number", symbol: "N", label: "sample size" },
  acceptanceNumber: { path: "acceptanceNumber", kind: "number", symbol: "r", label: "acceptance number" },
  interval: INTERVAL,
  restoreEvery: { ...INTERVAL, path: "restoreEvery", symbol: "T", label: "time to a scheduled restoration" },
};

/** What a name sets, such that two names for one thing have a path in common. */
const pathsOf = (name: string, { machines }: Scenario): string[] =>
  plainRole(name) ? [plainRole(name)!] : findTarget(name, machines).parameters.map(({ path }) => path);

/** A slider, and the keys of the cases that it takes over. Those must have one value throughout. */
function readSlider(
  { scenario, cases, plan }: LiveSweep,
  name: string,
  range?: readonly unknown[],
): [Slider, string[]] {
  const decision = decisionNamed(name);
  const target = decision ? undefined : findTarget(name, scenario.machines);
  const field = target?.field ?? DECISION_FIELDS[decision!];
  const paths = pathsOf(name, scenario);
  const keys = [...new Set(cases.flatMap(Object.keys))].filter((key) =>
    pathsOf(key, scenario).some((path) => paths.includes(path)),
  );
  const values =
    keys.length > 0
      ? cases.flatMap((each) => keys.map((key) => (key === name ? each[key] : NaN)))
      : (target?.parameters
          .map((each) => getValue(scenario, each))
          .map((value) => value && storedValue(field, value)) ?? [plan[decision!]]);
  if (values.some((value) => value !== values[0]))
    throw new SamplingPlanError(
      `${quote(name)} cannot have a slider: ${keys.length > 0 ? `the cases set ${keys.join(" and ")}` : "the machines differ in it"}.`,
    );
  const ends = range?.map((end) => (decision ? readDecision(name, decision, end) : readValue(name, field, end)!));
  if (ends && !(ends.length === 2 && ends[0] < ends[1]))
    throwInvalid(`The range of ${name}`, range, "its lower and upper end, as in [0, 20]");
  const start = values[0] === Infinity ? undefined : ((values[0] ?? undefined) as Setting | undefined);
  return [{ name, field, label: `${name}: ${field.label}`, start, range: ends as [number, number] | undefined }, keys];
}

/** The sliders, and the sweep without what they set. */
function readSliders(sweep: LiveSweep, given: InteractOptions["sliders"]): Pick<Live, "sliders" | "sweep"> {
  const entries = Array.isArray(given) ? given.map((name) => [name]) : isRecord(given) ? Object.entries(given) : [];
  if (entries.length === 0 || !entries.every(([name, range = []]) => typeof name === "string" && Array.isArray(range)))
    throwInvalid("sliders", given, 'a list of names such as ["C_NC", "L"], or ranges such as { C_NC: [0, 20] }');
  const read = entries.map(([name, range]) => readSlider(sweep, name, range));
  const taken = new Set(read.flatMap(([{ name }, keys]) => [...keys, decisionNamed(name)]));
  const without = <T extends object>(each: T): T =>
    Object.fromEntries(Object.entries(each).filter(([key]) => !taken.has(key))) as T;
  return {
    sliders: read.map(([slider]) => slider),
    sweep: { ...sweep, cases: sweep.cases.map(without), plan: without<Partial<Plan>>(sweep.plan) },
  };
}

function solve(sweep: LiveSweep): Row[] {
  const steps = rowsInSteps(sweep);
  let step: IteratorResult<Row[], Row[]> = { value: [] };
  repeat(
    () => !(step = steps.next()).done,
    () => ({ label: "Sweep", done: step.value.length, total: sweep.cases.length }),
  );
  return step.value;
}

/** For each case, the row that agrees with it in every name that both have. */
function rowsFor(cases: readonly Point[], model: string, given: TableInput): Live["against"] {
  const { rows } = tabular(given);
  return cases.map(
    (each) =>
      rows.find((row) =>
        Object.entries({ model, ...each }).every(([key, value]) => !(key in row) || isSame(row[key], value)),
      ) ?? null,
  );
}

/** The options of `plot` as the page can take them, with rows for dataframes and plain signs for TeX. */
function portable({ title, labels = {}, marks = {}, ...rest }: PlotOptions): PlotOptions {
  const plain = (text: string): string => plainFigure({ title: text, data: [], layout: {} }).title;
  return {
    ...rest,
    title: title && plain(title),
    labels: Object.fromEntries(Object.entries(labels).map(([name, text]) => [name, plain(text)])),
    marks: Object.fromEntries(Object.entries(marks).map(([name, rows]) => [plain(name), tabular(rows).rows])),
  };
}

/** Checks the arguments of `interact`, and works out all that its page needs. */
export function liveOf(scenario: Scenario, cases: CasesInput, interactOptions: InteractOptions): Live {
  const ownGoal = GOAL_KEYS.find((key) => isRecord(interactOptions) && key in interactOptions);
  if (ownGoal) throw new SamplingPlanError(`The sliders run in the browser, and cannot follow ${ownGoal}. Use sweep.`);
  checkKeys("options", interactOptions, [...OPTIMIZE_KEYS, "plan", "details", "sliders", "plot", "columns", "against"]);
  const { sliders: wanted, plot, columns, against, plan = {}, model, details, ...rest } = interactOptions;
  const { count, edited, roles, slice } = readCases(validateScenario(scenario), cases, model);
  checkUnedited([...edited.values()][0], "The sliders run in the browser, and");
  if (count > MAX_ROWS) throwInvalid("The number of rows", count, `at most ${MAX_ROWS} for sliders; sweep takes more`);
  if (columns !== undefined && !(Array.isArray(columns) && columns.length > 0))
    throwInvalid("columns", columns, "a list of names");
  const options = { ...rest, model: checkModel(scenario, Array.isArray(model) ? undefined : model) };
  settingsOf(options);
  const inOrder = (point: Point): Point =>
    Object.fromEntries(Object.keys(roles).flatMap((name) => (name in point ? [[name, point[name]]] : [])));
  const points = slice(0, count).map(inOrder);
  const { sliders, sweep } = readSliders(
    { scenario, cases: points, options: { ...options, details }, plan: readDecisions(plan) },
    wanted,
  );
  const startRows = solve(sweepAt(sweep, startOf(sliders)));

  const swept = Object.keys(roles).filter((name) => name !== "model");
  const hasDefaults = !plot && !columns;
  return {
    sweep,
    sliders,
    startRows,
    title: plot?.title ?? `Sweep of ${swept.join(", ") || "models"}`,
    plot: hasDefaults ? { color: "model" in roles ? "model" : [] } : plot && portable(plot),
    columns: hasDefaults ? [...swept, ...["N", "r", "h"].filter((name) => !swept.includes(name)), "LRCR"] : columns,
    against: against && rowsFor(sweep.cases, options.model, against),
  };
}

/** The output of `interact`. Where scripts do not run, it shows the starting figure and table. */
export function interactBundle(live: Live): Bundle {
  const { startRows, sliders, title } = live;
  const figure = live.plot && liveFigure(live)(startRows, startOf(sliders));
  const table = live.columns && liveTable(live, startRows);
  const still = figure ? stillOf(figure) : { bundle: {}, html: "" };
  const notes = describeRows(startRows);
  const fallback = `${still.html}${table ? tableHtml(table) : ""}${paragraphsHtml(notes, false)}${WITHOUT_SCRIPTS}`;
  return {
    "text/plain": [
      `[${title}. Sliders: ${sliders.map(({ name }) => name).join(", ")}]`,
      ...(table ? [tableText(table)] : []),
      ...notes,
    ].join("\n"),
    "text/html": outputHtml(liveHtml("interact", live, fallback), "sp-wide", SLIDER_STYLES),
    ...still.bundle,
    ...(figure && process.env[NO_STILLS] && { [FIGURE_MIME]: figure }),
  };
}

/**
 * Shows a sweep beside sliders, and solves it again at every move. It runs in the browser, so it needs no kernel.
 * @param cases What to sweep, as for `sweep`, in up to 2,000 rows.
 * @example interact(paperExample, { C_LP: [1, 3, 5, 7] }, { ...asPublished, sliders: ["C_NC", "L"], plot: { y: "LRCR" } });
 */
export function interact(scenario: Scenario, cases: CasesInput, options: InteractOptions): void {
  const live = liveOf(scenario, cases, options);
  checkInNotebook("interact");
  display(interactBundle(live));
}
