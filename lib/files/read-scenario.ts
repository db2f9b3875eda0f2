import { fold } from "../scenario/names";
import type { Scenario } from "../scenario/types";
import { assemble, type Contents } from "./assemble";
import { formatOf, readBytes } from "./disk";
import { readDocument } from "./document";
import type { Entry } from "./entries";
import { readSheet, SHEET_FORMATS, type SheetFormat } from "./sheet";
import { decodeText } from "./text";

export const SCENARIO_FORMATS = ["yaml", "yml", "json", ...SHEET_FORMATS] as const;

const columnsNamed = (header: readonly string[], name: string): number[] =>
  header.flatMap((cell, c) => ([name, `${name}s`].includes(fold(cell)) ? c : []));

async function readParameterSheet(path: string, format: SheetFormat): Promise<Contents> {
  const { header, rows, pointIsDecimal } = await readSheet(path, format, {
    matches: (cells) => ["parameter", "value"].every((name) => columnsNamed(cells, name).length > 0),
    description: "the columns parameter, value and unit",
  });
  const problems: string[] = [];
  const [nameAt, valueAt, unitAt] = ["parameter", "value", "unit"].map((name) => {
    const columns = columnsNamed(header, name);
    if (columns.length > 1) problems.push(`The header has ${columns.length} columns named ${name}; keep one.`);
    return columns[0];
  });
  const entries = rows.flatMap(({ number, cells, fault }): Entry[] => {
    const [name, value, where] = [cells[nameAt]?.text ?? "", cells[valueAt] ?? { text: "" }, `row ${number}`];
    if (fault) problems.push(`${where}: ${fault}`);
    if (name === "" && value.text !== "") problems.push(`${where}: it has a value but no parameter.`);
    return name === "" ? [] : [{ ...value, name, unit: cells[unitAt]?.text, where }];
  });
  return { entries, problems, pointIsDecimal };
}

/** Reads a line from a YAML, JSON, CSV, TSV or xlsx file. docs/scenario-files.md describes the forms. */
export async function readScenario(path: string): Promise<Scenario> {
  const format = formatOf(path, SCENARIO_FORMATS);
  const contents =
    format === "yaml" || format === "yml" || format === "json"
      ? readDocument(path, decodeText(path, await readBytes(path)))
      : await readParameterSheet(path, format);
  return assemble(path, contents);
}
