// Estimates shift rates and proportions nonconforming by maximum likelihood, with their intervals and two checks of
// fit.

import { type Watch, withProgress } from "../../analysis/progress";
import { throwInvalid, SamplingPlanError } from "../../core/common/error";
import { MAX_MACHINES } from "../../core/scenario/fields";
import { sum } from "../../core/common/lists";
import { checkInteger, checkKeys } from "../../core/scenario/validate";
import type { Given } from "../history";
import { checkCount, gammaEnds, type Interval } from "./intervals";
import { Likelihood } from "./maximum";
import { withUnloggedRestorations } from "./sequence";
import {
  type Evidence,
  evidenceOf,
  type Hypothesis,
  LATE,
  type LineEvent,
  logLikelihood,
  OLD,
} from "./shift-likelihood";
import { type Fitted, fittedOf, hypothesisOf, type Known, NOT_CONVERGED, type Unknown, unknownOf } from "./unknowns";

/** The result of `fitShifts`. */
export interface ShiftFit {
  /** What was estimated for each machine. One that never shifted has no `shifted`. */
  readonly machines: Fitted["machines"];
  /** The standard errors by which the log departs from the model. Over 3 suggests a poor fit. */
  readonly checks: { readonly overdispersion: number; readonly ageing: number; readonly drift: number };
  /** True alarms and corrective restorations that the rest of the log rules out. */
  readonly contradictions: number;
}

/** The shifts that were found, for each group of machines that the log tells apart. */
function shiftsFound(events: readonly LineEvent[], size: number): { machines: number[]; count: number }[] {
  const own = Array.from({ length: size }, () => 0);
  /** `unnamed` counts the true alarms after which no row names a machine. */
  let [unnamed, isOpen] = [0, false];
  for (const event of events) {
    if (!("machine" in event)) {
      isOpen = event.alarm === "true";
      unnamed += Number(isOpen);
    } else if (event.corrective ?? size === 1) {
      own[event.machine]++;
      unnamed -= Number(isOpen);
      isOpen = false;
    }
  }
  const [named, unseen] = [sum(own), [...own.keys()].filter((m) => own[m] === 0)];
  // Those alarms go to the machines that no row names, unless they are so few that rows were more likely forgotten.
  const ofUnseen = unseen.length > 0 && (named === 0 || unnamed >= 3) ? unnamed : 0;
  return [
    ...own.map((count, m) => ({
      machines: [m],
      count: count && Math.round(count * (1 + (unnamed - ofUnseen) / named)),
    })),
    { machines: unseen, count: ofUnseen },
  ].filter(({ count }) => count > 0);
}

function unknownsOf(events: readonly LineEvent[], known: readonly Known[]): (Unknown & { count: number })[] {
  const hours = events.at(-1)!.time - events[0].time;
  const [inspected, bad] = (["inspected", "bad"] as const).map((key) =>
    events.reduce((total, event) => total + ("machine" in event ? 0 : event[key]), 0),
  );
  const proportion = (bad + 0.5) / (inspected + 1);
  return [
    ...unknownOf("inControl", proportion / (2 * known.length), known, [...known.keys()]).map((each) => ({
      ...each,
      count: bad,
    })),
    ...shiftsFound(events, known.length).flatMap(({ machines, count }) =>
      [
        ...unknownOf("shiftRate", count / hours / machines.length, known, machines),
        ...unknownOf(
          "shifted",
          Math.min(0.9, 4 * Math.max(proportion, known[machines[0]].inControl ?? 0)),
          known,
          machines,
        ),
      ].map((each) => ({ ...each, count })),
    ),
  ];
}

function checksOf(evidence: Evidence, best: Hypothesis): ShiftFit["checks"] {
  const peak = logLikelihood(evidence, best);
  /** A score test of rates that are higher in one kind of time than in the rest. */
  function tilt(kind: number): number {
    const [down, up] = [-0.1, 0.1].map(
      (step) =>
        logLikelihood(evidence, {
          ...best,
          factors: [0, 1, 2, 3].map((each) => Math.exp(each & kind ? step : -step)),
        }) - peak,
    );
    return up + down < -1e-9 ? (up - down) / (2 * Math.sqrt(-up - down)) : 0;
  }
  const largest = evidence.counts.reduce((most, { inspected }) => Math.max(most, inspected), 2);
  const gains = [0.05, 0.15, 0.5, 1.5, 5].map(
    (excess) => logLikelihood(evidence, { ...best, clumping: excess / largest }) - peak,
  );
  return { overdispersion: Math.sqrt(2 * Math.max(0, ...gains)), ageing: tilt(OLD), drift: tilt(LATE) };
}

