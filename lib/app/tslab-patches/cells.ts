// What a cell gives back: its last value displayed, its errors in brief, and completions for the line's own names.

import { once } from "node:events";
import { format, types } from "node:util";
import { listed } from "../../notebook/display/format";
import { declaredAbove, RUN_ABOVE } from "./cells-above";
import { completeNames, helpPosition } from "./complete";
import { errorText, type Failure } from "./errors";
import type { Executor, Locals, Printer } from "./executor";
import { hintsFor, hintsForSilence, missingNames } from "./hints";
import { quantityHelp } from "./quantities";
import { checkForStop, recoverIfStopped, stoppable, stopSignal } from "./stop";

/** How a cell ended. A value with a view of its own has been displayed, and any other is given as `text`. */
export interface Outcome {
  readonly text?: string;
  readonly failure?: Failure;
}

/**
 * The most errors shown for one cell. One mistake can give a type error for every overload, and for every later line.
 */
const MOST_ERRORS = 5;

class CompileError extends String {}

/** Displays a value that has a view of its own, and gives the text of any other. */
function display(value: unknown): string | undefined {
  const { viewOf } = require("../../notebook/display/views") as typeof import("../../notebook/display/views");
  if (!viewOf(value)) return format(value);
  (require("../../notebook/display/show") as typeof import("../../notebook/display/show")).show(value);
  return undefined;
}

const textOf = (error: unknown): string => errorText(error instanceof CompileError ? String(error) : error);

/** The text of the first few errors, and how many more there are. */
const inBrief = (errors: readonly unknown[]): string[] => [
  ...errors.slice(0, MOST_ERRORS).map(textOf),
  ...(errors.length > MOST_ERRORS ? [`… and ${errors.length - MOST_ERRORS} more.`] : []),
];

/** The failure of a cell with these errors, in brief and with hints. */
async function failureOf(errors: readonly unknown[], code: string, locals: Locals): Promise<Failure> {
  const [first] = errors;
  const ename = first instanceof CompileError ? "TypeScriptError" : types.isNativeError(first) ? first.name : "Error";
  const texts = errors.map(textOf);
  const above = await declaredAbove(missingNames(texts), code);
  const traceback =
    above.length > 0
      ? [`This cell needs ${listed(above)} from cells above that have not been run.`, `To run them, ${RUN_ABOVE}.`]
      : [...inBrief(errors), ...hintsFor(texts, code, locals)];
  return { ename, evalue: traceback.join("\n").replace(`${ename}: `, ""), traceback };
}

/** Wraps tslab's executor so that a cell can be interrupted, and its value or error goes to `onOutcome`. */
export function improved(create: (printer: Printer) => Executor, onOutcome: (outcome: Outcome) => void): Executor {
  let last: unknown;
  let errors: unknown[] = [];
  const executor = create({
    log: (value) => void (last = value),
    error: (...parts) => void errors.push(parts.length > 1 ? new CompileError(format(...parts)) : parts[0]),
  });

  /** A promise at the end of a cell is waited for, as if it had its `await`. */
  async function finish(): Promise<string | undefined> {
    const [signal, done] = [stopSignal(), new AbortController()];
    const interrupted = once(signal, "abort", { signal: done.signal }).then(() => Promise.reject(signal.reason));
    const value = await Promise.race([last, interrupted]).finally(() => done.abort());
    if (value === undefined) return undefined;
    // A large figure takes seconds to draw, so that can be stopped too.
    await checkForStop(signal);
    let text: string | undefined;
    stoppable(() => (text = display(value)));
    return text;
  }

  return {
    ...executor,
    async execute(code) {
      const signal = stopSignal();
      [last, errors] = [undefined, []];
      let ok = await executor.execute(code).catch((error) => (errors.push(error), false));
      const text = ok ? await finish().catch((error) => void ([ok, errors] = [false, [error]])) : undefined;
      await new Promise((resolve) => process.nextTick(resolve)); // Node prints warnings at the next tick, and they belong to this cell.
      // A cell that is a module succeeds even if it has type errors.
      const remarks = ok ? [...inBrief(errors), ...hintsForSilence(code, executor.locals, last !== undefined)] : [];
      if (remarks.length > 0) console.error(remarks.join("\n"));
      if (ok) onOutcome({ text });
      else if (recoverIfStopped(errors[0], signal)) onOutcome({ failure: await failureOf([signal.reason], "", {}) });
      else onOutcome({ failure: await failureOf(errors, code, executor.locals) });
      return ok;
    },
    // Within a name that the compiler knows, the help is for that name.
    inspect: (code, cursor) =>
      quantityHelp(code, cursor) ||
      (/^[\w$]{2}$/.test(code.slice(cursor - 1, cursor + 1)) && executor.inspect(code, cursor)) ||
      executor.inspect(code, helpPosition(code, cursor)),
    complete: (code, cursor) => completeNames(code, cursor, executor.locals, () => executor.complete(code, cursor)),
  };
}
