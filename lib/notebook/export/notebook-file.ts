// Jupyter's file format, version 4.

import type { Bundle } from "../display/tslab";
import { readBytes } from "../../files/formats/disk";
import { decodeText } from "../../files/formats/text";
import { SamplingPlanError } from "../../core/common/error";
import { isRecord } from "../../core/scenario/validate";

/** Text as a notebook file stores it, either whole or as a list of lines. */
export type Text = string | readonly string[];

/** One output of a code cell, as a notebook file stores it. */
export type Output =
  | { readonly output_type: "stream"; readonly name: string; text: Text }
  | { readonly output_type: "error"; readonly traceback: readonly string[] }
  | { readonly output_type: "display_data"; data: Bundle; readonly metadata: object }
  | {
      readonly output_type: "execute_result";
      readonly execution_count: number;
      readonly data: Bundle;
      readonly metadata: object;
    };

/** The parts of a notebook's cell that are used. */
export interface NotebookCell {
  readonly cell_type: string;
  readonly source: Text;
  readonly outputs?: readonly Output[];
  readonly execution_count?: number | null;
  readonly attachments?: Readonly<Record<string, Readonly<Record<string, Text>>>>;
}

/** The parts of an `.ipynb` file that are used. */
export interface Notebook {
  readonly cells: readonly NotebookCell[];
}

const MAX_NOTEBOOK_BYTES = 200_000_000;

/** Stored text as one string. */
export const joined = (text: Text): string => (typeof text === "string" ? text : text.join(""));

const isCell = (cell: unknown): boolean =>
  isRecord(cell) &&
  ["code", "markdown", "raw"].includes(String(cell.cell_type)) &&
  [cell.source].flat().every((line) => typeof line === "string");

/** Reads an `.ipynb` file, and refuses one that is not a notebook. */
export async function readNotebook(path: string): Promise<Notebook> {
  const text = decodeText(path, await readBytes(path, MAX_NOTEBOOK_BYTES));
  let notebook: unknown;
  try {
    notebook = JSON.parse(text);
  } catch (error) {
    throw new SamplingPlanError(`${path} is not a notebook: ${(error as Error).message}.`);
  }
  if (isRecord(notebook) && Array.isArray(notebook.cells) && notebook.cells.every(isCell))
    return notebook as unknown as Notebook;
  throw new SamplingPlanError(
    `${path} is not a notebook in Jupyter's format 4: it needs a list of code, markdown and raw cells.`,
  );
}
