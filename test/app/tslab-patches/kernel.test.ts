// Each of the fixes in lib/app/tslab-patches, in the real kernel.

import { afterAll, beforeAll, expect, test } from "vitest";
import { Kernel } from "#lib/app/runner/kernel-client";
import { runIn } from "../../support/kernel";
import { longLine } from "../../support/lines";

let kernel;
beforeAll(() => (kernel = new Kernel("notebooks")).ready);
afterAll(() => kernel.stop());

const run = (code, onMessage) => runIn(kernel, code, onMessage);

test("no output is lost past 512 messages", async () => {
  const { text } = await run("for (let i = 0; i < 3000; i++) console.log('line')");
  expect(text).toBe("line\n".repeat(3000));
});

test("the shorthand { x } finds a variable from an earlier cell", async () => {
  await run("const answer = 'yes'");
  expect((await run("console.log(JSON.stringify({ answer }))")).text).toBe('{"answer":"yes"}\n');
});

test("show sends HTML and text in one bundle", async () => {
  const { messages } = await run('import { show } from "sampling-plan/notebook"; show([{ a: 1 }])');
  expect(Object.keys(messages.find(({ type }) => type === "display_data").content.data)).toEqual(
    expect.arrayContaining(["text/html", "text/plain"]),
  );
});

const htmlOf = ({ messages }) => messages.map(({ content }) => content.data?.["text/html"] ?? "").join("");

