import { describe, expect, test } from "vitest";
import { optimize, paperExample, sweep, vary } from "#lib/index";
import { range } from "../support/check";
import { node } from "../support/commands";
import { feasibleLine } from "../support/lines";

test("each row is the optimum of its combination, with the last parameter changing fastest", async () => {
  const rows = await sweep(feasibleLine, { "limits.maxTimeToSignal": [1, "240 min", null], t_s: ["10 s", 0.01] });
  expect(rows.map((row) => row["limits.maxTimeToSignal"])).toEqual([1, 1, 4, 4, null, null]);
  for (const row of rows) {
    const { status, best } = optimize(vary(feasibleLine, { L: row["limits.maxTimeToSignal"], t_s: row.t_s }));
    expect(row).toMatchObject({ status, costRate: best?.costRate ?? null, sampleSize: best?.plan.sampleSize ?? null });
  }
  expect(rows[0].status).toBe("infeasible");
});

test("an impossible combination is reported in its row", async () => {
  const rows = await sweep(feasibleLine, { p01: [0.03, 0.2] });
  expect(rows.map(({ status }) => status)).toEqual(["optimal", "invalid"]);
  expect(rows[1].message).toMatch(/shifted is 0.1; it must be at least/);
});

describe("workers", () => {
  const axes = {
    L: range(100).map((i) => 3 + i / 100),
    "machines.blasting.meanTimeToShift": range(120).map((i) => 40 + i),
  };
  async function counting(run) {
    let started = 0;
    const count = () => started++;
    process.on("worker", count);
    const result = await run().finally(() => process.off("worker", count));
    return { result, started };
  }

  test("a small sweep starts none, and a large one gives the same rows on two threads", async () => {
    expect((await counting(() => sweep(feasibleLine, { L: [3, 4, 5] }, { workers: 2 }))).started).toBe(0);
    const [alone, pooled] = [
      await counting(() => sweep(feasibleLine, axes, { workers: 1 })),
      await counting(() => sweep(feasibleLine, axes, { workers: 2 })),
    ];
    expect([alone.started, pooled.started]).toEqual([0, 1]);
    expect(pooled.result).toEqual(alone.result);
  });

  test.each([1, 2])("a signal stops a sweep on %d threads, and the process can then end", async (workers) => {
    const script = `
      const { sweep, paperExample } = require("sampling-plan");
      const stop = new AbortController();
      const values = Array.from({ length: 1000 }, (_, i) => 0.5 + i / 5000);
      const onProgress = (done) => done > 800 && stop.abort(new Error("stopped"));
      sweep(paperExample, { A: values, W: values }, { workers: ${workers}, signal: stop.signal, onProgress }).catch((error) => console.log(error.message));`;
    expect(await node(["-e", script]).done).toMatchObject({ code: 0, stdout: "stopped\n" });
  });
});

test.each([
  [{ L: range(1001).map((i) => i + 1), C_LP: range(1000) }, /1001000.*1,000,000/],
  [{ "limits.maxTimeToSignl": [1] }, /did you mean "limits.maxTimeToSignal"/],
  [{ L: [] }, /empty list/],
  [{ L: 3 }, /a list of values/],
  [{ L: [3, -1] }, /L is -1/],
  [{ L: [1], "limits.maxTimeToSignal": [2] }, /both set/],
  [{}, /an object such as/],
])("bad axes %# are refused before any work", (axes, message) =>
  expect(sweep(paperExample, axes)).rejects.toThrow(message),
);
