// Lists every parameter once. Validation, files, the sliders and the charts all read this table.

/** The kind of quantity that a parameter is, which decides its unit. */
export type Kind = "time" | "rate" | "costRate" | "fraction" | "money" | "number" | "switch";

/** A parameter's value. Only a switch is true or false, and only a schedule is "best". */
export type Setting = number | boolean | "best";

/** The description of one parameter. */
export interface Field {
  readonly path: string;
  readonly kind: Kind;
  /** The paper's symbol. A machine's number follows it. An option that the paper lacks has none. */
  readonly symbol: string;
  readonly label: string;
  /** Whether the value must be above 0. */
  readonly positive?: boolean;
  /** Whether the field may be left out, as a limit or an option of the exact model may. */
  readonly optional?: boolean;
  /** What holds if an option is left out. */
  readonly defaultDescription?: string;
  /** A value outside this range is allowed, but is more often a mistake of units. */
  readonly usual?: readonly [least: number, most: number];
}

/** The most machines in a line. Each one doubles the work. */
export const MAX_MACHINES = 12;
/** The largest sample size N. */
export const MAX_SAMPLE_SIZE = 1_000_000;
/** The largest Weibull shape θ. */
export const MAX_SHAPE = 1000;
/** Quantities stay within these, so that products of several cannot overflow. */
export const SMALLEST = 1e-15;
/** The largest value of a quantity. */
export const LARGEST = 1e15;

/** The unit in which each kind is held. `$` stands for the user's currency. */
export const UNITS: Readonly<Record<Kind, string>> = {
  time: "h",
  rate: "/h",
  costRate: "$/h",
  fraction: "",
  money: "$",
  number: "",
  switch: "",
};

/** Whether a field is an amount of money, or one per hour. */
export const isMoney = ({ kind }: Field): boolean => kind === "money" || kind === "costRate";

const activity = (path: string, label: string, time: string, costRate: string, longest: number): Field[] => [
  { path: `${path}.time`, kind: "time", symbol: time, label: `${label} time`, usual: [0, longest] },
  { path: `${path}.costRate`, kind: "costRate", symbol: costRate, label: `${label} cost` },
];

/** The parameters that each machine has. */
export const MACHINE_FIELDS: readonly Field[] = [
  { path: "productionRate", kind: "rate", symbol: "g", label: "production rate", positive: true, usual: [0.05, 1e7] },
  { path: "nonconforming.inControl", kind: "fraction", symbol: "p0", label: "nonconforming in control" },
  { path: "nonconforming.shifted", kind: "fraction", symbol: "p1", label: "nonconforming when shifted" },
  { path: "shiftRate", kind: "rate", symbol: "λ", label: "shift rate", usual: [0, 2] },
  { path: "failure.shape", kind: "number", symbol: "θ", label: "failure shape", positive: true },
  { path: "failure.scale", kind: "time", symbol: "γ", label: "failure scale", positive: true, usual: [0.5, Infinity] },
  ...activity("minimalRepair", "minimal repair", "T_MR", "C_MR", 9),
  ...activity("correctiveRestoration", "corrective restoration", "CRT_", "C_C", 24),
  ...activity("preventiveRestoration", "preventive restoration", "PRT_", "C_P", 24),
];

const option = (path: string, kind: Kind, label: string, more: Partial<Field> = {}): Field => ({
  path,
  kind,
  symbol: "",
  label,
  optional: true,
  ...more,
});

/** The field of the scheduled restoration. */
export const SCHEDULE = option("scheduledRestoration", "time", "scheduled restoration", {
  defaultDescription: "machines are restored only after a true alarm",
  positive: true,
  usual: [0.5, Infinity],
});

/** The field of containment's cost. */
export const SORTING_COST = option("containment.sortingCost", "money", "cost of sorting a held unit", {
  defaultDescription: "nothing is held and sorted after a true alarm",
});

/** The parameters of the line as a whole. */
export const LINE_FIELDS: readonly Field[] = [
  ...activity("inspection", "inspection", "t_s", "C_s", 1.5),
  option("inspection.stopsLine", "switch", "inspection stops the line", {
    defaultDescription: "the line is stopped while a sample is inspected",
  }),
  option("inspection.setup.time", "time", "set-up time for a sample", {
    usual: [0, 4],
    defaultDescription: "a sample needs no set-up",
  }),
  option("inspection.setup.costRate", "costRate", "set-up cost"),
  option("inspection.missRate", "fraction", "bad units missed", {
    defaultDescription: "the inspector misses no bad unit",
  }),
  option("inspection.falseRejectRate", "fraction", "good units called bad", {
    defaultDescription: "the inspector calls no good unit bad",
  }),
  ...activity("falseAlarm", "false alarm", "T_FA", "C_FA", 4),
  option("falseAlarm.stopsLine", "switch", "a false alarm stops the line", {
    defaultDescription: "the line is stopped during the search after a false alarm",
  }),
  ...activity("trueAlarm", "true alarm", "T_TA", "C_TA", 4),
  option("trueAlarm.stopsLine", "switch", "a true alarm's search stops the line", {
    defaultDescription: "the line is stopped during the search after a true alarm",
  }),
  SCHEDULE,
  { path: "unitCosts.lostProduction", kind: "money", symbol: "C_LP", label: "cost of a unit not made" },
  { path: "unitCosts.rejected", kind: "money", symbol: "C_RJ", label: "cost of a rejected unit" },
  { path: "unitCosts.shipped", kind: "money", symbol: "C_NC", label: "cost of a bad unit shipped" },
  { path: "limits.minAvailability", kind: "fraction", symbol: "A", label: "least availability", optional: true },
  { path: "limits.minGoodFraction", kind: "fraction", symbol: "W", label: "least good fraction", optional: true },
  {
    path: "limits.maxTimeToSignal",
    kind: "time",
    symbol: "L",
    label: "longest time to signal",
    usual: [1 / 60, Infinity],
    positive: true,
    optional: true,
  },
  option("limits.maxFalseAlarmChance", "fraction", "highest false-alarm probability"),
  option("limits.minTimeBetweenFalseAlarms", "time", "least time between false alarms", { positive: true }),
  SORTING_COST,
];

/** Whether a field is one of the limits. */
export const isLimit = ({ path }: Pick<Field, "path">): boolean => path.startsWith("limits.");

/** The sampling interval h as a field, for reading and checking it. */
export const INTERVAL: Field = { path: "interval", kind: "time", symbol: "h", label: "interval", positive: true };

/** Describes what the field allows, if `value` is not allowed. It gives `undefined` for a valid value. */
export function unmetRequirement({ kind, positive, path }: Field, value: unknown): string | undefined {
  if (kind === "switch") return typeof value === "boolean" ? undefined : "true or false";
  if (path === SCHEDULE.path && value === "best") return undefined;
  const number = typeof value === "number" ? value : NaN;
  if (kind === "fraction") {
    if (number >= 0 && number <= 1) return undefined;
    return `a fraction from 0 to 1${number > 1 && number <= 100 ? ` (did you mean ${number}%?)` : ""}`;
  }
  if (kind === "number") return number > 0 && number <= MAX_SHAPE ? undefined : `above 0 and at most ${MAX_SHAPE}`;
  if (number === 0 ? !positive : number >= SMALLEST && number <= LARGEST) return undefined;
  const unit = { time: "a number of hours", rate: "a number per hour", costRate: "a cost per hour", money: "a cost" };
  return `${path === SCHEDULE.path ? '"best" or ' : ""}${unit[kind]}, ${positive ? "above 0" : "0 or more"} (from 1e-15 to 1e15${positive ? "" : " if not 0"})`;
}
