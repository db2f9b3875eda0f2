import { Scalar, stringify } from "yaml";
import { type Kind, UNITS } from "../scenario/fields";
import { readings } from "../scenario/numbers";
import { asGiven, givenValue, parametersOf, putValue, scenarioJson } from "../scenario/parameters";
import type { Scenario } from "../scenario/types";
import { checkKeys, validateScenario } from "../scenario/validate";
import { formatOf, writeWhole } from "./disk";
import { DOCUMENT_FORMATS } from "./contents";
import { TEXT_FORMATS } from "./table";
import { sheetBytes, type WriteOptions } from "./write-results";

const SCENARIO_FORMATS = [...DOCUMENT_FORMATS, ...TEXT_FORMATS, "xlsx"] as const;

/** The currency is written once, on a row of its own. */
const unitOf = (kind: Kind): string => UNITS[kind].replace("$", "");

/** 1.125 becomes 1.1250, which no reader can take for a thousand and more. */
const unambiguous = (value: number): string => (readings(String(value)).length > 1 ? `${value}0` : String(value));

/** What is known of an estimated value. */
interface Spread {
  readonly path: string;
  readonly low: number;
  readonly high: number;
  readonly count: number;
}

/** JSON has no place for a remark. */
export const ANNOTATED_FORMATS = ["yaml", "yml", ...TEXT_FORMATS, "xlsx"] as const;

/** A scenario file, with any intervals beside their values, and any notes as comments. */
export function annotatedScenario(
  scenario: Scenario,
  format: (typeof ANNOTATED_FORMATS)[number],
  spreads: readonly Spread[] = [],
  notes: readonly string[] = [],
): string | Uint8Array {
  const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));
  const values = parametersOf(scenario.machines).flatMap((parameter) => {
    const [given, spread] = [givenValue(scenario, parameter), spreads.find(({ path }) => path === parameter.path)];
    if (given === undefined) return [];
    const unit = typeof given === "number" ? unitOf(parameter.field.kind) : "";
    const remark =
      spread && `95% interval ${rounded(spread.low, 4)} to ${rounded(spread.high, 4)}; count ${spread.count}`;
    return [{ parameter, value: spread ? rounded(given as number, 6) : given, unit, remark }];
  });
  const lines = notes.map((note) => note.replace(/\s/g, " "));
  if (format === "yaml" || format === "yml") {
    const tree = values.reduce((all, { parameter, value, unit, remark }) => {
      const node = Object.assign(new Scalar(unit ? `${value} ${unit}` : value), remark && { comment: ` ${remark}` });
      return putValue(all, parameter, node);
    }, asGiven(scenario));
    return (
      lines.map((line) => `# ${line}\n`).join("") + stringify(tree, { aliasDuplicateObjects: false, lineWidth: 0 })
    );
  }
  const rows = values.map(({ parameter, value, unit, remark = "" }) => [
    parameter.path,
    typeof value !== "number" ? String(value) : format === "xlsx" ? value : unambiguous(value),
    unit,
    ...(spreads.length > 0 ? [remark] : []),
  ]);
  const header = ["parameter", "value", "unit", ...(spreads.length > 0 ? ["notes"] : [])];
  const currency = scenario.currency ? [["currency", scenario.currency, ""]] : [];
  return sheetBytes([header, ...rows, ...currency, ...lines.map((line) => [`# ${line}`])], format);
}

/** Saves a scenario in the format that the path's ending names. `readScenario` gives back an equal one. */
export async function writeScenario(path: string, scenario: Scenario, options: WriteOptions = {}): Promise<void> {
  const format = formatOf(path, SCENARIO_FORMATS);
  checkKeys("options", options, ["overwrite"]);
  validateScenario(scenario);
  writeWhole(path, format === "json" ? scenarioJson(scenario) : annotatedScenario(scenario, format), options);
}
