import type { Watch } from "../analysis/progress";
import { checkKeys } from "../core/scenario/validate";
import { contentsOf } from "./bare-log";
import { stopOn } from "./read/diagnostics";
import { type Reading, readRecords } from "./read/logs";
import type { Logs } from "./read/tidy";
import { splitContents } from "./scenario-file";

/** @internal */
export const logsOf = ({ rows, logs, warnings, ofLine }: Reading): Logs => ({
  ...rows(),
  logs,
  warnings: [...ofLine.map(({ message }) => message), ...warnings],
});

/**
 * The rows of a scenario file's logs, or of a bare log, as they were understood. Of the scenario it needs only `records` and
 * the machines' names. docs/records.md has the forms that it reads.
 */
export async function readLogs(path: string, watch: Watch = {}): Promise<Logs> {
  checkKeys("options", watch, ["signal", "onProgress"]);
  const { settings, draft } = splitContents(path, (await contentsOf(path)).contents);
  const reading = await readRecords(settings, draft.scenario, watch);
  stopOn(reading.ofRows);
  return logsOf(reading);
}
