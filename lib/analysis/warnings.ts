// Warnings about inputs that are allowed but suspect. They go out as Node's process warnings, so a program can listen
// or silence them.

import type { Field } from "../core/scenario/fields";

const WARNING = "SamplingPlanWarning";

/** The most warnings in one go. A loop or a long sheet could otherwise print thousands. */
const MOST_AT_ONCE = 10;
const recent = new Set<string>();

/** The work for which warnings are silenced. */
const silenced = new Set<unknown>();

/** Runs `work` with warnings silenced, for trying values that the user did not type. */
export async function withoutWarnings<T>(work: () => Promise<T>): Promise<T> {
  silenced.add(work);
  return work().finally(() => silenced.delete(work));
}

/** Ends all silence. The kernel calls this after an interrupt that ran no `finally`. */
export function resumeWarnings(): void {
  silenced.clear();
  recent.clear();
}

/** What some work gives, and the warnings that it raises on the way. */
export async function withWarnings<T>(work: () => Promise<T>): Promise<[result: T, warnings: string[]]> {
  const warnings: string[] = [];
  const hear = ({ name, message }: Error): unknown => name === WARNING && warnings.push(message);
  process.on("warning", hear);
  return [await work().finally(() => process.off("warning", hear)), warnings];
}

let collected: Set<string> | undefined;

/** What some synchronous work gives, and its warnings, which are not emitted. A page shows them beside the box that raised them. */
export function collectWarnings<T>(work: () => T): [result: T, warnings: string[]] {
  const [outer, own] = [collected, new Set<string>()];
  collected = own;
  try {
    return [work(), [...own]];
  } finally {
    collected = outer;
  }
}

/** Emits a process warning. Repeats within one synchronous run of code are dropped, and their number is capped. */
export function warn(message: string): void {
  if (collected) return void collected.add(message);
  if (silenced.size > 0 || recent.has(message) || recent.size > MOST_AT_ONCE) return;
  if (recent.size === 0) queueMicrotask(() => recent.clear());
  recent.add(message);
  // The sliders run this file in a browser, which has no process.
  globalThis.process?.emitWarning(recent.size > MOST_AT_ONCE ? "Further warnings are left out." : message, WARNING);
}

function span(hours: number): string {
  const [unit, size] = hours >= 1 ? ["h", 1] : hours >= 1 / 60 ? ["min", 60] : ["s", 3600];
  return `${Number((hours * size).toPrecision(3))} ${unit}`;
}

/** A warning for a value that looks like a mistake of units, or `undefined` for any other. */
export function findUnitMistake(name: string, { kind, usual }: Field, value: unknown): string | undefined {
  if (typeof value !== "number" || !usual || (value >= usual[0] && value <= usual[1])) return undefined;
  const [amount, way] =
    kind === "time"
      ? [span(value), value < usual[0] ? "short" : "long"]
      : [`one every ${span(1 / value)}`, value < usual[0] ? "slow" : "frequent"];
  return `${name} comes to ${amount}, which is unusually ${way}. Check its unit.`;
}

/** Prints our warnings without Node's prefix and hint, for the command line and the kernel. */
export function printWarningsPlainly(): void {
  const others = process.listeners("warning");
  process.removeAllListeners("warning").on("warning", (warning) => {
    if (warning.name === WARNING) console.error(`Warning: ${warning.message}`);
    else for (const listener of others) listener(warning);
  });
}
