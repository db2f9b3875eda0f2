// Shortens a cell's error to a few lines.

import { inspect, types } from "node:util";

/** A failed cell, as Jupyter's protocol has it. Front ends show only the traceback. */
export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
}

const [MOST_LINES, LONGEST_LINE] = [20, 600];

/**
 * An error's text without its stack. A cell's lines are not those of its compiled code, and Node would quote a whole
 * line of a minified bundle.
 */
export function errorText(error: unknown): string {
  const text = types.isNativeError(error)
    ? (error.name === "SamplingPlanError" ? "" : `${error.name}: `) + error.message.replace(/\bexports\./g, "")
    : typeof error === "string"
      ? error
      : inspect(error);
  const lines = text.split("\n").map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
  return (
    lines.length > MOST_LINES
      ? [...lines.slice(0, MOST_LINES), `… and ${lines.length - MOST_LINES} more lines.`]
      : lines
  ).join("\n");
}
