// Checks the option `sliders` of `interact`, and finds each slider's starting value and scale.

import { type Role, rolesOf } from "../../analysis/cases";
import { type Input, valueOf } from "../../analysis/inputs";
import { quote, SamplingPlanError, throwInvalid } from "../../core/common/error";
import { isEdited } from "../../core/model/edits/edited-model";
import { readNumber } from "../../core/model/edits/plan-numbers";
import { type Field, type Setting } from "../../core/scenario/fields";
import { type Decision, readDecision } from "../../core/scenario/plan";
import { readValue } from "../../core/scenario/units";
import { checkKeys, isRecord } from "../../core/scenario/validate";
import { type Live, ownDecisionsIn, type Slider } from "./live";
import { type LiveSweep, modelsOf } from "./live-sweep";
import { DECISION_FIELDS, ownScale, paperScale, type Range, type Scale, wholeScale, withRange } from "./scale";

/** A slider's two ends, each a number or a text with its unit. It may also have a step, or be logarithmic. */
export type SliderRange =
  | readonly (number | string)[]
  | {
      readonly from: number | string;
      readonly to: number | string;
      readonly step?: number | string;
      readonly log?: boolean;
    };

/** The names to give sliders, alone or each with its range. */
export type Sliders = readonly string[] | Readonly<Record<string, SliderRange>>;

/** What a slider can set. */
type Slidable = Input | Decision | "decided";

const isOwn = (role: Slidable): boolean =>
  role === "decided" || (typeof role === "object" && role.parameters.length === 0);

/** What a name sets, such that two names for one thing have a path in common. */
const pathsOf = (name: string, role: Role): string[] =>
  typeof role === "string"
    ? [role === "decided" ? name : role]
    : role.parameters.length > 0
      ? role.parameters.map(({ path }) => path)
      : [name];

function readRange(name: string, role: Slidable, given: SliderRange): Range {
  const label = `The range of ${name}`;
  if (isRecord(given)) checkKeys(`sliders.${name}`, given, ["from", "to", "step", "log"]);
  else if (given.length !== 2) throwInvalid(label, given, "its lower and upper end, as in [0, 20]");
  const parts: Record<string, unknown> = isRecord(given) ? given : { from: given[0], to: given[1] };
  const read = (key: string): number =>
    isOwn(role)
      ? readNumber(`sliders.${name}.${key}`, parts[key])
      : typeof role === "object"
        ? readValue(`sliders.${name}.${key}`, { ...role.field, optional: false }, parts[key])!
        : readDecision(`sliders.${name}.${key}`, role as Decision, parts[key]);
  const [from, to, step] = [read("from"), read("to"), parts.step === undefined ? undefined : read("step")];
  const { log = false } = parts;
  if (!(to - from > 1e-9 * Math.abs(to) && to - from < Infinity))
    throwInvalid(label, given, "its lower and upper end, as in [0, 20]");
  if (typeof log !== "boolean") throwInvalid(`sliders.${name}.log`, log, "true or false");
  if (log && step !== undefined) throw new SamplingPlanError(`${label} has both a step and log: true; keep one.`);
  if (log && from <= 0) throwInvalid(`sliders.${name}.from`, parts.from, "above 0 in a logarithmic range");
  if (step !== undefined && !(step > 1e-9 * (to - from) && step <= (to - from) * (1 + 1e-12)))
    throwInvalid(`sliders.${name}.step`, parts.step, "above 0, and at most the width of the range");
  return { from, to, step, log };
}

