// A formula means what it looks like: our compiler against mathjs's own, and the text that people paste.

import * as mathjs from "mathjs";
import { expect, test } from "vitest";
import { editModel, equations, optimize, paperExample } from "#lib/index";
import { parseFormula } from "#lib/analysis/formulas";
import { Random } from "#lib/core/common/random";
import { compile } from "#lib/core/model/edits/tree";
import { formulaTex } from "#lib/notebook/display/formula-tex";
import { formulaText } from "#lib/notebook/display/formula-text";
import { expectClose, range, withWarnings } from "../support/check";

const plan = { N: 5, r: 1, h: 0.7 };
const known = equations(paperExample, plan);
const valueOf = (x) => equations(paperExample, plan, { model: editModel("paper-model-1", {}, { define: { x } }) }).x;
const computed = (text, scope = {}) => compile(parseFormula(text), (name) => () => scope[name])();

/** A random formula. Its numbers are short decimals, so that rounding error often falls on a step or a comparison. */
function generated(random, depth) {
  const pick = (list) => list[Math.floor(random.uniform() * list.length)];
  const part = () => generated(random, depth - 1);
  const inBrackets = () => (random.uniform() < 0.5 ? `(${part()})` : part());
  if (depth === 0)
    return pick(["0.1", "0.2", "0.3", "0.07", "0.7", "2.5", "1.005", "2", "3", "10", "100", "x", "y", "N", "pi"]);
  const ofOne = "floor ceil round floor ceil round abs sqrt exp log log10 sign erf gamma tanh expm1".split(" ");
  return pick([
    () => `${inBrackets()} ${pick(["+", "-", "*", "/"])} ${inBrackets()}`,
    () => `${inBrackets()} ${pick(["*", "/"])} ${inBrackets()}`,
    () => `${pick(ofOne)}(${part()})`,
    () => `${pick(["min", "max", "mod"])}(${part()}, ${part()})`,
    () => `-${inBrackets()}`,
    () => `(${part()})^${pick(["2", "3", "-1", "0.5"])}`,
    () => `round(${part()}, ${pick([1, 2])})`,
    () => `(${part()} ${pick(["<", "<=", ">", ">=", "==", "!="])} ${part()} ? ${part()} : ${part()})`,
    () => `(${part()} < ${part()} ${pick(["and", "or", "<="])} ${part()} ? 1 : 0)`,
  ])();
}

test("generated formulas give what mathjs gives", () => {
  const [random, scope] = [new Random(33), { x: 0.7, y: -2.5, N: 5 }];
  // With this, a root of a negative number is NaN, as ours is, and not a complex number.
  const math = mathjs.create(mathjs.all, { predictable: true });
  let compared = 0;
  for (const i of range(6000)) {
    const text = generated(random, 1 + (i % 3));
    let theirs;
    try {
      theirs = math.evaluate(text, { ...scope });
    } catch {
      continue;
    }
    const ours = computed(text, scope);
    // mathjs lets a NaN decide a branch, where ours is reported. Both gamma functions lose digits on huge values.
    if (!Number.isFinite(theirs) || (Number.isNaN(ours) && /[?,]/.test(text)) || /mod.*gamma/.test(text)) continue;
    expect(Math.abs(ours - theirs), `${text}: ${ours} against ${theirs}`).toBeLessThanOrEqual(
      1e-10 * (Math.abs(theirs) + 1e-3),
    );
    compared++;
  }
  expect(compared).toBeGreaterThan(5000);
});

test.each([
  "floor(h / 0.1)",
  "ceil(0.07 * 100)",
  "0.1 * 3 <= 0.3",
  "round(-2.5)",
  "round(1.005, 2)",
  "combinations(40, 20)",
  "mod(h, 0.1)",
  "N % 5",
  "12%5",
  "N % -3",
  "5% * G",
  "5!",
])("%s is as mathjs gives it", (text) => expect(valueOf(text)).toBe(Number(mathjs.evaluate(text, { ...known })) + 0));

