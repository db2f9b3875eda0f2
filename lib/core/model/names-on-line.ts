// Which of the library's names have a meaning on a given line.

import { attempt, SamplingPlanError } from "../common/error";
import type { Scenario } from "../scenario/types";
import { ANY_LINE } from "./any-line";
import { type ModelWithEdits, ownNamesOf } from "./edits/edited-model";
import { describeFormula } from "./edits/formula";
import { namesIn } from "./edits/tree";
import { ENTRIES, INPUTS, SPELLINGS } from "./quantities";

/** The error for a name that has no meaning on the line in use. */
export class NotOnLine extends SamplingPlanError {}

const LIMITED_TO_PAPER = "only on the paper's kind of line, which has two machines, no options and no schedule.";

/** Throws unless one of the library's names has a meaning on a line. */
export function checkOnLine(name: string, { machines }: Scenario, isPapers: boolean): void {
  const machine = (INPUTS.get(name)?.machine ?? Number(/^MN(\d+)$/.exec(name)?.[1]) - 1) + 1;
  if (machine > machines.length)
    throw new NotOnLine(`${name} belongs to machine ${machine}, and this line has only ${machines.length}.`);
  if (!isPapers && ENTRIES.has(name) && !(name in ANY_LINE))
    throw new NotOnLine(
      `${name} exists ${LIMITED_TO_PAPER} Here use the inputs, counts such as G, samples and falseAlarms, and the accounts (10) to (29).`,
    );
}

/** Throws if a model edits or names a quantity that a line lacks. What a function reads is known only once it runs. */
export function checkEditsOnLine(model: ModelWithEdits, scenario: Scenario, isPapers: boolean): void {
  const own = ownNamesOf(model);
  for (const edit of model.edits) {
    const names = [edit.name, ...namesIn(edit.formula)];
    const missing = attempt(() => {
      for (const name of names) if (!own.includes(name)) checkOnLine(SPELLINGS.get(name)!, scenario, isPapers);
      if (edit.name === "p0" && !isPapers) throw new NotOnLine(`p0 can be edited ${LIMITED_TO_PAPER} Here edit p01.`);
    });
    if (missing) throw new NotOnLine(`${describeFormula(edit.name, edit)}: ${missing.message}`);
  }
}
