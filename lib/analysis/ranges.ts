// Lists of values to sweep. Both ends are included.

import { refuse } from "../scenario/error";
import { checkInteger, checkKeys } from "../scenario/validate";

const MAX_VALUES = 1_000_000;

function checkNumbers(values: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(values)) {
    if (!Number.isFinite(value))
      refuse(name, value, "a number. For a unit, add it afterwards: .map((value) => `${value} min`)");
  }
}

/** Drops rounding error beside `scale`, so that 0.1 + 0.2 is the 0.3 that someone would type to find it again. */
function tidy(value: number, scale: number): number {
  const decimals = 13 - Math.floor(Math.log10(scale));
  return Number(decimals >= 0 && decimals <= 100 ? value.toFixed(decimals) : value.toPrecision(14)) + 0;
}

/**
 * From one number to another, a step at a time.
 * @example steps(50, 350, 50)
 */
export function steps(from: number, to: number, step: number = 1): number[] {
  checkNumbers({ from, to, step });
  if (step === 0 || (to - from) / step < 0)
    refuse("step", step, `${to < from ? "below" : "above"} 0 to get from ${from} to ${to}`);
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  checkInteger("The number of steps", count, 1, MAX_VALUES);
  return Array.from({ length: count }, (_, i) =>
    i === 0 ? from : tidy(from + i * step, Math.abs(from) + Math.abs(i * step)),
  );
}

/**
 * So many values, evenly spaced; or with `log`, in equal ratios.
 * @example linspace(0.001, 0.1, 21, { log: true })
 */
export function linspace(
  from: number,
  to: number,
  count: number = 50,
  options: { readonly log?: boolean } = {},
): number[] {
  checkNumbers({ from, to });
  checkInteger("count", count, 2, MAX_VALUES);
  checkKeys("options", options, ["log"]);
  if (options.log && !(from > 0 && to > 0))
    refuse(from > 0 ? "to" : "from", from > 0 ? to : from, "above 0 for equal ratios");
  return Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === count - 1) return i === 0 ? from : to;
    const value = options.log ? from * (to / from) ** (i / (count - 1)) : from + ((to - from) * i) / (count - 1);
    return tidy(value, options.log ? value : Math.max(Math.abs(from), Math.abs(to)));
  });
}

export const ascending = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);
