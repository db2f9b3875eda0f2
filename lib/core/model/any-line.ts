// The definitions that hold on any line: a cycle's expected counts, and the accounts that follow from them. The counts come from
// a `Model`. The accounts are equations (10) to (29) for any number of machines, with a term for each of the line's options.

import { sum } from "../common/lists";
import { MAX_MACHINES } from "../scenario/fields";
import { samplesBefore } from "../scenario/plan";
import type { Scenario } from "../scenario/types";
import { binomialTails } from "./binomial";
import { type Cycle, type Model, outOfRange, type Rule, ruleOf, timingOf } from "./cycle";
import type { Scope } from "./edits/formula";
import { unpriced } from "./edits/spreadsheet";
import { expectation } from "./expectation";
import { apparentProportion, capacityOf, delayOf } from "./inspection";
import { MODEL_1 } from "./paper/definitions";
import { runLengthsOf } from "./risks";
import { lineRate } from "./shift-times";

/** The symbols that stand for a list with a value for each machine, as `MN` does for `MN1`, `MN2` and so on. */
export const LISTS = ["g", "λ", "MN", "T_MR", "C_MR", "CRT_", "C_C", "PRT_", "C_P"];

/** The quantities, with steps on the way that a user's formula cannot name. */
type Steps = Scope & { scenario: Scenario; process: Model; rule: Rule; cycle: Cycle };

const scheduleOf = (T: number): number | undefined => (T < Infinity ? T : undefined);
const caughtShare = ({ inspection }: Scenario): number => 1 - (inspection.missRate ?? 0);

/** The samples in a cycle whose running time may have been edited. */
export const samplesIn = (cycle: Cycle, runTime: number): number => cycle.samples * (runTime / cycle.runTime);

function overMachines(list: readonly number[], term: (m: number) => number): number {
  let total = 0;
  for (let m = 0; m < list.length; m++) total += term(m);
  return total;
}

const { ARL0, FAc, TAc, TP, CP, LRCR, AV, PReff } = MODEL_1;

