#!/usr/bin/env node
// The command line. Each command loads its own code, so that `optimize` does not wait for the notebook runner's.

import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { optimize, type OptimizeOptions } from "../optimizer/optimize";
import { COST_TERMS } from "../display/charts";
import { fixed, inCurrency } from "../display/format";
import { designWords } from "../display/design-words";
import { COST_WORDS } from "../display/words";
import { readScenario } from "../files/read-scenario";
import { MODEL_NAMES } from "../model/line";
import { packagePath } from "../package-root";
import { SamplingPlanError } from "../scenario/error";
import { INTERVAL } from "../scenario/fields";
import { readQuantity } from "../scenario/units";
import { printWarningsPlainly } from "../scenario/warnings";
import { exitOnSignals } from "./processes";

const EXIT = { failed: 1, badInput: 2, noPlan: 3 } as const;

const numberFrom =
  (least: number, most: number) =>
  (text: string): number => {
    if (text.trim() !== "" && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a number from ${least} to ${most}.`);
  };

async function printPlan(file: string, { json, ...options }: OptimizeOptions & { json?: boolean }): Promise<void> {
  const scenario = await readScenario(file);
  const design = optimize(scenario, options);
  const { best } = design;
  const costs = best
    ? COST_TERMS.map((term) => `  ${COST_WORDS[term].padEnd(18)}${fixed(best.costs[term], 2).padStart(12)}`)
    : [];
  const words = [
    ...designWords(design),
    ...(best ? ["", inCurrency("Where the money goes ($/h):", best.currency), ...costs] : []),
  ];
  console.log(json ? JSON.stringify(design, null, 2) : words.join("\n"));
  if (!best) process.exitCode = EXIT.noPlan;
}

const program = new Command("sampling-plan")
  .description("The cheapest inspection plan for a production line.")
  .version((require(packagePath("package.json")) as { version: string }).version)
  .addHelpText(
    "afterAll",
    "\nExit codes: 0 done, 1 a notebook or a tool failed, 2 bad input, 3 no plan meets the limits.",
  )
  .exitOverride();

program
  .command("optimize")
  .description("print the best plan for a line")
  .argument("<file>", "a scenario in YAML, JSON, CSV or TSV, or a workbook")
  .option("--json", "print the whole result as JSON")
  .addOption(new Option("--model <name>", "the model to use").choices(MODEL_NAMES).default("exact"))
  .option("--interval-step <time>", 'allow only multiples of this, such as "15 min"', (text) =>
    readQuantity("--interval-step", INTERVAL, text),
  )
  .option("--min-sample-size <n>", "the smallest sample to consider", numberFrom(1, 1e6))
  .option("--max-sample-size <n>", "the largest sample to consider", numberFrom(1, 1e6))
  .option("--tolerance <x>", "how far a plan may miss each limit", numberFrom(0, 0.5))
  .action(printPlan);

program
  .command("init")
  .description("lay out the notebooks and example lines here, keeping any that exist")
  .action(() => (require("./init") as typeof import("./init")).init());

program
  .command("run")
  .description("run notebooks, and write a page for each and a CSV file for each table")
  .argument("[notebook...]", "paths, or parts of names in ./notebooks; all of them if none")
  .option("--out <folder>", "where to write", "out")
  .option("--timeout <seconds>", "the longest that one cell may take", numberFrom(0.1, 1e6), 300)
  .action((notebooks: string[], options) => {
    exitOnSignals();
    return (require("./run") as typeof import("./run")).run(notebooks, options);
  });

program
  .command("lab")
  .description("open the notebooks in JupyterLab")
  .option("--no-browser", "print the address without opening it")
  .option("--port <n>", "the port to try first", numberFrom(0, 65535))
  .action(async (options) => {
    process.exitCode = await (require("./lab") as typeof import("./lab")).lab(options);
  });

program
  .command("kernel")
  .description("set up the kernel for another editor, such as VS Code")
  .action(() =>
    console.log(
      `Start your editor with JUPYTER_PATH set to ${(require("./lab") as typeof import("./lab")).writeKernelSpec()}`,
    ),
  );

printWarningsPlainly();
program.parseAsync().catch((error: Error) => {
  if (error instanceof CommanderError)
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput; // It has said why.
  else {
    console.error(error.message);
    process.exitCode = error instanceof SamplingPlanError ? EXIT.badInput : EXIT.failed;
  }
});
