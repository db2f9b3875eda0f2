// The invented logs in `test/fixtures/misread`, each of a kind that is easy to take for something else.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parse } from "yaml";

export const misread = (name) => resolve("test/fixtures/misread", name);

/** One of those scenario files as an object, with more keys under `records`. */
export function scenarioOf(name, more = {}) {
  const scenario = parse(readFileSync(misread(`${name}.yaml`), "utf8"));
  const kind = scenario.records.samples ? "samples" : "stops";
  return { ...scenario, records: { ...scenario.records, [kind]: misread(scenario.records[kind]), ...more } };
}
