// What a cell gives back: its last value displayed, its errors in brief, and completions for the line's own names.

import { once } from "node:events";
import { format, types } from "node:util";
import { type Completion, completeNames, helpPosition, type Locals } from "./complete";
import { errorText, type Failure, hintsFor, missingColumns } from "./errors";
import { quantityHelp } from "./quantities";

/** tslab hands a cell's last value to `log`. `error` gets what was thrown, or a format and its values for a type error. */
export interface Printer {
  log(value: unknown): void;
  error(...parts: unknown[]): void;
}

/** The parts of tslab's executor that are used here. */
export interface Executor {
  /** The variables of the cells so far. */
  readonly locals: Locals;
  execute(code: string): Promise<boolean>;
  complete(code: string, cursor: number): Completion;
  inspect(code: string, cursor: number): unknown;
}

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

/** Wraps tslab's executor so that a cell can be interrupted, and its value or error goes to `onOutcome`. */
export function improved(
  create: (printer: Printer) => Executor,
  interrupt: () => AbortSignal,
  onOutcome: (outcome: Outcome) => void,
): Executor {
  let last: unknown;
  let errors: unknown[] = [];
  const executor = create({
    log: (value) => void (last = value),
    error: (...parts) => void errors.push(parts.length > 1 ? new CompileError(format(...parts)) : parts[0]),
  });

  /** A promise at the end of a cell is waited for, as if it had its `await`. */
  async function finish(): Promise<string | undefined> {
    const [signal, done] = [interrupt(), new AbortController()];
    const interrupted = once(signal, "abort", { signal: done.signal }).then(() => Promise.reject(signal.reason));
    const value = await Promise.race([last, interrupted]).finally(() => done.abort());
    return value === undefined ? undefined : display(value);
  }

  return {
    ...executor,
    async execute(code) {
      [last, errors] = [undefined, []];
      let ok = await executor.execute(code).catch((error) => (errors.push(error), false));
      const text = ok ? await finish().catch((error) => void ([ok, errors] = [false, [error]])) : undefined;
      await new Promise((resolve) => process.nextTick(resolve)); // Node prints warnings at the next tick, and they belong to this cell.
      const texts = errors.map((error) => errorText(error instanceof CompileError ? String(error) : error));
      const more = texts.length > MOST_ERRORS ? [`… and ${texts.length - MOST_ERRORS} more.`] : [];
      // A column that does not exist is `undefined`, which would show as nothing at all.
      const hints = ok
        ? last === undefined
          ? missingColumns(code, executor.locals, true)
          : []
        : hintsFor(texts, code, executor.locals);
      const traceback = [...texts.slice(0, MOST_ERRORS), ...more, ...hints];
      const ename =
        errors[0] instanceof CompileError
          ? "TypeScriptError"
          : types.isNativeError(errors[0])
            ? errors[0].name
            : "Error";
      if (ok && traceback.length > 0) console.error(traceback.join("\n"));
      onOutcome(
        ok ? { text } : { failure: { ename, evalue: traceback.join("\n").replace(`${ename}: `, ""), traceback } },
      );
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
