// Titles and labels, as Plotly is given them.

import { createRequire } from "node:module";
import { join } from "node:path";
import { Random } from "#lib/core/common/random";
import { range } from "../../support/check";
import { compare } from "./compare";

const PIECES = [
  "Fee ($/h)",
  "T_FA ($)",
  "$5",
  "by C_NC",
  "US$",
  "h^2",
  "($ per unit)",
  "λ₁",
  "a < b",
  "[$]",
  "$/unit_2",
  "€",
  "in $,",
];
const random = new Random(7);
const labels = [
  "Fee ($/h) by T_FA ($)",
  "$\\lambda_1$",
  "Rate $\\lambda_1$ at $5",
  "$C_{NC}$ ($/unit)",
  "$h$ and $x^2$",
  "$t_s \\times 2$",
  "$(1-p)^N$",
  ...range(60).map(() =>
    range(3)
      .map(() => PIECES[Math.floor(random.uniform() * PIECES.length)])
      .join(" "),
  ),
];

/** Catches what `show` hands to the kernel. */
function displayed({ folder, book }, figure) {
  const jupyter = createRequire(join(folder, "package.json"))("tslab/dist/jupyter");
  const bundles = [];
  jupyter.lastWriteDisplayData = ({ data }) => bundles.push(data);
  Object.assign(globalThis, { __tslab__: {} });
  process.env.SAMPLING_PLAN_NO_STILLS = "1";
  book.show(figure);
  const json = /<script type="application\/json">(.*?)<\/script>/.exec(bundles[0]["text/html"])[1];
  const { title, data, layout } = JSON.parse(json);
  return { title, names: data.map(({ name }) => name), axis: layout.xaxis?.title?.text };
}

const rows = [1, 2].map((x) => ({ x, y: 2 * x }));
const cases = {};
for (const label of labels) {
  cases[`plot [${label}]`] = (build) => displayed(build, build.book.plot(rows, { title: label, labels: { x: label } }));
  cases[`figure [${label}]`] = (build) =>
    displayed(build, {
      title: label,
      data: [{ x: [1], y: [2], name: label }],
      layout: { xaxis: { title: { text: label } } },
    });
}
compare("labels", cases);
