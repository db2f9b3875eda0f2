// Writes a scenario as YAML or as a sheet, with remarks such as an estimate's interval beside its values.

import { Scalar, stringify } from "yaml";
import { type Kind, type Setting, UNITS } from "../../core/scenario/fields";
import { givenValue, type Parameter, parametersOf, putValue } from "../../core/scenario/parameters";
import type { Scenario } from "../../core/scenario/types";
import { TEXT_FORMATS } from "./table";
import { sheetBytes, unambiguous } from "./sheets";

/** A value's unit without the currency, which is written once on a row of its own. */
const unitOf = (kind: Kind): string => UNITS[kind].replace("$", "");

/** An estimated value's interval and count. */
interface Spread {
  readonly path: string;
  readonly low: number;
  readonly high: number;
  readonly count: number;
}

/** The formats that can hold remarks. JSON cannot. */
export const ANNOTATED_FORMATS = ["yaml", "yml", ...TEXT_FORMATS, "xlsx"] as const;

interface Value {
  readonly parameter: Parameter;
  readonly value: Setting | string;
  readonly unit: string;
  readonly remark?: string;
}

interface Annotations {
  /** The estimated values, whose intervals are written beside them. */
  readonly spreads?: readonly Spread[];
  /** Remarks to write as comments. */
  readonly notes?: readonly string[];
  /** Paths that are left for the user to fill in. */
  readonly blanks?: readonly string[];
}

/** What to put in a blank, by the end of its path. */
const HINTS = Object.entries({
  productionRate: "units made while it runs, such as 900 / h",
  inControl: "bad units while all is well, such as 0.2%",
  shifted: "bad units once it has drifted out of control, such as 6%",
  shiftRate: "how often it drifts out of control while it runs, such as 0.01 / h",
  "failure.scale": "running time to a first breakdown, such as 200 h",
  "minimalRepair.time": "to mend a breakdown, such as 20 min",
  "correctiveRestoration.time": "to put it right once it has drifted, such as 90 min",
  "preventiveRestoration.time": "to service it when it has not, such as 30 min",
  "inspection.time": "for each unit, such as 8 s",
  "Alarm.time": "to check one machine after a bad sample, such as 15 min",
  costRate: "labour and parts over that time, such as 60 / h",
  lostProduction: "margin lost on each unit that is not made",
  rejected: "cost of each unit found bad in a sample",
  shipped: "cost of each bad unit that no sample catches",
});

/** A scenario file, with what people need beside its values. */
export function annotatedScenario(
  scenario: Scenario,
  format: (typeof ANNOTATED_FORMATS)[number],
  { spreads = [], notes = [], blanks = [] }: Annotations = {},
): string | Uint8Array {
  const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));
  const values = parametersOf(scenario.machines).flatMap((parameter): Value[] => {
    const [given, spread] = [givenValue(scenario, parameter), spreads.find(({ path }) => path === parameter.path)];
    const { path, label } = parameter.field;
    if (blanks.includes(parameter.path)) {
      return [{ parameter, value: "", unit: "", remark: HINTS.find(([end]) => path.endsWith(end))?.[1] ?? label }];
    }
    if (given === undefined) return [];
    const unit = typeof given === "number" ? unitOf(parameter.field.kind) : "";
    const remark =
      spread && `95% interval ${rounded(spread.low, 4)} to ${rounded(spread.high, 4)}; count ${spread.count}`;
    return [{ parameter, value: spread ? rounded(given as number, 6) : given, unit, remark }];
  });
  const lines = notes.map((note) => note.replace(/\s/g, " "));
  if (format === "yaml" || format === "yml") {
    const tree = values.reduce(
      (all, { parameter, value, unit, remark }) => {
        const node = Object.assign(
          new Scalar(unit ? `${value} ${unit}` : value === "" ? null : value),
          remark && { comment: ` ${remark}` },
        );
        return putValue(all, parameter, node);
      },
      { machines: scenario.machines.map(({ name }) => ({ name })) } as unknown as Scenario,
    );
    const { currency } = scenario;
    return (
      lines.map((line) => `# ${line}\n`).join("") +
      stringify({ ...tree, currency }, { aliasDuplicateObjects: false, lineWidth: 0, nullStr: "" })
    );
  }
  const hasRemarks = values.some(({ remark }) => remark);
  const rows = values.map(({ parameter, value, unit, remark = "" }) => [
    parameter.path,
    typeof value !== "number" ? String(value) : format === "xlsx" ? value : unambiguous(value),
    unit,
    ...(hasRemarks ? [remark] : []),
  ]);
  const header = ["parameter", "value", "unit", ...(hasRemarks ? ["notes"] : [])];
  const currency = scenario.currency ? [["currency", scenario.currency, ""]] : [];
  return sheetBytes([header, ...rows, ...currency, ...lines.map((line) => [`# ${line}`])], format);
}
