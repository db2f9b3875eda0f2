import { type TableInput, tabular } from "../../analysis/tabular";
import { formatOf, writeUnbroken } from "../../files/formats/disk";
import { lookAlikes } from "../../files/formats/look-alikes";
import { gridOf } from "../../files/formats/delimited-text";
import { sheetBytes, type WriteOptions } from "../../files/formats/sheets";
import { throwInvalid } from "../../core/common/error";
import { type EditedModel, isEdited } from "../../core/model/edits/edited-model";
import { checkKeys } from "../../core/scenario/validate";
import { tableLatex, tableMarkdown } from "../display/documents";
import { editedModelView } from "../display/equation-views";
import { modelLatex } from "../display/model-latex";
import type { Table } from "../display/table";

/**
 * Saves rows, a dataframe or an answer's table. CSV, TSV and xlsx have full precision; LaTeX and Markdown are rounded
 * as displayed. An edited model is saved as its edits, which LaTeX has typeset.
 * @example await writeResults("plans.xlsx", await sweep(line, { C_LP: [1, 2, 3] }));
 */
export async function writeResults(
  path: string,
  data: TableInput | { readonly rows: TableInput } | EditedModel,
  options: WriteOptions = {},
): Promise<void> {
  const format = formatOf(path, ["csv", "tsv", "xlsx", "tex", "md"]);
  checkKeys("options", options, ["overwrite"]);
  if (isEdited(data) && format === "tex") return writeUnbroken(path, modelLatex(data), options);
  const own = isEdited(data) ? editedModelView(data).tables![0] : (data as { table?: Table })?.table;
  const table = own?.rows ? own : { title: "", rows: data as TableInput };
  const { keys } = tabular(table.rows);
  // In a dataframe NaN is a gap. In plain rows it is a mistake in a calculation.
  for (const row of Array.isArray(data) ? data : []) {
    for (const [key, cell] of Object.entries(row))
      if (typeof cell === "number" && !Number.isFinite(cell))
        throwInvalid(key, cell, "a finite number, a text, true, false or null");
  }
  const isDocument = format === "tex" || format === "md";
  if (isDocument && keys.length === 0) throwInvalid("The table", data, "one with a column or more");
  if (isDocument) return writeUnbroken(path, (format === "tex" ? tableLatex : tableMarkdown)(table), options);
  const grid = gridOf(table.rows);
  await writeUnbroken(path, sheetBytes(grid, format, lookAlikes(grid)), options);
}
