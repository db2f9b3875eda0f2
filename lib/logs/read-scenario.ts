// A line from its file, with what its logs tell if it names any.

import type { Watch } from "../analysis/progress";
import { complete, readDraft } from "../files/formats/assemble";
import { readContents } from "../files/formats/contents";
import { estimateFrom, type Estimation } from "./estimate";
import { isOfRecords } from "./read/settings";
import type { Scenario } from "../core/scenario/types";
import { checkKeys } from "../core/scenario/validate";
import { contentsOfTyped, TYPED, type TypedScenario } from "./typed-scenario";
import { warn } from "../analysis/warnings";

/**
 * Keeps what a scenario file gives, and estimates the rest from the logs in its `records`. It throws `MissingInputs` if
 * they tell only a part.
 * @param source A file's path, or an object in the shape of a scenario file, whose logs may be rows or a dataframe.
 * @example const { scenario, estimates } = await estimate("data/plant.yaml");
 */
export async function estimate(source: string | TypedScenario, watch: Watch = {}): Promise<Estimation> {
  checkKeys("options", watch, ["signal", "onProgress"]);
  if (typeof source === "object" && source) return estimateFrom(TYPED, contentsOfTyped(source), watch);
  return estimateFrom(source, await readContents(source), watch);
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

/**
 * Reads a line from a YAML, JSON, CSV or TSV file, or a workbook. If the file names logs, the rest is estimated from
 * them.
 * @example const press = await readScenario("data/press.yaml");
 */
export async function readScenario(path: string): Promise<Scenario> {
  return (await readLine(path)).scenario;
}
