// Scenarios, plans, sweeps, answers and commands.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { range, scratch } from "../../support/check";
import { node } from "../../support/commands";
import {
  drawing,
  plantLine,
  pressLine,
  randomLine,
  randomPlan,
  withContainment,
  withOptions,
} from "../../support/lines";
import { open, RELEASES } from "./builds";
import { compare, searched } from "./compare";

const { file, folder } = scratch();
const MODELS = ["exact", "paper-model-1", "paper-model-2"];

/** Half of the lines use only what the first release had. */
function lineOf(seed) {
  const plain = seed % 3 === 2 ? plantLine(seed) : randomLine(seed, seed % 3 === 0 ? 2 : 1 + (seed % 4));
  if (seed % 2 === 0) return plain;
  const line = withOptions(plain, seed);
  return seed % 8 === 1 ? withContainment(line, seed) : seed % 8 === 3 ? { ...line, scheduledRestoration: 60 } : line;
}

const cases = {
  exports: ({ lib, book }) =>
    [lib, book, book.paper, book.audit].map((names) =>
      Object.fromEntries(
        Object.keys(names)
          .sort()
          .map((name) => [name, typeof names[name]]),
      ),
    ),
};
for (const seed of range(72)) {
  const [line, plan, draw] = [lineOf(seed), randomPlan(seed), drawing(seed)];
  const model = seed % 6 === 0 ? MODELS[(seed / 6) % 3] : "exact";
  const options = [{}, { intervalStep: 0.25 }, { minSampleSize: 2, maxSampleSize: 40 }, { tolerance: 0.001 }][seed % 4];
  const changes = { C_NC: draw(2, 20), t_s: `${Math.round(draw(5, 60))} s`, "machines.*.productionRate": "9 / min" };
  const typed = { N: plan.sampleSize, r: plan.acceptanceNumber, h: `${Math.round(60 * plan.interval)} min` };
  Object.assign(cases, {
    [`vary ${seed}`]: ({ lib }) => lib.vary(lib.validateScenario(line), changes),
    [`evaluate ${seed}`]: ({ lib }) => lib.evaluate(line, plan, { model }),
    [`evaluate typed ${seed}`]: ({ lib }) => lib.evaluate(line, { ...typed, T: 50 }),
    [`evaluate routine ${seed}`]: ({ lib }) => lib.evaluate(line, { N: 0, h: 8 }),
    [`equations ${seed}`]: ({ lib }) => MODELS.map((model) => lib.equations(randomLine(seed), plan, { model })),
    [`curve ${seed}`]: ({ lib }) => lib.operatingCharacteristic(plan),
    [`optimize ${seed}`]: ({ lib }) => lib.optimize(line, { model, ...options }),
  });
  if (seed >= 12) continue;
  const grid = { C_LP: [1, draw(2, 9)], "inspection.time": ["10 s", "30 s"] };
  Object.assign(cases, {
    [`simulate ${seed}`]: ({ lib }) => lib.simulate(line, plan, { cycles: 100, seed: seed + 1 }),
    [`steps ${seed}`]: ({ lib }) => [lib.steps(0.1, seed + 1, 0.3), lib.linspace(1, seed + 2, 7, { log: seed > 5 })],
    [`sweep grid ${seed}`]: ({ lib }) => lib.sweep(line, grid, { model, intervalStep: 0.25 }),
    [`sweep list ${seed}`]: ({ lib }) => lib.sweep(line, [{ name: "today" }, changes], { plan, details: true }),
    [`sweep decisions ${seed}`]: ({ lib }) => lib.sweep(line, { N: [5, 9], h: [1, 2] }, { plan: { r: 1 } }),
  });
  for (const ending of ["yaml", "json", "csv", "xlsx"])
    cases[`file ${seed}.${ending}`] = async ({ lib, name }) => {
      // The first build that can write this line does so, and each later one reads that file.
      await lib.writeScenario(file(`${seed}.${ending}`), line).catch(() => {});
      await lib.writeScenario(file(`${name}-${seed}.${ending}`), line);
      return [
        await lib.readScenario(file(`${seed}.${ending}`)),
        await lib.readScenario(file(`${name}-${seed}.${ending}`)),
      ];
    };
  if (seed >= 4) continue;
  const step = { intervalStep: 0.25 };
  const answers = {
    bestPlan: [step],
    pricePlan: [plan],
    whatIf: [{ C_NC: [4, 9] }, step],
    roundPlan: ["15 min"],
    stations: [step],
    confirmPlan: [plan, { cycles: 100 }],
  };
  for (const [question, rest] of Object.entries(answers))
    cases[`${question} ${seed}`] = async ({ book }) => {
      const { rows, dataframe } = await book[question](line, ...rest);
      return {
        rows: rows.map((row) => Object.values(row).filter(Number.isFinite).slice(0, 4)),
        columns: dataframe.columns,
      };
    };
}

