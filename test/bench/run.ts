// `npm run bench`. Every comparison is within this one run. Name parts to run only those: search, edits, processes, misses, plants, options, practical, scaling, sweep, logs, pages.

import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { editModel, type Edits, evaluate, optimize, type Scenario, vary } from "#lib/index";
import { sum } from "#lib/core/common/lists";
import { Kernel } from "#lib/app/runner/kernel-client";
import { contest, KINDS } from "../support/brute-force";
import { launch, settled } from "../support/browser";
import { cli, node } from "../support/commands";
import { gridSearch } from "../support/grid";
import { feasibleLine, longLine, paperPlan, plantLine, ppmLine, randomLine, withOptions } from "../support/lines";
import { PROCESSES } from "../support/processes";
import { geneticSearch } from "./genetic";

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const short = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 4 });

const seconds = (ms: number): string => `${(ms / 1000).toLocaleString("en-US", { maximumSignificantDigits: 3 })} s`;
const inGrids = (ms: number, grid: number): string => `${seconds(ms)} (${short(ms / grid)} grids)`;

/** Milliseconds for each task: the median of five batches. The tasks take turns, so that a busy spell falls on all. */
function time(tasks: ((call: number) => unknown)[], batchMs = 200): number[] {
  const calls = tasks.map(() => 0);
  const batch = (i: number): number => {
    const [started, before] = [performance.now(), calls[i]];
    do tasks[i](calls[i]++);
    while (performance.now() - started < batchMs);
    return (performance.now() - started) / (calls[i] - before);
  };
  const rounds = Array.from({ length: 6 }, () => tasks.map((_, i) => batch(i))).slice(1);
  return tasks.map((_, i) => median(rounds.map((round) => round[i])));
}

const report = (measure: string, result: string): void => console.log(`| ${measure} | ${result} |`);
const faster = (measure: string, slow: number, fast: number): void =>
  report(measure, `${short(slow / fast)}× faster (${seconds(fast)} against ${seconds(slow)})`);
const slower = (measure: string, slow: number, fast: number): void =>
  report(measure, `${short(slow / fast)}× the time (${seconds(slow)} against ${seconds(fast)})`);

function search(): void {
  const race = (line: Scenario, batchMs?: number): number[] =>
    time([() => optimize(line), () => gridSearch(line), (seed) => geneticSearch(line, seed)], batchMs);
  race(feasibleLine); // The engine takes a second or two to compile the search.
  const [ours, grid, genetic] = race(feasibleLine);
  const lines = Array.from({ length: 30 }, (_, seed) => randomLine(seed));
  const times = lines.map((line) => race(line, 30));
  for (const [name, rival, own] of [
    ["the grid", 1, grid],
    ["the genetic algorithm", 2, genetic],
  ] as const) {
    faster(`\`optimize\` against ${name}, paper's line`, own, ours);
    const middle = times.toSorted((a, b) => a[rival] / a[0] - b[rival] / b[0])[times.length >> 1];
    faster("… the median of 30 random lines", middle[rival], middle[0]);
    faster("… all 30 together", sum(times.map((each) => each[rival])), sum(times.map(([first]) => first)));
  }

  const all = [feasibleLine, ...lines].map((line) => {
    const runs = Array.from({ length: 20 }, (_, seed) => geneticSearch(line, seed).cost);
    const [ours, grid] = [optimize(line).best?.costRate ?? Infinity, gridSearch(line).cost];
    return { runs, ours, grid, best: Math.min(ours, grid, ...runs) };
  });
  const worse = all.filter(({ ours, best }) => ours > best * (1 + 2e-9)).length;
  report("Lines on which either rival beat `optimize`", `${worse} of ${all.length}`);
  const found = (cases: typeof all): string => {
    const count = (costs: (each: (typeof all)[0]) => number[]): string => {
      const hits = cases.flatMap((each) => costs(each).map((cost) => cost <= each.best * (1 + 1e-5)));
      return `${hits.filter(Boolean).length}/${hits.length}`;
    };
    return `\`optimize\` ${count(({ ours }) => [ours])}, grid ${count(({ grid }) => [grid])}, genetic ${count(({ runs }) => runs)}`;
  };
  report("Optimum found to 1e-5, paper's line", found(all.slice(0, 1)));
  report("… random lines that have a plan", found(all.slice(1).filter(({ best }) => best < Infinity)));
}

