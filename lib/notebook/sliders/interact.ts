// `interact`: checks a sweep with sliders and formula boxes, solves its starting rows, and hands both to the page.

import type { CasesInput, Point } from "../../analysis/cases";
import { parseFormula } from "../../analysis/formulas";
import { checkFollowed } from "../../analysis/ignored-inputs";
import { repeat } from "../../analysis/progress";
import { readSweep } from "../../analysis/read-sweep";
import type { Rows } from "../../analysis/rows";
import type { SweepOptions } from "../../analysis/sweep";
import { isSame, type TableInput, tabular } from "../../analysis/tabular";
import { SamplingPlanError, throwInvalid } from "../../core/common/error";
import { formulasOf, GOAL_KEYS, splitGoal } from "../../core/optimizer/goal";
import { OPTIMIZE_KEYS } from "../../core/optimizer/optimize";
import type { Scenario } from "../../core/scenario/types";
import { checkKeys } from "../../core/scenario/validate";
import { escapeHtml } from "../display/format";
import { FIGURE_MIME, liveHtml, NO_STILLS, outputHtml, paragraphsHtml, stillOf, warningsHtml } from "../display/output";
import type { PlotOptions } from "../display/plot";
import { SLIDER_STYLES } from "../display/styles";
import { tableHtml, tableText } from "../display/table";
import { plainFigure } from "../display/tex-labels";
import { type Bundle, display } from "../display/tslab";
import { isPrinted } from "../reproduction/printed-tables";
import { checkInNotebook, WITHOUT_SCRIPTS } from "./explore";
import { type Live, ownDecisionsIn, requestAt, startOf } from "./live";
import { type LiveSweep, modelNameIn, readLive, rowsInSteps, type Solved } from "./live-sweep";
import { describeDoubts, describeRows, liveFigure, liveTable } from "./live-view";
import { checkBoxNames, readBoxes } from "./read-boxes";
import { readSliders, type Sliders } from "./read-sliders";

/** The options of `interact`. They include those of `sweep`, with any edit or objective written as formulas. */
export interface InteractOptions extends Omit<SweepOptions, "workers" | "signal" | "onProgress"> {
  /** The inputs, limits, decisions or numbers of a model to give sliders, as a list of names, or with each one's range, as in `{ C_NC: [0, 20] }`. */
  readonly sliders: readonly string[] | Readonly<Record<string, readonly (number | string)[]>>;
  /** The names whose formulas the reader may rewrite on the page, as in `["Sc", "λ2"]`. */
  readonly formulas?: readonly string[];
  /** The options of `plot`. With `columns` alone there is no figure. */
  readonly plot?: PlotOptions;
  /** The table's columns. With `plot` alone there is no table. Several models stand side by side, unless `model` is listed. */
  readonly columns?: readonly string[];
  /** Rows to compare the table with, such as `paper.printed(7)`. A row that they lack is compared with its start. */
  readonly against?: TableInput;
}

/** All that `interact` takes. It stands apart from `InteractOptions`, so that a program can still read that type's `sliders` as it was released. */
export interface LiveOptions extends Omit<InteractOptions, "sliders"> {
  /**
   * The inputs, limits, decisions or numbers of a model to give sliders. They are a list of names, or each has its range, as in
   * `{ C_NC: [0, 20], λ1: { from: 1e-5, to: 0.1, log: true }, C_LP: { from: 0, to: 9, step: 0.5 } }`. With `formulas` there need be none.
   */
  readonly sliders?: Sliders;
}

/** The most rows. Each is saved with the output, and solved again at every move. */
const MAX_ROWS = 2000;

/** Checks a sweep, and writes it out as plain data. */
function liveSweepOf(scenario: Scenario, cases: CasesInput, options: SweepOptions): LiveSweep {
  const [goal, settings] = splitGoal(options, parseFormula);
  const [{ count, roles, slice }, shared] = readSweep(scenario, cases, { ...settings, goal });
  if (count > MAX_ROWS) throwInvalid("The number of rows", count, `at most ${MAX_ROWS} for sliders; sweep takes more`);
  // A model's own JSON leaves out the trees of its formulas, and a copy of its fields keeps them.
  const edited = [...shared.edited.values()].map((model) => ({ ...model }));
  const asFunction = (role: string, example: string): SamplingPlanError =>
    new SamplingPlanError(
      `The function for ${role} cannot travel to the page. Write it as a formula, as in ${example}.`,
    );
  const edit = edited.flatMap(({ edits }) => edits).find(({ isFunction }) => isFunction);
  if (edit) throw asFunction(edit.name, '{ Sc: "Sc + 20 * samples" }');
  if (goal?.objective?.isFunction) throw asFunction(goal.role, `${goal.role}: "CP / CC"`);
  if (formulasOf(goal).some(({ isFunction }) => isFunction))
    throw asFunction("subjectTo", 'subjectTo: ["LRCR <= 150"]');
  const inOrder = (point: Point): Point =>
    Object.fromEntries(Object.keys(roles).flatMap((name) => (name in point ? [[name, point[name]]] : [])));
  const { decided, ...plan } = shared.plan;
  return {
    scenario,
    cases: slice(0, count).map(inOrder),
    edited,
    options: shared.options,
    plan: Object.assign({}, plan, decided),
  };
}

