// Uses every export of format version 2, and the common dataframe methods. It is never edited: outputs.json is what that release printed.

import * as core from "sampling-plan";
import type {
  Activity, Changes, Costs, Cycle, Design, Equations, Estimate, Estimation, EvaluateOptions, Evaluation, LimitName, Limits,
  LineEvent, Machine, ModelName, OptimizeOptions, Plan, PlanInput, Remedy, Row, Scenario, SimulateOptions, Simulation,
  SweepOptions, Violation,
} from "sampling-plan";
import * as book from "sampling-plan/notebook";
import type { Answer, Figure, PlotOptions } from "sampling-plan/notebook";

const out: Record<string, unknown> = {};
const print = console.log;
console.log = () => {};

const line: Scenario = await core.readScenario("data/line.yaml");
const press: Scenario = core.validateScenario(await core.readScenario("press.yaml"));
const five = await core.readScenario("data/five-stations.yaml");
const typed: PlanInput = { N: 12, r: 0, h: "4 h" };
const size: number | undefined = typed.N;
const model: ModelName = "paper-model-1";
const changes: Changes = { "limits.maxTimeToSignal": "4 h", C_NC: 6 };
const limits: Limits = core.vary(line, changes).limits;
const everyLimit: Record<LimitName, number> = { minAvailability: 1, minGoodFraction: 2, maxTimeToSignal: 3, maxFalseAlarmChance: 4, minTimeBetweenFalseAlarms: 5 };
const machine: Machine = core.groupMachines(five, { front: [five.machines[0].name, five.machines[1].name], back: five.machines.slice(2).map(({ name }) => name) }).machines[0];
const repair: Activity = machine.minimalRepair;
Object.assign(out, { size, limits, everyLimit, machine, repair, error: new core.SamplingPlanError("x").name });

const priced: Evaluation = core.evaluate(core.paperExample, { N: 5, r: 1, h: 0.428 }, { model } satisfies EvaluateOptions);
const costs: Costs = { inspection: 1, falseAlarms: 1, trueAlarm: 1, restoration: 1, minimalRepair: 1, lostProduction: 1, rejectedUnits: 1, shippedUnits: 1 };
const terms: Record<keyof Costs, number> = costs;
const cycle: Cycle = { runTime: 1, timeToSignal: 1, samples: 1, falseAlarms: 1, trueAlarms: 1, badUnits: 1, badUnitsSampled: 1, rejectedUnits: 1, correctiveRestorations: [], preventiveRestorations: [], minimalRepairs: [] };
const violations: readonly Violation[] = core.evaluate(core.paperExample, typed).violations;
const equations: Equations = core.equations(core.paperExample, { N: 5, r: 1, h: 0.428 });
const options: OptimizeOptions = { intervalStep: 0.25 };
const design: Design = core.optimize(line, options);
const plan: Plan = design.best!.plan;
const remedies: readonly Remedy[] = core.optimize(core.paperExample).remedies;
const run: Simulation = core.simulate(press, typed, { cycles: 200, seed: 2 } satisfies SimulateOptions);
Object.assign(out, { priced, terms, cycle, violations, equations, best: design.best, binding: design.binding, run });
out.remedies = remedies.map(({ limit, value }) => ({ limit, value }));
out.curve = core.operatingCharacteristic(plan, [0.01, 0.1]);
const ranges: number[][] = [core.steps(0.1, 0.5, 0.1), core.steps(1, 3), core.linspace(1, 100, 3, { log: true })];
out.ranges = ranges;

const sweeping: SweepOptions = { intervalStep: 0.25 };
const rows: Row[] = await core.sweep(line, { L: [1, 3, 6], t_s: ["10 s", "30 s"] }, sweeping);
Object.assign(out, { rows, rowKeys: Object.keys(rows[2]), batch: await core.batch(line, "data/variants.csv", options) });
await core.writeResults("rows.csv", rows, { overwrite: true });
await core.writeScenario("again.yaml", press, { overwrite: true });
out.again = await core.readScenario("again.yaml");

const fit: Estimation = await core.estimate("plant.yaml");
const estimates: readonly Estimate[] = fit.estimates;
const events: LineEvent[] = fit.observed.recent.map((event) => ("machine" in event ? { ...event, machine: 0 } : event));
// Two searches for one peak agree to three digits.
out.roughly = {
  estimates: estimates.map(({ path, value, count }) => ({ path, value, count })),
  shifts: (await core.fitShifts(events.filter((event, i) => !("machine" in event) || (event.corrective && !("machine" in events[i - 1] && (events[i - 1] as { corrective?: boolean }).corrective))), 1)).machines[0].shiftRate!.value,
  saving: (await book.planFromLogs(fit, { draws: 20 })).data.saving!.value,
  fit: book.checkFit(fit).rows,
};
Object.assign(out, { planInUse: fit.planInUse, logs: fit.logs, share: core.fitShare([{ inspected: 50, bad: 3 }]), law: core.fitPowerLaw([{ failures: [31, 52, 60], end: 70 }]) });

