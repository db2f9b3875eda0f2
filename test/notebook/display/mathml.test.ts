// What is left of a formula once a sanitiser has removed its MathML.

import fc from "fast-check";
import * as math from "mathjs";
import { expect, test } from "vitest";
import { parseFormula } from "#lib/analysis/formulas";
import { formulaHtml } from "#lib/notebook/display/formula-tex";
import { expectClose } from "../../support/check";

const sanitised = (text) =>
  formulaHtml(parseFormula(text)).replace(/<math>.*?<\/math>|<style>.*?<\/style>|<\/?span[^>]*>/g, "");

test.each([
  ["1 / alpha", "1 / α"],
  ["min(g1, g2) / (N + 1)", "(min(g<sub>1</sub>, g<sub>2</sub>)) / (N + 1)"],
  ["exp(-λ1 * h)", "e<sup>−λ<sub>1</sub>\u202f⋅\u202fh</sup>"],
  ["N < 5 ? -1 : sqrt(G)", "{−1 if\u00a0N &lt; 5; √(E[G]) otherwise}"],
  ["combinations(N, r)", "(N choose r)"],
])("%s reads as %s", (text, line) => expect(sanitised(text)).toBe(line));

test("the line has the formula's value, when read as arithmetic", () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("N", "r", "h", "2", "0.5"),
      fc.tuple(tie("formula"), fc.constantFrom(..."+-*/^"), tie("formula")).map((parts) => `(${parts.join(" ")})`),
      fc.tuple(fc.constantFrom("-", "sqrt", "exp"), tie("formula")).map(([name, x]) => `(${name}(${x}))`),
    ),
  }));
  const scope = { N: 1.3, r: 0.7, h: 1.9 };
  const signs = { "<sup>": "^(", "</sup>": ")", "−": "-", "⋅": "*", "√": "sqrt", "\u202f": " " };
  const agrees = (text) => {
    const value = math.evaluate(text, scope);
    fc.pre(Number.isFinite(value) && Math.abs(value) > 1e-6);
    const line = sanitised(text).replace(/<\/?sup>|[−⋅√\u202f]/g, (sign) => signs[sign]);
    expectClose(math.evaluate(line, scope), value, 1e-9, `${text} as ${line}`);
  };
  fc.assert(fc.property(formula, agrees), { seed: 1, numRuns: 1000 });
});
