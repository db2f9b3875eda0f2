// Which of the library's names have a meaning on a given line.

import { attempt, quote, SamplingPlanError } from "../common/error";
import type { Scenario } from "../scenario/types";
import { ANY_LINE } from "./any-line";
import { changedNamesOf, type Edit, type ModelWithEdits, ownNamesOf } from "./edits/edited-model";
import { describeFormula, inFormula } from "./edits/formula";
import { checkStateCount, OF_PAPERS_STATES } from "./edits/process-edits";
import { namesIn } from "./edits/tree";
import { topsOf } from "./process/states";
import { ENTRIES, INPUTS, PROCESS_NAMES, SPELLINGS } from "./quantities";

/** The error for a name that has no meaning on the line in use. */
export class NotOnLine extends SamplingPlanError {}

const LIMITED_TO_PAPER = "only on the paper's kind of line, which has two machines, no options and no schedule.";

/** Whether one of the library's names is a closed form of the paper's, which is true of its process alone. */
export const isClosedForm = (name: string): boolean =>
  ENTRIES.has(name) && !(name in ANY_LINE) && !PROCESS_NAMES.includes(name) && !OF_PAPERS_STATES.test(name);

const closedFormIn = (name: string): NotOnLine =>
  new NotOnLine(
    `${name} is one of the paper's closed forms, so it has no meaning in a process of your own, and no simulation can follow it. ` +
      "Use the inputs, counts such as G, samples and falseAlarms, and the accounts (10) to (29).",
  );

/** Throws unless one of the library's names has a meaning on a line. */
export function checkOnLine(name: string, { machines }: Scenario, isPapers: boolean, isProcess: boolean): void {
  const machine = (INPUTS.get(name)?.machine ?? Number(/^(?:MN|x)(\d+)$/.exec(name)?.[1]) - 1) + 1;
  if (machine > machines.length)
    throw new NotOnLine(`${name} belongs to machine ${machine}, and this line has only ${machines.length}.`);
  if (PROCESS_NAMES.includes(name)) {
    if (isProcess) return;
    throw new SamplingPlanError(
      `${name} has a value only in one state of the line, so only an edit such as that of λ1 may read it. A function must list it, as ({ ${name} }) => … does.`,
    );
  }
  if (isProcess && isClosedForm(name)) throw closedFormIn(name);
  if (!isPapers && ENTRIES.has(name) && !(name in ANY_LINE))
    throw new NotOnLine(
      `${name} exists ${LIMITED_TO_PAPER} Here use the inputs, counts such as G, samples and falseAlarms, and the accounts (10) to (29).`,
    );
}

/** The library's names that an edit replaces or reads. What a function reads is known only once it runs. */
function namesOf(model: ModelWithEdits, edit: Edit): string[] {
  const own = ownNamesOf(model);
  return [edit.name, ...namesIn(edit.formula)].flatMap((name) => (own.includes(name) ? [] : SPELLINGS.get(name)!));
}

/** Throws if an edit replaces or names a closed form, which a process of one's own has on no line. */
export function checkProcessEdit(model: ModelWithEdits, edit: Edit): void {
  const closed = namesOf(model, edit).find(isClosedForm);
  if (closed) throw inFormula(describeFormula(edit.name, edit), closedFormIn(closed));
}

/** Throws unless a process of one's own can be solved on a line. */
function checkProcessOnLine(model: ModelWithEdits, scenario: Scenario): void {
  const changed = changedNamesOf(model);
  for (const name of Object.keys(model.levels!)) checkOnLine(name, scenario, true, true);
  checkStateCount(topsOf(scenario, model.levels!, changed));
  const refuse = (what: string): NotOnLine =>
    new NotOnLine(`${quote(model.name)} is a process of your own, so it cannot have ${what}.`);
  if (scenario.containment)
    throw refuse("containment. Use a line without it, such as { ...line, containment: undefined }");
  if (changed.includes("spacing") && scenario.scheduledRestoration !== undefined)
    throw refuse("both a schedule and an edit of spacing. Leave one of them out");
}

/** Throws if a model edits or names a quantity that a line lacks. */
export function checkEditsOnLine(model: ModelWithEdits, scenario: Scenario, isPapers: boolean): void {
  for (const edit of model.edits) {
    const missing = attempt(() => {
      for (const name of namesOf(model, edit)) checkOnLine(name, scenario, isPapers, !!model.levels);
      if (edit.name === "p0" && !isPapers) throw new NotOnLine(`p0 can be edited ${LIMITED_TO_PAPER} Here edit p01.`);
    });
    if (missing) throw new NotOnLine(`${describeFormula(edit.name, edit)}: ${missing.message}`);
  }
  if (model.levels) checkProcessOnLine(model, scenario);
}
