// Gives a release and the present build the same inputs. Wherever the release gave a result, the present build must give
// the same values in the same order. It may add fields and columns, and may reword a message.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { open, RELEASES } from "./builds";
import { EXCEPTIONS } from "./exceptions";

/** These fields hold prose or a count of work, which are not promised. */
const UNPROMISED = new Set(["message", "warnings", "assumed", "reason", "questions", "evaluations"]);
/** These lists may grow at their end. */
const GROWING = /\.(?:columns|names)$/;

/** The fraction of the cases that must give a result. An earlier release lacks many of the features that they use. */
const [OF_LATEST, OF_EARLIER] = [0.95, 0.15];

/** A search stops within 1e-9 of the least objective. That is flat there, so the other numbers repeat to fewer digits. */
export const searched = (path) => (/costRate$/.test(path) ? 1e-7 : 1e-4);

const show = (value) => String(JSON.stringify(value)).slice(0, 120);

/** Each place at which `now` does not keep what `then` had. */
export function differences(then, now, tolerance, path = "") {
  if (typeof then === "number" && typeof now === "number")
    return Object.is(then, now) || Math.abs(now - then) <= tolerance(path) * Math.abs(then) + 1e-12
      ? []
      : [`${path}: ${then} became ${now}`];
  if (typeof then !== "object" || then === null || typeof now !== "object" || now === null)
    return then === now ? [] : [`${path}: ${show(then)} became ${show(now)}`];
  if (Array.isArray(then) && !(now.length === then.length || (GROWING.test(path) && now.length > then.length)))
    return [`${path}: ${then.length} items became ${now.length}`];
  const keys = Object.keys(then).filter((key) => then[key] !== undefined && !UNPROMISED.has(key));
  const order = Object.keys(now).filter((key) => keys.includes(key));
  return [
    ...(order.length === keys.length && String(order) !== String(keys) ? [`${path}: the order became ${order}`] : []),
    ...keys.flatMap((key) => differences(then[key], now[key], tolerance, `${path}.${key}`)),
  ];
}

async function outcomeOf(run, build) {
  try {
    return { value: await run(build) };
  } catch (error) {
    return { error: String(error.message).slice(0, 200) };
  }
}

/**
 * Declares a test for each release. Each case is a function of a build; it throws, or gives `undefined`, where that build
 * has no result. `tolerance` is relative, and depends on a number's path.
 */
export function compare(area, cases, { tolerance = () => 1e-9, releases = RELEASES } = {}) {
  const present = new Map();
  test.each(releases)(`${area}: every result of %s is kept`, async (release) => {
    const [old, now, found] = [open(release), open(), []];
    const skipped = [];
    for (const [name, run] of Object.entries(cases)) {
      const then = await outcomeOf(run, old);
      if (then.value === undefined) {
        skipped.push(`${name}: ${then.error}`);
        continue;
      }
      if (!present.has(name)) present.set(name, await outcomeOf(run, now));
      const { value, error } = present.get(name);
      const lines = error ? [`: refused with "${error}"`] : differences(then.value, value, tolerance);
      found.push(...lines.map((line) => `${name} ${line}`));
    }
    const total = Object.keys(cases).length;
    const compared = total - skipped.length;
    const allowed = EXCEPTIONS.filter((each) => each.area === area && each.releases.includes(release));
    const breaks = found.filter((line) => !allowed.some(({ pattern }) => pattern.test(line)));
    console.log(`${area}: ${release} gave ${compared} results in ${total} cases, with ${breaks.length} breaks.`);
    if (process.env.BREAKS)
      for (const [kind, lines] of Object.entries({ breaks, skipped }))
        writeFileSync(join(process.env.BREAKS, `${area}-${release}-${kind}.txt`), lines.join("\n") + "\n");
    expect(breaks.slice(0, 40)).toEqual([]);
    const least = release === RELEASES.at(-1) ? OF_LATEST : OF_EARLIER;
    expect(compared / total, `Too few cases gave a result:\n${skipped.slice(0, 20).join("\n")}`).toBeGreaterThan(least);
    const unused = allowed.filter(({ pattern }) => !found.some((line) => pattern.test(line)));
    expect(unused, "These exceptions are not needed").toEqual([]);
  });
}
