// The identities between a cycle's counts. The closed forms are true of only one process, so an edit of one of them alone gives a
// cycle that contradicts itself. That is allowed, since a reader may be testing a printed formula, but the result says so.

import { attempt, quote } from "../common/error";
import { samplesIn } from "./any-line";
import { changedNamesOf, type ModelWithEdits } from "./edits/edited-model";
import type { Scope } from "./edits/formula";
import { INPUTS } from "./quantities";

/** An identity as a reader would type it, its two sides, and when it holds in a model with no edit. */
type Identity = readonly [text: string, sides: (q: Scope) => [number, number], holds?: (q: Scope) => boolean];

/** Model 2 leaves out the cycles with two shifts, so it has identities of its own. */
// prettier-ignore
const OF_MODEL_2: readonly Identity[] = [
  ["Tin = 1 / (λ1 + λ2)", (q) => [q.Tin, 1 / (q.λ1 + q.λ2)]],
  ["G = ATS + B5 * (h * Qin + u6) + B6 * (h * Qin + u5)", (q) => [q.G, q.ATS + q.B5 * (q.h * q.Qin + q.u6) + q.B6 * (q.h * q.Qin + q.u5)]],
];

const OF_ALL_CASES: readonly Identity[] = [
  ["B + B5 + B6 = 1", (q) => [q.B + q.B5 + q.B6, 1]],
  ["G = Tin + ATS", (q) => [q.G, q.Tin + q.ATS]],
];

// prettier-ignore
const OF_PAPERS_LINE: readonly Identity[] = [
  ["G = expected(t)", (q) => [q.G, q.expected((t) => t)], (q) => q.terms === Infinity],
  ["ATS = Ts1 + Ts2 + Ts12", (q) => [q.ATS, q.Ts1 + q.Ts2 + q.Ts12]],
  ["samples = Qin * (B + B5 + B6) + Qp1 * (B4 + B6) + Qp2 * (B3 + B5) + ARLs12 * B",
    (q) => [q.samples, q.Qin * (q.B + q.B5 + q.B6) + q.Qp1 * (q.B4 + q.B6) + q.Qp2 * (q.B3 + q.B5) + q.ARLs12 * q.B]],
  ["falseAlarms = Qin / ARL0", (q) => [q.falseAlarms, q.Qin / q.ARL0]],
  ...[1, 2, 3].map((s): Identity => [`beta${s} + power${s} = 1`, (q) => [q[`beta${s}`] + q[`power${s}`], 1]]),
];

// The last two hold wherever work beside the running line delays the stop, since that delay comes from t_s and T_TA.
// prettier-ignore
const OF_OTHER_LINES: readonly Identity[] = [
  ["G = Tin + ATS", (q) => [q.G, q.Tin + q.ATS], (q) => q.T === Infinity],
  ["G = Tin + ATS * P(a shift before T)", (q) => [q.G, q.Tin + q.ATS * q.shiftChance], (q) => q.T < Infinity],
  ["G = expected(t)", (q) => [q.G, q.cycle.runTime]],
  ["samples = the samples taken in a running time of G", (q) => [q.samples, samplesIn(q.cycle, q.G)]],
  ["falseAlarms = alpha * the samples taken in control", (q) => [q.falseAlarms, q.cycle.falseAlarms]],
  ["St = t_s * N * samples", (q) => [q.St, q.t_s * q.N * q.samples], (q) => q.scenario.inspection.stopsLine === false],
  ["TTTA = T_TA * the searches after a true alarm", (q) => [q.TTTA, q.T_TA * q.trueAlarms * q.scenario.machines.length],
    (q) => q.scenario.trueAlarm.stopsLine === false],
];

const OF_ANY_LINE: Identity = ["ARL0 = 1 / alpha", (q) => [1 / q.ARL0, q.alpha]];

/** The relative gap that is more than the error of the sums. */
const TOLERANCE = 1e-8;

/** The words with which a contradiction is reported. */
export const CONTRADICTS = "The cycle contradicts itself";

/** In words, the identities that held before a model's edits and fail at a plan. It is `undefined` if all of them hold. */
export function contradictionIn(model: ModelWithEdits, isPapers: boolean, q: Scope): string | undefined {
  if (changedNamesOf(model).every((name) => INPUTS.has(name))) return undefined;
  const ofCases = model.base === "paper-model-2" ? OF_MODEL_2 : OF_ALL_CASES;
  const identities = [...(isPapers && !model.levels ? [...ofCases, ...OF_PAPERS_LINE] : OF_OTHER_LINES), OF_ANY_LINE];
  const broken = identities.flatMap(([text, sides, holds]) => {
    // A side that has no value at this plan is no part of its price, and shows nothing.
    const values = attempt(() => (holds?.(q) === false ? [] : sides(q)));
    const [left = 0, right = 0] = values instanceof Error ? [] : values;
    const gap = Math.abs(left - right) / Math.max(Math.abs(left), Math.abs(right));
    const digits = Math.max(4, 2 - Math.floor(Math.log10(gap)));
    return gap > TOLERANCE ? `${text} (${left.toPrecision(digits)} against ${right.toPrecision(digits)})` : [];
  });
  if (broken.length === 0) return undefined;
  return (
    `${CONTRADICTS} under the edits of ${quote(model.name)}. ${broken.length > 1 ? "These" : "This"} held in the base, and now ` +
    `${broken.length > 1 ? "fail" : "fails"}: ${broken.join("; ")}. The edited values are kept. ` +
    `For every count to follow, change the process instead. In an edit of "exact", an input such as λ1 may read age and the levels ` +
    `x1, x2 and so on, as in { λ1: "2 * age / 110^2" }, and alarm sets the probability of an alarm.`
  );
}
