import { expect, test } from "vitest";
import { batch, editModel, optimize, sweep, vary, writeResults } from "#lib/index";
import { scratch } from "../support/check";
import { feasibleLine } from "../support/lines";

const { file } = scratch();
const costWith = (changes) => optimize(vary(feasibleLine, changes)).best.costRate;

test("a bad or infeasible row reports in its own result, and the others run", async () => {
  const sheet =
    "Spring trials\n\nName;T_FA (min);A;Notes\nquick;7,5;;x\nbad;soon;3\nhard;;0,9\n;0,5 h;none\nfree;;none\nstray;;;;7\n";
  const rows = await batch(feasibleLine, file("trials.csv", sheet));
  expect(rows.map(({ variant, status }) => `${variant}: ${status}`)).toEqual([
    "quick: optimal",
    "bad: invalid",
    "hard: infeasible",
    "row 7: invalid",
    "free: optimal",
    "stray: invalid",
  ]);
  expect(rows[0]).toMatchObject({ T_FA: 0.125, costRate: costWith({ T_FA: 0.125 }) });
  expect(rows[1].message).toMatch(/Row 5 has 2 problems.*soon.*3%/s);
  expect(rows[3].message).toMatch(/give one unit/);
  expect(rows[5].message).toMatch(/no heading/);
});

test("a workbook gives the same as the library", async () => {
  await writeResults(file("trials.xlsx"), [{ variant: "007", "machines.*.failure.scale": "1 day", C_NC: 1.125 }]);
  expect(await batch(feasibleLine, file("trials.xlsx"))).toMatchObject([
    { variant: "007", costRate: costWith({ γ1: 24, γ2: 24, C_NC: 1.125 }) },
  ]);
});

test.each([
  "name,T_FA,p01,λ1,C_NC\n,min,%,1/h,$\na,6,0.5,0.02,5\n",
  "name;T_FA (min);p01;λ1;C_NC\nunit;[min];(%);per hour;-\na;6;0,5;0,02;5\n",
  "```csv\nname,T_FA,p01,λ1,C_NC\na,6 min,0.5%,0.02/h,5\n```\n",
  "| name | T_FA | p01 | λ1 | C_NC |\n| --- | ---: | --- | --- | --- |\n| a | 6 min | 0.5% | 0.02/h | 5 |\n",
])("a row of units, a fence or a rule is no variant (%#)", async (sheet) => {
  expect(await batch(feasibleLine, file("units.csv", sheet))).toMatchObject([
    { variant: "a", p01: 0.005, costRate: costWith({ T_FA: 0.1, p01: 0.005, λ1: 0.02, C_NC: 5 }) },
  ]);
});

test("a first row of words alone is a variant", async () => {
  const sheet = "name,A,L,W,scheduledRestoration,inspection.stopsLine\nfree,none,,n/a,best,no\n";
  expect(await batch(feasibleLine, file("words.csv", sheet))).toMatchObject([{ variant: "free", status: "optimal" }]);
});

test.each([
  ["name,T_FA (min)\n,h\na,1", /T_FA is in "min" by its heading, and in "h" by row 2/],
  ["name,falseAlarm.tim\na,1 min", /column 2: .*did you mean "falseAlarm.time"/],
  ["T_FA,falseAlarm.time\n1 min,2 min", /both set/],
  ["name,T_FA\n", /no variants/],
  ["just\nwords", /no header/],
  [`T_FA\n${"1 min\n".repeat(100_001)}`, /limit is 100000/],
])("sheet %# is refused as a whole", (sheet, message) =>
  expect(batch(feasibleLine, file("bad.csv", sheet))).rejects.toThrow(message),
);

test("it takes an objective, an edited model and the practical range, as a sweep does", async () => {
  const path = file("goals.csv", "name,C_NC,t_s (s)\ncheap,3,2\ndear,9,\n");
  const cases = [{ C_NC: 3, t_s: "2 s" }, { C_NC: 9 }];
  const model = editModel("exact", { Sc: "2 * Sc" });
  for (const options of [{ minimize: "ATS", subjectTo: ["LRCR <= 210"] }, { model }, { practical: true, workers: 1 }]) {
    const [rows, swept] = [await batch(feasibleLine, path, options), await sweep(feasibleLine, cases, options)];
    const results = (each) =>
      each.map(({ costRate, objective, message }) => [costRate > 0 && costRate, objective, message]);
    expect(results(rows)).toEqual(results(swept));
    expect(rows.map((row) => [row.feasible, "model" in row])).toEqual([
      [true, false],
      [true, false],
    ]);
  }
  await expect(batch(feasibleLine, path, { workers: 0 })).rejects.toThrow(/workers is 0/);
});

test("a long sheet gives the same rows on two threads as on one", async () => {
  const lines = Array.from({ length: 2500 }, (_, i) => `${i},${i % 500 === 7 ? "soon" : 3 + i / 1000}`);
  const path = file("long.csv", ["name,C_NC", ...lines].join("\n"));
  const seen = [];
  const two = await batch(feasibleLine, path, { workers: 2, onProgress: (...counts) => seen.push(counts) });
  expect(two).toEqual(await batch(feasibleLine, path, { workers: 1 }));
  expect([two[7].status, two[8].variant, seen.at(-1)]).toEqual(["invalid", "8", [2500, 2500]]);
});
