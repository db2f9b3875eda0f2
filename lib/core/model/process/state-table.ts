// A spreadsheet's value of one definition in each state. It is read once for the states in which it ignores the age.

import { STATE_BITS } from "../edits/process-edits";
import type { Definition } from "../edits/cell";
import { OutOfRange, type Spreadsheet, type StateReader } from "../edits/spreadsheet";
import { POINTS, zeros } from "./collocation";
import type { Rate, Shifts } from "./process";
import type { States } from "./states";

/** One definition's values by state. A state that was never added has 0. */
export class StateTable implements Rate {
  isAged = false;
  /** The one value that it has in every state and at every age, if it has only one. */
  constant?: number;
  private readonly values: number[];
  readonly agedIn: boolean[];
  private readonly reader: StateReader;
  private isEmpty = true;

  constructor(
    sheet: Spreadsheet,
    target: Definition | string,
    private readonly states: States,
  ) {
    this.reader = sheet.stateReaderOf(target);
    this.values = zeros(states.levels.length);
    this.agedIn = states.levels.map(() => false);
  }

  /** Reads the definition in one more state, and says whether it can be above 0 there. */
  add(state: number): boolean {
    const { reader } = this;
    try {
      this.values[state] = reader.at(this.states.levels[state], 1, 1);
    } catch (error) {
      // The age that was tried may be one that no cycle has.
      if (!(error instanceof OutOfRange && reader.reads() & STATE_BITS.age)) throw error;
    }
    const isAged = (this.agedIn[state] = !!(reader.reads() & STATE_BITS.age));
    this.constant = !isAged && (this.isEmpty || this.constant === this.values[state]) ? this.values[state] : undefined;
    this.isAged ||= isAged;
    this.isEmpty = false;
    return isAged || this.values[state] > 0;
  }

  at(state: number, age: number): number {
    return this.agedIn[state] ? this.reader.at(this.states.levels[state], age, 1) : this.values[state];
  }

  atPoint(age: number, live: readonly number[], out: number[], offset: number): void {
    const { agedIn, values, reader } = this;
    let [isShared, value] = [false, 0];
    for (let k = 0; k < live.length; k++) {
      const s = live[k];
      // A value that read no level is the same in every state.
      if (agedIn[s] && !isShared) {
        value = reader.at(this.states.levels[s], age, 1);
        isShared = !(reader.reads() & STATE_BITS.levels);
      }
      out[s * POINTS + offset] = agedIn[s] ? value : values[s];
    }
  }
}

/** A definition's values in every state that a cycle can reach. */
export function tableOf(sheet: Spreadsheet, target: Definition | string, { states, reachable }: Shifts): StateTable {
  const table = new StateTable(sheet, target, states);
  for (const s of reachable) table.add(s);
  return table;
}

/** The shift rates. A rate is read only in a state that can be reached, and below its machine's top level. */
export function shiftsOf(sheet: Spreadsheet, states: States): Shifts {
  const rates = states.tops.map((_, m) => new StateTable(sheet, `λ${m + 1}`, states));
  const reached = new Set([0]);
  states.levels.forEach((levels, s) => {
    if (!reached.has(s)) return;
    levels.forEach((level, m) => level < states.tops[m] && rates[m].add(s) && reached.add(s + states.strides[m]));
  });
  return { states, rates, reachable: [...reached].sort((a, b) => a - b) };
}
