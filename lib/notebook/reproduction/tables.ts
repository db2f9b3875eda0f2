// Tables 4 to 8, with the printed values beside ours.

import type { Cell, Rows } from "../../analysis/rows";
import { type TableInput, tabular } from "../../analysis/tabular";
import { sum } from "../../core/common/lists";
import { modelHeading } from "../display/describe-evaluation";
import { brief, fixed, hourly, listed } from "../display/format";
import { figure } from "../display/figure";
import { plot } from "../display/plot";
import { type Column, column, decimals } from "../display/table";
import { type Comparison, linesOf, reproduce, type TableLine } from "./reproduce";
import { PAPER_MODELS, TABLE_NUMBERS, type TableNumber } from "./printed-tables";
import { throwInvalid } from "../../core/common/error";
import { checkKeys, isRecord } from "../../core/scenario/validate";
import { type Answer, answer, inUnit } from "../answers/answer";

/** What each table varies, in words for its title and for its chart's axis. */
export const TABLE_SUBJECTS: Readonly<Record<TableNumber, readonly [subject: string, axis: string]>> = {
  4: ["the proportions nonconforming (PON)", "Change in every PON (%)"],
  5: ["the shift rates", "Shift rate λ1 (/h)"],
  6: ["the cost of searching", "Search cost C_FA ($/h)"],
  7: ["the cost of lost production", "Lost production C_LP ($/unit)"],
  8: ["the limit on time to signal", "Limit on time to signal L (h)"],
};

const INPUT_UNITS: Readonly<Record<string, string>> = {
  change: "Change (%)",
  λ1: "λ1 (/h)",
  λ2: "λ2 (/h)",
  C_FA: "C_FA ($/h)",
  C_LP: "C_LP ($/unit)",
  L: "L (h)",
  W: "PR_eff ≥ W",
  A: "AV ≥ A",
};

/** The paper prints a row's own limit last. */
const isRowLimit = (name: string): boolean => name === "A" || name === "W";
const inputColumn = (name: string): Column =>
  column(
    name,
    INPUT_UNITS[name] ?? name,
    isRowLimit(name) ? decimals(3) : brief,
    name.startsWith("p") ? "PON" : undefined,
  );
/** The value of the input that a row's table runs along. */
export const firstInput = ({ inputs }: Pick<Comparison, "inputs">): number => Object.values(inputs)[0];

const FIELDS = [
  ["acceptanceNumber", "r", 0],
  ["sampleSize", "N", 0],
  ["interval", "h (h)", 3],
  ["costRate", "LRCR ($/h)", 2],
] as const;

const movedInterval = ({ best, printed }: Comparison): boolean =>
  !best || Math.abs(best.plan.interval - printed.plan.interval) > 0.0005;

/** Why ours differs from the printed row, where that is more than the rounding of h. */
function explanation(comparison: Comparison, differences: () => string): string {
  const { printed, repriced, best, verdict, costReproduced } = comparison;
  if (verdict === "unswept") return "Not in the sweep.";
  if (verdict === "changed")
    return `Solved with ${differences() || "another line than paperExample, or other options than asPublished"}, so the two are not expected to agree.`;
  const reasons = costReproduced
    ? []
    : [
        `The printed plan prices at ${hourly(repriced.costRate)}, not ${hourly(printed.costRate)}; we have not found why.`,
      ];
  const saving = best && hourly(printed.costRate - best.costRate);
  if (verdict === "infeasible") {
    const { actual, required } = repriced.violations.find(({ limit }) => limit === "minGoodFraction")!;
    const ours = best ? "Ours meets it." : "No plan meets the limits.";
    reasons.push(
      `The printed plan's good fraction, ${fixed(actual, 5)}, misses W = ${fixed(required, 3)} by more than 0.001. ${ours}`,
    );
  } else if (verdict === "cheaper") reasons.push(`The paper's search missed this plan, which saves ${saving}.`);
  else if (movedInterval(comparison)) reasons.push("The same N and r, at a slightly better interval.");
  return reasons.join(" ");
}

/** One model's cells in a line of a table. */
function cellsOf({ pair, ours, differences }: TableLine, m: number): Record<string, Cell> {
  const [comparison, prefix] = [pair?.[m], `model${m + 1}`];
  const [theirs, found] = [comparison?.printed, ours[m]].map(
    (each) => each && { ...each.plan, costRate: each.costRate },
  );
  return {
    ...Object.fromEntries(
      FIELDS.flatMap(([key]) => [
        [`${prefix}.${key}.printed`, theirs?.[key] ?? null],
        [`${prefix}.${key}`, found?.[key] ?? null],
      ]),
    ),
    [`${prefix}.printedPlanRepriced`]: comparison?.repriced.costRate ?? null,
    [`${prefix}.costReproduced`]: comparison?.costReproduced ?? null,
    [`${prefix}.verdict`]: comparison?.verdict ?? "unprinted",
    [`${prefix}.note`]: comparison
      ? explanation(comparison, () => differences(m))
      : "The paper does not print this row.",
  };
}

