// The ways in which a text may split into rows and cells.

import { parse } from "papaparse";
import { SamplingPlanError } from "../../core/common/error";
import type { GridRow } from "./workbook";

/** One candidate way to read a file as rows of cells. */
export interface Grid {
  readonly sheet?: string;
  readonly delimiter?: string;
  /** The days to add to a serial date, which is 1,462 in a workbook that counts from 1904. */
  readonly daysAhead: number;
  /** Visits each row that holds something, or only the first `most` as a trial. */
  eachRow(visit: (row: GridRow) => void, most?: number): void;
}

const DELIMITERS = [",", ";", "\t", "|"];
/**
 * The ways in which spaces may separate cells: runs of spaces, any space, or any but those inside a clock time. Quotes
 * keep a cell whole.
 */
const SPACINGS = [/("[^"\n]*")| {2,}/g, /("[^"\n]*")| +/g, /("[^"\n]*"|(?<=\d) (?:\d\d?:\d\d|[ap]m\b))| +/gi];

/** The text with ditto marks, padded quotes and quotes in comments rewritten so that the CSV parser accepts them. */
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

/** Whether a line has every cell in quotes. That is how `writeResults` marks a literal row. */
const isAllQuoted = (line: string, cells: readonly string[], delimiter: string): boolean =>
  line.trimEnd() === cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter);

/** A grid for each delimiter that the text might use. The caller chooses the one in which it finds a header. */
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
      const input = tidied(source, delimiter);
      let [number, count, start] = [0, 0, 0];
      parse<string[]>(input, {
        delimiter,
        newline: "\n",
        fastMode: false, // The fast mode would split the whole text into lines first.
        step({ data, errors, meta }, parser) {
          number++;
          const literal = input[start] === '"' && isAllQuoted(input.slice(start, meta.cursor), data, delimiter);
          start = meta.cursor;
          if (errors.length > 0 && most === Infinity)
            throw new SamplingPlanError(`${path}: row ${number}: a quote is not closed where its cell ends.`);
          if (!literal && data.every((cell) => cell.trim() === "")) return;
          const cells = data.map((cell) => ({ text: cell.trim() }));
          visit(literal ? { number, cells, literal } : { number, cells });
          if (++count >= most) parser.abort();
        },
      });
    },
  });
  return [...DELIMITERS.map((each) => gridOf(each)), ...(withSpaces ? SPACINGS.map((each) => gridOf("\t", each)) : [])];
}
