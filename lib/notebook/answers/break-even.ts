// At what value of an input would a result just meet a target?

import { type BreakEven, findBreakEven, todaysValue } from "../../analysis/break-even";
import type { SweepOptions } from "../../analysis/sweep";
import { keyFor, type SYMBOL_COLUMNS } from "../../analysis/tabular";
import { scaleOf } from "../display/axes";
import { figure } from "../display/figure";
import { hourly, listed, typed } from "../display/format";
import { plot } from "../display/plot";
import { quantityOf } from "../display/quantities";
import { throwInvalid } from "../../core/common/error";
import type { Field, Kind } from "../../core/scenario/fields";
import type { Scenario } from "../../core/scenario/types";
import { readValue } from "../../core/scenario/units";
import { isRecord, validateScenario } from "../../core/scenario/validate";
import { type Answer, answer } from "./answer";

const MEASURES = {
  costRate: "costRate",
  availability: "fraction",
  goodFraction: "fraction",
  timeToSignal: "time",
  falseAlarmChance: "fraction",
  interval: "time",
  sampleSize: "money",
} as const satisfies Record<string, Kind>;

/**
 * The value of one input, or of a model's number, at which the best plan gives a target, or why there is none.
 * It looks 1,000 times each way from today's value, and takes the options of `sweep`.
 * @example await breakEven(line, "inspection.time", { costRate: 165 });
 */
export async function breakEven(
  scenario: Scenario,
  name: string,
  target: Readonly<Partial<Record<keyof typeof MEASURES | Exclude<keyof typeof SYMBOL_COLUMNS, "r">, number | string>>>,
  options: Omit<SweepOptions, "model"> & { readonly model?: string } = {},
): Promise<Answer<BreakEven>> {
  const [[column, given] = ["", NaN], ...more] = isRecord(target) ? Object.entries(target) : [];
  const measure = keyFor(column, Object.keys(MEASURES));
  if (more.length > 0 || !Object.hasOwn(MEASURES, measure))
    throwInvalid(
      "The target",
      target,
      `one of ${Object.keys(MEASURES).join(", ")} with its value, such as { costRate: 165 }`,
    );
  const goal = readValue(measure, { kind: MEASURES[measure as keyof typeof MEASURES], path: measure } as Field, given)!;
  const { today } = todaysValue(validateScenario(scenario), name, options);
  const found = await findBreakEven(scenario, name, measure, goal, options);
  const { value, row, others, jumps, scanned } = found;
  const { currency } = scenario;

  const words = (key: string, amount: number): string => {
    const { unit, factor } = quantityOf(key, [amount], currency)?.best ?? { unit: "", factor: 1 };
    return key === "costRate"
      ? hourly(amount, currency)
      : `${typed(amount * factor, 4)}${unit === "%" ? "" : " "}${unit}`.trim();
  };
  const [input, result] = [
    (amount: number): string => words(name, amount),
    (amount: number): string => words(measure, amount),
  ];
  const priced = scanned.filter((each) => each[measure] !== null && each.status !== "capped");
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...priced.map((each) => each[measure])));
  const range = `from ${input(scanned[0][name])} to ${input(scanned.at(-1)![name])}`;
  const text = row
    ? [
        `${measure} is ${result(goal)} where ${name} is ${input(value!)}${today ? `, against ${input(today)} today` : ""}.`,
        ...(others.length > 0
          ? [`It is also at ${listed(others.slice(0, 4).map(input))}${others.length > 4 ? ", among others" : ""}.`]
          : []),
        ...(row.message ? [row.message] : []),
      ]
    : [
        `No value of ${name} gives a ${measure} of ${result(goal)}.`,
        jumps.length > 0
          ? `It jumps past that at ${listed(jumps.slice(0, 4).map(input))}, where the plan changes.`
          : priced.length === 0
            ? `No plan was found at any value ${range}.`
            : `At the values tried, ${range}, it stays between ${result(least)} and ${result(most)}${priced.length < scanned.length ? ", or no plan was found" : ""}.`,
      ];
  const centre = value ?? today;
  const sizes = [centre, today || centre].map(Math.abs);
  const near = priced.filter(
    (each) =>
      !centre || (Math.abs(each[name]) >= Math.min(...sizes) / 4 && Math.abs(each[name]) <= 4 * Math.max(...sizes)),
  );
  const title = `${scaleOf(measure, []).title.replace(/ \(.*/, "")} against ${name}`;
  return answer(
    found,
    text,
    {
      title: row ? "The plan at the break-even" : "The values tried",
      rows: row ? [row] : scanned,
      currency,
      folded: !row,
    },
    near.length > 0
      ? plot(near, { x: name, y: measure, marks: row ? { "Break-even": [row] } : {}, currency, title })
      : figure(title, []),
  );
}
