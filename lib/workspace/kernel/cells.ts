// What a cell gives back: its last value displayed, its errors in brief, and completions for the line's own names.

import { once } from "node:events";
import { format } from "node:util";
import { type Completion, completeNames } from "./complete";
import { errorText, hintsFor, missingColumns } from "./errors";

export type Locals = Readonly<Record<string, unknown>>;

/** tslab hands a cell's last value to `log`. `error` gets what was thrown, or a format and its values for a type error. */
export interface Printer {
  log(value: unknown): void;
  error(...parts: unknown[]): void;
}

export interface Executor {
  /** The variables of the cells so far. */
  readonly locals: Locals;
  execute(code: string): Promise<boolean>;
  complete(code: string, cursor: number): Completion;
  inspect(code: string, cursor: number): unknown;
}

/** One slip can give a type error for every overload, and for every line that follows. */
const MOST_ERRORS = 5;

function display(value: unknown): void {
  const { viewOf } = require("../../display/views") as typeof import("../../display/views");
  if (viewOf(value)) (require("../../display/show") as typeof import("../../display/show")).show(value);
  else console.log(value);
}

export function improved(create: (printer: Printer) => Executor, interrupt: () => AbortSignal): Executor {
  let last: unknown;
  let errors: string[] = [];
  const executor = create({
    log: (value) => void (last = value),
    error: (...parts) => void errors.push(errorText(parts.length > 1 ? format(...parts) : parts[0])),
  });

  /** A promise at the end of a cell is waited for, as if it had its `await`. */
  async function finish(): Promise<void> {
    const [signal, done] = [interrupt(), new AbortController()];
    const interrupted = once(signal, "abort", { signal: done.signal }).then(() => Promise.reject(signal.reason));
    const value = await Promise.race([last, interrupted]).finally(() => done.abort());
    if (value !== undefined) display(value);
  }

  return {
    ...executor,
    async execute(code) {
      [last, errors] = [undefined, []];
      let ok = await executor.execute(code);
      if (ok) await finish().catch((error) => ([ok, errors] = [false, [errorText(error)]]));
      await new Promise((resolve) => process.nextTick(resolve)); // Warnings are printed then, and belong to this cell.
      const more = errors.length > MOST_ERRORS ? [`… and ${errors.length - MOST_ERRORS} more.`] : [];
      // A column that does not exist is `undefined`, which would show as nothing at all.
      const hints = ok
        ? last === undefined
          ? missingColumns(code, executor.locals, true)
          : []
        : hintsFor(errors, code, executor.locals);
      const lines = [...errors.slice(0, MOST_ERRORS), ...more, ...hints];
      if (lines.length > 0) console.error(lines.join("\n"));
      return ok;
    },
    complete: (code, cursor) => completeNames(code, cursor, executor.locals, () => executor.complete(code, cursor)),
  };
}