const sheet = file(
  "batch.csv",
  "name,T_FA (min),A,C_NC\nquick,7.5,,\nbad,soon,0.7,\nfree,,none,40\n,30,0.99,\nodd,,3,\n",
);
for (const details of [false, true])
  cases[`batch ${details}`] = ({ lib }) => lib.batch(randomLine(0), sheet, { details });

const isSearch = (name) => /^(?:optimize|sweep grid|bestPlan|roundPlan|whatIf|stations|batch)/.test(name);
const select = (keep) => Object.fromEntries(Object.entries(cases).filter(([name]) => keep(name)));

compare(
  "evaluations",
  select((name) => !isSearch(name)),
);
compare("searches", select(isSearch), { tolerance: searched });

// On many of these lines the optimum is not practical. The words then lead with another plan, but the results stay.
// Each release ended a capped search at another plan, so only the latest can hold.
const presses = {};
for (const seed of range(24)) {
  presses[`optimize press ${seed}`] = ({ lib }) => lib.optimize(pressLine(seed));
  presses[`bestPlan press ${seed}`] = ({ book }) => {
    const { data, rows } = book.bestPlan(pressLine(seed), { current: { N: 1, r: 0, h: 8 } });
    return { saving: data.saving, rows: rows.map(({ sampleSize, costRate }) => ({ sampleSize, costRate })) };
  };
}
compare("presses", presses, { releases: RELEASES.slice(3), tolerance: searched });

// The rows of the paper's tables and figures. A program may pick a row by the text in it.
const reproductions = {};
for (const [place, name, numbers = [undefined]] of [
  ["paper", "cases"],
  ["paper", "summary"],
  ["paper", "table", [4, 5, 6, 7, 8]],
  ["paper", "figure", [6, 7, 8]],
  ["audit", "cut"],
  ["audit", "fit"],
  ["audit", "waterfall"],
  ["audit", "propagation"],
  ["audit", "table", [4, 7]],
  ["audit", "figure", [6, 7, 8]],
])
  for (const number of numbers)
    reproductions[`${place}.${name} ${number ?? ""}`] = async ({ book }) => (await book[place][name](number)).rows;
compare("paper", reproductions, { tolerance: searched });

const commands = {};
for (const seed of [0, 2, 4, 5]) {
  const path = file(`line-${seed}.yaml`);
  await open(seed % 2 ? RELEASES[1] : RELEASES[0]).lib.writeScenario(
    path,
    seed % 2 ? lineOf(seed) : { ...randomLine(seed), limits: { maxTimeToSignal: 4 } },
  );
  const flags = [
    [],
    ["--interval-step", "15 min"],
    ["--min-sample-size", "2", "--max-sample-size", "30", "--tolerance", "0.001"],
  ];
  commands[`optimize ${seed}`] = ["optimize", path, ...flags[seed % 3]];
  commands[`evaluate ${seed}`] = ["evaluate", path, "--plan", `N=${5 + seed}, r=1, h=${seed + 1} h`];
}
const data = (name) => resolve("test/released", name);
Object.assign(commands, {
  "optimize paper": ["optimize", data("data/line.yaml"), "--model", "paper-model-2"],
  batch: ["batch", data("data/line.yaml"), data("data/variants.csv"), "--interval-step", "15 min"],
  report: ["report", data("version-2/press.yaml"), "--overwrite", "--current", "N=5, r=0, h=2 h"],
  logs: [
    "logs",
    file("samples.csv", readFileSync(data("version-2/plant-samples.csv"), "utf8").split("\n").slice(0, 200).join("\n")),
  ],
});
compare(
  "commands",
  Object.fromEntries(
    Object.entries(commands).map(([name, words]) => [
      name,
      async ({ cli }) => {
        const { code, stdout } = await node([cli, ...words, "--json"], { cwd: folder }).done;
        return { code, result: { ...JSON.parse(stdout), scenarioFile: undefined } };
      },
    ]),
  ),
  { tolerance: searched },
);
