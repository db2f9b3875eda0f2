// Tables 4 to 8, with the printed values beside ours.

import type { Cell } from "../analysis/rows";
import type { Rows } from "../files/write-results";
import { type Comparison, reproduce } from "../paper/reproduce";
import { allRows, PAPER_MODELS, type TableNumber, tableRows } from "../paper/tables";
import { type Answer, answer } from "./answer";
import { DECISION_TITLES, MEASURE_AXES } from "../display/charts";
import { type Axis, bars, figure, line, NAMES_DOWN, type Panel, points, SERIES } from "../display/figure";
import { brief, fixed, hourly } from "../display/format";
import { type Column, column, decimals, wordColumn } from "../display/table";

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

export const inputColumn = (name: string): Column =>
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
  { printed, repriced, best, verdict, costReproduced }: Comparison,
  prefix: string,
): Record<string, Cell> {
  const [theirs, ours] = [
    { ...printed.plan, costRate: printed.costRate },
    best && { ...best.plan, costRate: best.costRate },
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

function tally(comparisons: readonly Comparison[]): Record<Comparison["verdict"] | "reproduced", number> {
  const count = (verdict: string): number => comparisons.filter((each) => each.verdict === verdict).length;
  return {
    same: count("same"),
    cheaper: count("cheaper"),
    infeasible: count("infeasible"),
    reproduced: comparisons.filter((each) => each.costReproduced).length,
  };
}

function tallyWords(comparisons: readonly Comparison[]): string[] {
  const { same, cheaper, infeasible, reproduced } = tally(comparisons);
  return [
    `${reproduced} of the ${comparisons.length} printed costs are reproduced within rounding.`,
    `Solved afresh, the plan is the same in ${same}, a cheaper one exists in ${cheaper}, and the printed one misses its good-fraction limit in ${infeasible}.`,
  ];
}

const byModel = (comparisons: readonly Comparison[]): Comparison[][] =>
  PAPER_MODELS.map((model) => comparisons.filter((each) => each.model === model));

/** One of Tables 4 to 8, each row solved afresh with both of the paper's models. */
export async function table(number: TableNumber): Promise<Answer<Comparison[]>> {
  const comparisons = await reproduce(tableRows(number));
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
        text: (row) => shown(row).join("\n"),
        marked: (row) => row[`${prefix}.note`] !== "" && new Set(shown(row)).size > 1,
      };
    }),
    { heading: "Note", group, text: (row) => letter(row[`${prefix}.note`]) },
  ];
  const columns = [
    ...Object.keys(models[0][0].inputs).map(inputColumn),
    { heading: "", text: (): string => "printed\nours" },
    ...modelColumns("model1", "Model 1"),
    ...modelColumns("model2", "Model 2"),
  ];

  const [subject, axisTitle] = TABLE_SUBJECTS[number];
  const x = models[0].map(firstInput);
  const panel = (y: Axis, read: (source: Comparison["printed"]) => number): Panel => ({
    x: [axisTitle],
    y,
    traces: models.flatMap((list, m) => [
      line(
        `Model ${m + 1}, ours`,
        x,
        list.map(({ best }) => (best ? read(best) : null)),
        SERIES[m],
        { line: { dash: m === 0 ? "solid" : "dot" } },
      ),
      points(
        `Model ${m + 1}, printed`,
        x,
        list.map(({ printed }) => read(printed)),
        SERIES[m],
        m === 0 ? "circle-open" : "x-thin-open",
      ),
    ]),
  });
  const chart = figure(`Table ${number} as a chart`, [
    panel(MEASURE_AXES.costRate, (source) => source.costRate),
    panel([DECISION_TITLES.interval], (source) => source.plan.interval),
  ]);
  const title = `Table ${number}: the effect of ${subject}`;
  return answer(
    comparisons,
    tallyWords(comparisons),
    { title, rows, columns, notes: notes.map((note) => `${letter(note)}. ${note}`) },
    chart,
  );
}

/** All 150 printed results at once, and the costs among them that we cannot reproduce. */
export async function summary(): Promise<Answer<Comparison[]>> {
  const comparisons = await reproduce(allRows());
  const rows = comparisons
    .filter(({ costReproduced }) => !costReproduced)
    .map((each) => ({
      table: each.table,
      row: `${Object.keys(each.inputs)[0]} = ${brief(firstInput(each))}${each.table === 4 ? "%" : ""}`,
      model: PAPER_MODELS.indexOf(each.model) + 1,
      printed: each.printed.costRate,
      computed: each.repriced.costRate,
    }));
  const columns = [
    column("table", "Table"),
    wordColumn("row", "Row"),
    column("model", "Model"),
    column("printed", "Printed ($/h)", decimals(2)),
    column("computed", "The printed plan, repriced ($/h)", decimals(2)),
  ];
  const tallies = byModel(comparisons).map(tally);
  const verdicts = {
    same: "Same plan",
    cheaper: "A cheaper plan exists",
    infeasible: "The printed plan misses W",
  } as const;
  const traces = Object.entries(verdicts).map(([key, name], i) => {
    const counts = tallies.map((each) => each[key as keyof typeof verdicts]);
    return bars(name, ["Model 1", "Model 2"], counts, SERIES[i], { text: counts.map(String), textposition: "outside" });
  });
  const chart = figure(
    "The printed plans against a full search",
    [{ x: ["Rows, of 75", { range: [0, 75] }], y: ["", NAMES_DOWN], traces }],
    { panelHeight: 150 },
  );
  return answer(
    comparisons,
    tallyWords(comparisons),
    { title: "The printed costs that are not reproduced", rows, columns },
    chart,
  );
}
