// A genetic algorithm at the paper's settings: population 20, up to 300 generations, stall after 50.
// The paper used MATLAB's; the operators here are ordinary ones of our choosing.

import { ruleOf } from "#lib/core/model/cycle";
import { prepareLine } from "#lib/core/model/line";
import { Random } from "#lib/core/common/random";
import type { Scenario } from "#lib/core/scenario/types";
import type { Result } from "../support/grid";

const [POPULATION, GENERATIONS, STALL, ELITE] = [20, 300, 50, 2];

interface Individual {
  /** N, r and log h, each scaled to run from 0 to 1 over the grid's range. */
  readonly genes: number[];
  readonly fitness: number;
}

/** Any feasible plan ranks ahead of any infeasible one. */
const INFEASIBLE = 1e12;

export function geneticSearch(scenario: Scenario, seed: number): Result {
  const { model, account, capacity } = prepareLine(scenario);
  const { minAvailability = 0, minGoodFraction = 0, maxTimeToSignal = Infinity } = scenario.limits;
  const random = new Random(seed);

  function individual(genes: number[]): Individual {
    const sampleSize = 1 + Math.round(79 * genes[0]);
    const acceptance = Math.min(Math.round(14 * genes[1]), sampleSize - 1);
    const interval = 0.02 * 2500 ** genes[2];
    const measures = account(model.cycle(ruleOf(model, sampleSize, acceptance), interval), sampleSize);
    const violation =
      Math.max(0, minAvailability - measures.availability) +
      Math.max(0, minGoodFraction - measures.goodFraction) +
      Math.max(0, Math.log(measures.timeToSignal / maxTimeToSignal)) +
      Math.max(0, Math.log(sampleSize / capacity(interval)));
    return { genes, fitness: violation > 0 ? INFEASIBLE * (1 + violation) : measures.costRate };
  }
  const ranked = (group: Individual[]): Individual[] => group.sort((a, b) => a.fitness - b.fitness);

  let population = ranked(Array.from({ length: POPULATION }, () => individual([0, 0, 0].map(() => random.uniform()))));
  const parent = (): number[] =>
    population[Math.floor(POPULATION * Math.min(random.uniform(), random.uniform()))].genes;
  const history = [population[0].fitness];
  for (let generation = 1; generation <= GENERATIONS; generation++) {
    const children = Array.from({ length: POPULATION - ELITE }, () => {
      const [mother, father] = [parent(), parent()];
      return individual(
        mother.map((gene, i) => {
          const blend = gene + (2 * random.uniform() - 0.5) * (father[i] - gene);
          const jump = random.uniform() < 0.3 ? (2 * random.uniform() - 1) * 300 ** -random.uniform() : 0;
          return Math.min(1, Math.max(0, blend + jump));
        }),
      );
    });
    population = ranked([...population.slice(0, ELITE), ...children]);
    history.push(population[0].fitness);
    // The paper's test: the mean change over the stall generations is under 1e-6.
    if (generation >= STALL && (history[generation - STALL] - history[generation]) / STALL < 1e-6) break;
  }
  return { cost: population[0].fitness < INFEASIBLE ? population[0].fitness : Infinity };
}
