// A table for a document, rounded as it is displayed. Users' text stays text.

import { withUnit } from "./quantities";
import { type Column, layOut, type Table } from "./table";

const GREEK =
  "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon varphi chi psi omega";
const MATH = new Map<string, string>([
  ...GREEK.split(" ").map((name, i) => [String.fromCharCode(0x3b1 + i), name === "-" ? "o" : `\\${name}`] as const),
  ...Object.entries({
    Γ: "Gamma",
    Δ: "Delta",
    Θ: "Theta",
    Λ: "Lambda",
    Π: "Pi",
    Σ: "Sigma",
    Φ: "Phi",
    Ψ: "Psi",
    Ω: "Omega",
    µ: "mu",
  }).map(([sign, name]) => [sign, `\\${name}`] as const),
  ...Object.entries({
    "−": "-",
    "≤": "\\leq",
    "≥": "\\geq",
    "≈": "\\approx",
    "≠": "\\neq",
    "∞": "\\infty",
    "′": "{}'",
    "<": "<",
    ">": ">",
    "|": "|",
  }),
]);
const COMMANDS = new Map(
  Object.entries({
    "\\": "\\textbackslash{}",
    "^": "\\textasciicircum{}",
    "~": "\\textasciitilde{}",
    '"': "\\texttt{\\char34}",
    "`": "\\textasciigrave{}",
    "₹": "Rs",
  }),
);

/** pdfLaTeX knows Latin letters, but not Greek ones or subscripts. A bracket or a star after a row's end would be read as part of it. */
const latexText = (text: string): string =>
  text
    .replace(/\s+/g, " ")
    .replace(/[₀-₉]+|[⁰¹²³⁴-⁹⁻]+|[^\w ]|_/gu, (sign) => {
      if (/^[₀-₉]/.test(sign)) return `$_{${sign.normalize("NFKC")}}$`;
      if (/^[⁰¹²³⁴-⁹⁻]/.test(sign)) return `$^{${sign.normalize("NFKC").replace("−", "-")}}$`;
      if (MATH.has(sign)) return `$${MATH.get(sign)}$`;
      return COMMANDS.get(sign) ?? (/[#$%&_{}]/.test(sign) ? `\\${sign}` : /[[\]*]/.test(sign) ? `{${sign}}` : sign);
    })
    .replace(/-(?=-)/g, "-{}")
    .replace(/(?<!\\)\$\$/g, "");

/** Only the tabular, for `\input`. Its title and notes are comments, to make a caption of. */
export function tableLatex(table: Table): string {
  const { columns, lines, notes } = layOut(table, { whole: true });
  const row = (cells: readonly string[]): string => `${cells.join(" & ")} \\\\`;
  const each = (text: (column: Column) => string | undefined): string =>
    row(
      columns.map((column) => {
        const cell = latexText(text(column) ?? "");
        return column.words ? cell : cell.replace(/^-(?=\d)/, () => "$-$");
      }),
    );
  const starts = [...columns.keys()].filter((i) => i === 0 || columns[i].group !== columns[i - 1].group);
  const groups = starts.map((from, k) => ({
    from,
    to: starts[k + 1] ?? columns.length,
    name: columns[from].group ?? "",
  }));
  const hasAbove = columns.some(({ above }) => above);
  return [
    ...["Needs \\usepackage{booktabs}.", table.title, ...notes]
      .filter(Boolean)
      .map((text) => `% ${text.replace(/\s+/g, " ")}`),
    `\\begin{tabular}{${columns.map(({ words }) => (words ? "l" : "r")).join("")}}`,
    "\\toprule",
    ...(groups.some(({ name }) => name)
      ? [
          row(groups.map(({ from, to, name }) => `\\multicolumn{${to - from}}{c}{${latexText(name)}}`)),
          groups.map(({ from, to, name }) => (name ? `\\cmidrule(lr){${from + 1}-${to}}` : "")).join(""),
        ]
      : []),
    each(({ heading, unit }) => withUnit(heading, unit)).replace(/^\(/, "{(}"),
    "\\midrule",
    ...lines.flatMap((line, i) =>
      line === "break"
        ? []
        : [
            ...(hasAbove
              ? [
                  ...(i > 0 ? ["\\addlinespace"] : []),
                  each((column) => column.above?.(line[0]) ?? column.text(...line)),
                ]
              : []),
            each((column) => (hasAbove && !column.above ? "" : column.text(...line))),
          ],
    ),
    "\\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
}

const markdownText = (text: string): string =>
  text.replace(/\s+/g, " ").replace(/[\\`*[\]<>|$~&]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&");

export function tableMarkdown(table: Table): string {
  const { columns, lines, notes } = layOut(table, { whole: true });
  const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  return [
    row(
      columns.map(({ heading, unit, group }) => markdownText(withUnit(group ? `${group} ${heading}` : heading, unit))),
    ),
    row(columns.map(({ words }) => (words ? ":---" : "---:"))),
    ...lines.flatMap((line) =>
      line === "break"
        ? []
        : row(columns.map(({ text, above }) => markdownText((above ? `${above(line[0])} / ` : "") + text(...line)))),
    ),
    ...notes.map((note) => `\n${markdownText(note)}`),
    "",
  ].join("\n");
}
