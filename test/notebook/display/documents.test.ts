// Tables and figures as files.

import { readdirSync, readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { plainFigure } from "#lib/notebook/display/tex-labels";
import { writeResults } from "#lib/index";
import { plot, writeFigure } from "#lib/notebook/index";
import { range, scratch } from "../../support/check";
import { node } from "../../support/commands";

const { folder, file } = scratch();
const NAMES = ["R&D 50% #1 {a}_b ~^", "\\input{x} $5 | <b> *a* [c](d) `e`", "λ₁ ≤ 10⁻³"];
const rows = NAMES.map((name, i) => ({ name, costRate: [169.034, -2, null][i] }));
const saved = async (name, data) => (await writeResults(file(name), data), readFileSync(file(name), "utf8"));

test("a LaTeX table is rounded, has its units, and holds no command of the user's", async () => {
  expect((await saved("a.tex", rows)).split("\n").slice(1)).toEqual([
    "\\begin{tabular}{lr}",
    "\\toprule",
    "name & costRate (\\$/h) \\\\",
    "\\midrule",
    "R\\&D 50\\% \\#1 \\{a\\}\\_b \\textasciitilde{}\\textasciicircum{} & 169.03 \\\\",
    "\\textbackslash{}input\\{x\\} \\$5 $|$ $<$b$>$ {*}a{*} {[}c{]}(d) \\textasciigrave{}e\\textasciigrave{} & $-$2.00 \\\\",
    "$\\lambda_{1}$ $\\leq$ 10$^{-3}$ & – \\\\",
    "\\bottomrule",
    "\\end{tabular}",
    "",
  ]);
});

test("a Markdown table renders to the texts that went in, and has every row", async () => {
  const markdown = new MarkdownIt({ html: true });
  const cells = [...markdown.render(await saved("a.md", rows)).matchAll(/<td style="text-align:left">(.*)<\/td>/g)];
  expect(cells.map(([, html]) => html)).toEqual(NAMES.map(markdown.utils.escapeHtml));
  expect(
    (
      await saved(
        "long.md",
        range(300).map((i) => ({ i })),
      )
    )
      .trim()
      .split("\n"),
  ).toHaveLength(302);
});

const cells = range(6).map((i) => ({ a: i % 3, b: Math.floor(i / 3), costRate: i }));
const figure = plot(cells, {
  x: "a",
  y: "b",
  z: "costRate",
  labels: { a: "$\\lambda_1$ from $5 to $6", b: "$C_{FA}$ <i>" },
  title: "θ₂ and $\\alpha^2$",
});

test("a figure's labels survive as SVG and HTML, and the same figure gives the same bytes", async () => {
  for (const name of ["a.svg", "b.svg", "a.html"]) await writeFigure(file(name), figure);
  const [svg, again, html] = ["a.svg", "b.svg", "a.html"].map((name) => readFileSync(file(name), "utf8"));
  for (const text of ["λ₁ from $5 to $6", "θ₂ and α²"])
    expect([svg.includes(text), html.includes(text)], text).toEqual([true, true]);
  expect(svg).toMatch(/>C\u200b?<tspan[^>]*>FA<\/tspan>/);
  expect(svg).not.toContain("<image");
  expect(again).toBe(svg);
});

test.each(["line", "scatter", "bar", "histogram", "contour"])(
  "a %s plot gives the same bytes each time",
  async (kind) => {
    const drawn = plot(
      cells,
      kind === "contour" ? { x: "a", y: "b", z: "costRate", kind } : { x: "a", color: "b", kind },
    );
    const names = [1, 2].map((copy) => file(`${kind}-${copy}.svg`));
    for (const name of names) await writeFigure(name, drawn);
    expect(readFileSync(names[1], "utf8")).toBe(readFileSync(names[0], "utf8"));
  },
);

test("a PNG has three pixels to the point, and a PDF has the font that its labels need", async () => {
  await Promise.all(["a.png", "a.pdf"].map((name) => writeFigure(file(name), figure, { width: 500 })));
  expect(readFileSync(file("a.png")).readUInt32BE(16)).toBe(1500);
  expect(readFileSync(file("a.pdf"), "latin1")).toMatch(/MediaBox \[0 0 375 [^]*DejaVuSans/);
});

test.each([
  [() => writeFigure(file("a.jpg"), figure), /\.svg, \.png, \.pdf, \.html/],
  [() => writeFigure(file("c.svg"), rows), /what plot gives/],
  [() => writeFigure(file("mine.svg", "mine"), figure), /exists already/],
  [() => writeResults(file("mine.tex", "mine"), rows), /exists already/],
  [() => writeFigure(file("c.pdf"), { ...figure, title: "品質" }), /lacks 品 質/],
  [() => writeFigure(file("c.png"), { data: [{ type: "surface", z: [[1]] }], layout: {} }), /\.html/],
])("%s is refused", (action, cause) => expect(action()).rejects.toThrow(cause));

test.each(["SIGINT", "SIGTERM"])("%s during a write ends the program, and leaves no draft", async (signal) => {
  const program = `
    const fs = require("node:fs"), { writeFileSync } = fs;
    fs.writeFileSync = (...given) => {
      writeFileSync(...given);
      process.kill(process.pid, "${signal}");
      for (const until = Date.now() + 500; Date.now() < until; );
    };
    require("#lib/index").writeResults(${JSON.stringify(file(`${signal}.csv`))}, [{ a: 1 }]).then(() => setTimeout(() => {}, 2000));`;
  const { child, done } = node(["-e", program]);
  await done;
  expect([child.signalCode, readdirSync(folder).filter((name) => name.endsWith(".tmp"))]).toEqual([signal, []]);
});

test.each(["Fee ($/h) by T_FA ($)", "$5 by C_NC US$", "[$] and h^2 [$]", "in $, for t_s ($)"])(
  "%s stays as typed",
  (title) => expect(plainFigure({ title, data: [], layout: {} }).title).toBe(title),
);

test("a formula is typeset between currency signs", () =>
  expect(plainFigure({ title: "Fee ($/h) by $\\lambda_1$ ($) and $10^3$", data: [], layout: {} }).title).toBe(
    "Fee ($/h) by λ₁ ($) and 10³",
  ));
