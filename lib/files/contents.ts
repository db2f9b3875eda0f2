import type { Scenario } from "../scenario/types";
import { assemble } from "./assemble";
import { formatOf, readBytes } from "./disk";
import { readDocument } from "./document";
import { readParameterSheet } from "./parameter-sheet";
import { TABLE_FORMATS } from "./table";
import { decodeText } from "./text";

export const DOCUMENT_FORMATS = ["yaml", "yml", "json"] as const;

/** Reads a line from a YAML, JSON, CSV or TSV file, or a workbook. docs/scenario-files.md describes the forms. */
export async function readScenario(path: string): Promise<Scenario> {
  const format = formatOf(path, [...DOCUMENT_FORMATS, ...TABLE_FORMATS]);
  const isDocument = DOCUMENT_FORMATS.some((each) => each === format);
  return assemble(
    path,
    isDocument ? readDocument(path, decodeText(path, await readBytes(path))) : await readParameterSheet(path),
  );
}
