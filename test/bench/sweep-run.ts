// One sweep in a process of its own, so that its peak memory can be read. Arguments: rows, workers.

import { createHash } from "node:crypto";
import { sweep } from "#lib/index";
import { feasibleLine } from "../support/lines";

const [count, workers] = process.argv.slice(2).map(Number);
const values = (length: number, from: number, to: number): number[] =>
  Array.from({ length }, (_, i) => from + ((to - from) * i) / length);
const axes = { "unitCosts.lostProduction": values(count / 100, 2, 4), "limits.maxTimeToSignal": values(100, 3, 5) };

const started = performance.now();
void sweep(feasibleLine, axes, { workers }).then((rows) => {
  const [ms, megabytes] = [performance.now() - started, process.resourceUsage().maxRSS / 1024];
  const digest = rows.reduce((hash, row) => hash.update(JSON.stringify(row)), createHash("sha256")).digest("hex");
  console.log(JSON.stringify({ ms, megabytes, digest }));
});
