// A scenario file's two halves: what it says of its logs, and what it gives of the line.

import { type Draft, readDraft } from "../files/formats/assemble";
import { throwProblems } from "../core/common/error";
import { isOfRecords, readSettings, type RecordSettings } from "./read/settings";
import type { WithTables } from "./typed-scenario";

/** Splits a scenario file into its settings under `records` and the draft of its line. */
export function splitContents(path: string, contents: WithTables): { settings: RecordSettings; draft: Draft } {
  const settings = { ...readSettings(path, contents.entries.filter(isOfRecords)), tables: contents.tables };
  const draft = readDraft(path, { ...contents, entries: contents.entries.filter((entry) => !isOfRecords(entry)) });
  if (draft.machines.length === 0 && settings.files.stops)
    throwProblems(path, [
      ...draft.problems,
      "machines is missing; give each one's name, as the logs have it, and its productionRate.",
    ]);
  return { settings, draft };
}
