import { stringify } from "yaml";
import { type Kind, UNITS } from "../scenario/fields";
import { readings } from "../scenario/numbers";
import { asGiven, givenValue, parametersOf, putValue, scenarioJson } from "../scenario/parameters";
import type { Scenario } from "../scenario/types";
import { checkKeys, validateScenario } from "../scenario/validate";
import { formatOf, writeWhole } from "./disk";
import { DOCUMENT_FORMATS } from "./read-scenario";
import { TEXT_FORMATS } from "./table";
import { sheetBytes, type WriteOptions } from "./write-results";

const SCENARIO_FORMATS = [...DOCUMENT_FORMATS, ...TEXT_FORMATS, "xlsx"] as const;

/** The currency is written once, on a row of its own. */
const unitOf = (kind: Kind): string => UNITS[kind].replace("$", "");

/** 1.125 becomes 1.1250, which no reader can take for a thousand and more. */
const unambiguous = (value: number): string => (readings(String(value)).length > 1 ? `${value}0` : String(value));

function contentOf(scenario: Scenario, format: (typeof SCENARIO_FORMATS)[number]): string | Uint8Array {
  if (format === "json") return scenarioJson(scenario);
  const values = parametersOf(scenario.machines).flatMap((parameter) => {
    const value = givenValue(scenario, parameter);
    return value === undefined
      ? []
      : [{ parameter, value, unit: typeof value === "number" ? unitOf(parameter.field.kind) : "" }];
  });
  if (format === "yaml" || format === "yml") {
    const withUnits = values.reduce(
      (tree, { parameter, value, unit }) => (unit ? putValue(tree, parameter, `${value} ${unit}`) : tree),
      asGiven(scenario),
    );
    return stringify(withUnits, { aliasDuplicateObjects: false, lineWidth: 0 });
  }
  const rows = values.map(({ parameter, value, unit }) => [
    parameter.path,
    typeof value !== "number" ? String(value) : format === "xlsx" ? value : unambiguous(value),
    unit,
  ]);
  return sheetBytes(
    [["parameter", "value", "unit"], ...rows, ...(scenario.currency ? [["currency", scenario.currency, ""]] : [])],
    format,
  );
}

/** Saves a scenario in the format that the path's ending names. `readScenario` gives back an equal one. */
export async function writeScenario(path: string, scenario: Scenario, options: WriteOptions = {}): Promise<void> {
  const format = formatOf(path, SCENARIO_FORMATS);
  checkKeys("options", options, ["overwrite"]);
  writeWhole(path, contentOf(validateScenario(scenario), format), options);
}
