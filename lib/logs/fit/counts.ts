// Estimates shifts from counts alone. Likelihood-ratio tests decide whether the counts show lasting shifts at all.

import { type Watch, withProgress } from "../../analysis/progress";
import { quantile } from "../../core/common/statistics";
import { sum } from "../../core/common/lists";
import type { Given, History, Sample } from "../history";
import { proportionOf, totalOf } from "../history";
import { bestLogProbability } from "./count-law";
import { Counts, scatteredLaw, shiftedFractionOf, type Switching } from "./count-likelihood";
import type { Interval } from "./intervals";
import { type Axis, Likelihood, type Peak } from "./maximum";
import { type Fitted, fittedOf, hypothesisOf, type Known, NOT_CONVERGED, unknownOf } from "./unknowns";
import { aboutHours, percent } from "./words";

/** The two-state model as fitted to counts alone. */
export interface CountFit extends Fitted {
  readonly model: Switching;
  /** How long a shift lasts, in running hours. */
  readonly lasts: Interval;
  /** For each sample, the probability that the line was shifted. */
  readonly probabilities: Float64Array;
  /** What the shifts add to the apparent proportion nonconforming, averaged over all time. */
  readonly extra: Omit<Interval, "count">;
  readonly warnings: readonly string[];
}

/**
 * The gains in log-likelihood that show lasting shifts: over independent counts, and over the same two states with no memory.
 * The third is for scatter within the states.
 */
const [OVER_INDEPENDENT, OVER_FORGETTING, FOR_SCATTER] = [6, 5, 2.7];
const HINT = 3.5;
const [FEWEST_SHIFTS, ENOUGH_SHIFTS, ENOUGH_BAD] = [5, 10, 100];

/**
 * Starting points for the fit, with out-of-control periods of several lengths. Each has the proportions that stretches
 * of that length show.
 */
function startsOf(samples: readonly Sample[], hours: number): Omit<Switching, "scatter">[] {
  const pooled = proportionOf(samples);
  return [0, 1, 2, 3, 4].map((k) => {
    const rows = Math.round(2 * (samples.length / 6) ** (k / 4));
    const proportions = Array.from({ length: Math.ceil(samples.length / rows) }, (_, i) =>
      proportionOf(samples.slice(i * rows, (i + 1) * rows)),
    );
    const restorationRate = samples.length / (rows * hours);
    const inControl = Math.min(0.8 * pooled, Math.max(0.3 * pooled, quantile(proportions, 0.4)));
    return {
      shiftRate: restorationRate / (k < 4 ? 8 : 1),
      restorationRate,
      inControl,
      shifted: Math.min(0.5 + pooled / 2.1, Math.max(1.5 * pooled, quantile(proportions, 0.97))),
    };
  });
}

/** The single change point that explains the counts best. */
function stepIn({ samples, dateOf }: History, scatter: number): { logLikelihood: number; words: string } {
  const [bad, inspected] = [totalOf(samples, "bad"), totalOf(samples, "inspected")];
  let [at, best, soFar] = [1, -Infinity, { bad: 0, inspected: 0 }];
  for (let i = 1; i < samples.length; i++) {
    soFar = { bad: soFar.bad + samples[i - 1].bad, inspected: soFar.inspected + samples[i - 1].inspected };
    const fit =
      bestLogProbability(soFar) + bestLogProbability({ bad: bad - soFar.bad, inspected: inspected - soFar.inspected });
    if (fit > best) [at, best] = [i, fit];
  }
  const [before, after] = [samples.slice(0, at), samples.slice(at)].map(proportionOf);
  const laws = [before, after].map((proportion) => scatteredLaw(proportion, scatter));
  const date = dateOf?.(at);
  return {
    logLikelihood: samples.reduce((total, sample, i) => total + laws[Number(i >= at)](sample), 0),
    words:
      `from ${percent(before)} to ${percent(after)} bad ${date ? `around ${date}` : `at sample ${at + 1}`}. ` +
      (date
        ? `If the line was changed then, add "from: ${date}" under records`
        : "If the line was changed then, keep only the later rows"),
  };
}

