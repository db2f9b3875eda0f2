import type { Steps } from "./long-work";

/** The one error for bad input. Its message names the field, the value given and what is allowed. */
export class SamplingPlanError extends Error {
  override readonly name = "SamplingPlanError";
}

/** Formats a value for an error message. */
export function quote(value: unknown): string {
  if (value === undefined) return "missing";
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : "a list";
  if (value instanceof Promise) return "a promise (add await)";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 100 ? `${value.slice(0, 100)}…` : value);
}

/** Formats a count for a message, with thousands separators. */
export const grouped = (count: number): string => count.toLocaleString("en-US");

/** The message for a value that is not allowed, as in `N is -1; it must be a whole number.` */
export function formatInvalid(field: string, value: unknown, allowed: string): string {
  return `${field} is ${quote(value)}; it must be ${allowed}.`;
}

/** Throws a `SamplingPlanError` that names the field, its value and what is allowed. */
export function throwInvalid(field: string, value: unknown, allowed: string): never {
  throw new SamplingPlanError(formatInvalid(field, value, allowed));
}

/** Throws all the problems at once, if there are any. */
export function throwProblems(subject: string, problems: readonly string[]): void {
  if (problems.length === 0) return;
  if (problems.length === 1) throw new SamplingPlanError(`${subject}: ${problems[0]}`);
  const shown = problems.length > 200 ? [...problems.slice(0, 200), "…"] : problems;
  throw new SamplingPlanError(`${subject} has ${problems.length} problems:\n  ${shown.join("\n  ")}`);
}

/** Runs `action`, and returns bad input as a value so that the caller can carry on. Other errors pass. */
export function attempt<T>(action: () => T): T | SamplingPlanError {
  try {
    return action();
  } catch (error) {
    if (error instanceof SamplingPlanError) return error;
    throw error;
  }
}

/** `attempt`, for work that runs in steps. */
export function* attemptInSteps<T>(steps: Steps<T>): Steps<T | SamplingPlanError> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof SamplingPlanError) return error;
    throw error;
  }
}
