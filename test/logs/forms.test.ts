// One simulated log, saved in many forms at once. Each gives the clean estimates, or a question that names its key.

import { mkdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { estimate, readScenario } from "#lib/index";
import { simulateLogs } from "../../scripts/simulate-logs";
import { expectClose, scratch } from "../support/check";
import { COUNTS, EXTRAS, FILES, LENGTHS, TIMES } from "../support/log-forms";

const { file } = scratch();
const truth = await readScenario("data/plant-truth.yaml");
const { stops, samples } = simulateLogs(
  truth,
  { sampleSize: 20, acceptanceNumber: 1, interval: 4 },
  { seed: 3, hours: 1500, twoShifts: true },
);
const toMinute = (text) => `${text.slice(0, 17)}00`;
const LOGS = {
  // A stop whose end has only a time of day cannot last over a weekend.
  stops: stops.slice(1).map(([start, end, machine, event, cost]) => ({
    start: toMinute(start),
    end: toMinute(Date.parse(end) - Date.parse(start) > 86e6 ? `${start.slice(0, 11)}22:00:00` : end),
    machine,
    event,
    cost: Number(cost),
  })),
  samples: samples
    .slice(1)
    .map(([time, inspected, bad]) => ({ time: toMinute(time), inspected: Number(inspected), bad: Number(bad) })),
};

let count = 0;
function estimated([time, counts, length, extra, saving], isReversed, withheld?) {
  const forms = [TIMES[time], COUNTS[counts], LENGTHS[length], EXTRAS[extra], FILES[saving]];
  const folder = String(count++);
  mkdirSync(file(folder));
  for (const [kind, clean] of Object.entries(LOGS)) {
    const dated = (kind === "stops" ? forms[2] : forms[1]).rows(forms[3].rows([...clean]));
    if (isReversed && !forms[0].isInOrder) dated.reverse();
    const rows = forms[0].rows(dated);
    const dayOf = (i) => (dated[i].time ?? dated[i].start).slice(0, 10);
    for (const [ending, content] of Object.entries(
      forms[4].files([Object.keys(rows[0]), ...rows.map(Object.values)], dayOf),
    ))
      file(`${folder}/${kind}${ending}`, content);
  }
  const records = Object.assign(
    { stops: "stops*", samples: "samples*", workingHours: "Mon-Fri 06:00-22:00" },
    ...forms.map((form) => form.records),
  );
  delete records[withheld];
  const machines = truth.machines.map(({ name, productionRate }) => ({ name, productionRate }));
  return estimate(
    file(
      `${folder}/line.json`,
      JSON.stringify({ timeUnit: "h", records, machines, inspection: truth.inspection, unitCosts: truth.unitCosts }),
    ),
  );
}

const DIMENSIONS = [TIMES, COUNTS, LENGTHS, EXTRAS, FILES].map((forms) => Object.keys(forms));
const PLAIN = DIMENSIONS.map(([first]) => first);
const clean = await estimated(PLAIN, false);

function expectClean({ estimates }) {
  expect(estimates.map(({ path, count }) => [path, count])).toEqual(
    clean.estimates.map(({ path, count }) => [path, count]),
  );
  estimates.forEach(({ path, value }, i) => expectClose(value, clean.estimates[i].value, 1e-3, path));
}

/** With every key it must be clean. Without one, it may ask for that key instead. */
async function check(names, isReversed) {
  expectClean(await estimated(names, isReversed));
  const forms = [TIMES, COUNTS, LENGTHS, EXTRAS, FILES].map((each, i) => each[names[i]]);
  for (const key of forms.flatMap(({ records = {}, isGiven }) => (isGiven ? [] : Object.keys(records)))) {
    const result = await estimated(names, isReversed, key).catch((error) => error);
    if (result instanceof Error)
      expect(result, `without ${key}`).toMatchObject({
        name: "SamplingPlanError",
        message: expect.stringContaining(key),
      });
    else expectClean(result);
  }
}

test.each(DIMENSIONS.flatMap((names, i) => names.slice(1).map((name) => [name, i])))("%s", (name, i) =>
  check(PLAIN.with(4, TIMES[name]?.isWorkbook ? "a 1904 workbook" : "CSV").with(i, name), false),
);

test(
  "and so do they all together",
  () =>
    fc.assert(
      fc.asyncProperty(
        fc.tuple(...DIMENSIONS.map((names) => fc.constantFrom(...names))),
        fc.boolean(),
        async (names, isReversed) => {
          fc.pre(!TIMES[names[0]].isWorkbook || FILES[names[4]].isWorkbook);
          await check(names, isReversed);
        },
      ),
      { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.FORMS ?? 40), endOnFailure: true },
    ),
  3_600_000,
);
