// Shifts from counts alone: whether they show lasting shifts at all, and if so how often those come and how long they last.

import { type Watch, withProgress } from "../../analysis/progress";
import { quantile } from "../../core/common/statistics";
import { sum } from "../../core/common/lists";
import type { Given, History, Sample } from "../history";
import { shareOf, totalOf } from "../history";
import { bestLogChance } from "./count-law";
import { Counts, scatteredLaw, shiftedShareOf, type Switching } from "./count-likelihood";
import type { Interval } from "./intervals";
import { type Axis, Likelihood, type Peak } from "./maximum";
import { type Fitted, fittedOf, hypothesisOf, type Known, NOT_CONVERGED, unknownOf } from "./unknowns";
import { aboutHours, percent } from "./words";

export interface CountFit extends Fitted {
  readonly model: Switching;
  /** How long a shift lasts, in running hours. */
  readonly lasts: Interval;
  /** For each sample, that the line was shifted. */
  readonly chances: Float64Array;
  /** What the shifts add to the share of units that are called bad, over all the time. */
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

/** Starts with spells of several lengths, each with the shares that stretches of such a length show. */
function startsOf(samples: readonly Sample[], hours: number): Omit<Switching, "scatter">[] {
  const pooled = shareOf(samples);
  return [0, 1, 2, 3, 4].map((k) => {
    const rows = Math.round(2 * (samples.length / 6) ** (k / 4));
    const shares = Array.from({ length: Math.ceil(samples.length / rows) }, (_, i) =>
      shareOf(samples.slice(i * rows, (i + 1) * rows)),
    );
    const cureRate = samples.length / (rows * hours);
    const inControl = Math.min(0.8 * pooled, Math.max(0.3 * pooled, quantile(shares, 0.4)));
    return {
      shiftRate: cureRate / (k < 4 ? 8 : 1),
      cureRate,
      inControl,
      shifted: Math.min(0.5 + pooled / 2.1, Math.max(1.5 * pooled, quantile(shares, 0.97))),
    };
  });
}

/** The one change of level that explains the counts best. */
function stepIn({ samples, dateOf }: History, scatter: number): { logLikelihood: number; words: string } {
  const [bad, inspected] = [totalOf(samples, "bad"), totalOf(samples, "inspected")];
  let [at, best, soFar] = [1, -Infinity, { bad: 0, inspected: 0 }];
  for (let i = 1; i < samples.length; i++) {
    soFar = { bad: soFar.bad + samples[i - 1].bad, inspected: soFar.inspected + samples[i - 1].inspected };
    const fit = bestLogChance(soFar) + bestLogChance({ bad: bad - soFar.bad, inspected: inspected - soFar.inspected });
    if (fit > best) [at, best] = [i, fit];
  }
  const [before, after] = [samples.slice(0, at), samples.slice(at)].map(shareOf);
  const laws = [before, after].map((share) => scatteredLaw(share, scatter));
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
  // Chance alone gives a gain of about 1.5, and the rest grows in step with the data.
  if (gain > HINT) return tooLittle("the counts hint at them, but chance could do as much", 12 / (gain - 1.5));
  return (
    `the counts show no lasting shifts in ${aboutHours(hours)}. ` +
    (isScattered
      ? "They scatter from one row to the next, but a bad one says nothing of the next, so independent counts fit as well"
      : "They vary no more than one constant share explains") +
    `. Shifts that come less often than every ${aboutHours(hours / 3)} would take a longer log to see, and those that are put right before the next row a log of stops`
  );
}

/** The fit, or why the counts give none. */
export function fitCounts(
  history: History,
  known: readonly Known[],
  inspection: Given["inspection"],
  watch: Watch,
): Promise<CountFit | string> {
  const { samples, pace } = history;
  const hours = pace ? totalOf(samples, "inspected") / pace : samples.at(-1)!.time - samples[0].time;
  const pooled = shareOf(samples);
  if (samples.length < 12 || totalOf(samples, "bad") < 5 || pooled === 1 || !(hours > 0))
    return Promise.resolve(whyNoShifts(history, hours, 0, false));
  const counts = new Counts(samples, pace);
  const starts = startsOf(samples, hours);
  const all = [...known.keys()];
  const unknowns = [
    ...unknownOf("inControl", starts[1].inControl / known.length, known, all),
    ...unknownOf("shiftRate", starts[1].shiftRate / known.length, known, all),
    ...unknownOf("shifted", starts[1].shifted, known, all),
  ];
  /** Scatter is as a share of a usual sample's variance, with a floor under which its law would lose digits. */
  const size = quantile(
    samples.map(({ inspected }) => inspected),
    0.5,
  );
  const scatterAt = (excess?: number): number => (excess === undefined ? 0 : (0.01 + excess) / (size * pooled));
  const SCATTER: Axis[] = size > 1 ? [{ start: 0.3, isShare: false }] : [];
  const axes: Axis[] = [...unknowns, { start: starts[1].cureRate, isShare: false }];
  function modelAt(values: readonly number[]): Switching {
    const { rates, calledBad } = hypothesisOf(known, unknowns, values, inspection);
    const [cureRate, excess] = values.slice(unknowns.length);
    const shiftRate = Math.max(sum(rates), 1e-12);
    const shifted = sum(rates.map((rate, m) => rate * calledBad(1 << m))) / shiftRate;
    return { shiftRate, cureRate, inControl: calledBad(0), shifted, scatter: scatterAt(excess) };
  }

  return withProgress("Fitting shifts", starts.length + axes.length, watch, async (job) => {
    const likelihoodOf = (free: readonly Axis[], forgets?: boolean): Likelihood =>
      new Likelihood(free, (values) => counts.logLikelihood({ ...modelAt(values), forgets }), job);
    const independent = await new Likelihood(
      [{ start: pooled, isShare: true }, ...SCATTER],
      ([share, excess]) => counts.logLikelihoodOfScatter(share, scatterAt(excess)),
      job,
    ).peak();
    const isScattered = independent.logLikelihood > counts.logLikelihoodOfScatter(pooled, 0) + FOR_SCATTER;

    let free = [...axes, ...(isScattered ? SCATTER : [])];
    let peak: Peak | undefined;
    for (const start of starts) {
      const from = unknowns.map(({ key, machines }) => start[key] / (key === "shifted" ? 1 : machines.length));
      const found = await likelihoodOf(free).peak([...from, start.cureRate, 0.3].slice(0, free.length), 0.02);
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
    if (gainOf(peak) < OVER_INDEPENDENT || memory < OVER_FORGETTING)
      return whyNoShifts(history, hours, Math.min(gainOf(peak), 1.5 + memory), isScattered);

    const model = modelAt(peak.values);
    const chances = counts.shiftedChances(model);
    const step = stepIn(history, model.scatter);
    const changes = chances.filter((chance, i) => i > 0 && chance > 0.5 !== chances[i - 1] > 0.5).length;
    const shifts = Math.round(model.shiftRate * (1 - shiftedShareOf(model)) * hours);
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
          ? Math.round(sum(samples.map(({ bad }, k) => bad * (1 - chances[k]))))
          : shifts;
      intervals.push({ ...(await likelihood.interval(peak, i, shifts < 200 ? 2 : 0)), count });
      await job.advance(1);
    }
    const { value, low, high } = intervals.at(-1)!;
    return {
      ...fittedOf(known, unknowns, intervals, peak),
      model,
      lasts: { value: 1 / value, low: 1 / high, high: 1 / low, count: shifts },
      chances,
      extra: likelihood.intervalOf(peak, (values) => {
        const each = modelAt(values);
        return shiftedShareOf(each) * (each.shifted - each.inControl);
      }),
      warnings: isStep ? [`One lasting change of level explains the counts as well as shifts do: ${step.words}.`] : [],
    };
  });
}
