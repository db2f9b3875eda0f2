import { freeze } from "../common/freeze";
import type { Plan, Scenario } from "./types";

const minutes = (count: number): number => count / 60;

const maintenance = {
  minimalRepair: { time: minutes(15), costRate: 150 },
  correctiveRestoration: { time: minutes(50), costRate: 1200 },
  preventiveRestoration: { time: minutes(25), costRate: 600 },
};

/** The paper's example, a shot-blasting and painting line, from its Tables 1–3. Times are in hours. */
export const paperExample: Scenario = freeze({
  machines: [
    {
      name: "blasting",
      productionRate: 100,
      nonconforming: { inControl: 0.03, shifted: 0.1 },
      shiftRate: 0.01,
      failure: { shape: 1.5, scale: 10 },
      ...maintenance,
    },
    {
      name: "painting",
      productionRate: 100,
      nonconforming: { inControl: 0.05, shifted: 0.1 },
      shiftRate: 0.03,
      failure: { shape: 2, scale: 10 },
      ...maintenance,
    },
  ],
  inspection: { time: minutes(0.5), costRate: 100 },
  falseAlarm: { time: minutes(15), costRate: 200 },
  trueAlarm: { time: minutes(7.5), costRate: 200 },
  unitCosts: { lostProduction: 3, rejected: 3, shipped: 4.5 },
  limits: { minAvailability: 0.8, minGoodFraction: 0.9, maxTimeToSignal: 3 },
});

/** The plan that the paper gives as the optimum for its own example. */
export const PUBLISHED_PLAN: Plan = { sampleSize: 5, acceptanceNumber: 1, interval: 0.428 };

/**
 * The options that give the paper's printed results: its Model 1, a solver that lets a limit be missed by 0.001, and no sample of
 * one unit. Whatever takes a model takes these.
 * @example optimize(paperExample, asPublished).best?.plan; // N = 5, r = 1, h = 0.428
 */
export const asPublished = freeze({ model: "paper-model-1", tolerance: 0.001, minSampleSize: 2 } as const);
