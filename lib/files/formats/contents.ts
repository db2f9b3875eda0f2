import type { Contents } from "./assemble";
import { formatOf, readBytes } from "./disk";
import { readDocument } from "./document";
import { readParameterSheet } from "./parameter-sheet";
import { TABLE_FORMATS } from "./table";
import { decodeText } from "./text";

/** The endings of scenario files that are YAML or JSON. */
export const DOCUMENT_FORMATS = ["yaml", "yml", "json"] as const;

/** What a scenario file says, whatever its format. */
export async function readContents(path: string): Promise<Contents> {
  const format = formatOf(path, [...DOCUMENT_FORMATS, ...TABLE_FORMATS]);
  const isDocument = DOCUMENT_FORMATS.some((each) => each === format);
  return isDocument ? readDocument(path, decodeText(path, await readBytes(path))) : readParameterSheet(path);
}
