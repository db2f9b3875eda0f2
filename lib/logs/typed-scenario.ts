// A scenario that is typed in a cell, whose logs may be rows or a dataframe. It is read by the same code as a file.

import { isFrame, type TableInput, tabular } from "../analysis/tabular";
import { SamplingPlanError, throwInvalid } from "../core/common/error";
import { asGiven } from "../core/scenario/parameters";
import { isRecord, validateScenario } from "../core/scenario/validate";
import type { Contents } from "../files/formats/assemble";
import { readDocument } from "../files/formats/document";
import type { FoundTable } from "../files/formats/table";
import { type Kind, KINDS } from "./read/headings";

/** An object in the shape of a scenario file. Plain numbers are in hours, and a path starts from the working folder. */
export interface TypedScenario {
  /** The keys of `records`. Each log is a path, rows or a dataframe, whose columns may be named for their roles. */
  readonly records: { readonly [Log in Kind]?: string | readonly string[] | TableInput } & {
    readonly [key: string]: unknown;
  };
  readonly [parameter: string]: unknown;
}

/** A scenario's contents, with any logs that came as rows. */
export type WithTables = Contents & { readonly tables?: Partial<Record<Kind, FoundTable>> };

/** The name that stands for such a scenario in messages. */
export const TYPED = "The scenario";

/** Rows as a table that was found in a file. They are numbered from 1. */
function tableOf(given: TableInput): FoundTable {
  const { keys, rows } = tabular(given);
  const cellOf = (value: unknown): { text: string; stored?: boolean } =>
    typeof value === "number" && !Number.isInteger(value)
      ? { text: String(value), stored: true }
      : { text: String(value ?? "").trim() };
  return {
    ...{ header: keys, hasHeader: true, score: 1, pointIsDecimal: true, daysAhead: 0 },
    eachRow(visit) {
      for (const [i, row] of rows.entries()) {
        const cells = keys.map((key) => cellOf(row[key]));
        if (cells.some(({ text }) => text !== "")) visit({ number: i + 1, cells });
      }
    },
  };
}

/** The contents of a typed scenario. */
export function contentsOfTyped(given: TypedScenario): WithTables {
  if (Array.isArray(given) || isFrame(given))
    throw new SamplingPlanError("Rows go under records, as in { records: { samples: rows }, machines }.");
  const { records: typed, ...inputs } = given;
  if (!isRecord(typed)) throwInvalid("records", typed, "an object such as { samples: rows }");
  const [records, tables] = [{ ...typed }, {} as Partial<Record<Kind, FoundTable>>];
  for (const kind of KINDS) {
    const log = records[kind];
    if (!isFrame(log) && !(Array.isArray(log) && typeof log[0] !== "string")) continue;
    tables[kind] = tableOf(log as TableInput);
    if (tables[kind].header.length === 0) throwInvalid(`records.${kind}`, [], "one row or more");
    records[kind] = `records.${kind}`;
  }
  // The defaults that were filled into a line from a file are not given values, so the logs may replace them.
  const line = given.leftOut ? asGiven(validateScenario(inputs)) : inputs;
  const json = JSON.stringify({ timeUnit: "h", ...line, records }, (_, value) =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value,
  );
  const contents = readDocument(TYPED, json);
  // A line's number would mean nothing here.
  const entries = contents.entries.map((entry) => ({ ...entry, where: `under ${entry.name.split(".")[0]}` }));
  return { ...contents, entries, problems: contents.problems.map((text) => text.replace(/^line \d+: /, "")), tables };
}