/** Each definition, as a function of the quantities that it needs. One for an option reads them only if the line has that option. */
// prettier-ignore
export const ANY_LINE: Readonly<Record<string, (scope: Steps) => unknown>> = {
  // The counts of a cycle.
  binomialRule: ({ process, N, r }) => ruleOf(process, N, r),
  binomialAlpha: (q) =>
    q.N > 0 && (q.T === Infinity || samplesBefore(q.T, q.h) > 0) ? binomialTails(q.N, q.r, apparentProportion(q.scenario, q.p0)).above : 0,
  alpha: ({ binomialAlpha }) => binomialAlpha,
  rule: ({ binomialRule, binomialAlpha, alpha }) =>
    alpha === binomialAlpha ? binomialRule : { ...binomialRule, alarm: binomialRule.alarm.with(0, alpha) },
  cycle({ scenario, process, rule, N, r, h, T }) {
    const cycle = process.cycle(rule, h, scheduleOf(T));
    const reason = outOfRange(scenario, rule, cycle, scheduleOf(T));
    if (reason) throw unpriced(N, r, h, reason);
    return cycle;
  },
  expected: ({ editedLine, λ, rule, N, h, T }) =>
    expectation(λ.filter((rate: number) => rate > 0), rule, timingOf(h, scheduleOf(T), delayOf(editedLine)(N))),
  runLengths: ({ process, rule }) => runLengthsOf(process, rule),
  gs: ({ g }) => Math.min(...g),
  p0: (q) => 0 - Math.expm1(sum(q.scenario.machines.map((_, m) => Math.log1p(-q[`p0${m + 1}`])))), // (1)
  shiftChance: ({ λ, T }) => -Math.expm1(-sum(λ) * T),
  hoursInControl: ({ shiftChance, λ }) => shiftChance / sum(λ),
  Tin: ({ hoursInControl }) => hoursInControl,
  G: ({ cycle }) => cycle.runTime,
  ATS: ({ cycle }) => cycle.timeToSignal,
  samples: ({ cycle, G }) => samplesIn(cycle, G),
  falseAlarms: ({ cycle }) => cycle.falseAlarms,
  trueAlarms: ({ cycle }) => cycle.trueAlarms,
  // The cycle counts units at the line's own rate. These three follow an edit of gs, of Tin or of V, as in the paper.
  speed: ({ gs, scenario }) => gs / lineRate(scenario),
  NCP: ({ cycle, speed, gs, p0, Tin, hoursInControl }) => speed * cycle.badUnits + gs * p0 * (Tin - hoursInControl),
  badUnitsSampled: ({ cycle, V }) => (cycle.rejectedUnits > 0 ? cycle.badUnitsSampled * (V / cycle.rejectedUnits) : V || cycle.badUnitsSampled),
  V: ({ cycle }) => cycle.rejectedUnits,
  corrective: ({ cycle }) => cycle.correctiveRestorations,
  preventive: ({ cycle }) => cycle.preventiveRestorations,
  ...Object.fromEntries(Array.from({ length: MAX_MACHINES }, (_, m) => [`MN${m + 1}`, ({ cycle }: Scope) => cycle.minimalRepairs[m]])),
  held: ({ cycle: { heldUnits = 0, heldBadUnits = 0, caughtAtAlarm }, speed }) =>
    ({ heldUnits: speed * heldUnits, heldBadUnits: speed * heldBadUnits, caughtAtAlarm }),

  // The accounts. The set-up for a sample has terms of its own, and is no part of St.
  St: ({ samples, N, t_s }) => samples * N * t_s, // (10)
  setupHours: (q) => (q.scenario.inspection.setup ? q.samples * q.scenario.inspection.setup.time : 0),
  Sc: ({ C_s, St, setupHours, scenario }) => St * C_s + setupHours * (scenario.inspection.setup?.costRate ?? 0), // (11)
  TTFA: ({ falseAlarms, scenario, T_FA }) => falseAlarms * scenario.machines.length * T_FA, // (12)
  TTTA: ({ trueAlarms, scenario, T_TA }) => trueAlarms * scenario.machines.length * T_TA, // (14)
  RC: ({ corrective, CRT_, C_C, preventive, PRT_, C_P }) =>
    overMachines(C_C, (m) => corrective[m] * CRT_[m] * C_C[m] + preventive[m] * PRT_[m] * C_P[m]), // (16)
  RT: ({ corrective, CRT_, preventive, PRT_ }) => overMachines(CRT_, (m) => corrective[m] * CRT_[m] + preventive[m] * PRT_[m]), // (17)
  MRT: ({ MN, T_MR }) => overMachines(MN, (m) => MN[m] * T_MR[m]), // (19)
  MRc: ({ MN, T_MR, C_MR }) => overMachines(MN, (m) => MN[m] * T_MR[m] * C_MR[m]), // (20)
  downtime: ({ scenario: { inspection, falseAlarm, trueAlarm }, St, setupHours, TTFA, TTTA, RT, MRT }) =>
    (inspection.stopsLine === false ? 0 : St + setupHours) + (falseAlarm.stopsLine === false ? 0 : TTFA) +
    (trueAlarm.stopsLine === false ? 0 : TTTA) + RT + MRT,
  LPc: ({ C_LP, gs, downtime }) => C_LP * gs * downtime, // (21)
  // Containment finds nonconforming units among those held, which are then rejected instead of shipped.
  sortedOut: (q) => (q.scenario.containment ? caughtShare(q.scenario) * (q.held.heldBadUnits - q.held.caughtAtAlarm) : 0),
  sorting: (q) => (q.scenario.containment ? q.scenario.containment.sortingCost * q.held.heldUnits : 0),
  CRJ: ({ C_RJ, V, sortedOut }) => C_RJ * (V + sortedOut), // (23)
  CNC: ({ C_NC, NCP, scenario, badUnitsSampled, sortedOut }) => C_NC * (NCP - caughtShare(scenario) * badUnitsSampled - sortedOut), // (24)
  CC: ({ Sc, FAc, TAc, RC, MRc, LPc, CRJ, CNC, sorting }) => Sc + FAc + TAc + RC + MRc + LPc + CRJ + CNC + sorting, // (25)
  CT: ({ G, downtime }) => G + downtime, // (26)
  capacity: ({ editedLine, gs }) => capacityOf(editedLine, gs),
  Nmax: ({ capacity, h }) => capacity(h), // (27.4)
  ARL0, FAc, TAc, TP, CP, LRCR, AV, PReff,
};