/**
 * One model's columns in the paper's shape, with our results. A printed value stands above ours where the two differ by more
 * than rounding. As in the paper, an asterisk marks the cheaper model.
 */
function modelColumns(m: number, group: string, letter: (note: Cell) => string): Column[] {
  const [prefix, other, papers] = [`model${m + 1}`, `model${2 - m}`, modelHeading(PAPER_MODELS[m])];
  const columns = FIELDS.map(([key, heading, digits]): Column => {
    const shown = (row: Rows[number], side: string): string =>
      column(`${prefix}.${key}${side}`, "", decimals(digits)).text(row);
    const isSearched = (row: Rows[number]): boolean =>
      !["unswept", "unprinted"].includes(String(row[`${prefix}.verdict`]));
    const differs = (row: Rows[number]): boolean =>
      isSearched(row) && row[`${prefix}.note`] !== "" && shown(row, "") !== shown(row, ".printed");
    const isCheaper = (row: Rows[number]): boolean =>
      key === "costRate" && Number(row[`${prefix}.costRate`] ?? NaN) < Number(row[`${other}.costRate`] ?? NaN) + 0.005;
    return {
      heading,
      group,
      above: (row) => (key !== "costRate" && differs(row) ? shown(row, ".printed") : ""),
      text: (row) => shown(row, "") + (key !== "costRate" ? "" : isCheaper(row) ? "*" : "\u2007"),
      marked: differs,
    };
  });
  const printed = column(
    `${prefix}.costRate.printed`,
    group === papers ? "as printed" : `${papers} as printed`,
    decimals(2),
    group,
  );
  return [...columns, printed, { heading: "Note", group, text: (row) => letter(row[`${prefix}.note`]) }];
}

const letterAt = (i: number): string => String.fromCharCode(97 + (i % 26)).repeat(1 + Math.floor(i / 26));

const VERDICTS = { same: "Same plan", cheaper: "A cheaper plan exists", infeasible: "The printed plan misses W" };
const isComparable = ({ verdict }: Comparison): boolean => verdict in VERDICTS;
const count = (comparisons: readonly Comparison[], verdict: string): number =>
  comparisons.filter((each) => each.verdict === verdict).length;

/** The outcome of both checks. `second` introduces the second. */
function formatTally(all: readonly Comparison[], second: string): string[] {
  const comparable = all.filter(isComparable);
  const [same, cheaper, infeasible, changed] = [...Object.keys(VERDICTS), "changed"].map((verdict) =>
    count(all, verdict),
  );
  const words = [
    `Pricing the paper's own plans, ${comparable.filter((each) => each.costReproduced).length} of the ${comparable.length} printed costs are reproduced within rounding.`,
    `${second} It finds the printed plan in ${same || "none"}${cheaper ? `, and a cheaper one in ${cheaper}` : ""}${infeasible ? `; in ${infeasible} the printed one misses its limit on PR_eff` : ""}.`,
  ];
  if (all.length === 0) return ["The sweep has no row that the paper prints."];
  if (changed === 0) return words;
  const lead = `${changed} of these ${changed + comparable.length} results are for other inputs or options than the paper's`;
  return comparable.length === 0
    ? [`${lead}. They show what the change does, and are no check on the paper.`]
    : [`${lead}. Of the rest:`, ...words];
}

const byModel = (comparisons: readonly Comparison[]): Comparison[][] =>
  PAPER_MODELS.map((model) => comparisons.filter((each) => each.model === model));

/**
 * One of Tables 4 to 8 beside the printed values. `swept` is your sweep of it, over one model or both; without one it is
 * solved here. A row counts as the paper's only if its plan has the same cost and binding limits on the paper's own line.
 * @param options With `chart: false`, the table is displayed without its chart.
 * @example await paper.table(7);
 */
