import { expect, test } from "vitest";
import { asPublished, editModel, paperExample as line, steps, sweep, vary } from "#lib/index";
import { paper } from "#lib/notebook/index";
import { tableHtml } from "#lib/notebook/display/table";
import { interactBundle, liveOf } from "#lib/notebook/sliders/interact";
import { rowsInSteps } from "#lib/notebook/sliders/live-sweep";
import { liveTable, sweepAt } from "#lib/notebook/sliders/live-view";

const cases = { C_LP: steps(1, 7) };
function rowsAt({ sweep }, values) {
  const steps = rowsInSteps(sweepAt(sweep, values));
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

test("a position of the sliders gives the rows of that sweep", async () => {
  const live = liveOf(line, { ...cases, C_NC: 6 }, { ...asPublished, plan: { N: 5 }, sliders: ["C_NC", "L", "N"] });
  expect(live.sliders.map(({ start }) => start)).toEqual([6, 3, 5]);
  expect(rowsAt(live, { C_NC: 9, L: 4, N: 6 })).toMatchObject(
    await sweep(vary(line, { C_NC: 9, L: 4 }), cases, { ...asPublished, plan: { N: 6 } }),
  );
  expect(rowsAt(live, { C_NC: 9, L: undefined, N: undefined })).toMatchObject(
    await sweep(vary(line, { C_NC: 9, L: null }), cases, asPublished),
  );
});

test("only a changed plan is marked, whether against the start or the printed table", () => {
  for (const against of [undefined, paper.printed(7)]) {
    const live = liveOf(line, cases, { ...asPublished, sliders: ["L"], columns: ["C_LP", "N", "h"], against });
    const marks = (L) => tableHtml(liveTable(live, rowsAt(live, { L }))).match(/<mark>/g)?.length ?? 0;
    expect(marks(3)).toBe(0);
    expect(marks(4)).toBeGreaterThanOrEqual(7);
  }
});

test("where scripts do not run it shows the starting table and figure, and a user's text stays text", () => {
  const bundle = interactBundle(liveOf(line, [{ name: "<img src=x>" }], { ...asPublished, sliders: ["C_NC"] }));
  expect(bundle["text/html"]).toMatch(/<img alt=.*<table>.*141\.63/s);
  expect(bundle["text/html"]).not.toContain("<img src=x>");
});

test.each([
  [{ sliders: ["C_NX"] }, /did you mean "C_NC"/],
  [{ sliders: ["C_LP"] }, /"C_LP" cannot have a slider: the cases set C_LP/],
  [{ sliders: ["machines.*.shiftRate"] }, /the machines differ/],
  [{ sliders: { C_NC: [9, 1] } }, /its lower and upper end/],
  [{ sliders: [] }, /a list of names/],
  [{ sliders: ["L", "limits.maxTimeToSignal"] }, /both set/],
  [{ sliders: ["L"], columns: ["cost"] }, /no column "cost"/],
  [{ sliders: ["L"], minimize: "ATS" }, /cannot follow minimize/],
  [{ sliders: ["L"], model: editModel("exact", { Sc: 0 }) }, /cannot follow the edits/],
])("options %# are refused", (options, message) =>
  expect(() => interactBundle(liveOf(line, cases, options))).toThrow(message),
);
