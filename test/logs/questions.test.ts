// Follows every answer that a question offers, to a reading or to a stop. No answer may lead back to its
// question, or to an error.

import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { BLANK, replyLines } from "#lib/logs/read/diagnostics";
import { readRecords } from "#lib/logs/read/logs";
import { splitContents } from "#lib/logs/scenario-file";
import { contentsOfTyped } from "#lib/logs/typed-scenario";
import { misread, scenarioOf } from "../support/misread";

const isMap = (value) => typeof value === "object" && !Array.isArray(value);
const merged = (a, b) =>
  isMap(a) && isMap(b)
    ? { ...a, ...Object.fromEntries(Object.keys(b).map((key) => [key, merged(a[key], b[key])])) }
    : b;

/** What a user might put in a reply's blanks: headings for columns, and our own words for codes. */
function filledIn(reply, headings) {
  const text = replyLines(reply).join("\n");
  if (!text.includes(`"${BLANK}"`)) return [parse(text, { schema: "failsafe" })];
  const words = { results: ["pass", "fail"], events: ["breakdown", "other"], machines: ["line"] };
  const choices = words[Object.keys(reply)[0]] ?? (reply.columns ? headings : []);
  return choices.map((_, first) => {
    let next = first;
    return parse(
      text.replaceAll(`"${BLANK}"`, () => JSON.stringify(choices[next++ % choices.length])),
      { schema: "failsafe" },
    );
  });
}

/** The ends to which a scenario's questions lead: "read", "stopped" by a question that no key can answer, or "blank" for one whose answer only a user knows. */
async function follow(scenario, asked = []) {
  const { settings, draft } = splitContents("line", contentsOfTyped(scenario));
  expect(draft.problems).toEqual([]);
  const reading = await readRecords(settings, draft.scenario, {});
  const open = [...reading.ofRows, ...reading.ofLine];
  if (open.length === 0) return ["read"];
  for (const { message } of open) expect(asked, JSON.stringify(scenario.records)).not.toContain(message);
  expect(asked.length, asked.join("\n")).toBeLessThan(8);
  const headings = reading.logs.flatMap(({ columns }) => columns.map(({ heading }) => heading));
  const ends = [];
  for (const reply of open[0].replies.flatMap((each) => filledIn(each, headings)))
    ends.push(
      ...(await follow({ ...scenario, records: merged(scenario.records, reply) }, [...asked, open[0].message])),
    );
  return ends.length > 0 ? ends : [open[0].replies.length > 0 ? "blank" : "stopped"];
}

/** No key makes sense of these logs. Each of the others has an answer that gets it read. */
const UNREADABLE = ["batches", "rejects-only", "scrap-own-rows", "split-rows", "year-month-day"];
const names = readdirSync(misread(".")).flatMap((name) => (name.endsWith(".yaml") ? name.slice(0, -5) : []));
test.each(names)("%s", async (name) =>
  expect(await follow(scenarioOf(name))).toContain(UNREADABLE.includes(name) ? "stopped" : "read"),
);

const logs = ["misread", "logs"].flatMap((folder) =>
  readdirSync(`test/fixtures/${folder}`)
    .filter((name) => /\.(csv|xlsx)$/.test(name))
    .flatMap((name) => ["samples", "stops"].map((kind) => [`${folder}/${name}`, kind])),
);
test.each(logs)("%s as a log of %s", (path, kind) =>
  follow({ ...scenarioOf("lots"), records: { [kind]: resolve("test/fixtures", path) } }),
);