export async function table(
  number: TableNumber,
  swept?: TableInput,
  options: { readonly chart?: boolean } = {},
): Promise<Answer<Comparison[]>> {
  checkKeys("options", options, ["chart"]);
  const lines = await linesOf(number, swept);
  const comparisons = lines.flatMap(({ pair = [] }) => pair);
  const rows: Rows = lines.map((line) => ({
    ...line.inputs,
    ...cellsOf(line, 0),
    ...cellsOf(line, 1),
    ...line.decided,
  }));
  const shownModels = [0, 1].filter((m) =>
    lines.some(({ pair, ours }) => (pair ? pair[m].verdict !== "unswept" : ours[m])),
  );
  const notes = [...new Set(rows.flatMap((row) => shownModels.map((m) => row[`model${m + 1}.note`])).filter(Boolean))];
  const letter = (note: Cell): string => (note ? letterAt(notes.indexOf(note)) : "");
  const inputs = Object.keys(lines[0]?.inputs ?? {});
  const headings = PAPER_MODELS.map((papers, m) => {
    const names = new Set(lines.flatMap(({ models }) => models[m] ?? []));
    return listed((names.size > 0 ? [...names] : [papers]).map(modelHeading));
  });
  const ofModels = shownModels.flatMap((m) => modelColumns(m, headings[m], letter));
  const columns = [
    ...inputs.filter((name) => !isRowLimit(name)).map(inputColumn),
    ...ofModels,
    ...inputs.filter(isRowLimit).map(inputColumn),
    ...Object.keys(lines[0]?.decided ?? {}),
  ];

  const [subject, axisTitle] = TABLE_SUBJECTS[number];
  const results = (m: number, side: "ours" | "printed"): Rows =>
    lines.map(({ inputs, pair, ours }) => {
      const result = side === "ours" ? ours[m] : pair?.[m].printed;
      const input = Object.values(inputs)[0];
      return {
        input,
        model: `${headings[m]}, ${side}`,
        costRate: result?.costRate ?? null,
        interval: result?.plan.interval ?? null,
      };
    });
  const chartTitle = `Table ${number}: ours and printed`;
  const chart =
    rows.length === 0
      ? figure(chartTitle, [])
      : plot(
          (shownModels.length > 0 ? shownModels : [0, 1]).flatMap((m) => results(m, "ours")),
          {
            x: "input",
            y: ["LRCR", "h"],
            color: "model",
            marks: Object.fromEntries([0, 1].map((m) => [`Model ${m + 1}, printed`, results(m, "printed")])),
            labels: { input: axisTitle },
            title: chartTitle,
          },
        );
  const title = `Table ${number}: the effect of ${subject}`;
  const key = shownModels.length > 1 ? ["* The cheaper of the two models."] : [];
  if (ofModels.some(({ above }) => rows.some((row) => above?.(row))))
    key.push("Where a cell has two numbers, the first is the paper's printed value, and the second is ours.");
  const unshown = swept ? tabular(swept).rows.length - sum(lines.map(({ sweptCount }) => sweptCount)) : 0;
  if (unshown > 0)
    key.push(
      `The paper's table has room for one result of each of its models in a row, so ${unshown} of the sweep's rows ${unshown > 1 ? "are" : "is"} not shown. Its dataframe has them all.`,
    );
  const shown = { title, rows, columns, notes: [...key, ...notes.map((note) => `${letter(note)}. ${note}`)] };
  const second = "The table is a second check: a fresh search, highlighted where it ends elsewhere.";
  return answer(comparisons, formatTally(comparisons, second), { ...shown, isAlone: options.chart === false }, chart);
}

/**
 * All 150 printed results at once, and the costs among them that we cannot reproduce. It takes your own sweeps by table
 * number, or else solves all five tables.
 * @example await paper.summary();
 */
export async function summary(
  swept?: Readonly<Partial<Record<TableNumber, TableInput>>>,
): Promise<Answer<Comparison[]>> {
  if (swept !== undefined && !isRecord(swept))
    throwInvalid("The sweeps", swept, "an object such as { 4: table4, 5: table5 }");
  const comparisons: Comparison[] = [];
  for (const number of swept ? (Object.keys(swept).map(Number) as TableNumber[]) : TABLE_NUMBERS)
    comparisons.push(...(await reproduce(number, swept?.[number])));
  const rows = comparisons
    .filter((each) => isComparable(each) && !each.costReproduced)
    .map((each) => ({
      table: each.table,
      row: `${Object.keys(each.inputs)[0]} = ${brief(firstInput(each))}${each.table === 4 ? "%" : ""}`,
      model: PAPER_MODELS.indexOf(each.model) + 1,
      printed: each.printed.costRate,
      computed: each.repriced.costRate,
    }));
  const counts = byModel(comparisons).flatMap((list, m) =>
    Object.entries(VERDICTS).map(([verdict, words]) => ({
      model: `Model ${m + 1}`,
      verdict: words,
      rows: count(list, verdict),
    })),
  );
  return answer(
    comparisons,
    formatTally(comparisons, "A fresh search is a second check."),
    { title: "The printed costs that are not reproduced", rows, units: inUnit("$/h", "printed", "computed") },
    plot(counts, {
      x: "rows",
      y: "model",
      color: "verdict",
      labels: { rows: "Rows" },
      title: "The printed plans against a full search",
    }),
  );
}