/** Puts a time in units of the grid search on the paper's line, as that runs now. */
function gridUnit(): (ms: number) => string {
  const [grid] = time([() => gridSearch(feasibleLine)]);
  return (ms) => inGrids(ms, grid);
}

/** The search that has no bounds, on the paper's line. */
function edits(): void {
  const edited = (base: string, changes: Edits, decide = {}) => ({ model: editModel(base, changes, { decide }) });
  const passes = (shift: number): string => `normalCdf(k - ${shift} * sqrt(N)) - normalCdf(-k - ${shift} * sqrt(N))`;
  const chart = { alpha: "2 * normalCdf(-k)", beta1: passes(1), beta2: passes(1.5), beta3: passes(2) };
  const wear = { γ1: "γ1 * (1 + u / 20)", γ2: "γ2 * (1 + u / 20)", CC: "CC + u * CT" };
  const shifts = { λ2: "λ2 * exp(-v / 40)", CC: "CC + v * CT" };
  const cases = {
    "Model 1 with a set-up cost": edited("paper-model-1", { Sc: "Sc + 20 * G / h" }),
    "the exact model with a set-up cost": edited("exact", { Sc: "Sc + 20 * G / h" }),
    "the exact model with log-logistic failures": edited("exact", { MN1: "expected(f(t) = log(1 + (t / γ1)^3))" }),
    "Model 1 for the fastest signal within a budget": {
      model: "paper-model-1",
      minimize: "ATS",
      subjectTo: ["LRCR <= 150"],
    },
    "the exact model for the least cost of a good unit": { minimize: "CC / CP", subjectTo: ["alpha <= 0.05"] },
    "the exact model with trays of six": edited("exact", { St: "t_s * 6 * ceil(N / 6) * G / h" }),
    "the exact model with a function as its constraint": {
      subjectTo: ({ h }: { h: number }) => h >= 0.45 && h <= 0.55,
    },
    "one decision more: upkeep against wear": edited("exact", wear, { u: [0, 100] }),
    "one decision more: upkeep against shifts": edited("exact", shifts, { v: [0, 100] }),
    "one decision more: a control limit": edited("exact", chart, { k: [1, 5] }),
    "two decisions more: both kinds of upkeep": edited(
      "exact",
      { ...wear, ...shifts, CC: "CC + (u + v) * CT" },
      { u: [0, 100], v: [0, 100] },
    ),
    "two decisions more: upkeep and a control limit": edited(
      "exact",
      { ...wear, ...chart },
      { u: [0, 100], k: [1, 5] },
    ),
  };
  for (const [name, options] of Object.entries(cases)) {
    const [grid, ms] = time([() => gridSearch(feasibleLine), () => optimize(feasibleLine, options)]);
    report(`\`optimize\` of ${name}`, inGrids(ms, grid));
  }
}

/** The reference processes that have an optimum, and one price as shifts get rarer. */
function processes(): void {
  for (const { what, line, model } of PROCESSES.filter(({ best }) => best)) {
    const [grid, ms] = time([() => gridSearch(feasibleLine), () => optimize(line, { model })]);
    report(`\`optimize\`: ${what}`, inGrids(ms, grid));
  }
  const rare = vary(feasibleLine, { λ1: 1e-8, λ2: 3e-8 });
  for (const { what, model } of [0, 1, 3].map((i) => PROCESSES[i])) {
    const [usual, rarer] = time([feasibleLine, rare].map((line) => () => evaluate(line, paperPlan, { model })));
    slower(`\`evaluate\` with shifts a million times rarer: ${what}`, rarer, usual);
  }
}

