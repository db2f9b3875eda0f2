// TeX as HTML that reads correctly whether or not a sanitiser has removed its MathML.

import { escapeHtml, unprinted } from "./format";

/** A node of KaTeX's MathML. A text, a space and a bare list of nodes have no type. */
interface MathNode {
  readonly type?: string;
  readonly text?: string;
  readonly attributes?: Readonly<Record<string, string>>;
  readonly children?: readonly MathNode[];
  toMarkup(): string;
}

const isSign = (node: MathNode | undefined, signs: RegExp): boolean =>
  node?.type === "mo" && signs.test(onOneLine(node));

/** Whether a node is a single symbol or number, perhaps with scripts, and so needs no brackets in a quotient. */
const isSimple = ({ type, children = [] }: MathNode): boolean =>
  type === "mrow" ? children.length === 1 && isSimple(children[0]) : type !== "mfrac";

/** A row of nodes, with spaces around each operator that stands between two operands. */
function rowOnOneLine(nodes: readonly MathNode[]): string {
  const parts = nodes.map((node, i) => {
    const [text, before, after] = [onOneLine(node), nodes[i - 1], nodes[i + 1]];
    if (isSign(node, /^(?:[+−⋅×=≠≤≥←∧∨∼∣]|&[lg]t;|mod)$/))
      return before && !isSign(before, /^[^)\]⌋⌉∣!]/) ? ` ${text} ` : text;
    // A factor that follows with no sign would seem to belong to the denominator.
    if (node.type === "mfrac" && after && after.type !== "mo") return `(${text})`;
    return isSign(node, /^,$/) ? ", " : text;
  });
  return parts.join("");
}

/** MathML on one line, in the tags that every sanitiser of notebooks knows. */
function onOneLine({ type, text, attributes, children = [] }: MathNode): string {
  if (type === undefined && children.length === 0) return escapeHtml(text?.replace("\u2061", "") ?? " ");
  const part = (i: number): string => onOneLine(children[i]);
  const operand = (i: number): string =>
    isSimple(children[i]) || /^(?:[A-Za-z]+|E\[[^\]]*\]|\([^()]*\))$/.test(part(i)) ? part(i) : `(${part(i)})`;
  // A script must not be broken over two lines, and a prime is raised already.
  const script = (tag: "sub" | "sup", i: number): string =>
    part(i) === "′" ? "′" : `<${tag}>${part(i).replaceAll(" ", "\u202f")}</${tag}>`;
  switch (type) {
    case "mfrac":
      return attributes?.linethickness === "0px" ? `${part(0)} choose ${part(1)}` : `${operand(0)} / ${operand(1)}`;
    case "msub":
      return part(0) + script("sub", 1);
    case "msup":
      return part(0) + script("sup", 1);
    case "msubsup":
    case "munderover":
      return `${part(0)}${script("sub", 1)}${script("sup", 2)} `;
    case "msqrt":
      return `√(${rowOnOneLine(children)})`;
    case "mtable":
      return `${children.map((row) => row.children!.map(onOneLine).join(" ")).join("; ")}}`;
    case "mspace":
      return " ";
    default:
      return rowOnOneLine(children);
  }
}

/**
 * TeX as MathML, which a browser sets with no script or font of ours. An untrusted notebook loses those tags, so 1/α would read
 * "1α". The MathML is therefore hidden beside a copy on one line, and our styles exchange the two wherever it has survived.
 */
export function mathHtml(tex: string): string {
  const katex = require("katex") as { __renderToDomTree(tex: string, options: object): MathNode };
  const [math] = katex.__renderToDomTree(`\\displaystyle ${tex}`, { output: "mathml", strict: false }).children!;
  const [formula] = math.children![0].children!;
  const typeset = unprinted(`<math>${formula.toMarkup()}</math>`);
  return `<span class="sp-math"><span hidden="hidden">${typeset}</span><span>${onOneLine(formula)}</span></span>`;
}
