// The data of the audit: where the printed numbers and the exact ones differ, and by how much.

import { settingsOf, solve } from "../../../core/optimizer/optimize";
import { evaluate } from "../../../analysis/hosted";
import { mapWithProgress } from "../../../analysis/progress";
import { reach } from "../../../core/optimizer/remedies";
import { ruleOf } from "../../../core/model/cycle";
import { type Evaluation, evaluateOn } from "../../../core/model/evaluate";
import { prepareLine } from "../../../core/model/line";
import { cycleLengths } from "../../../core/model/paper/closed-forms";
import { paperModel, PUBLISHED_TERMS } from "../../../core/model/paper/models";
import { quantile } from "../../../core/common/statistics";
import { paperExample, PUBLISHED_PLAN } from "../../../core/scenario/paper-example";
import { sum } from "../../../core/common/lists";
import { allRows, type TableRow } from "../printed-tables";

/** One term of the sum in equation (18). */
export type Term = {
  readonly j: number;
  /** P(G = jh), the probability that a cycle has j samples. */
  readonly probability: number;
  /** This term of equation (18), over both machines. */
  readonly repairs: number;
};

/** What the sum in equation (18) keeps when it is cut short, and what it comes to in full. */
export interface Cut {
  readonly terms: readonly Term[];
  readonly termsKept: number;
  readonly probabilityKept: number;
  readonly repairsKept: number;
  readonly repairsInFull: number;
}

/** The terms of equation (18) at the paper's optimum. */
export function cut(): Cut {
  const { machines } = paperExample;
  const { sampleSize, acceptanceNumber, interval } = PUBLISHED_PLAN;
  const rule = ruleOf(paperModel(paperExample, 1), sampleSize, acceptanceNumber);
  const { propagated, single } = cycleLengths(
    [machines[0].shiftRate, machines[1].shiftRate],
    interval,
    450,
    rule,
    rule,
  );
  const terms = Array.from(single, (caseIII, i): Term => {
    const probability = caseIII + propagated[i];
    const failures = sum(machines.map(({ failure }) => (((i + 1) * interval) / failure.scale) ** failure.shape));
    return { j: i + 1, probability, repairs: probability * failures };
  });
  const kept = terms.slice(0, PUBLISHED_TERMS);
  return {
    terms,
    termsKept: PUBLISHED_TERMS,
    probabilityKept: sum(kept.map((term) => term.probability)),
    repairsKept: sum(kept.map((term) => term.repairs)),
    repairsInFull: sum(evaluate(paperExample, PUBLISHED_PLAN).cycle.minimalRepairs),
  };
}

/** How far the computed costs lie from the printed ones if equation (18) has this many terms. */
export type Fit = { readonly terms: number; readonly medianError: number; readonly largestError: number };

/** How far Model 1's 75 printed costs are from ours, for each place at which the sum might stop. */
export function fits(): Fit[] {
  const rows = allRows().map((row) => ({
    line: prepareLine(row.scenario, "paper-model-1"),
    printed: row.printed["paper-model-1"],
  }));
  return Array.from({ length: 21 }, (_, i) => {
    const terms = 40 + i;
    const errors = rows.map(({ line, printed }) => {
      const { sampleSize, acceptanceNumber, interval } = printed.plan;
      const shortened = paperModel(line.scenario, 1, terms);
      const cycle = shortened.cycle(ruleOf(shortened, sampleSize, acceptanceNumber), interval);
      return Math.abs(line.account(cycle, sampleSize).costRate - printed.costRate);
    });
    return { terms, medianError: quantile(errors, 0.5), largestError: Math.max(...errors) };
  });
}

/** The cost and availability at one step from the paper's model to the exact one. */
export type Stage = { readonly stage: string; readonly costRate: number; readonly availability: number };

/** The paper's optimum, priced again after each correction. */
export function corrections(): Stage[] {
  const published = evaluate(paperExample, PUBLISHED_PLAN, { model: "paper-model-1" });
  const exact = evaluate(paperExample, PUBLISHED_PLAN);
  const fullSum = prepareLine(paperExample).account(
    { ...published.cycle, minimalRepairs: exact.cycle.minimalRepairs },
    PUBLISHED_PLAN.sampleSize,
  );
  return Object.entries({
    "As published": published,
    "All repairs counted": fullSum,
    "Rejected units corrected": exact,
  }).map(([stage, { costRate, availability }]) => ({ stage, costRate, availability }));
}

/** A printed row, solved again with the exact model. */
export interface Resolved extends TableRow {
  /** The printed plans of Models 1 and 2, priced by the exact model. */
  readonly repriced: readonly [Evaluation, Evaluation];
  /** The exact optimum; or, where `relaxed`, the cheapest plan at the highest availability that the row can reach. */
  readonly best?: Evaluation;
  readonly relaxed: boolean;
}

/** Solves printed rows again with the exact model. */
export function resolve(rows: readonly TableRow[]): Promise<Resolved[]> {
  const settings = settingsOf({});
  return mapWithProgress("Rows", rows, async (row, job): Promise<Resolved> => {
    const line = prepareLine(row.scenario);
    const found = (await job.finish(solve(line, settings))).best;
    const best = found ?? (await job.finish(reach(line, "minAvailability", settings)))?.best;
    return {
      ...row,
      repriced: [
        evaluateOn(line, row.printed["paper-model-1"].plan),
        evaluateOn(line, row.printed["paper-model-2"].plan),
      ],
      ...(best && { best }),
      relaxed: found === undefined,
    };
  });
}
