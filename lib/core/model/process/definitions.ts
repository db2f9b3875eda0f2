// Joins a process of one's own to a line's spreadsheet. The steps here tabulate the rewards, solve the process, and hand its counts
// to the accounts. Each step is kept until a decision that it read changes, so the rates are read once for a whole search.

import { sum } from "../../common/lists";
import type { Scenario } from "../../scenario/types";
import type { Scope } from "../edits/formula";
import { describeLevels, type Levels, STATE_BITS, STATE_INPUTS } from "../edits/process-edits";
import type { Definition } from "../edits/cell";
import { sheetOf, unpriced } from "../edits/spreadsheet";
import { repairCounter } from "../exact/repairs";
import { capacityOf, delayOf } from "../inspection";
import { rangeOf } from "../quantities";
import { runLength } from "../risks";
import { branchesOf, branchNumber } from "./branches";
import { defaultsOf } from "./defaults";
import { follow } from "./follow";
import type { Process, Shifts } from "./process";
import { COUNTS_OF_LINE, countsOfMachine } from "./rewards";
import { type Counted, ofRunningTime, repairsAtEnd, totalsOf } from "./solve";
import { shiftsOf, type StateTable, tableOf } from "./state-table";
import { statesOf, topsOf } from "./states";
import { SteadyChain } from "./steady-chain";

type Step = (q: Scope) => unknown;

/** The process under the spreadsheet's present plan. */
function processAt(q: Scope, branches: readonly Definition[]): Process {
  const [sheet, shifts, { N, r, h, T }] = [sheetOf(q), q.shifts as Shifts, q];
  const { levels } = shifts.states;
  const spacing = sheet.stateReaderOf("spacing");
  const first = spacing.at(levels[0], 1, 1);
  const branch = sheet.stateReaderOf("branch");
  function branchAt(age: number, j: number): number {
    const inControl = branch.at(levels[0], age, j);
    return branch.reads() & STATE_BITS.levels
      ? sum(shifts.reachable.map((s) => branch.at(levels[s], age, j)))
      : inControl;
  }
  function neverEnds(state: number): Error {
    const causes = state === 0 ? /^(?:λ|spacing)/ : /^(?:alarm|ps|λ|p\d|beta|power)/;
    const formulas = sheet.definitions.edited.flatMap((name) =>
      causes.test(name) ? (sheet.definitions.get(name)?.description?.replace("The", "the") ?? []) : [],
    );
    const reason = state === 0 ? "may never shift" : "may never signal or shift again";
    const advice = formulas.length > 0 ? `Check ${formulas.join("; and ")}` : "Lower acceptanceNumber";
    return unpriced(N, r, h, `in the state ${describeLevels(levels[state])} the line ${reason}. ${advice}`);
  }
  return {
    states: shifts.states,
    reachable: shifts.reachable,
    rates: shifts.rates,
    alarm: q.alarmTable,
    spacing: spacing.reads() & STATE_BITS.j ? (j): number => spacing.at(levels[0], 1, j) : first,
    restoreEvery: T,
    delay: delayOf(q.timedLine)(N),
    branchAt: branches.length > 0 ? branchAt : undefined,
    neverEnds,
    unpriced: (reason) => unpriced(N, r, h, reason),
  };
}

/**
 * The definitions that a process of one's own adds to those of any line, or replaces.
 * @param changed The library's names that the model edits.
 * @param edits The model's edits. They are read only once a plan is priced.
 */
