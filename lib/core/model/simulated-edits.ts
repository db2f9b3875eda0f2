// Joins an edited model to the simulator. The simulator gets the edited inputs, and its mean counts go through the edited accounts.

import { attempt, quote, SamplingPlanError } from "../common/error";
import { sum } from "../common/lists";
import { type Estimate, jackknifeError } from "../common/statistics";
import type { Plan, Scenario } from "../scenario/types";
import type { Measures } from "./accounts";
import { ANY_LINE } from "./any-line";
import { definitionsOf } from "./definitions";
import { changedNamesOf, type ModelWithEdits } from "./edits/edited-model";
import { describeFormula, type Scope } from "./edits/formula";
import { STATE_BITS } from "./edits/process-edits";
import { type Definitions, OutOfRange, sheetOf, Spreadsheet } from "./edits/spreadsheet";
import { type Line, moveTo } from "./line";
import { isClosedForm } from "./names-on-line";
import { topsOf } from "./process/states";
import type { Law } from "./simulator/event-time";
import type { Simulator } from "./simulator/play-cycle";
import { editedCyclePlayer, type Formulas, type Totals } from "./simulator/play-edited-cycle";

/** The counts that follow from the events alone. An edit of one contradicts the events. */
const DRAWN = ["G", "Tin", "ATS", "samples", "falseAlarms"];
/** The inputs that only price an event. Outside a process of one's own they are applied to the mean counts, as the accounts are. */
const PRICES = ["T_MR", "C_MR", "CRT_", "C_C", "PRT_", "C_P"];
const MEASURES = { costRate: "LRCR", availability: "AV", goodFraction: "PReff", timeToSignal: "ATS" };
/** The cycles are dealt into this many groups for the jackknife. */
const GROUPS = 200;

function checkCanFollow(model: ModelWithEdits): void {
  const name = changedNamesOf(model).find((each) => DRAWN.includes(each) || isClosedForm(each));
  if (!name) return;
  const edit = model.edits.findLast((each) => each.name === name)!;
  throw new SamplingPlanError(
    `${describeFormula(name, edit)}: no simulation can follow an edit of ${name}, which ` +
      `follows from the shifts and samples that are drawn. In ${quote(model.name)}, edit what causes it instead: an input such as λ1, or alarm.`,
  );
}

/** A spreadsheet at a plan, with some of the library's steps replaced. */
function scopeWith(definitions: Definitions, plan: Plan, steps: Record<string, (q: Scope) => unknown>): Scope {
  const get: Definitions["get"] = (name) => (name in steps ? { name, formula: steps[name] } : definitions.get(name));
  return moveTo(new Spreadsheet({ ...definitions, get }), plan);
}

function formulasOf(scenario: Scenario, model: ModelWithEdits, q: Scope): Formulas {
  const [sheet, changed] = [sheetOf(q), changedNamesOf(model)];
  const isEdited = (names: RegExp): boolean => changed.some((name) => names.test(name));
  function lawOf(name: string, levels: readonly number[]): Law {
    const reader = sheet.stateReaderOf(name);
    const value = attempt(() => reader.at(levels, 1, 1));
    if (reader.reads() & STATE_BITS.age && (typeof value === "number" || value instanceof OutOfRange))
      return (age) => reader.at(levels, age, 1);
    if (value instanceof Error) throw value;
    return value;
  }
  const { machines } = scenario;
  const [spacing, inControl] = [sheet.stateReaderOf("spacing"), machines.map(() => 0)];
  const first = spacing.at(inControl, 1, 1);
  return {
    tops: topsOf(scenario, model.levels ?? {}, changed),
    line: { ...q.timedLine, machines: machines.map((machine) => ({ ...machine, productionRate: q.gs })) },
    input: (symbol, m, levels) => (!model.levels && PRICES.includes(symbol) ? 0 : lawOf(symbol + (m + 1), levels)),
    own(name, levels) {
      const ofAlarm = sum(levels) === 0 ? /^(?:alarm|alpha|ARL0)$/ : /^(?:alarm$|beta|power)/;
      return isEdited(name === "ps" ? /^p[s0-3]$/ : ofAlarm) ? lawOf(name, levels) : undefined;
    },
    spacing: spacing.reads() & STATE_BITS.j ? (j): number => spacing.at(inControl, 1, j) : (): number => first,
  };
}

/** The simulator of one plan on a line with an edited model. Its standard errors come from the grouped jackknife. */
export function editedSimulator(line: Line, plan: Plan, cycles: number): Simulator {
  const [{ scenario }, model] = [line, line.edited!];
  checkCanFollow(model);
  const { isPapers } = line.definitions(plan.restoreEvery !== undefined);
  const definitions = definitionsOf(scenario, { ...model, base: "exact", levels: model.levels ?? {} }, isPapers);
  function notYetKnown(): never {
    throw new SamplingPlanError(
      "it reads a count of the whole cycle, so no simulation can follow it. Let it read age instead.",
    );
  }
  const inputs = scopeWith(definitions, plan, { totals: notYetKnown, expected: notYetKnown });
  const play = editedCyclePlayer(formulasOf(scenario, model, inputs), plan);
  const groups = Array.from({ length: Math.min(GROUPS, cycles) }, (): Totals => ({}));
  const runTimes: number[] = [];

  /** The measures at the mean counts of the cycles outside one group. */
  function measuresWithout(all: Totals, group: number): number[] {
    const isKept = (i: number): boolean => i % groups.length !== group;
    const count = cycles - (group < 0 ? 0 : Math.ceil((cycles - group) / groups.length));
    function totals(q: Scope): Totals {
      const mean = (name: string): number =>
        !model.levels && (name === "RC" || name === "RT")
          ? (ANY_LINE[name](q as never) as number)
          : ((all[name] ?? 0) - (groups[group]?.[name] ?? 0)) / count;
      return new Proxy({}, { get: (_, name: string) => mean(name) });
    }
    const expected =
      () =>
      (f: (runTime: number) => number): number =>
        runTimes.reduce((total, time, i) => (isKept(i) ? total + f(time) : total), 0) / count;
    const perRepair = ({ T_MR, C_MR }: Scope): object[] =>
      T_MR.map((time: number, m: number) => ({ time, cost: time * C_MR[m] }));
    const q = scopeWith(definitions, plan, { totals, expected, ...(!model.levels && { perRepair }) });
    return Object.values(MEASURES).map((name) => q[name]);
  }

  return {
    play(random, step, log) {
      const spread = play(random, step, groups[runTimes.length % groups.length], log);
      runTimes.push(spread.runTime);
      return spread;
    },
    estimates() {
      const all: Totals = {};
      for (const group of groups) for (const name in group) all[name] = (all[name] ?? 0) + group[name];
      if (groups.filter(({ shiftChance }) => shiftChance > 0).length < 2)
        throw new SamplingPlanError(
          `cycles is ${cycles}, and only one had a shift. Ask for more, to learn how the time to signal varies.`,
        );
      const [whole, ...parts] = [-1, ...groups.keys()].map((group) => measuresWithout(all, group));
      const estimate = (k: number): Estimate => ({
        mean: whole[k],
        standardError: jackknifeError(parts.map((part) => part[k])),
      });
      return Object.fromEntries(Object.keys(MEASURES).map((key, k) => [key, estimate(k)])) as Record<
        keyof Measures,
        Estimate
      >;
    },
  };
}