const answers: Record<string, Answer<unknown>> = {
  bestPlan: book.bestPlan(line, { ...options, current: typed }),
  pricePlan: book.pricePlan(line, typed),
  roundPlan: book.roundPlan(press, "15 min"),
  whyNoPlan: book.whyNoPlan(core.paperExample),
  whatIf: await book.whatIf(line, { C_NC: [4, 9] }, options),
  compare: book.compare({ line, press }, options),
  limitCost: await book.limitCost(line, "maxTimeToSignal", options),
  tornado: await book.tornado(press, options),
  robustness: await book.robustness(press, { λ1: [0.005, 0.01] }, { plan: typed, draws: 20 }),
  stations: book.stations(line),
  groupingError: book.groupingError(line, { all: ["blasting", "painting"] }),
  confirmPlan: book.confirmPlan(press, typed, { cycles: 200 }),
  timeline: book.timeline(press, typed),
  table: await book.paper.table(6),
  figure: book.paper.figure(7),
  cases: book.paper.cases(),
  cut: book.audit.cut(),
  waterfall: book.audit.waterfall(),
};
out.answers = Object.fromEntries(Object.entries(answers).map(([name, { rows, dataframe }]) => [name, { columns: dataframe.columns, rows: rows.slice(0, 2) }]));
out.others = [book.paper.inputs(6).length, ...[book.paper.summary, book.audit.fit, book.audit.table, book.audit.figure, book.audit.propagation, book.explore].map((each) => typeof each)];
book.show(rows, "Rows");

const df: book.DataFrame = book.toDataFrame(rows).loc({ columns: ["L", "t_s", "status", "sampleSize", "costRate"] });
const cost: book.Series = df.column("costRate");
const numbers = df.loc({ columns: ["L", "costRate"] });
const plotting: PlotOptions = { x: "L", y: "costRate", color: "t_s" };
const figure: Figure = book.plot(df, plotting);
out.figure = [figure.title, figure.data.map(({ name, x, y }) => ({ name, x, y })), df.plot(plotting).title];
const copy = df.copy();
copy.doubled = cost.mul(2);
const frames = {
  own: new book.DataFrame([{ a: 1, b: "x" }, { b: "y", a: 2 }]), series: new book.Series([3, null, 1]), copy,
  head: df.head(2), tail: df.tail(1), iloc: df.iloc({ rows: ["1:3"] }), sorted: df.sortValues(["t_s", "costRate"], { ascending: [true, false] }),
  query: df.query(cost.lt(165).and(df.t_s.eq("10 s")).or(cost.isNa())), dropNa: df.dropNa(), fillNa: numbers.fillNa(0), drop: df.drop({ columns: ["status"] }),
  added: df.addColumn("yearly", cost.mul(4000).round(0)), renamed: df.rename({ costRate: "cost" }), indexed: df.dropDuplicates({ subset: "L" }).setIndex("L"),
  reset: df.sortValues("costRate").resetIndex(), pivot: df.pivot({ index: "L", columns: "t_s", values: "costRate" }), turned: numbers.T,
  mean: numbers.mean({ axis: 0 }), describe: numbers.describe(), cumSum: numbers.cumSum({ axis: 0 }), diff: cost.diff(), pct: cost.pctChange(),
  arithmetic: cost.add(1).sub(cost.head(3)).div(2).pow(2).abs(), mapped: cost.map((value: number) => value / 2), counts: df.column("status").valueCounts(),
  unique: df.column("L").unique(), between: cost.between(160, 168), isIn: df.column("L").isIn([1, 6]), asType: df.column("L").asType("string"),
  replaced: df.replace("optimal", "ok"), applied: numbers.apply((values: number[]) => values.length), appended: cost.append([1], [9]),
  grouped: df.groupby("t_s").costRate.min() as book.DataFrame, agg: df.groupby(["L"]).agg({ costRate: ["mean", "count"] }), first: df.groupby("L").first(), group: df.groupby("L").getGroup(3),
};
out.frames = Object.fromEntries(Object.entries(frames).map(([name, { index, columns, values }]) => [name, { index, columns, values }]));
out.values = [cost.mean(), cost.std(), cost.median(), cost.quantile(0.25), cost.idxMin(), cost.argMax(), cost.count(), df.at(3, "L"), df.iat(0, 0), df.shape, df.dtypes];
out.written = [frames.indexed.round(1).toCSV(), df.head(1).toJSON(), df.head(1).toRows(), String(df.head(1)).length > 0, ("" + cost).length > 0];

print(JSON.stringify(out));
