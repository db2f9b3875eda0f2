// The line's proportion nonconforming and its probability of an alarm in each state, where a process has no formula for them.

import type { Scenario } from "../../scenario/types";
import { binomialTails } from "../binomial";
import type { Scope } from "../edits/formula";
import type { Definition } from "../edits/cell";
import { apparentProportion } from "../inspection";
import { proportionOfLine } from "./rewards";

/** The name under which an edit of `alpha` is kept. It sets the alarm in control, and `alpha` is then counted like the rest. */
export const EDITED_ALPHA = "editedAlpha";

/** The paper's number for a state of two machines, as in p0 to p3. On a longer line only 0 has a meaning. */
const papersState = ({ levels, shifted }: Scope): number =>
  levels.length === 2 ? Number(levels[0] > 0) + 2 * Number(levels[1] > 0) : shifted;

/** `ps` and `alarm` before any edit of their own. They follow the edits of p0 to p3, α and β. */
export function defaultsOf(scenario: Scenario, changed: readonly string[], inputs: readonly string[]): Definition[] {
  const edited = (...names: string[]): string | undefined =>
    names.some((name) => changed.includes(name)) ? names[0] : undefined;
  const proportions = [0, 1, 2, 3].map((s) => edited(`p${s}`));
  const alarms = [edited(EDITED_ALPHA, "alpha", "ARL0"), ...[1, 2, 3].map((s) => edited(`power${s}`, `beta${s}`))];
  const tail = ({ N, r }: Scope, p: number): number => binomialTails(N, r, apparentProportion(scenario, p)).above;
  const isNamed = (name?: string): name is string => name !== undefined;
  const ofInputs = inputs.filter((name) => name.startsWith("p"));
  return [
    {
      name: "ps",
      formula: proportions.some(isNamed)
        ? (q): number => (proportions[papersState(q)] ? q[proportions[papersState(q)]!] : proportionOfLine(q))
        : proportionOfLine,
      reads: [...ofInputs, ...proportions.filter(isNamed)],
    },
    {
      name: "alarm",
      formula: (q) => (alarms[papersState(q)] ? q[alarms[papersState(q)]!] : tail(q, q.ps)),
      reads: [...alarms.filter(isNamed), ...(alarms.every(isNamed) ? [] : ["N", "r", "ps"])],
    },
    { name: "binomialAlpha", formula: (q) => tail(q, q.p0), reads: ["N", "r", "p0"] },
    // The paper's own p1 to p3 read the shift rates, which here may be 0 at one age and not at another.
    ...[1, 2, 3].map((s): Definition => {
      const [first, second] = [`p${s & 1}1`, `p${s >> 1}2`];
      return { name: `p${s}`, formula: (q) => q[first] + (1 - q[first]) * q[second], reads: [first, second] };
    }),
  ];
}