test("combinations is exact up to 2^53", () => {
  for (let n = 0n, row = [1n]; n <= 60n; n++, row = [...row, 0n].map((count, k) => count + (row[k - 1] ?? 0n)))
    for (const [k, count] of row.entries())
      if (count < 2n ** 53n) expect(computed(`combinations(${n}, ${k})`)).toBe(Number(count));
});

test.each([
  ["Sc # the paper\n + 20 * G / h", "Sc + 20 * G / h"],
  ["2 × G − 1 ÷ 4", "2 * G - 1 / 4"],
  ["N ≤ 5 && r ≥ 2 || h ≠ 1", "N <= 5 and r >= 2 or h != 1"],
  ["α + β1 + β₂", "alpha + beta1 + beta2"],
  ["λ₁ · G² + h⁻¹", "lambda1 * G^2 + 1 / h"],
  ["C_NC [NCP − V] + 2 * {G + 1} + exp[-h]", "C_NC * (NCP - V) + 2 * (G + 1) + exp(-h)"],
  ["E[G] / h", "samples"],
  ["p0 > 5% and N > 1", "p0 > 0.05 and N > 1"],
  ["Sc * (1 + 5%)", "Sc * 1.05"],
  ["ln(G)", "log(G)"],
])("%j is taken as %j, with no warning", async (typed, plain) => {
  const [value, warnings] = await withWarnings(() => valueOf(typed));
  expect([value, warnings]).toEqual([valueOf(plain), []]);
});

test.each([
  ["Sc * 110% + 20", /For a percentage write 1\.1,/],
  ["Sc * 110% - 20", /For a percentage write 1\.1,/],
  ["5% G", /For a percentage write 0\.05 \* x/],
  ["30 min", /Hours are plain numbers/],
  ["β", /did you mean "beta1"/],
  ["π", /did you mean "pi"/],
  ["E[S_c]", /did you mean "Sc"/],
  ["B[5]", /Write B5/],
  ["√G", /sqrt\(x\)/],
  ["N = 5", /x == y/],
  ["sum(d^2, 1, 3)", /as in sum\(f\(d\) = d\^2, 0, r\)/],
  ["sum(f(d) = d, 1, 2.5)", /gives NaN/],
  ["sum(f(d) = sum(f(k) = 1, 1, 1e6), 1, 1e6)", /over 2,000,000 terms/],
  ["binomialCdf(1, N, 2)", /gives NaN/],
  [`${"(".repeat(22)}G${" + 1%)".repeat(22)}`, /too many parts/],
])("%j gets the right hint", (text, message) => expect(() => valueOf(text)).toThrow(message));

test.each(["ATS <= 2 h", "ATS <= 3/2 h"])("%s is told that hours are plain numbers", (subjectTo) =>
  expect(() => optimize(paperExample, { subjectTo })).toThrow(/Hours are plain numbers, so write just (?:2|3 \/ 2)\./),
);

test.each([
  ["p0 + 1%", "p0 * (1 + 0.01)", "p0 + 0.01"],
  ["Sc + G - 10%", "(Sc + G) * (1 - 0.1)", "Sc + G - 0.1"],
  ["4 G/h N", "4 * G / (h * N)", "4 * G / h * N"],
])("%s is read as %s, and the warning also offers %s", async (text, reading, other) => {
  const [value, warnings] = await withWarnings(() => valueOf(text));
  expect(warnings).toEqual([expect.stringContaining(`${reading}. Write that, or ${other}.`)]);
  const [[same, different], more] = await withWarnings(() => [valueOf(reading), valueOf(other)]);
  expectClose(same, value, 1e-14);
  expect([different === value, more]).toEqual([false, []]);
});

test.each([
  "binomialCdf(r, N, p1)",
  "sum(f(d) = binomialPmf(d, N, p1), 0, r)",
  "sum(f(d) = combinations(N, d) * p1^d * (1 - p1)^(N - d), 0, r)",
])("the paper's (3) can be typed as %s", (text) => expectClose(valueOf(text), known.beta1, 1e-14));

