// Writes a frame as CSV, JSON or a workbook. danfo's own writers never quote, so a comma in a name would move every
// cell after it.

import { type Frame, tabular } from "../../analysis/tabular";
import { plot, type PlotOptions } from "../display/plot";
import { tableText } from "../display/table";
import { writeWhole } from "../../files/formats/disk";
import { workbookBytes } from "../../files/formats/workbook";
import { delimitedText, gridOf } from "../../files/formats/delimited-text";
import { throwInvalid } from "../../core/common/error";
import { DataFrame, Series } from "./danfo";
import { install, optionsOf, partsOf } from "./parts";

/** The options of a dataframe's own writers. */
export interface FileOptions {
  /** The file to write, which is replaced if it exists. `writeResults` refuses to do that unless told. */
  readonly filePath?: string;
}

function deliver<T extends string | Uint8Array>(content: T, ending: string, path?: string): T | undefined {
  if (path === undefined) return content;
  writeWhole(path.endsWith(ending) ? path : path + ending, content, { overwrite: true });
  return undefined;
}

/** Row labels are written only if they came from a column, as a pivot's do. */
const toWrite = (self: Frame): Frame => (self.$indexName === undefined ? (self as DataFrame).resetIndex() : self);

// This serves console.log, which would otherwise print danfo's fields.
for (const { prototype } of [DataFrame, Series]) {
  Object.defineProperty(prototype, Symbol.for("nodejs.util.inspect.custom"), {
    value(this: Frame): string {
      return this.columns ? tableText({ title: "", rows: this }) : "[prototype]";
    },
  });
}

install([DataFrame, Series], {
  toRows() {
    return tabular(this).rows;
  },
  toCSV(options?: FileOptions & { sep?: string; header?: boolean }) {
    const { sep, header = true, filePath } = optionsOf("toCSV", options, "sep", "header", "filePath");
    const grid = gridOf(toWrite(this));
    const text = this.$isSeries
      ? delimitedText([grid.slice(1).map((row) => row.at(-1)!)], sep).slice(0, -1)
      : delimitedText(grid.slice(header ? 0 : 1), sep);
    return deliver(text, ".csv", filePath);
  },
  /** As in danfo, the format "row" gives a list for each column, and "column" a list of rows. */
  toJSON(options?: (FileOptions & { format?: string }) | string) {
    // JSON.stringify passes a key.
    const { format, filePath } = optionsOf(
      "toJSON",
      typeof options === "string" ? undefined : options,
      "format",
      "filePath",
    );
    const { names, columns } = partsOf(this);
    const data =
      this.$isSeries || format === "row"
        ? Object.fromEntries(names.map((name, j) => [name, [...columns[j]]]))
        : tabular(toWrite(this)).rows;
    return filePath === undefined ? data : deliver(JSON.stringify(data), ".json", filePath);
  },
  toExcel(options?: FileOptions & { sheetName?: string; writingOptions?: unknown }) {
    const { filePath = "output.xlsx", sheetName = "Sheet1" } = optionsOf(
      "toExcel",
      options,
      "filePath",
      "sheetName",
      "writingOptions",
    );
    deliver(workbookBytes(gridOf(toWrite(this)), sheetName), ".xlsx", filePath);
  },
  plot(options?: PlotOptions) {
    if (typeof options === "string")
      throwInvalid("What plot was given", options, 'options, as in df.plot({ x: "h", y: "costRate" })');
    return plot(this, options);
  },
});
