// Follows every answer that a question offers, to a result or a refusal. No answer may lead back to its question.

import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { SamplingPlanError } from "#lib/index";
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

async function follow(scenario, asked = []) {
  let reading;
  try {
    const { settings, draft } = splitContents("line", contentsOfTyped(scenario));
    expect(draft.problems).toEqual([]);
    reading = await readRecords(settings, draft.scenario, {});
  } catch (error) {
    expect(error).toBeInstanceOf(SamplingPlanError);
    return;
  }
  const open = [...reading.ofRows, ...reading.ofLine];
  for (const { message } of open) expect(asked, JSON.stringify(scenario.records)).not.toContain(message);
  expect(asked.length, asked.join("\n")).toBeLessThan(8);
  const headings = reading.logs.flatMap(({ columns }) => columns.map(({ heading }) => heading));
  for (const reply of open[0]?.replies.flatMap((each) => filledIn(each, headings)) ?? [])
    await follow({ ...scenario, records: merged(scenario.records, reply) }, [...asked, open[0].message]);
}

const names = readdirSync(misread("."));
test.each(names.filter((name) => name.endsWith(".yaml")))("%s", (name) => follow(scenarioOf(name.slice(0, -5))));

const logs = ["misread", "logs"].flatMap((folder) =>
  readdirSync(`test/fixtures/${folder}`)
    .filter((name) => /\.(csv|xlsx)$/.test(name))
    .flatMap((name) => ["samples", "stops"].map((kind) => [`${folder}/${name}`, kind])),
);
test.each(logs)("%s as a log of %s", (path, kind) =>
  follow({ ...scenarioOf("lots"), records: { [kind]: resolve("test/fixtures", path) } }),
);
