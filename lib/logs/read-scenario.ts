// A line from its file, with what its logs tell if it names any.

import type { Watch } from "../analysis/progress";
import { complete, readDraft } from "../files/formats/assemble";
import { readContents } from "../files/formats/contents";
import { estimateFrom, type Estimation } from "./estimate";
import { isOfRecords } from "./read/settings";
import type { Scenario } from "../core/scenario/types";
import { checkKeys } from "../core/scenario/validate";
import { warn } from "../analysis/warnings";

/** Keeps what a scenario file gives, and estimates the rest from the logs in its `records`. docs/estimates.md has the method. */
export async function estimate(path: string, watch: Watch = {}): Promise<Estimation> {
  checkKeys("options", watch, ["signal", "onProgress"]);
  return estimateFrom(path, await readContents(path), watch);
}

/** A file's line, with its estimation if it names logs. It raises that estimation's warnings. */
export async function readLine(path: string): Promise<{ scenario: Scenario; estimation?: Estimation }> {
  const contents = await readContents(path);
  const estimation = contents.entries.some(isOfRecords) ? await estimateFrom(path, contents, {}) : undefined;
  const scenario = estimation?.scenario ?? complete(path, readDraft(path, contents));
  estimation?.warnings.forEach(warn);
  // Node hands warnings on at its next tick, and they belong above whatever the caller prints.
  await new Promise(process.nextTick);
  return { scenario, ...(estimation && { estimation }) };
}

/** Reads a line from a YAML, JSON, CSV or TSV file, or a workbook. docs/scenario-files.md describes the forms. */
export async function readScenario(path: string): Promise<Scenario> {
  return (await readLine(path)).scenario;
}
