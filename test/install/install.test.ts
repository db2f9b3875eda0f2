// The package as others get it: from its tarball and from a git URL, into an empty folder.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { launch } from "../support/browser";
import { scratch } from "../support/check";
import { node, notebookOf, strictly } from "../support/commands";

const { folder, file } = scratch();
/** Without the settings that npm hands down from this checkout's .npmrc. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?:package|lifecycle|config_(?:local_prefix|omit))/.test(name)),
);

async function succeed(parameters, cwd) {
  const { code, stdout, stderr } = await node(parameters, { cwd, env }).done;
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}
const npm = (cwd, ...parameters) => succeed([process.env.npm_execpath, ...parameters], cwd);

async function tarball() {
  const [{ filename }] = JSON.parse(await npm(".", "pack", "--json", "--pack-destination", folder));
  return file(filename);
}

/** A repository of the files as they are now, committed or not. */
function gitUrl(cwd = file("repository")) {
  const names = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    encoding: "utf8",
  }).split("\0");
  for (const name of names.filter((each) => each && existsSync(each))) cpSync(name, join(cwd, name));
  for (const command of ["init -q", "add -A", "-c user.name=test -c user.email=test@example.invalid commit -qm test"])
    execFileSync("git", command.split(" "), { cwd });
  return `git+${pathToFileURL(cwd)}`;
}

const PROGRAM = `
  import { optimize, paperExample, SamplingPlanError, vary, type Design } from "sampling-plan";
  import { optimize as alone, SamplingPlanError as ErrorAlone } from "sampling-plan/model";
  import { bestPlan } from "sampling-plan/notebook";
  const line = vary(paperExample, { "limits.minAvailability": "75%" });
  const design: Design = SamplingPlanError === ErrorAlone ? alone(line) : optimize(paperExample);
  console.log(design.best?.plan.sampleSize, bestPlan(line).dataframe.shape[0]);
  // @ts-expect-error The dataframe is typed.
  void (() => bestPlan(line).dataframe.head("x"));`;

describe.each([
  ["a tarball", tarball],
  ["a git URL", gitUrl],
])("installed from %s", (name, source) => {
  const cwd = file(`usine à ${name}`);

  test("it installs from the registry alone, and npm ci works afterwards", { timeout: 900_000 }, async () => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    await npm(cwd, "install", "--no-audit", await source());
    await npm(cwd, "ci", "--no-audit");
    const { packages } = JSON.parse(readFileSync(join(cwd, "package-lock.json"), "utf8"));
    const elsewhere = Object.entries(packages).filter(
      ([, { resolved }]) => resolved && !/\/-\/.*\.tgz$/.test(resolved),
    );
    expect(elsewhere.map(([path]) => path)).toEqual(["node_modules/sampling-plan"]);
    expect(readFileSync(join(cwd, "node_modules/sampling-plan/dist/THIRD-PARTY-NOTICES.txt"), "utf8")).toMatch(
      /danfojs-node 1.*Permission is hereby/s,
    );
  });

  test("import and require work, with types, under strict nodenext", async () => {
    for (const ending of ["mts", "cts"]) writeFileSync(join(cwd, `use.${ending}`), PROGRAM);
    await succeed(strictly("use.mts", "use.cts"), cwd);
    for (const ending of ["mjs", "cjs"]) expect(await succeed([`use.${ending}`], cwd)).toBe("12 1\n");
  });

  test("the model alone is under 195 kB, and runs in Chromium", async () => {
    const [{ text }] = buildSync({
      stdin: { contents: 'export * from "sampling-plan/model"', resolveDir: cwd },
      bundle: true,
      minify: true,
      globalName: "model",
      write: false,
    }).outputFiles;
    expect(Buffer.byteLength(text)).toBeLessThan(195_000);
    const browser = await launch();
    const page = await browser.newPage();
    await page.addScriptTag({ content: text });
    const costs = await page.evaluate(`{
      const { paperExample: line, equations, evaluate, optimize, simulate } = model;
      const plan = { N: 5, r: 1, h: "25.68 minutes" };
      [equations(line, plan).LRCR, evaluate(line, plan).costRate, optimize({ ...line, limits: { maxTimeToSignal: 3 } }).best.costRate]
        .map((cost) => cost.toFixed(2)).concat(Math.round(simulate(line, plan, { cycles: 40000 }).costRate.mean));
    }`);
    await browser.close();
    expect(costs).toEqual(["141.60", "178.37", "169.03", 178]);
  });

  test("figures are saved with what the package brings", async () => {
    const program = `const { plot, writeFigure } = require("sampling-plan/notebook");
      for (const format of ["pdf", "png"]) writeFigure("a." + format, plot([{ x: 1, y: 2 }], { title: "λ₁" }))`;
    await succeed(["-e", program], cwd);
    expect(["a.pdf", "a.png"].map((name) => readFileSync(join(cwd, name), "latin1").slice(1, 4))).toEqual([
      "PDF",
      "PNG",
    ]);
  });

  test("init, optimize and run work", async () => {
    const command = (...parameters) => npm(cwd, "exec", "--no", "--", "sampling-plan", ...parameters);
    await command("init");
    expect(await command("optimize", "data/line.yaml")).toMatch(/^Inspect 12 units/);
    await command("run");
    expect(readFileSync(join(cwd, "out/4-audit.html"), "utf8")).toContain("178.37");
    expect(readFileSync(join(cwd, "out/index.html"), "utf8")).toContain("6-longer-lines.html");
  });
});

describe("with other package managers", () => {
  const [pnpm, yarn] = ["pnpm/bin/pnpm.cjs", "yarn/bin/yarn.js"].map((path) => file(`tools/node_modules/${path}`));
  beforeAll(() => npm(folder, "install", "--prefix", "tools", "--no-audit", "--ignore-scripts", "pnpm@10", "yarn@1"));

  test("installed by pnpm, a cell finds console and mathjs", { timeout: 900_000 }, async () => {
    const cwd = file("pnpm user");
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    writeFileSync(join(cwd, "a.ipynb"), notebookOf('import { sqrt } from "mathjs"; console.log("root", sqrt(1764))'));
    await succeed([pnpm, "add", "--store-dir", file("store"), await tarball()], cwd);
    await succeed([pnpm, "exec", "sampling-plan", "run", "a.ipynb"], cwd);
    expect(readFileSync(join(cwd, "out/a.html"), "utf8")).toContain("root 42");
  });

  test("pnpm start and yarn start work in a clone", { timeout: 900_000 }, async () => {
    const cwd = file("clone");
    gitUrl(cwd);
    for (const manager of [pnpm, yarn]) {
      expect(await succeed([manager, "start", "6-longer"], cwd)).toContain("✓ 6-longer-lines.ipynb");
      rmSync(join(cwd, "node_modules/.installed")); // So that the next must install too.
    }
  });
});
