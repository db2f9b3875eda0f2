import type { Watch } from "../analysis/progress";
import { checkKeys } from "../core/scenario/validate";
import { contentsOf } from "./bare-log";
import { stopOn } from "./read/diagnostics";
import { type Reading, readRecords } from "./read/logs";
import type { Logs } from "./read/tidy";
import { splitContents } from "./scenario-file";
import { contentsOfTyped, TYPED, type TypedScenario } from "./typed-scenario";

/** The public form of a reading. It throws if a question about the rows is open. @internal */
export const logsOf = ({ rows, logs, warnings, ofLine, sums }: Reading): Logs => ({
  ...rows(),
  logs,
  warnings: [...ofLine.map(({ message }) => message), ...warnings],
  sums,
});

/**
 * The rows of a scenario file's logs, or of a bare log, as they were understood. Of a scenario it needs only `records`
 * and the machines' names.
 * @param source A file's path, or an object in the shape of a scenario file, whose logs may be rows or a dataframe.
 * @example const { samples, stops, warnings } = await readLogs("data/plant.yaml");
 */
export async function readLogs(source: string | TypedScenario, watch: Watch = {}): Promise<Logs> {
  checkKeys("options", watch, ["signal", "onProgress"]);
  const { settings, draft } =
    typeof source === "object" && source
      ? splitContents(TYPED, contentsOfTyped(source))
      : splitContents(source, (await contentsOf(source)).contents);
  const reading = await readRecords(settings, draft.scenario, watch);
  stopOn(reading.ofRows);
  return logsOf(reading);
}