test("a cell's last value displays itself, even as a promise, and anything else prints as usual", async () => {
  await run(
    'import { paperExample, sweep } from "sampling-plan"; import { toDataFrame } from "sampling-plan/notebook"',
  );
  expect(htmlOf(await run("sweep(paperExample, { A: [0.75] })"))).toContain("169.03");
  expect(htmlOf(await run("const df = toDataFrame(await sweep(paperExample, { A: [0.75] })); df"))).toContain("169.03");
  expect(htmlOf(await run("paperExample"))).toContain("painting");
  for (const [code, text] of [
    ["[1, 2]", "[ 1, 2 ]"],
    ["0", "0"],
    ["({ data: [{ a: 1 }] })", "{ data: [ { a: 1 } ] }"],
  ])
    expect((await run(code)).text.replace(/\p{Cc}\[\d+m/gu, "")).toBe(`${text}\n`);
  expect((await run("console.log(df.costRate)")).text).toMatch(/^ +costRate \(\$\/h\)\n0 +169.03\n$/);
});

test.each([
  ['df.sortValues("Cost")', /^There is no column "Cost". The columns are: A, status, .*\n$/],
  ["df.Cost", /^There is no column "Cost"/],
  ['df["Cost ($/h)"].lt(1)', /TypeError.*\nThere is no column "Cost \(\$\/h\)"/],
  ['df.dropNa().sort_values("A")', /use sortValues/],
  ["df.plot.bar()", /kind: "bar"/],
  ['df[["A", "status"]]', /df.loc\(\{ columns/],
  ["plot(df)", /import \{ plot \} from "sampling-plan\/notebook"/],
  ["toDataFrame(sweep(paperExample, { A: [0.7] }))", /Add await/],
  ["const rows = sweep(paperExample, { A: [0.7] }); rows[0]", /^rows is a promise. Add await.*\(await rows\)\[0\].\n$/],
  ["rows[0].costRate", /^TypeError.*\nrows is a promise/],
  ["await sweep(paperExample, { A: [0.7] })[0]", /^sweep gives a promise. Write \(await sweep\(…\)\)\[0\].\n$/],
  ["{ Sc: Sc + 20 * G / h }", /needs quotes, as in \{ Sc: "Sc \+ 20 \* G \/ h" \}.\n$/],
  ['import { editModel } from "sampling-plan"; editModel("exact", { λ2: max(λ1, λ2) })', /\{ λ2: "max\(λ1, λ2\)" \}/],
  ["sweep(paperExample, {}, { minimize: ATS, subjectTo: [LRCR <= 150] })", /"ATS".*\n.*subjectTo: \["LRCR <= 150"\]/],
  ["({ N: 5, r: 1, h: 2 * h })", /^[^\n]*Cannot find name 'h'.\n$/],
  ["sweep(paperExample, { C_PL: [7] })", /did you mean "C_LP"/],
  ["sweep(paperExample, { A: [7] })", /^A is 7; it must be a fraction.*\n$/],
  [
    'await require("sampling-plan").readScenario("data/line.yaml")',
    /no such file in .*notebooks.data. Try "..\/data\/line.yaml"/,
  ],
  ['throw new RangeError("x".repeat(1e6))', /^RangeError: x+…\n$/],
])("%s gives a short error that says what to do", async (code, message) => {
  const { text } = await run(code);
  expect(text).toMatch(message);
  expect(text.length).toBeLessThan(1000);
});

test.each([
  ['vary(paperExample, { "machines.pa', "machines.painting.shiftRate", "machines.pa"],
  ['sweep(paperExample, { "maxTime', "limits.maxTimeToSignal", "maxTime"],
  ["sweep(paperExample, { C_F", "C_FA", "C_F"],
  ["sweep(paperExample, { C_FA: [1], lambda", "λ2", "lambda"],
  ["sweep(paperExample, { insp", '"inspection.time"', "insp"],
  ["sweep(paperExample, { A: [1] }, { tol", "tolerance", "tol"],
  ['plot(df, { y: "cost', "costRate", "cost"],
  ['editModel("exact", { MN', "MN1", "MN"],
  ['editModel("exact", { Sc: "Sc + 2 * C_N', "C_NC", "C_N"],
  ['editModel("exact", { Sc: "expected(f(t) = lo', "log", "lo"],
  ['editModel("paper', "paper-model-1", "paper"],
  ['optimize(paperExample, { minimize: "AT', "ATS", "AT"],
  ['optimize(paperExample, { subjectTo: ["AV > 0.8", "LR', "LRCR", "LR"],
  ['interact(paperExample, { L: [3] }, { formulas: ["Sc", "CN', "CNC", "CN"],
  ["df.cos", "costRate", "cos"],
  ["df.LR", "LRCR", "LR"],
  ['plot(df, { y: ["LR', "LRCR", "LR"],
  ["df.sortV", "sortValues", "sortV"],
  ["paperEx", "paperExample", "paperEx"],
])("Tab after %s offers %s", async (code, match, replaced) => {
  const { content } = await kernel.request("complete_request", { code, cursor_pos: code.length }, () => {});
  expect(content.matches).toContain(match);
  expect(code.slice(content.cursor_start, content.cursor_end)).toBe(replaced);
});

test.each([
  ["optimize(paperExample, { ", "intervalStep"],
  ["optimize(paperExample, { m", "minSampleSize"],
  ["optimize(paperExample, { practical: true, t", "tolerance"],
  ['editModel("exact", {}, { ', "define"],
])("Tab after %s offers options such as %s, and no parameter", async (typed, option) => {
  const code = `import { editModel, optimize } from "sampling-plan"; ${typed}`;
  const { content } = await kernel.request("complete_request", { code, cursor_pos: code.length }, () => {});
  expect(content.matches).toContain(option);
  expect(content.matches.filter((name) => /[._]/.test(name))).toEqual([]);
});

test("the hints for a promise can be followed", async () => {
  for (const code of ["(await rows)[0].A", "(await sweep(paperExample, { A: [0.7] }))[0].A"])
    expect((await run(code)).text).toBe("0.7\n");
});

test("a write's callback is called, with or without an encoding", async () => {
  const { text } = await run(`
    await new Promise((resolve) => process.stdout.write("a", resolve));
    await new Promise((resolve) => process.stderr.write("b", "utf8", resolve));
    console.log("c");`);
  expect(text).toBe("abc\n");
});

test("cells are checked against the package's types, the dataframe's included", async () => {
  expect((await run('import { optimize } from "sampling-plan"; optimize(3)')).text).toMatch(
    /not assignable to parameter of type 'Scenario'/,
  );
  expect((await run('import { toDataFrame } from "sampling-plan/notebook"; toDataFrame([]).head("x")')).text).toMatch(
    /not assignable/,
  );
  expect((await run('console.log(typeof require("sampling-plan").evaluate)')).text).toBe("function\n");
});

test("a message interrupts a cell too, as Jupyter must on Windows", async () => {
  const waiting = run('console.log("waiting"); await new Promise(() => {})', async ({ content }) => {
    if (content.text === "waiting\n")
      expect((await kernel.request("interrupt_request", {}, () => {})).type).toBe("interrupt_reply");
  });
  expect(await waiting).toMatchObject({ ok: false, text: expect.stringMatching(/Interrupted/) });
});

test("a warning is one plain line, in the cell that caused it", async () =>
  expect((await run('const slipped = require("sampling-plan").vary(paperExample, { t_s: 10 })')).text).toMatch(
    /^Warning: t_s comes to 10 h[^\n]*\n$/,
  ));

test("a long sweep shows a bar and can be interrupted; the work stops, and the kernel keeps its variables", async () => {
  await run(
    'import { sweep, paperExample } from "sampling-plan"; const kept = "still here"; const values = Array.from({ length: 900 }, (_, i) => 0.5 + i / 5000)',
  );
  let bars = 0;
  const { ok, messages } = await run("await sweep(paperExample, { A: values, W: values })", ({ content }) => {
    if (/░.*Sweep: [\d,]+ of 810,000/.test(content.data?.["text/plain"]) && ++bars === 8) kernel.interrupt();
  });
  expect(ok).toBe(false);
  expect(messages.some(({ type }) => type === "update_display_data")).toBe(true);
  const { text } = await run(`
    await new Promise((resolve) => setTimeout(resolve, 1000));
    console.log(kept, (process as any).report.getReport().workers.length);`);
  expect(text).toBe("still here 1\n"); // The one thread that watches the parent.
});

const LONG_CALLS = {
  optimize: ["optimize(long)", /^Searching.*: [\d,]+$/],
  simulate: ["simulate(paperExample, { N: 5, r: 1, h: 0.428 }, { cycles: 1e6 })", /░ Cycles: [\d,]+ of 1,000,000$/],
};
test.each(Object.keys(LONG_CALLS).flatMap((name) => ["", "await null;"].map((before) => [name, before])))(
  "one long %s after `%s` shows progress and can be interrupted, and the kernel lives on",
  async (name, before) => {
    const [call, bar] = LONG_CALLS[name];
    await run(`import { optimize, simulate } from "sampling-plan"; const long = ${JSON.stringify(longLine(12))}`);
    let bars = 0;
    const { ok, text, messages } = await run(`${before} ${call}; console.log("finished")`, ({ content }) => {
      if (bar.test(content.data?.["text/plain"]) && ++bars === 1) kernel.interrupt();
    });
    expect({ ok, text }).toEqual({ ok: false, text: "Error: Interrupted.\n" });
    expect(messages.findLast(({ type }) => type === "update_display_data").content.data).toEqual({});
    expect((await run("console.log(String(long.machines.length))")).text).toBe("12\n");
  },
);

// Each is the first need of Node's types in a kernel of its own.
test.each([
  ["a global", "console.log(kept, typeof process.pid)", true, "kept number"],
  ["a module", 'import { basename } from "node:path"; basename(`a/${kept}`)', true, "kept"],
  ["a slip", "process.pid.toUpperCase()", false, "'toUpperCase' does not exist on type 'number'"],
  ["a cell that is a module", "/** @module extra */\nexport const pid: string = process.pid", true, "'number' is not"],
])("Node's types arrive in time for %s, and earlier cells' names stay", async (_, code, ok, text) => {
  const fresh = new Kernel("notebooks");
  try {
    await fresh.ready;
    await fresh.execute('const kept = "kept"', () => {});
    let printed = "";
    expect(
      await fresh.execute(
        code,
        ({ content }) => (printed += content.text ?? content.data?.["text/plain"] ?? content.evalue ?? ""),
      ),
    ).toBe(ok);
    expect(printed).toContain(text);
  } finally {
    fresh.stop();
  }
});

test("a function sees what a later cell does to its variables", async () => {
  await run(
    "let hours = 2; const { rate } = { rate: 10 }; function fee() { return 0; } const total = () => rate * hours + fee(); const tick = () => hours++;",
  );
  for (const [code, total] of [
    ["hours = 6", 60],
    ["tick()", 70],
    ["const before = total(); const rate = before / 70", 7],
    ["function fee() { return 1; }", 8],
  ]) {
    await run(code);
    expect((await run("`${total()}`")).text, code).toBe(`${total}\n`);
  }
});

test("adding a number to a series is refused, and adding it to a text is not", async () => {
  expect(await run("df.costRate + 5")).toMatchObject({ ok: false, text: expect.stringContaining(".add(x)") });
  expect((await run('"Costs: " + df.costRate')).text).toContain("169.028");
});

test.each([
  ["math.matrix([[1, 2.5], [3, 4]])", "text/latex", "\\begin{bmatrix}1 & 2.5 \\\\ 3 & 4\\end{bmatrix}"],
  ['math.unit("9.8 m/s^2")', "text/latex", "9.8\\;\\mathrm{m/s^{2}}"],
  ['math.parse("sqrt(x) / 2")', "text/latex", "\\frac{\\sqrt{ x}}{2}"],
  ['show("So $$x^2$$")', "text/markdown", "So $$x^2$$"],
])("%s is typeset", async (code, type, source) => {
  const { messages } = await run(`import * as math from "mathjs"; ${code}`);
  expect(messages.find((each) => each.type === "display_data").content.data[type]).toContain(source);
});

test.each([
  ["sweep(|", "sweep(scenario"],
  ["sweep(paperExample, { A: [1] }|)", "sweep(scenario"],
  ["toDataFrame(await sweep(paperExample, |", "sweep(scenario"],
  ["toDataFrame(await sweep(paperExample, {}) |)", "toDataFrame(data"],
  ["sweep(paperEx|ample)", "paperExample"],
  ['editModel("exact", { S|c: 1 })', "Sc = C_s * St"],
  ['editModel("exact", { Sc: "Sc + gam|ma1" })', "Failure scale of machine 1, in h"],
])("Shift+Tab at %s tells of %s", async (text, help) => {
  const { content } = await kernel.request(
    "inspect_request",
    { code: text.replace("|", ""), cursor_pos: text.indexOf("|") },
    () => {},
  );
  expect(content.data["text/plain"]).toContain(help);
});

test("a failure, a cell's input and the history follow the protocol", async () => {
  const types = [];
  const { content } = await kernel.request("execute_request", { code: 'throw new RangeError("no")' }, ({ type }) =>
    types.push(type),
  );
  expect([types, content]).toMatchObject([
    ["execute_input", "error"],
    { status: "error", ename: "RangeError", evalue: "no" },
  ]);
  const {
    content: { history },
  } = await kernel.request("history_request", { hist_access_type: "tail", n: 1 }, () => {});
  expect(history).toEqual([[0, content.execution_count, 'throw new RangeError("no")']]);
  expect((await kernel.request("comm_info_request", {}, () => {})).type).toBe("comm_info_reply");
});
