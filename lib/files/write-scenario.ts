import { DOCUMENT_FORMATS } from "./formats/contents";
import { formatOf, writeUnbroken } from "./formats/disk";
import { annotatedScenario } from "./formats/scenario-text";
import type { WriteOptions } from "./formats/sheets";
import { TEXT_FORMATS } from "./formats/table";
import { scenarioJson } from "../core/scenario/parameters";
import type { Scenario } from "../core/scenario/types";
import { checkKeys, validateScenario } from "../core/scenario/validate";

const SCENARIO_FORMATS = [...DOCUMENT_FORMATS, ...TEXT_FORMATS, "xlsx"] as const;

/**
 * Saves a scenario as YAML, JSON, CSV, TSV or a workbook, by the path's ending. `readScenario` gives back an equal one.
 * @example await writeScenario("line.yaml", paperExample, { overwrite: true });
 */
export async function writeScenario(path: string, scenario: Scenario, options: WriteOptions = {}): Promise<void> {
  const format = formatOf(path, SCENARIO_FORMATS);
  checkKeys("options", options, ["overwrite"]);
  validateScenario(scenario);
  await writeUnbroken(path, format === "json" ? scenarioJson(scenario) : annotatedScenario(scenario, format), options);
}