function whyNoShifts({ samples }: History, hours: number, gain: number, isScattered: boolean): string {
  const bad = totalOf(samples, "bad");
  const tooLittle = (found: string, times: number): string =>
    `there is too little data to tell shifts: ${found}. About ${aboutHours(hours * (times - 1))} more would do, if the line goes on like this`;
  if (bad < ENOUGH_BAD || samples.length < 30) {
    const times = Math.max(2, ENOUGH_BAD / Math.max(bad, 1), 60 / samples.length);
    return tooLittle(`${samples.length} rows with ${bad} bad units`, times);
  }
  // Random variation alone gives a gain of about 1.5, and the rest grows in proportion to the data.
  if (gain > HINT)
    return tooLittle("the counts hint at them, but random variation could do as much", 12 / (gain - 1.5));
  return (
    `the counts show no lasting shifts in ${aboutHours(hours)}. ` +
    (isScattered
      ? "They scatter from one row to the next, but a bad one says nothing of the next, so independent counts fit as well"
      : "They vary no more than one constant proportion explains") +
    `. Shifts that come less often than every ${aboutHours(hours / 3)} would take a longer log to see, and those that are put right before the next row a log of stops`
  );
}

/** Fits the hidden Markov model, or says why the counts give no fit. */
export function fitCounts(
  history: History,
  known: readonly Known[],
  inspection: Given["inspection"],
  watch: Watch,
): Promise<CountFit | string> {
  const { samples, productionRate } = history;
  const hours = productionRate
    ? totalOf(samples, "inspected") / productionRate
    : samples.at(-1)!.time - samples[0].time;
  const pooled = proportionOf(samples);
  if (samples.length < 12 || totalOf(samples, "bad") < 5 || pooled === 1 || !(hours > 0))
    return Promise.resolve(whyNoShifts(history, hours, 0, false));
  const counts = new Counts(samples, productionRate);
  const starts = startsOf(samples, hours);
  const all = [...known.keys()];
  const unknowns = [
    ...unknownOf("inControl", starts[1].inControl / known.length, known, all),
    ...unknownOf("shiftRate", starts[1].shiftRate / known.length, known, all),
    ...unknownOf("shifted", starts[1].shifted, known, all),
  ];
  /**
   * Overdispersion is measured as a fraction of a usual sample's variance, with a floor under which its distribution
   * would lose digits.
   */
  const size = quantile(
    samples.map(({ inspected }) => inspected),
    0.5,
  );
  const scatterAt = (excess?: number): number => (excess === undefined ? 0 : (0.01 + excess) / (size * pooled));
  const SCATTER: Axis[] = size > 1 ? [{ start: 0.3, isProportion: false }] : [];
  const axes: Axis[] = [...unknowns, { start: starts[1].restorationRate, isProportion: false }];
  function modelAt(values: readonly number[]): Switching {
    const { rates, apparentProportion } = hypothesisOf(known, unknowns, values, inspection);
    const [restorationRate, excess] = values.slice(unknowns.length);
    const shiftRate = Math.max(sum(rates), 1e-12);
    const shifted = sum(rates.map((rate, m) => rate * apparentProportion(1 << m))) / shiftRate;
    return { shiftRate, restorationRate, inControl: apparentProportion(0), shifted, scatter: scatterAt(excess) };
  }

  return withProgress("Fitting shifts", starts.length + axes.length, watch, async (job) => {
    const likelihoodOf = (free: readonly Axis[], forgets?: boolean): Likelihood =>
      new Likelihood(free, (values) => counts.logLikelihood({ ...modelAt(values), forgets }), job);
    const independent = await new Likelihood(
      [{ start: pooled, isProportion: true }, ...SCATTER],
      ([proportion, excess]) => counts.logLikelihoodOfScatter(proportion, scatterAt(excess)),
      job,
    ).peak();
    const isScattered = independent.logLikelihood > counts.logLikelihoodOfScatter(pooled, 0) + FOR_SCATTER;

    let free = [...axes, ...(isScattered ? SCATTER : [])];
    let peak: Peak | undefined;
    for (const start of starts) {
      const from = unknowns.map(({ key, machines }) => start[key] / (key === "shifted" ? 1 : machines.length));
      const found = await likelihoodOf(free).peak([...from, start.restorationRate, 0.3].slice(0, free.length), 0.02);
      const { inControl, shifted } = modelAt(found.values);
      if (shifted > inControl && !(peak && peak.logLikelihood >= found.logLikelihood)) peak = found;
      await job.advance(1);
    }
    const gainOf = (found?: Peak): number => (found?.logLikelihood ?? -Infinity) - independent.logLikelihood;
    if (!peak || gainOf(peak) < HINT) return whyNoShifts(history, hours, 0, isScattered);
    const plain = await likelihoodOf(axes).peak(peak.values.slice(0, axes.length), isScattered ? 0.02 : undefined);
    if (plain.logLikelihood > peak.logLikelihood - FOR_SCATTER) [peak, free] = [plain, axes];
    const likelihood = likelihoodOf(free);
    peak = await likelihood.peak(peak.values);
    const forgetful = await likelihoodOf(free, true).peak(peak.values, 0.02);
    const memory = peak.logLikelihood - forgetful.logLikelihood;
    // Totals that are never a mixture of both states show a line that changes state between its rows, as samples do.
    if (productionRate && memory < -OVER_FORGETTING)
      return fitCounts({ ...history, productionRate: undefined }, known, inspection, watch);
    if (gainOf(peak) < OVER_INDEPENDENT || memory < OVER_FORGETTING)
      return whyNoShifts(history, hours, Math.min(gainOf(peak), 1.5 + memory), isScattered);

    const model = modelAt(peak.values);
    const probabilities = counts.shiftedProbabilities(model);
    const step = stepIn(history, model.scatter);
    const changes = probabilities.filter(
      (probability, i) => i > 0 && probability > 0.5 !== probabilities[i - 1] > 0.5,
    ).length;
    const shifts = Math.round(model.shiftRate * (1 - shiftedFractionOf(model)) * hours);
    const isStep = step.logLikelihood > peak.logLikelihood - 2;
    if (shifts < FEWEST_SHIFTS && (changes === 1 || isStep))
      return `the counts show one lasting change of level, which gives no rate of shifts: ${step.words}`;
    if (shifts < FEWEST_SHIFTS)
      return `there are too few shifts to tell their rate: about ${Math.max(1, shifts)} in ${aboutHours(hours)}. About ${aboutHours(hours * (ENOUGH_SHIFTS / Math.max(1, shifts) - 1))} more would do`;
    if (!peak.converged || !peak.covariance) return NOT_CONVERGED;

    const intervals: Interval[] = [];
    for (const i of axes.keys()) {
      const count =
        unknowns[i]?.key === "inControl"
          ? Math.round(sum(samples.map(({ bad }, k) => bad * (1 - probabilities[k]))))
          : shifts;
      intervals.push({ ...(await likelihood.interval(peak, i, shifts < 200 ? 2 : 0)), count });
      await job.advance(1);
    }
    const { value, low, high } = intervals.at(-1)!;
    return {
      ...fittedOf(known, unknowns, intervals, peak),
      model,
      lasts: { value: 1 / value, low: 1 / high, high: 1 / low, count: shifts },
      probabilities,
      extra: likelihood.intervalOf(peak, (values) => {
        const each = modelAt(values);
        return shiftedFractionOf(each) * (each.shifted - each.inControl);
      }),
      warnings: isStep ? [`One lasting change of level explains the counts as well as shifts do: ${step.words}.`] : [],
    };
  });
}
