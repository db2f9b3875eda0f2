// The ways in which a text may split into rows and cells.

import { parse } from "papaparse";
import { SamplingPlanError } from "../../core/common/error";
import type { GridRow } from "./workbook";

export interface Grid {
  readonly sheet?: string;
  readonly delimiter?: string;
  readonly daysAhead: number;
  /** The rows that hold something, or the first so many as a trial. */
  eachRow(visit: (row: GridRow) => void, most?: number): void;
}

const DELIMITERS = [",", ";", "\t", "|"];
/** Runs of spaces; any space; or any but those before the parts of a clock time. Quotes keep a cell whole. */
const SPACINGS = [/("[^"\n]*")| {2,}/g, /("[^"\n]*")| +/g, /("[^"\n]*"|(?<=\d) (?:\d\d?:\d\d|[ap]m\b))| +/gi];

function tidied(text: string, delimiter: string): string {
  if (!text.includes('"')) return text;
  const [before, after] = [`(^|[${delimiter}]) *`, ` *(?=[${delimiter}]|$)`];
  // Where every quote is a cell of its own, they are ditto marks.
  const dittos = text.replace(new RegExp(`${before}"${after}`, "gm"), "$1〃");
  if (!dittos.includes('"')) return dittos;
  // Spaces before a quoted cell would hide its quotes from the parser, and a comment may hold a quote that never closes.
  return text.replace(new RegExp(`${before}("[^"]*(?:""[^"]*)*")${after}|^# .*$`, "gm"), (whole, start, cell) =>
    cell ? start + cell : whole.split('"').length % 2 ? whole : whole.replaceAll('"', "'"),
  );
}

export function textGrids(path: string, text: string, withSpaces: boolean): Grid[] {
  const opening = text.slice(0, Math.max(0, text.search(/[^\s,;|"]/)) + 200_000);
  const gridOf = (delimiter: string, spacing?: RegExp): Grid => ({
    delimiter: spacing ? " " : delimiter,
    daysAhead: 0,
    eachRow(visit, most = Infinity) {
      const whole = most < Infinity ? opening : text;
      const source = spacing
        ? whole.replace(/^ +|(?<! ) +$/gm, "").replace(spacing, (_, kept) => kept ?? delimiter)
        : whole;
      let [number, count] = [0, 0];
      parse<string[]>(tidied(source, delimiter), {
        delimiter,
        newline: "\n",
        fastMode: false, // It would split the whole text into lines first.
        step({ data, errors }, parser) {
          number++;
          if (errors.length > 0 && most === Infinity)
            throw new SamplingPlanError(`${path}: row ${number}: a quote is not closed where its cell ends.`);
          if (data.every((cell) => cell.trim() === "")) return;
          visit({ number, cells: data.map((cell) => ({ text: cell.trim() })) });
          if (++count >= most) parser.abort();
        },
      });
    },
  });
  return [...DELIMITERS.map((each) => gridOf(each)), ...(withSpaces ? SPACINGS.map((each) => gridOf("\t", each)) : [])];
}
