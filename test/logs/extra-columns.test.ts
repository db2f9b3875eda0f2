import { expect, test } from "vitest";
import { readLogs } from "#lib/index";
import { scratch } from "../support/check";
import { VARIANTS, writeVariant } from "../support/plant-variants";

const { file } = scratch();
const factsIn = ({ samples, stops }) => [
  samples.map(({ time, inspected, bad }) => `${time} ${inspected} ${bad}`),
  stops.map(({ start, end, event, machine, cost }) => `${start} ${end} ${event} ${machine} ${cost}`),
];
const plain = factsIn(await readLogs("data/plant.yaml"));

test.each(Object.keys(VARIANTS))("%s gives the rows of the plain logs", async (name) =>
  expect(factsIn(await readLogs(writeVariant(file, name)))).toEqual(plain),
);

test.each([
  ["samples with Station", /"Station".*all their rows are used.*where:/],
  ["stops with Cell", /"Cell".*all their rows are used.*where:/],
  ["a row for each unit with Total and Scrap", /each row is taken as one unit.*"Total", "Scrap"/],
])("%s brings a warning with the key to add", async (name, warning) =>
  expect((await readLogs(writeVariant(file, name))).warnings.join("\n")).toMatch(warning),
);

test("totals with a verdict on each lot are still read as totals", async () => {
  const rows = [3, 40, 7, 2, 55, 9, 4, 1].map(
    (scrap, i) => `2025-03-0${i + 1} 22:00,1200,${scrap},${scrap > 30 ? "fail" : "pass"}`,
  );
  const { samples } = await readLogs(file("lots.csv", `time,Total,Scrap,result\n${rows.join("\n")}`));
  expect(samples.map(({ bad }) => bad)).toEqual([3, 40, 7, 2, 55, 9, 4, 1]);
});
