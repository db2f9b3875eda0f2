// A column as an axis: its title, its ticks, and its values as Plotly takes them.

import type { Cell } from "../../analysis/rows";
import { AS_PERCENT, label, type Settings } from "./figure";
import { typed } from "./format";
import { quantityOf, withUnit } from "./quantities";

/** How one column is placed and labelled on an axis. */
export interface Scale {
  readonly title: string;
  readonly settings: Settings;
  /** Whether the values are names, not numbers. */
  readonly names: boolean;
  /** Where a value stands on the axis. */
  place(value: Cell | undefined): number | string | null;
  /** Formats a value for a legend or a panel's title. */
  words(value: Cell): string;
}

/** Wraps a long name over several lines. A path breaks after a dot. */
const wrapped = (name: string): string =>
  (name.match(/\S.{0,25}(?:(?=\s|$)|(?<=\.)(?=\D))|\S+/gs) ?? [" "]).map(label).join("<br>");

/** The scale for a column, in the unit that suits its values. */
export function scaleOf(
  key: string,
  values: readonly Cell[],
  { log, title, currency }: { log?: boolean; title?: string; currency?: string } = {},
): Scale {
  const names = values.some((value) => value !== null && typeof value !== "number");
  const quantity = quantityOf(key, values, currency);
  const { unit, factor } = quantity?.best ?? { unit: "", factor: 1 };
  let [least, most, whole] = [Infinity, -Infinity, true];
  for (const value of values) {
    if (typeof value !== "number" || !Number.isFinite(value) || (log && value <= 0)) continue;
    [least, most, whole] = [Math.min(least, value), Math.max(most, value), whole && Number.isInteger(value)];
  }
  // Plotly shows a fraction as a percentage by itself, so its values stay as they are.
  const percent = unit === "%";
  const decades = Math.log10(most / least);
  const ticks = log
    ? {
        type: "log",
        dtick: decades > 2 ? Math.ceil(decades / 6) : "D2",
        ...(!percent && least >= 1e-4 && most <= 1e7 && { tickformat: ",.10~r" }),
      }
    : whole && factor === 1 && most >= least && most - least < 8
      ? { dtick: 1 }
      : // Left to itself, Plotly would spread a flat curve's rounding error over the whole panel.
        most > least &&
        most - least < 1e-6 * Math.abs(most) && {
          range: [0.99, 1.01].map((side) => side * most * (percent ? 1 : factor)).sort((a, b) => a - b),
        };
  return {
    title: label(title ?? (quantity ? withUnit(quantity.words, unit) : key)),
    settings: names
      ? { type: "category", showgrid: false, ticks: "", automargin: true }
      : { ...(percent && AS_PERCENT), ...ticks },
    names,
    place(value) {
      if (value === null || value === undefined) return null;
      if (names) return wrapped(String(value));
      return Number.isFinite(value) ? (value as number) * (percent ? 1 : factor) : null;
    },
    words(value) {
      if (typeof value === "string" && value !== "") return label(value);
      const shown =
        typeof value === "number"
          ? `${typed(value * factor, 4)}${unit && unit !== "%" ? " " : ""}${unit === "units" ? "" : unit}`
          : String(value ?? "none");
      return label(`${key} = ${shown}`.trim());
    },
  };
}
