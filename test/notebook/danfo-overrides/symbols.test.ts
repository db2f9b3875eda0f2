import { expect, test } from "vitest";
import { asPublished, paperExample, sweep } from "#lib/index";
import { textOf } from "#lib/notebook/display/show";
import { toDataFrame } from "#lib/notebook/index";

const headingsOf = (frame) =>
  textOf(frame)
    .split("\n")[0]
    .replace(/ \(.*?\)/g, "")
    .trim()
    .split(/ +/);

test("a frame displays the symbols by which its columns were selected, and keeps their names", async () => {
  const plans = toDataFrame(await sweep(paperExample, { C_LP: [1, 7] }, asPublished));
  const chosen = plans.loc({ columns: ["C_LP", "r", "sampleSize", "h", "LRCR"] });
  const headings = ["C_LP", "r", "sampleSize", "h", "LRCR"];
  for (const frame of [
    chosen,
    chosen.sortValues("LRCR").head(1),
    chosen.round(1),
    chosen.iloc({ rows: [1] }),
    toDataFrame(chosen),
  ])
    expect(headingsOf(frame)).toEqual(headings);
  expect(chosen.columns).toEqual(["C_LP", "acceptanceNumber", "sampleSize", "interval", "costRate"]);
  expect(chosen.toCSV().split("\n")[0]).toBe(chosen.columns.join());
  expect(headingsOf(plans)).toContain("costRate");
  expect(headingsOf(chosen.loc({ columns: ["N", "costRate"] }))).toEqual(["N", "costRate"]);
  expect(headingsOf(chosen.rename({ costRate: "cost" })).at(-1)).toBe("cost");
  expect(headingsOf(chosen.addColumn("h", [1, 2])).slice(3)).toEqual(["interval", "LRCR", "h"]);
});
