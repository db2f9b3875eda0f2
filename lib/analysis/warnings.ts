// Doubts about inputs that are allowed. They go out as Node's process warnings, so a program can listen or silence them.

import type { Field } from "../core/scenario/fields";

const WARNING = "SamplingPlanWarning";

/** A loop or a long sheet could otherwise print thousands. */
const MOST_AT_ONCE = 10;
const recent = new Set<string>();

let quiet = 0;

/** For trying values that the user did not type. */
export async function withoutWarnings<T>(work: () => Promise<T>): Promise<T> {
  quiet++;
  return work().finally(() => quiet--);
}

/** What some work gives, and the warnings that it raises on the way. */
export async function withWarnings<T>(work: () => Promise<T>): Promise<[result: T, warnings: string[]]> {
  const warnings: string[] = [];
  const hear = ({ name, message }: Error): unknown => name === WARNING && warnings.push(message);
  process.on("warning", hear);
  return [await work().finally(() => process.off("warning", hear)), warnings];
}

export function warn(message: string): void {
  if (quiet > 0 || recent.has(message) || recent.size > MOST_AT_ONCE) return;
  if (recent.size === 0) queueMicrotask(() => recent.clear());
  recent.add(message);
  process.emitWarning(recent.size > MOST_AT_ONCE ? "Further warnings are left out." : message, WARNING);
}

function span(hours: number): string {
  const [unit, size] = hours >= 1 ? ["h", 1] : hours >= 1 / 60 ? ["min", 60] : ["s", 3600];
  return `${Number((hours * size).toPrecision(3))} ${unit}`;
}

/** Why a value looks like a slip of units, if it does. */
export function slipIn(name: string, { kind, usual }: Field, value: unknown): string | undefined {
  if (typeof value !== "number" || !usual || (value >= usual[0] && value <= usual[1])) return undefined;
  const [amount, way] =
    kind === "time"
      ? [span(value), value < usual[0] ? "short" : "long"]
      : [`one every ${span(1 / value)}`, value < usual[0] ? "slow" : "frequent"];
  return `${name} comes to ${amount}, which is unusually ${way}. Check its unit.`;
}

/** For the command line and the kernel: our warnings without Node's prefix and hint. */
export function printWarningsPlainly(): void {
  const others = process.listeners("warning");
  process.removeAllListeners("warning").on("warning", (warning) => {
    if (warning.name === WARNING) console.error(`Warning: ${warning.message}`);
    else for (const listener of others) listener(warning);
  });
}
