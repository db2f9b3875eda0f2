// Edited models and objectives of one's own, which the fourth release brought.

import { range } from "../../support/check";
import { drawing, plantLine, randomLine, randomPlan, withOptions } from "../../support/lines";
import { RELEASES } from "./builds";
import { compare, searched } from "./compare";

const releases = RELEASES.slice(3);
const BASES = ["exact", "paper-model-1", "paper-model-2"];

/** Each kind gives the edits and the options of `editModel` for a factor near 1. None contradicts the process. */
const EDITS = {
  "set-up cost": (k) => [{ Sc: "Sc + setup * G / h" }, { define: { setup: 20 * k } }],
  "defined formula": (k) => [{ FAc: "FAc + fee" }, { define: { rate: 30 * k, fee: "rate * Qin / ARL0" }, name: "fee" }],
  "power of the shipped units": (k) => [{ CNC: `C_NC * max(0, NCP - V)^${1 + k / 10}` }],
  "log-logistic failures": (k) => [{ MN1: `expected(f(t) = log(1 + (t / γ1)^${2 * k}))` }],
  "spelt-out symbol": (k) => [{ lambda2: `${k} * lambda1` }],
  number: (k) => [{ C_LP: 3 * k, λ1: 0.02 * k }],
  "proportion nonconforming": (k) => [{ p3: `min(1, ${1 + k} * p3)` }],
  "inspection time": (k) => [{ St: `St / N^${k / 4}` }],
  condition: (k) => [{ Sc: `Sc + (h < ${k} and N > 0 ? 5 : 5 * ${k} / h) * G / h` }],
  function: (k) => [{ RC: ({ RC, G }) => RC * (1 + k * Math.log1p(G / 100)) }],
  "length of the sum": (k) => [{ terms: Math.round(80 * k) }],
  "probability of passing": (k) => [{ beta1: `beta1^${k}`, alpha: `alpha / ${1 + k}` }],
  "rate that the plan changes": (k) => [{ λ1: `λ1 * (1 + alpha) * (1 + ${k} * h / 10)`, γ2: "γ2 + G / 100" }],
  "names that the library has since gained": (k) => [
    { Sc: "Sc + samples * α + sum * g3" },
    { define: { samples: "G / h", α: k, sum: 2, g3: "falseAlarms + 1", falseAlarms: 3 } },
  ],
  "negative cost": (k) => [{ C_RJ: -k, CC: "CC - 2 * CT" }],
  "functions and operators": (k) => [
    { TAc: `TAc + gamma(${k}) + lgamma(${9 * k}) + erf(${k}) + 3! + N % 4 + floor(N / 3) + 2 h^2 + 5% * G # a note` },
  ],
  "room for a sample": (k) => [{ Nmax: `min(Nmax, ${20 * k})` }],
};

/** Each kind gives the options of `optimize` for a line whose cheapest plan costs `least`. */
const OBJECTIVES = {
  "fastest signal": (least) => ({ minimize: "ATS", subjectTo: [`LRCR <= ${1.1 * least}`] }),
  "highest availability": (least) => ({ maximize: "AV", subjectTo: `LRCR < ${1.2 * least}` }),
  "cost of a good unit": () => ({ minimize: "CC / (TP - NCP)", subjectTo: ["alpha <= 0.05"] }),
  "range of intervals": () => ({ subjectTo: ["0.5 <= h <= 2"] }),
  function: () => ({ minimize: ({ LRCR, ATS }) => LRCR + 5 * ATS }),
};

const withTimeLimit = (line) => ({ ...line, limits: { maxTimeToSignal: 4 } });
/** The range searched is how a search went, and is not promised. */
const found = (design) => ({ ...design, searched: design.searched && Object.keys(design.searched).slice(0, 3) });

const [prices, searches, ownSearches] = [{}, {}, {}];
for (const [k, [kind, editsFor]] of Object.entries(EDITS).entries())
  for (const [b, base] of BASES.entries()) {
    const seed = 3 * k + b;
    const [line, plan, factor] = [withTimeLimit(randomLine(seed)), randomPlan(seed), drawing(seed)(0.7, 1.4)];
    const modelIn = (lib) => lib.editModel(base, ...editsFor(factor));
    const name = `${kind} in ${base}`;
    Object.assign(prices, {
      [`evaluate ${name}`]: ({ lib }) => lib.evaluate(line, plan, { model: modelIn(lib) }),
      [`equations ${name}`]: ({ lib }) => lib.equations(line, plan, { model: modelIn(lib) }),
      [`edit again ${name}`]: ({ lib }) =>
        lib.evaluate(line, plan, { model: lib.editModel(modelIn(lib), { CRJ: "2 * CRJ" }) }),
      [`sweep ${name}`]: ({ lib }) =>
        lib.sweep(line, { C_NC: [4, 9], model: [base, modelIn(lib)] }, { plan, details: true }),
    });
    searches[`optimize ${name}`] = ({ lib }) => found(lib.optimize(line, { model: modelIn(lib) }));
    if (k === 0) searches[`sweep ${name}`] = ({ lib }) => lib.sweep(line, { setup: [0, 40] }, { model: modelIn(lib) });
  }

for (const [kind, optionsFor] of Object.entries(OBJECTIVES))
  for (const seed of range(6)) {
    const line = withTimeLimit(seed < 3 ? randomLine(seed) : withOptions(plantLine(seed), seed));
    const model = BASES[seed] ?? "exact";
    const options = (lib) => {
      const least = Number(lib.optimize(line, { model }).best.costRate.toPrecision(4));
      return { model, ...optionsFor(least) };
    };
    const into = kind === "function" ? ownSearches : searches;
    into[`optimize ${kind} ${seed}`] = ({ lib }) => found(lib.optimize(line, options(lib)));
    if (seed % 3 > 0) continue;
    into[`sweep ${kind} ${seed}`] = ({ lib }) => lib.sweep(line, { N: [3, 8] }, options(lib));
    prices[`sweep ${kind} ${seed}`] = ({ lib }) =>
      lib.sweep(line, { h: [1, 3] }, { ...options(lib), plan: { N: 4, r: 0 } });
  }

compare("edits", prices, { releases });
compare("edited searches", searches, {
  releases,
  tolerance: (path) => searched(path.replace(/objective$/, "costRate")),
});
// Under another objective, that is what the search repeats closely. The cost is then one of its other numbers.
compare("searches for other objectives", ownSearches, {
  releases,
  tolerance: (path) => searched(/objective$/.test(path) ? "costRate" : ""),
});
