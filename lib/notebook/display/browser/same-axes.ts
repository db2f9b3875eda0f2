// Most of Plotly's time goes on axes. While a slider moves, the curves can often be drawn on those that are there.

import type { Figure, Settings } from "../figure";

/** The fraction of an axis by which a curve may overrun it. A bar or a marked point may not. */
const OVERRUN = 0.25;
const MOVING = ["x", "y", "text", "range"];

/** A figure without its values, as a text to compare. Names along an axis count as part of it. */
const frameOf = (figure: Figure): string =>
  JSON.stringify(figure, (key, value) =>
    MOVING.includes(key) && Array.isArray(value) && (key === "text" || typeof value[0] !== "string")
      ? undefined
      : value,
  );

/** Whether `next` differs from `drawn` only in its values, and they suit the ranges in Plotly's own `layout`. */
export const suitsAxes = (next: Figure, drawn: Figure, layout: Settings): boolean =>
  frameOf(next) === frameOf(drawn) &&
  next.data.every((trace) =>
    ["x", "y"].every((letter) => {
      const name = (trace[`${letter}axis`] as string).replace(letter, `${letter}axis`);
      const { range, type } = layout[name] as { range: [number, number]; type?: string };
      const room = String(trace.mode).includes("lines") ? OVERRUN : 0;
      const fits = (value: number): boolean => {
        const place = ((type === "log" ? Math.log10(value) : value) - range[0]) / (range[1] - range[0]);
        return place >= -room && place <= 1 + room;
      };
      return type === "category" || (trace[letter] as number[]).every(fits);
    }),
  );