/** The search that has no bounds against brute force, on 30 random lines for each kind of problem. */
function misses(): void {
  for (const kind of Object.keys(KINDS)) {
    const runs = Array.from({ length: 30 }, (_, seed) => contest(kind, seed)).filter(({ brute }) => brute < Infinity);
    const gaps = runs.map(({ found, brute }) => found / brute - 1);
    const [lost, beaten] = [(gap: number) => gap === Infinity, (gap: number) => gap > 1e-3].map(
      (test) => gaps.filter(test).length,
    );
    report(
      `${kind}: lines with a plan; called infeasible; beaten by over 0.1%; the worst`,
      `${runs.length}; ${lost}; ${beaten}; ${Math.max(0, ...gaps).toExponential(0)}`,
    );
  }
}

/** Plant-like lines with options, such as production during sampling. Each is timed once. */
function options(): void {
  const grids = gridUnit();
  const runs = Array.from({ length: 1000 }, (_, seed) => {
    const [line, started] = [withOptions(plantLine(seed), seed), performance.now()];
    const { cappedBy, cautions } = optimize(line);
    return { cappedBy, isSound: cautions.length === 0, ms: performance.now() - started };
  }).sort((a, b) => a.ms - b.ms);
  const [middle, slow, slowest] = [499, 989, 999].map((i) => grids(runs[i].ms));
  report("`optimize` on 1,000 with options: median; 99th percentile and slowest", `${middle}; ${slow} and ${slowest}`);
  report("… the slowest with no caution", grids(runs.findLast(({ isSound }) => isSound)!.ms));
  const short = runs.filter(({ cappedBy }) => cappedBy === "work");
  report(
    "… out of work; and those of them with no caution",
    `${short.length}; ${short.filter(({ isSound }) => isSound).length}`,
  );
}

/** The search of the practical plans, on the lines of `options`. The ten slowest are timed again, as a median. */
function practical(): void {
  const runs = Array.from({ length: 1000 }, (_, seed) => {
    const [line, started] = [withOptions(plantLine(seed), seed), performance.now()];
    return { line, cappedBy: optimize(line, { practical: true }).cappedBy, ms: performance.now() - started };
  }).sort((a, b) => a.ms - b.ms);
  const grids = gridUnit();
  const [middle, slow, slowest] = [499, 989, 999].map((i) => grids(runs[i].ms));
  report(
    "`{ practical: true }` on those 1,000: median; 99th percentile and slowest",
    `${middle}; ${slow} and ${slowest}`,
  );
  const again = runs.slice(-10).map(
    ({ line }) =>
      () =>
        optimize(line, { practical: true }),
  );
  const [grid, ...times] = time([() => gridSearch(feasibleLine), ...again]);
  report("… the slowest, taking turns with the grid", inGrids(Math.max(...times), grid));
  report("… out of work", String(runs.filter(({ cappedBy }) => cappedBy === "work").length));
}

/** Plant-like lines, each timed once. */
function plants(): void {
  const grids = gridUnit();
  function timed(lines: Scenario[]): { cappedBy?: string; ms: number }[] {
    return lines.map((line) => {
      const started = performance.now();
      return { cappedBy: optimize(line).cappedBy, ms: performance.now() - started };
    });
  }
  function measure(name: string, lines: Scenario[]): void {
    const runs = timed(lines);
    const times = runs.map(({ ms }) => ms).sort((a, b) => a - b);
    const [middle, slow, slowest] = [0.5, 0.9, 0.99].map((share) => grids(times[Math.ceil(share * times.length) - 1]));
    report(
      `\`optimize\` on ${lines.length} ${name}: median; 90th and 99th percentile`,
      `${middle}; ${slow} and ${slowest}`,
    );
    report("… of which ran out of work", String(runs.filter(({ cappedBy }) => cappedBy === "work").length));
    const held = timed(lines.map((line) => vary(line, { "containment.sortingCost": line.unitCosts.rejected / 20 })));
    const together = sum(held.map(({ ms }) => ms)) / sum(times);
    report(
      "… with containment: the median line, and all together; out of work",
      `${short(median(held.map(({ ms }, i) => ms / runs[i].ms)))}× and ${short(together)}× the time; ${held.filter(({ cappedBy }) => cappedBy === "work").length}`,
    );
  }
  measure(
    "plant-like lines",
    Array.from({ length: 1000 }, (_, seed) => plantLine(seed)),
  );
  measure(
    "with two machines and the best schedule",
    Array.from({ length: 200 }, (_, seed) => vary(plantLine(seed, 2), { scheduledRestoration: "best" })),
  );
  const started = performance.now();
  optimize(longLine(12));
  report("`optimize` for 12 machines", grids(performance.now() - started));
}

