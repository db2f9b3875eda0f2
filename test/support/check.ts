import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, vi } from "vitest";

/** Agreement to a relative tolerance. */
export function expectClose(actual: number, expected: number, tolerance: number, what = ""): void {
  expect(Math.abs(actual - expected), `${what} ${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

export const MEASURES = ["costRate", "availability", "goodFraction", "timeToSignal"] as const;

export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export const numbersIn = (value: unknown): number[] =>
  typeof value === "number"
    ? [value]
    : typeof value === "object" && value
      ? Object.values(value).flatMap(numbersIn)
      : [];

/** A folder that lasts for one test file. Its name has a space and an accent, as users' folders do. */
export function scratch(): { folder: string; file(name: string, content?: string | Uint8Array): string } {
  const folder = mkdtempSync(join(tmpdir(), "qualité ligne "));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    folder,
    file(name, content) {
      if (content !== undefined) writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
  };
}

/** Another release of Node may round a logarithm differently, which moves a flat optimum's interval a little. */
export const nearlyEqual = (a: unknown, b: unknown): boolean | undefined =>
  typeof a === "number" && typeof b === "number" ? Math.abs(a - b) <= 1e-5 * Math.abs(b) + 1e-7 : undefined;

/** What an action gives, and the warnings that it raises. */
export async function withWarnings<T>(action: () => T): Promise<[result: Awaited<T>, warnings: string[]]> {
  const spy = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  try {
    return [await action(), spy.mock.calls.map(([message]) => String(message))];
  } finally {
    spy.mockRestore();
  }
}
