// Tables 4 to 8, with the printed values beside ours.

import type { Cell, Rows } from "../../analysis/rows";
import type { TableInput } from "../../analysis/tabular";
import { brief, fixed, hourly } from "../display/format";
import { figure } from "../display/figure";
import { plot } from "../display/plot";
import { type Column, column, decimals } from "../display/table";
import { type Comparison, reproduce } from "./reproduce";
import { PAPER_MODELS, TABLE_NUMBERS, type TableNumber } from "./printed-tables";
import { refuse } from "../../core/common/error";
import { isRecord } from "../../core/scenario/validate";
import { type Answer, answer, inUnit } from "../answers/answer";

export const TABLE_SUBJECTS: Readonly<Record<TableNumber, readonly [subject: string, axis: string]>> = {
  4: ["the shares of bad units", "Change in every share of bad units (%)"],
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
};

const inputColumn = (name: string): Column =>
  column(name, INPUT_UNITS[name] ?? name, name === "A" || name === "W" ? decimals(3) : brief);
export const firstInput = ({ inputs }: Pick<Comparison, "inputs">): number => Object.values(inputs)[0];

const FIELDS = [
  ["acceptanceNumber", "r", 0],
  ["sampleSize", "N", 0],
  ["interval", "h (h)", 3],
  ["costRate", "Cost ($/h)", 2],
] as const;

const movedInterval = ({ best, printed }: Comparison): boolean =>
  !best || Math.abs(best.plan.interval - printed.plan.interval) > 0.0005;

/** Why ours differs from the printed row, where that is more than the rounding of h. */
function explanation(comparison: Comparison): string {
  const { printed, repriced, best, verdict, costReproduced } = comparison;
  if (verdict === "unswept") return "Not in the sweep.";
  if (verdict === "changed")
    return "Solved with other inputs or options than the paper's, so the two are not expected to agree.";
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

function cellsOf(
  { printed, repriced, ours: found, verdict, costReproduced }: Comparison,
  prefix: string,
): Record<string, Cell> {
  const [theirs, ours] = [
    { ...printed.plan, costRate: printed.costRate },
    found && { ...found.plan, costRate: found.costRate },
  ];
  return {
    ...Object.fromEntries(
      FIELDS.flatMap(([key]) => [
        [`${prefix}.${key}.printed`, theirs[key]],
        [`${prefix}.${key}`, ours?.[key] ?? null],
      ]),
    ),
    [`${prefix}.printedPlanRepriced`]: repriced.costRate,
    [`${prefix}.costReproduced`]: costReproduced,
    [`${prefix}.verdict`]: verdict,
  };
}

const VERDICTS = { same: "Same plan", cheaper: "A cheaper plan exists", infeasible: "The printed plan misses W" };
const isComparable = ({ verdict }: Comparison): boolean => verdict in VERDICTS;
const count = (comparisons: readonly Comparison[], verdict: string): number =>
  comparisons.filter((each) => each.verdict === verdict).length;

function tallyWords(all: readonly Comparison[]): string[] {
  const comparable = all.filter(isComparable);
  const [same, cheaper, infeasible, changed] = [...Object.keys(VERDICTS), "changed"].map((verdict) =>
    count(all, verdict),
  );
  const words = [
    `Priced at the paper's own plans, ${comparable.filter((each) => each.costReproduced).length} of the ${comparable.length} printed costs are reproduced within rounding.`,
    `“Ours” is a fresh search, which need not find the paper's plan. It finds the same in ${same || "none"}${cheaper ? `, and a cheaper one in ${cheaper}` : ""}${infeasible ? `; in ${infeasible} the printed one misses its good-fraction limit` : ""}.`,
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

/** One of Tables 4 to 8 beside the printed values. `swept` is your sweep of it over both models; without one it is solved here. */
export async function table(number: TableNumber, swept?: TableInput): Promise<Answer<Comparison[]>> {
  const comparisons = await reproduce(number, swept);
  const models = byModel(comparisons);
  const notes = [...new Set(comparisons.map(explanation).filter(Boolean))];
  const letter = (note: Cell): string => (note ? String.fromCharCode(97 + notes.indexOf(String(note))) : "");
  const rows: Rows = models[0].map(({ inputs }, i) =>
    Object.assign(
      { ...inputs },
      ...models.map((list, m) => ({
        ...cellsOf(list[i], `model${m + 1}`),
        [`model${m + 1}.note`]: explanation(list[i]),
      })),
    ),
  );

  const modelColumns = (prefix: string, group: string): Column[] => [
    ...FIELDS.map(([key, heading, digits]): Column => {
      const shown = (row: Rows[number]): string[] =>
        [".printed", ""].map((side) => column(`${prefix}.${key}${side}`, "", decimals(digits)).text(row));
      return {
        heading,
        group,
        above: (row) => shown(row)[0],
        text: (row) => shown(row)[1],
        marked: (row) => row[`${prefix}.note`] !== "" && new Set(shown(row)).size > 1,
      };
    }),
    { heading: "Note", group, text: (row) => letter(row[`${prefix}.note`]) },
  ];
  const columns = [
    ...Object.keys(comparisons[0]?.inputs ?? {}).map(inputColumn),
    { heading: "", above: (): string => "printed", text: (): string => "ours" },
    ...modelColumns("model1", "Model 1"),
    ...modelColumns("model2", "Model 2"),
  ];

  const [subject, axisTitle] = TABLE_SUBJECTS[number];
  const results = (list: readonly Comparison[], side: "ours" | "printed"): Rows =>
    list.map((each) => ({
      input: firstInput(each),
      model: `Model ${PAPER_MODELS.indexOf(each.model) + 1}, ${side}`,
      costRate: each[side]?.costRate ?? null,
      interval: each[side]?.plan.interval ?? null,
    }));
  const chartTitle = `Table ${number}: ours and printed`;
  const chart =
    rows.length === 0
      ? figure(chartTitle, [])
      : plot(results(comparisons, "ours"), {
          x: "input",
          y: ["costRate", "interval"],
          color: "model",
          marks: Object.fromEntries(models.map((list, m) => [`Model ${m + 1}, printed`, results(list, "printed")])),
          labels: { input: axisTitle },
          title: chartTitle,
        });
  const title = `Table ${number}: the effect of ${subject}`;
  return answer(
    comparisons,
    tallyWords(comparisons),
    { title, rows, columns, notes: notes.map((note) => `${letter(note)}. ${note}`) },
    chart,
  );
}

/**
 * All 150 printed results at once, and the costs among them that we cannot reproduce.
 * @example await paper.summary({ 4: table4, 5: table5 }) // From your own sweeps. Without any, all five are solved here.
 */
export async function summary(
  swept?: Readonly<Partial<Record<TableNumber, TableInput>>>,
): Promise<Answer<Comparison[]>> {
  if (swept !== undefined && !isRecord(swept))
    refuse("The sweeps", swept, "an object such as { 4: table4, 5: table5 }");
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
    tallyWords(comparisons),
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
