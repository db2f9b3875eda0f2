// Logs with varied headings and extra columns. The first release read no logs.

import { scratch } from "../../support/check";
import { VARIANTS, writeVariant } from "../../support/plant-variants";
import { RELEASES } from "./builds";
import { compare } from "./compare";

const { file } = scratch();

const cases = Object.fromEntries(
  Object.keys(VARIANTS).map((name) => [
    name,
    async ({ lib }) => {
      const { scenario, estimates, planInUse, logs, correlations } = await lib.estimate(writeVariant(file, name));
      const used = logs.map(({ rows, used }) => ({ rows, used }));
      // A correlation is compared by its distance from −2, since one near 0 has no relative accuracy.
      const pairs = correlations.map(([a, b, value]) => [[a, b].sort().join(), 2 + value]);
      return {
        scenario,
        estimates,
        planInUse,
        used,
        order: pairs.map(([key]) => key),
        correlations: Object.fromEntries(pairs.sort()),
      };
    },
  ]),
);

// docs/upgrading.md states these tolerances.
const tolerance = (path) => (/\.(?:low|high)$|correlations/.test(path) ? 0.02 : 0.002);
compare("logs", cases, { releases: RELEASES.slice(1), tolerance });
