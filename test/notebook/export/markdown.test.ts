import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { exportNotebook } from "#lib/notebook/export/pages";
import { scratch } from "../../support/check";

const { folder, file } = scratch();
const pageOf = (cell) =>
  new JSDOM(
    exportNotebook({ name: "a", title: "" }, { cells: [cell] }, folder).get("a.html"),
  ).window.document.querySelector("main");
const prose = (source) => pageOf({ cell_type: "markdown", source });

test("inline HTML is kept, without anything that could run", () => {
  const page = prose(
    'H<sub>2</sub>O <span style="color:red" onclick="x()">hot</span> <a href="javascript:x()">a</a>\n\n<script>x()</script>\n\n<details><summary>More</summary></details>',
  );
  expect([
    page.querySelector("sub").textContent,
    page.querySelector("span").style.color,
    page.querySelector("summary").textContent,
  ]).toEqual(["2", "red", "More"]);
  expect(page.innerHTML).not.toMatch(/x\(\)/);
});

test("mathematics is typeset in an environment of its own, and as an output", () => {
  const output = (latex) =>
    pageOf({
      cell_type: "code",
      source: "x",
      outputs: [{ output_type: "display_data", data: { "text/latex": latex, "text/plain": "" } }],
    });
  const align = "\\begin{align}\na &= 1 \\\\\nb &= 2\n\\end{align}";
  for (const page of [
    prose(`So\n${align}\nholds.`),
    ...[align, "$$x^2$$", "$x^2$", "\\[x^2\\]", "\\frac{1}{2}"].map(output),
  ])
    expect([".katex", ".katex-error"].map((name) => page.querySelectorAll(name).length)).toEqual([1, 0]);
});

test("an image beside the notebook travels with the page", () => {
  file("our line.png", "picture");
  const sources = [...prose('![](our%20line.png) <img src="./our line.png" width="40">').querySelectorAll("img")].map(
    ({ src }) => src,
  );
  expect(sources).toEqual(Array(2).fill(`data:image/png;base64,${btoa("picture")}`));
});

test("headings have Jupyter's anchors, and links to notebooks lead to their pages", () => {
  const page = prose("## The *best* plan\n[a](#The-best-plan) [b](2-tables.ipynb#Table-4)");
  expect([page.querySelector("h2").id, ...[...page.querySelectorAll("a")].map((a) => a.getAttribute("href"))]).toEqual([
    "The-best-plan",
    "#The-best-plan",
    "2-tables.html#Table-4",
  ]);
});