test("the distributions are accurate in the far tails", () => {
  const Big = mathjs.create(mathjs.all, { precision: 60 }).BigNumber;
  const total = (first, ratio, count) =>
    range(count).reduce(([sum, term], k) => [sum.plus(term), term.times(ratio(k))], [new Big(0), first])[0];
  // The normal's series has terms up to e^(z²/2), so it is summed in 420 digits.
  const Wide = mathjs.create(mathjs.all, { precision: 420 }).BigNumber;
  for (const z of [-37, -20, -8, -2.9, -2.8, -1, 0.3, 5]) {
    let [sum, term] = [new Wide(0), new Wide(z)];
    for (let k = 3; k < 6000; k += 2) [sum, term] = [sum.plus(term), term.times(z).times(z).div(k)];
    const density = new Wide(z).times(z).div(-2).exp().div(Wide.acos(-1).times(2).sqrt());
    expectClose(computed(`normalCdf(${z})`), sum.times(density).plus(0.5).toNumber(), 1e-12, `z = ${z}`);
  }
  for (const [r, mean] of [
    [0, 700],
    [3, 700],
    [2, 0.001],
    [5, 5],
    [900, 2000],
    [2100, 2000],
  ]) {
    const exact = total(new Big(-mean).exp(), (k) => new Big(mean).div(k + 1), r + 1);
    expectClose(computed(`poissonCdf(${r}, ${mean})`), exact.toNumber(), 1e-12, `r = ${r}`);
  }
  for (const [r, N, p] of [
    [2, 2000, 0.25],
    [400, 4000, 0.25],
    [0, 1e6, 1e-4],
    [30, 40, 0.5],
  ]) {
    const [upTo, before] = [r + 1, r].map((count) =>
      total(new Big(1).minus(p).pow(N), (k) => new Big(N - k).times(p).div(new Big(1).minus(p).times(k + 1)), count),
    );
    expectClose(computed(`binomialCdf(${r}, ${N}, ${p})`), upTo.toNumber(), 1e-11, `N = ${N}`);
    expectClose(computed(`binomialPmf(${r}, ${N}, ${p})`), upTo.minus(before).toNumber(), 1e-11, `N = ${N}`);
  }
  expect(
    [
      "binomialPmf(0, 5, 0)",
      "binomialPmf(5, 5, 1)",
      "binomialPmf(6, 5, 0.5)",
      "poissonCdf(-1, 2)",
      "normalCdf(-Infinity)",
    ].map((text) => computed(text)),
  ).toEqual([1, 1, 0, 0, 0]);
});

test.each([
  ["Sc + (N > 3)", "E[S_{c}]+\\left(N>3\\right)"],
  ["mod(N + 1, 2)", "\\left(N+1\\right)\\bmod2"],
  ["2 * mod(N, 2)", "2\\cdot\\left(N\\bmod2\\right)"],
  ["expected(f(t) = t)^2", "{\\left(\\sum_{j=1}^{j_{\\mathit{max}}}P(G=jh)\\left[t\\right]_{t=jh}\\right)}^{2}"],
  ["N - (r - h)", "N-\\left(r-h\\right)"],
  ["(-N)^2 * -r", "{\\left(-N\\right)}^{2}\\cdot\\left(-r\\right)"],
  ["(N / r)^h + exp(h)^2", "{\\left(\\frac{N}{r}\\right)}^{h}+{\\left(e^{h}\\right)}^{2}"],
  ["sum(f(d) = d + 1, 0, r) * N", "\\left(\\sum_{d=0}^{r}\\left(d+1\\right)\\right)\\cdotN"],
])("%s keeps its brackets when it is typeset", (text, tex) =>
  expect(formulaTex(parseFormula(text)).replaceAll(" ", "")).toBe(tex),
);

test("a tree's text is read back as the same tree", () => {
  for (const text of ["a - (b - c) / (d * g)", "(a + b)^(c - 1) * -d", "a == 0 ? b : c / (d / g)"])
    expect(parseFormula(formulaText(parseFormula(text)))).toEqual(parseFormula(text));
});
