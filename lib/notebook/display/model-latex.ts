// An edited model's edits as equations for a document.

import { warn } from "../../analysis/warnings";
import { sum } from "../../core/common/lists";
import type { Edit, ModelWithEdits } from "../../core/model/edits/edited-model";
import type { OwnDecision } from "../../core/model/edits/own-decisions";
import type { Tree } from "../../core/model/edits/tree";
import { MODEL_LABELS } from "./describe-evaluation";
import { formulaTex, piecesOf, signTex, symbolTex } from "./formula-tex";
import { latexNeeds, latexText } from "./latex";

/** A Greek letter in a user's own name is no command, and pdfLaTeX cannot set it as it is. */
const spelt = (tex: string): string => tex.replace(/[α-ωΑ-Ω]/g, (letter) => `\\text{${latexText(letter)}}`);

/** About this many letters fit to the right of an equation's sign, in LaTeX's article class. */
const LINE_WIDTH = 56;

/** Roughly how many letters wide a formula is when it is typeset. The parts of a fraction or of a choice stand above one another. */
function widthOf(tree: Tree): number {
  if (typeof tree !== "object") return String(tree).length;
  const widths = tree.slice(1).map(widthOf);
  if (tree[0] === "divide") return Math.max(...widths);
  if (tree[0] === "if") return 4 + Math.max(widths[1], widths[2]) + Math.max(widths[0] + 2, 8);
  return 3 + sum(widths);
}

/** A formula's TeX, broken between terms or factors where it would run past the margin. */
function wrapped(formula: Tree): string {
  let used = 0;
  const parts = piecesOf(formula).map(({ tree, tex }, i) => {
    const width = 2 + widthOf(tree);
    const isNewLine = i > 0 && used + width > LINE_WIDTH;
    used = isNewLine ? width : used + width;
    return isNewLine ? `\\\\\n&\\quad ${tex}` : tex.replace(/^\{\}/, "");
  });
  return parts.join(" ");
}

function equationOf(edit: Edit): string {
  const { name, formula, text } = edit;
  const right = typeof formula === "function" ? `\\texttt{${latexText(text)}}` : wrapped(formula);
  return `${spelt(symbolTex(name))} &${signTex(edit)} ${spelt(right).trim()}`;
}

/** A decision's range, or its values if it has steps. */
function rangeOf({ name, from, to, step }: OwnDecision): string {
  const [low, high] = [from, to].map((end) => formulaTex(end).trim());
  const values = step ? `\\{${low} + ${formulaTex(step).trim()}\\,i : i = 0, 1, \\ldots\\} \\cap ` : "";
  return `${spelt(symbolTex(name))} &\\in ${values}[${low}, ${high}]`;
}

const levelsOf = ([name, top]: [string, number]): string =>
  `${symbolTex(name)} &\\in \\{${top > 3 ? `0, \\ldots, ${top}` : [0, 1, 2, 3].slice(0, top + 1).join(", ")}\\}`;

/** A model's edits and own decisions in an `align*` environment, for `\input`. */
export function modelLatex({ name, base, edits, decisions = [], levels = {} }: ModelWithEdits): string {
  const lines = [...edits.map(equationOf), ...decisions.map(rangeOf), ...Object.entries(levels).map(levelsOf)];
  const body = lines.length > 0 ? `\\begin{align*}\n${lines.join(" \\\\\n")}\n\\end{align*}\n` : "";
  const needs = latexNeeds(body);
  if (needs.length > 0) warn(`The model has signs that plain pdfLaTeX cannot set. ${needs.join(" ")}`);
  const comments = [
    "Needs \\usepackage{amsmath}.",
    ...needs,
    `${name}. Based on: ${MODEL_LABELS[base]}. To the right of an arrow, the name on its left means the original.`,
  ];
  return comments.map((text) => `% ${text.replace(/\s+/g, " ")}\n`).join("") + body;
}
