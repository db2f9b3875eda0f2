// The stop button, at each moment of a cell's life, and what works after it.

import { expect, test } from "vitest";
import { scratch } from "../../support/check";
import { runIn, STUCK_SWEEP, withFreshKernel } from "../../support/kernel";
import { longLine } from "../../support/lines";

const { file } = scratch();

/** Runs a cell, presses Stop at the first output that has some sign, and expects the one wording. */
async function stopAt(kernel, code, sign) {
  let pressed = false;
  const { ok, messages } = await runIn(kernel, code, ({ type, content }) => {
    if (pressed || !sign.test(content.text ?? content.data?.["text/plain"] ?? type)) return;
    pressed = true;
    kernel.interrupt();
  });
  const errors = messages.flatMap(({ content }) => content.traceback ?? []);
  expect({ ok, errors }, code).toEqual({ ok: false, errors: ["Error: Interrupted."] });
}

test("a loop, a wait and a promise all stop with the same words", () =>
  withFreshKernel(async (kernel) => {
    await stopAt(kernel, 'console.log("begun"); while (true);', /begun/);
    // The timer keeps the signal away from the instant at which the cell's code returns, when Node changes its handler.
    for (const wait of ["await new Promise(() => {})", "new Promise(() => {})"])
      await stopAt(kernel, `setTimeout(() => console.log("begun")); ${wait}`, /begun/);
  }));

test("a cell that is stopped while it is compiled does not run on", () =>
  withFreshKernel((kernel) => stopAt(kernel, 'import * as math from "mathjs"; while (math.pi);', /execute_input/)));

test("after a sweep is stopped in its first row, a search still shows its progress and stops", () =>
  withFreshKernel(async (kernel) => {
    await stopAt(kernel, STUCK_SWEEP, /stuck/);
    const search = `import { optimize } from "sampling-plan"; await null; optimize(${JSON.stringify(longLine(12))})`;
    await stopAt(kernel, search, /^Searching/);
  }));

test("after a stop in work that silences warnings, they are raised again", () =>
  withFreshKernel(async (kernel) => {
    const silent =
      'require("../dist/analysis/warnings").withoutWarnings(() => { console.log("stuck"); while (true); })';
    await stopAt(kernel, silent, /stuck/);
    const { text } = await runIn(
      kernel,
      'import { paperExample, vary } from "sampling-plan"; void vary(paperExample, { t_s: 10 })',
    );
    expect(text).toMatch(/^Warning: t_s/);
  }));

test("a stop in a loop also ends the sweep that the cell had started", () =>
  withFreshKernel(async (kernel) => {
    await runIn(kernel, 'import { linspace, paperExample, sweep } from "sampling-plan"; let ending: Promise<unknown>');
    const start = "ending = sweep(paperExample, { A: linspace(0.5, 0.7, 100000) }, { workers: 1 }).catch(String)";
    await stopAt(kernel, `${start}; console.log("stuck"); while (true);`, /stuck/);
    expect((await runIn(kernel, "await ending")).text).toBe("Error: Interrupted.\n");
  }));

test("an import that was stopped half-way is loaded afresh, with the modules that held a part of it", () =>
  withFreshKernel(async (kernel) => {
    const outer = file(
      "outer.js",
      `const inner = require("./inner");
       if (!process.env.TRIED) { process.env.TRIED = "yes"; console.log("stuck"); while (true); }
       Object.assign(exports, { answer: 42, ask: inner.ask });`,
    );
    file("inner.js", 'const outer = require("./outer"); exports.ask = () => outer.answer;');
    const code = `require(${JSON.stringify(outer)}).ask()`;
    await stopAt(kernel, code, /stuck/);
    expect((await runIn(kernel, code)).text).toBe("42\n");
  }));

test.each(["dist/index", "danfo-overrides/index", "jsdom"])(
  "the library works after a stop while it loads %s",
  (name) =>
    withFreshKernel(async (kernel) => {
      // This holds the module with that name at the first import of its own.
      const hold = `const Module = require("node:module"), { load } = Module.prototype;
      Module.prototype.load = function (path: string) {
        if (this.parent?.filename?.includes(${JSON.stringify(name)})) {
          Module.prototype.load = load; console.log("stuck"); while (true);
        }
        load.call(this, path);
      }`;
      await runIn(kernel, hold);
      const code = `import { optimize, paperExample } from "sampling-plan"; import { plot, show, toDataFrame } from "sampling-plan/notebook";
      const df = toDataFrame([{ a: 1, b: 2 }, { a: 1, b: 4 }]); show(plot(df)); console.log(optimize(paperExample).status, df.groupby("a").b.sum().values[0][1])`;
      await stopAt(kernel, code, /stuck/);
      const { text, messages } = await runIn(kernel, code);
      expect(text).toBe("infeasible 6\n");
      expect(messages.find(({ type }) => type === "display_data").content.data["image/svg+xml"]).toContain("<path");
    }),
);

test("a result that was stopped half-way through a formula is then displayed as before", () =>
  withFreshKernel(async (kernel) => {
    const shown = async (code) =>
      (await runIn(kernel, code)).messages.find(({ type }) => type === "display_data").content.data;
    // To display this result, its spacing is read again.
    const before = await shown(`import { editModel, evaluate, paperExample } from "sampling-plan";
      const held = { now: false }, plan = { N: 5, r: 1, h: 1 };
      const hold = () => { if (held.now) { console.log("stuck"); while (true); } };
      const model = editModel("exact", { spacing: ({ h, j }) => (hold(), j === 1 ? 3 * h : h) });
      const priced = evaluate(paperExample, plan, { model }); priced`);
    await stopAt(kernel, "evaluate(paperExample, plan); held.now = true; priced", /stuck/);
    expect(await shown("held.now = false; priced")).toEqual(before);
  }));

test("a stop while the currencies are listed loses none of them", () =>
  withFreshKernel(async (kernel) => {
    const hold = `const { prototype } = Intl.NumberFormat, { formatToParts } = prototype;
      prototype.formatToParts = () => { prototype.formatToParts = formatToParts; console.log("stuck"); while (true); }`;
    await runIn(kernel, hold);
    const code = 'require("../dist/core/scenario/currency").currencyNamed("zł")';
    await stopAt(kernel, code, /stuck/);
    expect((await runIn(kernel, code)).text).toBe("zł\n");
  }));

test("a figure at the end of a cell can be stopped half-way, and is then drawn as before", () =>
  withFreshKernel(async (kernel) => {
    const code =
      'import { plot } from "sampling-plan/notebook"; plot([{ a: 1, b: 2 }, { a: 2, b: 4 }], { x: "a", y: "b", title: "Rise" })';
    const still = async () =>
      (await runIn(kernel, code)).messages.find(({ type }) => type === "display_data").content.data["image/svg+xml"];
    const before = await still();
    // This holds the drawing as it measures its first text.
    const hold = `const { prototype } = require("jsdom/lib/jsdom/living/nodes/Element-impl").implementation, { matches } = prototype;
      prototype.matches = function (selector: string) {
        if (selector === "text") { prototype.matches = matches; console.log("stuck"); while (true); }
        return matches.call(this, selector);
      }`;
    await runIn(kernel, hold);
    await stopAt(kernel, code, /stuck/);
    expect(await still()).toBe(before);
  }));
