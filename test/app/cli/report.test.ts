import { cpSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { estimate, evaluate, optimize, readLogs, readScenario } from "#lib/index";
import { checkFit, planFromLogs } from "#lib/notebook/index";
import { scratch } from "../../support/check";
import { cli } from "../../support/commands";

const { folder, file } = scratch();
cpSync("data", folder, { recursive: true });
const run = (...parameters) => cli(parameters, { cwd: folder }).done;
const edited = (name, from, change) => file(name, change(readFileSync(`data/${from}`, "utf8")));

let made = 0;
async function report(...parameters) {
  const out = `${made++}.html`;
  const { code, stdout } = await run("report", ...parameters, "--out", out, "--json");
  const html = readFileSync(file(out), "utf8").replace(/<(script|style)\b[^]*?<\/\1>/g, "");
  return { code, data: JSON.parse(stdout), html, text: html.replace(/<[^>]*>/g, "") };
}

test("with logs it recommends one plan that is round and safe, and the JSON keeps the optimum", async () => {
  const { data, text } = await report(file("plant.yaml"));
  const { best, chance, premium } = data.recommended;
  const optimum = optimize(await readScenario("data/plant.yaml")).best;
  expect(data.design.best.plan).toEqual(optimum.plan);
  expect([best.plan.interval % 0.25, chance >= 0.9, premium]).toEqual([0, true, best.costRate - optimum.costRate]);
  expect(text).toMatch(
    new RegExp(`Inspect ${best.plan.sampleSize} units[^]*take the last ${best.plan.sampleSize} units`),
  );
  // Five days of sixteen hours, for 52 weeks.
  const saving = Number(((data.current.costRate - best.costRate) * 4160).toPrecision(3));
  expect(text).toContain(`saves about $${saving.toLocaleString("en-US")} a year`);
  expect(text).toMatch(/The model fits the logs[^]*falseAlarm\.stopsLine/);
  expect(text).not.toMatch(/never inspected|run this cell/i);
  expect(text).not.toContain(folder);
});

test("it takes the options of optimize, and the hours in a year", async () => {
  const options = ["--interval-step", "2 h", "--max-sample-size", "40", "--hours-per-year", "2000"];
  const { data, text } = await report("press.yaml", ...options);
  const { best } = optimize(await readScenario("data/press.yaml"), { intervalStep: 2, maxSampleSize: 40 });
  expect(data.design.best.plan).toEqual(best.plan);
  expect(data.recommended.best.plan).toEqual(best.plan);
  expect(text).toContain("A year is 2,000 working hours");
});

test.each([
  [
    "line.yaml",
    "N=5, r=1, h=3",
    /Meeting the limits costs about \$[\d,]+ a year[^]*A year is 4,000 working hours, which is assumed/,
  ],
  ["press.yaml", "N=54, r=1, h=3.06", /Keep today's plan/],
  ["plant.yaml", "N=5, r=0, h=3", /The model does not fit the logs, which have 108 false alarms/],
])("%s against %s", async (name, current, words) => {
  const { text } = await report(name, "--current", current);
  expect(text).toMatch(words);
  expect(text).not.toMatch(/−\$|NaN|undefined/);
});

test("where only a routine check meets the limits, it is handed out with its condition", async () => {
  const path = edited("tight.yaml", "line.yaml", (text) =>
    text.replace(/minAvailability:.*/, "minAvailability: 76.5%"),
  );
  const { code, data, text } = await report(path);
  expect([code, data.recommended.best.plan.sampleSize]).toEqual([3, 0]);
  expect(evaluate(await readScenario(path), data.recommended.best.plan).feasible).toBe(true);
  expect(text).toMatch(
    /a routine check does[^]*no bad unit in hand[^]*of running, stop the line, and check every machine/,
  );
});

test("a doubt about the file stands on the page, with no folder, and containment is read from it", async () => {
  const change = (text) => `${text.replace("120 h", "12 min")}\ncontainment: { sortingCost: $0.05 }\n`;
  const { data, text } = await report(edited("slip.yaml", "press.yaml", change));
  expect(text).toMatch(/Check first[^]*unusually short[^]*What to do/);
  expect(text).not.toContain(folder);
  expect(data.design.best.costs.sorting).toBeGreaterThan(0);
});

test("the instruction's tables are read back", async () => {
  const { html } = await report("press.yaml");
  const [samples, stops] = [...html.matchAll(/<\/caption><thead>(.*?)<\/thead>/g)].map(([, row]) =>
    [...row.matchAll(/<th>(.*?)</g)].map(([, heading]) => heading),
  );
  file("card-samples.csv", `${samples}\n2026-03-02,09:00,53,0\n2026-03-02,12:00,53,3\n2026-03-02,17:10,53,0\n`);
  file("card-stops.csv", `${stops}\n2026-03-02,12:05,12:40,,true alarm\n2026-03-02,12:40,14:10,press,corrective\n`);
  const records = "records: { samples: card-samples.csv, stops: card-stops.csv }\nmachines: [{ name: press }]";
  const logs = await readLogs(file("card.yaml", records));
  expect(logs.samples.map(({ bad }) => bad)).toEqual([0, 3, 0]);
  expect(logs.stops.map(({ event, end }) => `${event} ${end}`)).toEqual([
    "true alarm 2026-03-02T12:40:00",
    "corrective 2026-03-02T14:10:00",
  ]);
});

test("200 breakdowns against the model's 254 are within chance", async () => {
  const { logged, model, low, high } = checkFit(await estimate("data/plant.yaml")).rows.at(-1);
  expect([logged, Math.round(model), low < logged && logged < high]).toEqual([200, 254, true]);
});

test.each([
  ["evaluate line.yaml --plan N=5, r=0, h=2 h", 'needs quotes: --plan "N=5, r=0, h=2 h"'],
  ["report --current N=5 r=0 h=2 line.yaml", 'needs quotes: --current "N=5 r=0 h=2"'],
  ["optimize line.yaml --interval-step 15 min", 'needs quotes: --interval-step "15 min"'],
  ["evaluate line.yaml N=5,r=0,h=2", "Did you mean --plan"],
  ["report line.yaml --plan N=5,r=0,h=2", "Did you mean --current"],
  ["optimize line.yaml --intervalstep 1h", "Did you mean --interval-step"],
  ["optimize -json line.yaml", "Did you mean --json"],
  ["report --out a.html", "Name the line's file"],
  ["line.yaml", "Put a command before the file"],
])("the slip in `%s` is named", async (typed, words) =>
  expect(await run(...typed.split(" "))).toMatchObject({ code: 2, stderr: expect.stringContaining(words) }),
);

test("a machine that is named like one of the paper's terms keeps its name", async () => {
  const line = file(
    "named.yaml",
    readFileSync("data/press.yaml", "utf8").replace("name: press", "name: minimal repair"),
  );
  expect((await cli(["report", line, "--out", file("named.html")]).done).code).toBe(0);
  expect(readFileSync(file("named.html"), "utf8")).toContain("Minimal repair: production rate");
});

test("where the optimum is screening in disguise, the practical plan is handed out", async () => {
  const { data, text } = await report(resolve("test/fixtures/inputs/slow-press.yaml"), "--current", "N=20, r=0, h=2 h");
  const { plan, costRate } = data.recommended.best;
  expect([plan, costRate.toFixed(2)]).toEqual([{ sampleSize: 60, acceptanceNumber: 1, interval: 5 }, "12.88"]);
  const cheaper = Number((4000 * (data.design.practical.costRate - data.design.best.costRate)).toPrecision(3));
  expect(text).toContain(
    `Inspecting most units would be cheaper still, by about $${cheaper.toLocaleString("en-US")} a year`,
  );
  expect(text).toMatch(
    /What to do\s*Inspect 60 units every 5 h[^]*saves about \$6,2\d0 a year[^]*take the last 60 units/,
  );
  expect(text).not.toMatch(/not to inspect/);
});

test("with logs too, the uncertainty is that of the practical plan", async () => {
  const path = edited("dear.yaml", "scrap.yaml", (text) => text.replace(/shipped: \S+/, "shipped: 900"));
  const { data, text } = await report(path);
  const { best, practical } = data.design;
  expect([data.doubt.design.best, data.doubt.practical.design.best]).toEqual([best, practical]);
  expect(data.recommended.best.costRate / practical.costRate).toBeCloseTo(1.01, 1);
  expect(text).toContain("cheaper still");
  const { text: words } = await planFromLogs(await estimate(path), { draws: 20 });
  expect(words[0]).toContain(`(N = ${practical.plan.sampleSize},`);
});