function scaleOf(sweep: LiveSweep, name: string, role: Slidable, start?: Setting, given?: SliderRange): Scale {
  const decided = ownDecisionsIn(sweep).find((each) => each.name === name);
  const range = given ? readRange(name, role, given) : decided;
  const value = range?.to ?? (typeof start === "number" ? start : undefined);
  const field: Field = isOwn(role)
    ? { path: name, kind: "number", symbol: "", label: role === "decided" ? "a decision" : "a number in the model" }
    : typeof role === "object"
      ? role.field
      : DECISION_FIELDS[role as Decision];
  const usual = isOwn(role)
    ? ownScale(field, value)
    : role === "sampleSize" || role === "acceptanceNumber"
      ? wholeScale(field, Number(role === "sampleSize"), Math.max(4, 3 * (value ?? 10)))
      : paperScale(field, value, sweep.scenario.currency);
  return { ...(range ? withRange(usual, range) : usual), ...(typeof role === "string" && { empty: "best" }) };
}

/** The values that an input has on each machine and in each model. A model that lacks a number has no value for it. */
function valuesOf(sweep: LiveSweep, input: Input): (Setting | undefined)[] {
  const parts = input.parameters.map((parameter) => ({ ...input, parameters: [parameter] }));
  return modelsOf(sweep).flatMap((model) =>
    parts.length > 0
      ? parts.map((part) => valueOf(sweep.scenario, model, part))
      : (valueOf(sweep.scenario, model, input) ?? []),
  );
}

/** A slider, and the keys of the cases that it takes over. Those must have one value throughout. */
function readSlider(sweep: LiveSweep, name: string, range?: SliderRange): [Slider, string[]] {
  const { scenario, cases, plan } = sweep;
  const edited = modelsOf(sweep).filter(isEdited);
  const roleOf = (key: string): Role => rolesOf([key], scenario, edited)[key];
  const role = roleOf(name);
  if (role === "model" || role === "label")
    throw new SamplingPlanError(`${quote(name)} cannot have a slider, since it is no number. Put it among the cases.`);
  const paths = pathsOf(name, role);
  const keys = [...new Set(cases.flatMap(Object.keys))].filter((key) =>
    pathsOf(key, roleOf(key)).some((path) => paths.includes(path)),
  );
  const values =
    keys.length > 0
      ? cases.flatMap((each) => keys.map((key) => (key === name ? each[key] : NaN)))
      : typeof role === "object"
        ? valuesOf(sweep, role)
        : [plan[paths[0]]];
  if (values.some((value) => value !== values[0])) {
    const differing = paths.length > 1 ? "machines" : "models";
    const reason = keys.length > 0 ? `the cases set ${keys.join(" and ")}` : `the ${differing} differ in it`;
    throw new SamplingPlanError(`${quote(name)} cannot have a slider: ${reason}.`);
  }
  const start = (values[0] ?? undefined) as Setting | undefined;
  const scale = scaleOf(sweep, name, role, start, range);
  const decision = typeof role === "string" ? paths[0] : undefined;
  return [{ name, label: `${name}: ${scale.field.label}`, scale, start, decision }, keys];
}

/** The sliders, and the sweep without what they set. */
export function readSliders(
  sweep: LiveSweep,
  given: Sliders | undefined,
  isOptional: boolean,
): Pick<Live, "sliders" | "sweep"> {
  const entries = Array.isArray(given)
    ? [...new Set(given)].map((name) => [name])
    : Object.entries(isRecord(given) ? given : {});
  const isEntry = ([name, range = []]: unknown[]): boolean =>
    typeof name === "string" && typeof range === "object" && !!range;
  const isLeftOut = isOptional && (given === undefined || typeof given === "object");
  if (!(entries.length > 0 ? entries.every(isEntry) : isLeftOut))
    throwInvalid("sliders", given, 'a list of names such as ["C_NC", "L"], or ranges such as { C_NC: [0, 20] }');
  const read = entries.map(([name, range]) => readSlider(sweep, name, range));
  const taken = new Set(read.flatMap(([{ decision }, keys]) => [...keys, decision]));
  const without = <T extends object>(each: T): T =>
    Object.fromEntries(Object.entries(each).filter(([key]) => !taken.has(key))) as T;
  return {
    sliders: read.map(([slider]) => slider),
    sweep: { ...sweep, cases: sweep.cases.map(without), plan: without(sweep.plan) },
  };
}
