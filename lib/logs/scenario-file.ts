// A scenario file's two halves: what it says of its logs, and what it gives of the line.

import { type Contents, type Draft, readDraft } from "../files/formats/assemble";
import { refuseAll } from "../core/common/error";
import { isOfRecords, readSettings, type RecordSettings } from "./read/settings";

export function splitContents(path: string, contents: Contents): { settings: RecordSettings; draft: Draft } {
  const settings = readSettings(path, contents.entries.filter(isOfRecords));
  const draft = readDraft(path, { ...contents, entries: contents.entries.filter((entry) => !isOfRecords(entry)) });
  if (draft.machines.length === 0 && settings.files.stops)
    refuseAll(path, [
      ...draft.problems,
      "machines is missing; give each one's name, as the logs have it, and its productionRate.",
    ]);
  return { settings, draft };
}