function scaling(): void {
  const rare = vary(feasibleLine, { λ1: 1e-5, λ2: 3e-5 });
  const [usual, rarer] = time([feasibleLine, rare].map((line) => () => evaluate(line, paperPlan)));
  slower("`evaluate` with shifts 1,000 times rarer", rarer, usual);
  const lengths = time([6, 7, 8, 9, 10].map(longLine).map((line) => () => evaluate(line, paperPlan)));
  const steps = lengths.slice(1).map((ms, i) => ms / lengths[i]);
  report(
    "`evaluate` for each added machine, 6 to 10",
    `${steps.map(short).join("×, ")}× (${seconds(lengths[0])} to ${seconds(lengths[4])})`,
  );
  const [paper, two, eight, ppm] = time(
    [feasibleLine, longLine(2), longLine(8), ppmLine].map((line) => () => optimize(line)),
  );
  slower("`optimize` for 8 machines, against the first 2 of them", eight, two);
  slower("… against the paper's line", eight, paper);
  slower(`\`optimize\` at parts per million (N = ${short(optimize(ppmLine).best!.plan.sampleSize)} or so)`, ppm, paper);
}

async function sweeps(): Promise<void> {
  const run = async (rows: number, workers: number) =>
    JSON.parse((await node(["--import", "tsx", "test/bench/sweep-run.ts", `${rows}`, `${workers}`]).done).stdout);
  const pairs = [];
  for (let round = 0; round < 5; round++) pairs.push([await run(10_000, 1), await run(10_000, 2)]);
  const [one, two] = pairs.toSorted(([a, b], [c, d]) => a.ms / b.ms - c.ms / d.ms)[2];
  const large = await run(100_000, 2);
  faster("`sweep` of 10,000 on 2 threads against 1, median of 5", one.ms, two.ms);
  const halves = await Promise.all([run(5000, 1), run(5000, 1)]);
  report(
    "… for comparison, two separate processes with half each",
    `${short(one.ms / Math.max(...halves.map(({ ms }) => ms)))}× faster`,
  );
  report("… identical rows", one.digest === two.digest ? "yes" : "no");
  slower("`sweep` of 100,000 against 10,000", large.ms, two.ms);
  report("… peak memory", `${short(large.megabytes)} against ${short(two.megabytes)} MB`);
}

async function kernelStart(): Promise<number> {
  const started = performance.now();
  const kernel = new Kernel("notebooks");
  await kernel.ready;
  await kernel.execute('import { show } from "sampling-plan/notebook"', () => {});
  kernel.stop();
  return performance.now() - started;
}

async function logs(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "bench-"));
  const start = await kernelStart();
  for (const command of ["estimate", "report"]) {
    const started = performance.now();
    await cli([command, "data/plant.yaml", "--out", join(folder, command === "report" ? "a.html" : "a.yaml")]).done;
    slower(`\`${command}\` on a year of logs, against a notebook's start`, performance.now() - started, start);
  }
  const script = async (...parameters: string[]) =>
    (await node(["--import", "tsx", "test/bench/logs.ts", folder, ...parameters]).done).stdout;
  const sizes = [];
  for (const rows of [100_000, 1_000_000]) {
    await script(String(rows));
    sizes.push(JSON.parse(await script()));
  }
  const [small, large] = sizes;
  slower(`\`estimate\` on ${short(large.rows)} rows against ${short(small.rows)}`, large.ms, small.ms);
  report("… peak memory", `${short(large.megabytes)} against ${short(small.megabytes)} MB`);
  rmSync(folder, { recursive: true });
}

