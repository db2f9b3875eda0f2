// Tables as LaTeX, compiled by pdfLaTeX with only the packages that each file names.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { asPublished, editModel, paperExample, sweep, writeResults } from "#lib/index";
import { paper, toDataFrame } from "#lib/notebook/index";
import { range, scratch, withWarnings } from "../support/check";
import { PROCESSES } from "../support/processes";

const { folder, file } = scratch();

async function saved(names) {
  const [, warnings] = await withWarnings(() =>
    writeResults(
      file("table.tex"),
      names.map((name) => ({ name })),
      { overwrite: true },
    ),
  );
  return { warnings, text: readFileSync(file("table.tex"), "utf8") };
}

function compile(text) {
  const packages = text.match(/\\usepackage(?:\[\w+\])?\{\w+\}/g).join("");
  file("page.tex", `\\documentclass{article}${packages}\\begin{document}\\input{table}\\end{document}`);
  // Vitest sets MODE, which METAFONT would take for a printer when it makes a missing font.
  const env = { ...process.env, MODE: undefined, TEXMFVAR: folder };
  const flags = ["-interaction=nonstopmode", "-halt-on-error", "page.tex"];
  return execFileSync("pdflatex", flags, { cwd: folder, env, encoding: "utf8" });
}

async function compiled(data) {
  await writeResults(file("table.tex"), data, { overwrite: true });
  const text = readFileSync(file("table.tex"), "utf8");
  return { text, log: compile(text) };
}

test("a table that was selected by symbols is headed by them, and fits the page", async () => {
  const plans = toDataFrame(await sweep(paperExample, { C_LP: [1, 7] }, asPublished));
  const { text, log } = await compiled(plans.loc({ columns: ["C_LP", "r", "N", "h", "LRCR", "ATS"] }));
  expect(text).toContain("& r (units) & N (units) & h (h) & LRCR (\\$/h) & ATS (h)");
  expect(log).not.toContain("Overfull");
});

test("the paper's table for an edited model names it, and its edits fit the page", async () => {
  const model = editModel("paper-model-1", { Sc: "Sc + 20 * samples" }, { name: "set-up & 5%" });
  const { text } = await compiled(
    await paper.table(7, await sweep(paperExample, { C_LP: [3] }, { ...asPublished, model })),
  );
  expect(text).toMatch(/\\multicolumn\{6\}\{c\}\{set-up \\& 5\\%\}[^]*Model 1 as printed/);
  for (const { model: process } of Object.values(PROCESSES))
    expect((await compiled(process)).log).not.toContain("Overfull");
});

test("a model's edits compile, whatever their names and forms", async () => {
  const edits = {
    λ1: "N > 3 and not (r == 0) ? δ_x * λ1 : mod(N + 1, 2) / μ",
    beta1: "sum(f(d) = combinations(N, d) * p1^d * (1 - p1)^(N - d), 0, r)",
    MN1: "expected(f(t) = normalCdf(log(t / γ1))) + floor(1e-9 * pi)",
    Sc: ({ Sc }) => Sc + "\\input{x} % $ &".length,
  };
  const model = editModel("exact", edits, {
    name: "a\n\\input{b}",
    define: { δ_x: 2, μ: 40 },
    decide: { κ_1: [-1e-7, 2], crew: { from: 1, to: 4, step: 1 } },
  });
  const [, warnings] = await withWarnings(() => writeResults(file("table.tex"), model, { overwrite: true }));
  expect(warnings).toEqual([]);
  compile(readFileSync(file("table.tex"), "utf8"));
});

test("mathematical signs are converted, and need no package", async () => {
  const { text, warnings } = await saved(["√n ∑x ∈ ⌀5 ∆t ϵ", "x̄ p̂ λx̄ σ̂² ∑ο x²λ²₁ ′² x̄̄", "±3 °C × € ‰ é ß ł"]);
  expect(warnings).toEqual([]);
  expect(text).toContain("$\\bar{x}$");
  compile(text);
});

test.each([
  ["✓ done", /✓, use \\usepackage\{amssymb\}/],
  ["«Zając»", /« ą », use \\usepackage\[T1\]/],
  ["Линия", /Л и н я, use \\usepackage\[T2A\]/],
])("%s is said to need a package, and compiles with it", async (name, advice) => {
  const { text, warnings } = await saved([name]);
  expect(warnings).toEqual([expect.stringMatching(advice)]);
  compile(text);
});

test("every sign up to U+27FF compiles, unless the file says that it needs another engine", async () => {
  const signs = range(0x2800)
    .map((code) => String.fromCodePoint(code))
    .filter((sign) => !/[\p{C}\p{Z}]/u.test(sign));
  const { latexNeeds, latexText } = await import("#lib/notebook/display/latex");
  const groups = new Map();
  for (const sign of signs) {
    const need = latexNeeds(latexText(sign))
      .join()
      .replace(/For .*?, use /g, "");
    groups.set(need, [...(groups.get(need) ?? []), sign]);
  }
  expect(groups.size).toBeGreaterThan(4);
  for (const [need, own] of groups) if (!need.includes("XeLaTeX")) compile((await saved(own)).text);
  expect((await saved(["品質"])).warnings).toEqual([expect.stringMatching(/品 質, use XeLaTeX or LuaLaTeX/)]);
});
