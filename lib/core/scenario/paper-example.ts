import { freeze } from "../common/freeze";
import type { Scenario } from "./types";

const minutes = (count: number): number => count / 60;

const maintenance = {
  minimalRepair: { time: minutes(15), costRate: 150 },
  correctiveRestoration: { time: minutes(50), costRate: 1200 },
  preventiveRestoration: { time: minutes(25), costRate: 600 },
};

/** Obaidat and Liao's shot-blasting and painting line (their Tables 1–3). */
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