async function pages(): Promise<void> {
  const out = mkdtempSync(join(tmpdir(), "bench-"));
  const grids = gridUnit();
  async function start(name: string, notebooks: string[]): Promise<string> {
    const started = performance.now();
    await node(["scripts/setup.mjs"]).done;
    const { stdout, code } = await cli(["run", ...notebooks, "--out", out]).done;
    report(name, code === 0 ? grids(performance.now() - started) : "failed");
    return stdout;
  }
  const released = readdirSync("test/released/notebooks").map((name) => `test/released/notebooks/${name}`);
  await start("The six notebooks of format version 1", released);
  const stdout = await start("`npm start` once installed", []);
  report(
    "… each notebook, two at a time",
    [...stdout.matchAll(/✓ (\S+)\.ipynb.* in (.*)/g)]
      .map(([, name, took]) => `${name} ${took}`)
      .sort()
      .join(", "),
  );
  report("… of which a kernel's start and imports, when alone", grids(await kernelStart()));

  const browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1280, height: 1100 } });
  for (const [name, file, at, slider, from] of [
    ["Figure 6", "3-figures", 0, "C_NC", 4],
    ["Table 8, optimised again", "2-tables", 4, "C_NC", 4],
    ["explorer", "5-what-if", 0, "limits.maxTimeToSignal", 3],
  ] as const) {
    await page.goto(pathToFileURL(join(out, `${file}.html`)).href);
    const explorer = page.locator(".sp-explorer, .sp-interact").nth(at);
    await explorer.evaluate((root) => root.scrollIntoView());
    await settled(explorer);
    const delays: number[] = [];
    for (let step = 1; step <= 30; step++) {
      // From the input event until the figures in view are drawn, and a frame has been painted.
      const move = `new Promise((done) => {
      const root = document.querySelectorAll(".sp-explorer, .sp-interact")[${at}], input = root.querySelector('[type=range][name="${slider}"]');
      const started = performance.now();
      input.value = ${from + step / 10};
      input.dispatchEvent(new Event("input"));
      new MutationObserver(() => requestAnimationFrame(() => setTimeout(() => done(performance.now() - started)))).observe(root, { attributeFilter: ["aria-busy"] });
    })`;
      delays.push(await page.evaluate<number>(move));
    }
    report(`Slider move to redrawn ${name}, median of 30`, grids(median(delays)));
  }
  await page.goto(pathToFileURL(join(out, "3a-change-the-model.html")).href);
  await page.locator(".sp-interact").evaluate((root) => root.scrollIntoView());
  await settled(page.locator(".sp-interact"));
  const redraws: number[][] = [];
  for (let step = 1; step <= 10; step++) {
    // From Enter until the first new row is in the table, and until all of them and the figure are painted.
    const enter = `new Promise((done) => {
      const root = document.querySelector(".sp-interact"), box = root.querySelector("textarea");
      box.value = "Sc + (setup + ${step}) * samples";
      box.dispatchEvent(new Event("input"));
      const started = performance.now();
      let first;
      box.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
      new MutationObserver(() => {
        if (root.querySelector(".sp-live-table tbody tr:not(.sp-stale)")) first ??= performance.now() - started;
        if (root.ariaBusy === "false") requestAnimationFrame(() => setTimeout(() => done([first, performance.now() - started])));
      }).observe(root, { attributeFilter: ["aria-busy"], childList: true, subtree: true });
    })`;
    redraws.push(await page.evaluate<number[]>(enter));
  }
  report("Enter in a formula box to redrawn Table 7, median of 10", grids(median(redraws.map(([, all]) => all))));
  report("… to its first row", grids(median(redraws.map(([first]) => first))));
  report("… to all of it the first time, when the worker has yet to start", grids(redraws[0][1]));
  await browser.close();
  rmSync(out, { recursive: true });
}

async function main(): Promise<void> {
  console.log(
    `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}\n\n| Measure | Result |\n| --- | --- |`,
  );
  const wanted = process.argv.slice(2);
  for (const [name, part] of Object.entries({
    search,
    edits,
    processes,
    misses,
    plants,
    options,
    practical,
    scaling,
    sweep: sweeps,
    logs,
    pages,
  }))
    if (wanted.length === 0 || wanted.includes(name)) await part();
}
void main();