export function processDefinitions(
  scenario: Scenario,
  levels: Levels,
  changed: readonly string[],
  edits: readonly Definition[],
): Map<string, Definition> {
  const numbers = scenario.machines.map((_, i) => i + 1);
  const named = (symbol: string): string[] => numbers.map((m) => symbol + m);
  const inputs = STATE_INPUTS.flatMap(named);
  const counts = Object.entries(
    Object.assign({}, COUNTS_OF_LINE, ...numbers.map(countsOfMachine)) as typeof COUNTS_OF_LINE,
  );
  const amounts = new Map(counts.map(([name, [, formula]]) => [name, { name, formula }]));
  const constantOf = (q: Scope, name: string): number | undefined => tableOf(sheetOf(q), name, q.shifts).constant;
  const [MN, MRT, MRc, corrective] = ["MN", "MRT", "MRc", "corrective"].map(named);
  const tables = counts.map(([name]) => `rewardFor${name}`);

  /** A count's reward. There is none for the time or cost of repairs that are all alike, since the accounts multiply those out. */
  function rewardFor(q: Scope, name: string, when: Counted["when"]): Counted | undefined {
    const m = Math.max(MN.indexOf(name), MRT.indexOf(name), MRc.indexOf(name));
    if (name === MN[m] && q.failureLaws[m]) return repairsAtEnd(m, q.failureLaws[m]);
    if (m >= 0 && name !== MN[m] && q.perRepair[m]) return undefined;
    return { when, amount: tableOf(sheetOf(q), amounts.get(name)!, q.shifts) };
  }
  /** The time or the cost of all repairs. It follows an edit of a machine's number of repairs. */
  const ofRepairs =
    (part: "time" | "cost", names: readonly string[]): Step =>
    (q) => {
      const { MN: repairs, perRepair, totals } = q;
      return sum(names.map((name, m) => repairs[m] * (perRepair[m]?.[part] ?? (totals[name] / totals[MN[m]] || 0))));
    };

  const steps: Record<string, Step> = {
    // The state.
    ...Object.fromEntries(named("x").map((name, m): [string, Step] => [name, ({ levels }) => levels[m]])),
    shifted: ({ levels }) => Number(levels.some((level: number) => level > 0)),
    spacing: ({ h }) => h,
    branches: () => branchesOf(edits),
    branch: (q) => branchNumber(sheetOf(q), q.branches),

    // Work beside the running line delays the stop, so its time is read as edited.
    timedLine(q) {
      const { inspection, trueAlarm } = scenario;
      return {
        ...scenario,
        inspection: inspection.stopsLine === false ? { ...inspection, time: q.t_s } : inspection,
        trueAlarm: trueAlarm.stopsLine === false ? { ...trueAlarm, time: q.T_TA } : trueAlarm,
      };
    },

    // The tables that the solvers read.
    states: () => statesOf(topsOf(scenario, levels, changed)),
    shifts: (q) => shiftsOf(sheetOf(q), q.states),
    alarmTable: (q) => tableOf(sheetOf(q), "alarm", q.shifts),
    failureLaws: (q) =>
      numbers.map((m) => {
        const [shape, scale] = [constantOf(q, `θ${m}`), constantOf(q, `γ${m}`)];
        return shape && scale ? { shape, scale } : undefined;
      }),
    perRepair: (q) =>
      numbers.map((m) => {
        const [time, costRate] = [constantOf(q, `T_MR${m}`), constantOf(q, `C_MR${m}`)];
        return time === undefined || costRate === undefined ? undefined : { time, cost: time * costRate };
      }),
    ...Object.fromEntries(
      counts.map(([name, [when]], i): [string, Step] => [tables[i], (q) => rewardFor(q, name, when)]),
    ),
    rewards(q) {
      const all = tables.map((name) => q[name] as Counted | undefined);
      return { names: counts.flatMap(([name], i) => (all[i] ? name : [])), list: all.filter(Boolean) };
    },

    // The solution.
    process: (q) => processAt(q, q.branches),
    chain: ({ shifts }) =>
      shifts.rates.some(({ isAged }: StateTable) => isAged) ? undefined : new SteadyChain(shifts),
    repairsOfChain({ chain, failureLaws }) {
      const laws = failureLaws.map((failure = { shape: 1, scale: 1 }) => ({ failure }));
      const count = chain && repairCounter(laws, chain);
      return (interval: number, delay: number): number[] => count(chain.sampled, interval, delay);
    },
    totals({ process, rewards: { names, list }, chain, repairsOfChain }) {
      if (process.reachable.length === 1) throw process.neverEnds(0);
      const [values, totals] = [totalsOf(process, list, chain, repairsOfChain), {} as Record<string, number>];
      for (let k = 0; k < names.length; k++) totals[names[k]] = values[k];
      return totals;
    },
    expected:
      ({ process }) =>
      (f: (runningTime: number) => number): number =>
        follow(process, [ofRunningTime(f)])[0],

    // The counts, under the names that the accounts read. With no schedule every cycle ends in a true alarm.
    ...Object.fromEntries(
      ["Tin", "NCP", "RC", "RT", ...MN].map((name): [string, Step] => [name, ({ totals }) => totals[name]]),
    ),
    cycle: ({ totals: { G, samples, falseAlarms, V, badUnitsSampled } }) => ({
      runTime: G,
      samples,
      falseAlarms,
      rejectedUnits: V,
      badUnitsSampled,
    }),
    shiftChance: ({ totals, T }) => (T < Infinity ? totals.shiftChance : 1),
    trueAlarms: ({ totals, T }) => (T < Infinity ? totals.trueAlarms : 1),
    // A schedule may come before any shift can.
    ATS: ({ totals, shiftChance }) => (shiftChance > 0 ? totals.Tout / shiftChance : 0),
    firstAlarms({ process: { alarm, spacing, states }, T }) {
      const age = typeof spacing === "number" ? Math.min(spacing, T) : spacing(1);
      return states.levels.map((_: unknown, s: number) => alarm.at(s, age));
    },
    // A line may shift before nearly every first sample. That sample's probability then stands in for the ratio.
    alarmInControl: (q) =>
      q.totals.samplesInControl > 1e-100
        ? Math.min(1, q.totals.falseAlarms / q.totals.samplesInControl)
        : q.firstAlarms[0],
    alpha: (q) => (q.totals.samples > 0 ? q.alarmInControl : 0),
    corrective: ({ totals }) => corrective.map((name) => Math.min(1, totals[name])),
    preventive: (q) => q.corrective.map((chance: number) => 1 - chance),
    MRT: ofRepairs("time", MRT),
    MRc: ofRepairs("cost", MRc),
    held: ({ totals: { heldUnits, heldBadUnits, caughtAtAlarm } }) => ({ heldUnits, heldBadUnits, caughtAtAlarm }),
    meanSpacing: (q) => (changed.includes("spacing") ? (q.totals.G - q.process.delay) / q.totals.samples : q.h),
    runLengths: ({ shifts: { states, reachable }, firstAlarms, alarmInControl }) => ({
      inControl: runLength(alarmInControl),
      oneShifted: numbers.map((m) => runLength(firstAlarms[states.tops[m - 1] > 0 ? states.strides[m - 1] : 0])),
      allShifted: runLength(firstAlarms[reachable.at(-1)]),
    }),
    capacity: ({ timedLine, gs }) => capacityOf(timedLine, gs), // (27.4) keeps the line's own shift rates.
  };

  // The solvers read these names in states of their own choosing, so no walk through the definitions would find them.
  const read = [
    "N",
    "h",
    "T",
    "gs",
    "timedLine",
    "ps",
    "alarm",
    "spacing",
    ...inputs.filter((name) => !name.startsWith("p")),
  ];
  const all: Definition[] = [
    ...Object.entries(steps).map(([name, formula]) => ({
      name,
      formula,
      reads: ["process", "totals"].includes(name) ? read : name === "perRepair" ? [] : undefined,
    })),
    ...defaultsOf(scenario, changed, inputs),
  ];
  return new Map(all.map((definition) => [definition.name, { ...definition, range: rangeOf(definition.name) }]));
}