function solve(sweep: LiveSweep): Rows {
  for (const { inputs, models } of readLive(sweep)[0].varied)
    checkFollowed(sweep.scenario, inputs, models, sweep.options.goal, true);
  const steps = rowsInSteps(sweep);
  let step: IteratorResult<Solved, Solved> = { value: { rows: [] } };
  repeat(
    () => !(step = steps.next()).done,
    () => ({ label: "Sweep", done: step.value.rows.length, total: sweep.cases.length }),
  );
  return step.value.rows;
}

/** For each case, the row that agrees with it in every name that both have. Failing that, an edited model takes the row of its base. */
function rowsFor(sweep: LiveSweep, given: TableInput): Live["against"] {
  const { rows } = tabular(given);
  const rowAt = (point: Point, model?: string): Rows[number] | undefined =>
    rows.find((row) =>
      Object.entries({ ...point, model }).every(([key, value]) => !(key in row) || isSame(row[key], value)),
    );
  return {
    rows: sweep.cases.map((point) => {
      const model = modelNameIn(sweep, point);
      return rowAt(point, model) ?? rowAt(point, sweep.edited.find(({ name }) => name === model)?.base) ?? null;
    }),
    noun: isPrinted(given) ? "the paper's printed value" : "the reference value",
  };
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

/** The figure and the table of a sweep that asks for neither. They show what was swept, the decisions, the cost and any objective. */
function usualView(sweep: LiveSweep, names: readonly string[]): Pick<Live, "plot" | "columns"> {
  const decided = ownDecisionsIn(sweep).map(({ name }) => name);
  const objective = sweep.options.goal?.objective ? ["objective"] : [];
  const swept = names.filter((name) => name !== "model");
  return {
    plot: { y: ["costRate", ...objective], color: names.includes("model") ? "model" : [] },
    columns: [...new Set([...swept, "N", "r", "h", ...decided, "LRCR", ...objective])],
  };
}

/** Checks the arguments of `interact`, and works out all that its page needs. */
export function liveOf(scenario: Scenario, cases: CasesInput, options: LiveOptions): Live {
  const ownKeys = ["sliders", "formulas", "plot", "columns", "against"];
  checkKeys("options", options, [...OPTIMIZE_KEYS, ...GOAL_KEYS, "plan", "details", ...ownKeys]);
  const { sliders: wanted, formulas = [], plot, columns, against, ...sweepOptions } = options;
  checkBoxNames(formulas);
  const whole = liveSweepOf(scenario, cases, sweepOptions);
  if (columns !== undefined && !(Array.isArray(columns) && columns.length > 0))
    throwInvalid("columns", columns, "a list of names");
  const names = [...new Set(whole.cases.flatMap(Object.keys))];
  const { sliders, sweep } = readSliders(whole, wanted, formulas.length > 0);
  const controls = { sweep, sliders, ...readBoxes(sweep, formulas, [...names, ...sliders.map(({ name }) => name)]) };
  return {
    ...controls,
    startRows: solve(requestAt(controls, startOf(controls)).sweep),
    title: plot?.title ?? `Sweep of ${names.filter((name) => name !== "model").join(", ") || "models"}`,
    ...(plot || columns ? { plot: plot && portable(plot), columns } : usualView(sweep, names)),
    against: against && rowsFor(sweep, against),
  };
}

/** The output of `interact`. Where scripts do not run, it shows the starting formulas, figure and table. */
export function interactBundle(live: Live): Bundle {
  const { startRows, sliders, boxes, title } = live;
  const figure = live.plot && liveFigure(live, startRows, startOf(live));
  const table = live.columns && liveTable(live, startRows);
  const still = figure ? stillOf(figure) : { bundle: {}, html: "" };
  const notes = describeRows(startRows);
  const doubts = describeDoubts(startRows);
  const formulas = boxes.map(({ name, start }) => `${name}: ${start}`);
  const fallback = [
    ...formulas.map((text) => `<p><code>${escapeHtml(text)}</code></p>`),
    warningsHtml(doubts),
    still.html,
    table ? tableHtml(table) : "",
    paragraphsHtml(notes, false),
    WITHOUT_SCRIPTS,
  ].join("");
  const script = boxes.length > 0 ? "interact-formulas" : "interact";
  return {
    "text/plain": [
      `[${title}. Sliders: ${sliders.map(({ name }) => name).join(", ") || "none"}]`,
      ...formulas,
      ...doubts,
      ...(table ? [tableText(table)] : []),
      ...notes,
    ].join("\n"),
    "text/html": outputHtml(liveHtml("interact", live, fallback, script), "sp-wide", SLIDER_STYLES),
    ...still.bundle,
    ...(figure && process.env[NO_STILLS] && { [FIGURE_MIME]: figure }),
  };
}

/**
 * Shows a sweep beside sliders and formula boxes, and solves it again at every change. It runs in the browser, so it needs no kernel.
 * @param cases What to sweep, as for `sweep`, in up to 2,000 rows.
 * @example interact(paperExample, { C_LP: [1, 3, 5, 7] }, { ...asPublished, sliders: ["C_NC", "L"], plot: { y: "LRCR" } });
 * @example interact(paperExample, { C_LP: [1, 7] }, { ...asPublished, formulas: ["Sc"], sliders: { λ1: { from: 1e-4, to: 0.1, log: true } } });
 */
export function interact(scenario: Scenario, cases: CasesInput, options: LiveOptions): void {
  const live = liveOf(scenario, cases, options);
  checkInNotebook("interact");
  display(interactBundle(live));
}