/** Fits the unknown shift rates and proportions nonconforming to a sequence of events, by maximum likelihood. */
export function fitChain(
  events: readonly LineEvent[],
  known: readonly Known[],
  inspection: Given["inspection"],
  watch: Watch,
): Promise<ShiftFit & Fitted> {
  const unknowns = unknownsOf(events, known);
  const hours = events.at(-1)!.time - events[0].time;
  const shifts =
    sum(known.map(({ shiftRate = 0 }) => shiftRate * hours)) +
    sum(unknowns.map(({ key, count }) => (key === "shiftRate" ? count : 0)));
  const evidence = evidenceOf(events, known.length, (0.7 * hours) / shifts);
  const hypothesisAt = (values: readonly number[]): Hypothesis => hypothesisOf(known, unknowns, values, inspection);

  return withProgress("Fitting shifts", 1 + unknowns.length, watch, async (job) => {
    const likelihood = new Likelihood(unknowns, (values) => logLikelihood(evidence, hypothesisAt(values)), job);
    const peak = await likelihood.peak();
    if (!peak.converged) throw new SamplingPlanError(NOT_CONVERGED);
    if (!peak.covariance)
      throw new SamplingPlanError(
        "the logs hold too little to tell the shifts and the proportions nonconforming apart",
      );
    await job.advance(1);
    const intervals: Interval[] = [];
    for (const [i, { count }] of unknowns.entries()) {
      intervals.push({ ...(await likelihood.interval(peak, i)), ...(count === 0 && { low: 0 }), count });
      await job.advance(1);
    }

    const fitted = fittedOf(known, unknowns, intervals, peak);
    const machines = fitted.machines.map((found, m) => {
      const watched = sum(evidence.inControlHours[m]);
      if (known[m].shiftRate !== undefined || found.shiftRate || watched === 0) return found;
      // With no shift seen, the value is that of half a shift, and the interval reaches down to none.
      return { ...found, shiftRate: { value: 0.5 / watched, low: 0, high: gammaEnds(0, 1)[1] / watched, count: 0 } };
    });
    const checks = checksOf(evidence, hypothesisAt(peak.values));
    return { ...fitted, machines, checks, contradictions: evidence.contradictions };
  });
}

/**
 * Maximum-likelihood shift rates and proportions nonconforming, from samples and restorations in order of running
 * hours. The line is new at the first event.
 * @example await fitShifts([{ time: 2, inspected: 5, bad: 2, alarm: "true" }, { time: 2.5, machine: 0, corrective: true }], 1);
 */
export async function fitShifts(
  events: readonly LineEvent[],
  machineCount: number,
  watch: Watch = {},
): Promise<ShiftFit> {
  checkKeys("options", watch, ["signal", "onProgress"]);
  checkInteger("machineCount", machineCount, 1, MAX_MACHINES);
  if (!Array.isArray(events) || !(events.at(-1)?.time > events[0]?.time))
    throwInvalid("events", events, "a list of samples and restorations over some running time");
  for (const [i, event] of (events as readonly LineEvent[]).entries()) {
    const name = `events[${i}]`;
    checkKeys(
      name,
      event,
      event && "machine" in event ? ["time", "machine", "corrective"] : ["time", "inspected", "bad", "alarm"],
    );
    if (!Number.isFinite(event.time) || event.time < events[i - 1]?.time)
      throwInvalid(`${name}.time`, event.time, "running hours, no earlier than the event before");
    if ("machine" in event) checkInteger(`${name}.machine`, event.machine, 0, machineCount - 1);
    else if (![undefined, "true", "false"].includes(event.alarm))
      throwInvalid(`${name}.alarm`, event.alarm, '"true" or "false", or left out');
    else checkCount(name, event);
  }
  const { machines, checks, contradictions } = await fitChain(
    withUnloggedRestorations(events, machineCount),
    Array.from({ length: machineCount }, () => ({})),
    {},
    watch,
  );
  return { machines, checks, contradictions };
}
