#!/usr/bin/env node
// The command line. The notebook commands load their code on use, so that the others do not wait for it.

import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { MODEL_NAMES } from "../../core/model/line";
import { packagePath } from "../../package-root";
import { MissingInputs } from "../../logs/estimate";
import { SamplingPlanError } from "../../core/common/error";
import { INTERVAL } from "../../core/scenario/fields";
import { readQuantity } from "../../core/scenario/units";
import { printWarningsPlainly } from "../../analysis/warnings";
import { batchCommand, evaluateCommand, EXIT, optimizeCommand, planFromText, reportCommand } from "./line-commands";
import { estimateCommand, logsCommand } from "./log-commands";
import { exitOnSignals } from "../runner/processes";
import { checkQuoted, hintFor } from "./usage-hints";

const numberFrom =
  (least: number, most: number) =>
  (text: string): number => {
    if (text.trim() !== "" && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a number from ${least} to ${most}.`);
  };

const typed = process.argv.slice(2);
const program: Command = new Command("sampling-plan")
  .description("The cheapest inspection plan for a production line.")
  .version((require(packagePath("package.json")) as { version: string }).version)
  .addHelpText(
    "afterAll",
    "\nExit codes: 0 done, 1 a notebook, a tool or the output failed, 2 bad input, 3 no plan, or not the plan given, meets the limits.",
  )
  .configureOutput({
    outputError(error, write) {
      const hint = hintFor(error, program, typed);
      write(hint ? `${error}${hint}\n` : error);
    },
  })
  .exitOverride();

const lineCommand = (name: string, description: string): Command =>
  program
    .command(name)
    .description(description)
    .argument("<file>", "a scenario in YAML, JSON, CSV or TSV, or a workbook; it may name logs")
    .option("--json", "print the whole result as JSON");
const pricing = (command: Command): Command =>
  command
    .addOption(new Option("--model <name>", "the model to use").choices(MODEL_NAMES).default("exact"))
    .option("--tolerance <x>", "how far a plan may miss each limit", numberFrom(0, 0.5));
const searching = (command: Command): Command =>
  pricing(command)
    .option("--interval-step <time>", 'allow only multiples of this, such as "15 min"', (text) =>
      readQuantity("--interval-step", INTERVAL, text),
    )
    .option("--min-sample-size <n>", "the smallest sample to consider", numberFrom(1, 1e6))
    .option("--max-sample-size <n>", "the largest sample to consider", numberFrom(1, 1e6))
    .option(
      "--practical",
      "consider only plans that inspect up to a fifth of the units, at least once in the mean time to a shift",
    );
const OVERWRITE = ["--overwrite", "replace that file if it exists"] as const;

searching(
  lineCommand(
    "report",
    "write one page about a line: its plan, costs, risks and fit, and an instruction for the operator",
  ),
)
  .option("--out <page>", "the page to write", "report.html")
  .option(...OVERWRITE)
  .option("--current <plan>", 'the plan in use, such as "N=5, r=0, h=2 h"; otherwise that in the logs', planFromText)
  .option(
    "--hours-per-year <n>",
    "the working hours in a year; otherwise those in the file, or 4000",
    numberFrom(1, 8784),
  )
  .action(reportCommand);

searching(lineCommand("optimize", "print the best plan for a line")).action(optimizeCommand);

pricing(lineCommand("evaluate", "print what a plan costs, and whether it meets the limits"))
  .option(
    "--plan <plan>",
    'such as "N=5, r=0, h=2 h", or "N=0, h=8 h" for a routine check; otherwise that in the logs',
    planFromText,
  )
  .action(evaluateCommand);

searching(lineCommand("batch", "write the best plan for each variant of a line"))
  .argument("<sheet>", "a row for each variant, and a column for each parameter that changes")
  .option("--out <file>", "a workbook, CSV or TSV file; results.xlsx unless there is --json")
  .option(...OVERWRITE)
  .action(batchCommand);

program
  .command("logs")
  .description("show how logs are understood; for a bare log, also offer a scenario file to fill in")
  .argument("<file>", "a log, or a scenario that names logs")
  .option("--json", "print every row as JSON")
  .option("--out <file>", "save the scenario to fill in, as a new YAML file")
  .action(logsCommand);

lineCommand("estimate", "make a whole scenario from a line's logs, with each value's interval beside it")
  .option("--out <file>", "a YAML, CSV or TSV file or a workbook; otherwise YAML is printed")
  .option(...OVERWRITE)
  .action(estimateCommand);

program
  .command("init")
  .description("lay out the notebooks and example lines here, keeping any that exist")
  .action(() => (require("./init") as typeof import("./init")).init());

program
  .command("run")
  .description("run notebooks, and write a page for each, and a file for each table and figure")
  .argument("[notebook...]", "paths, or parts of names in ./notebooks; all of them if none")
  .option("--out <folder>", "where to write", "out")
  .addOption(
    new Option("--figures <format>", "how to save the figures").choices(["svg", "png", "pdf", "none"]).default("svg"),
  )
  .option("--timeout <seconds>", "the longest that one cell may take", numberFrom(0.1, 1e6), 300)
  .action((notebooks: string[], options) => {
    exitOnSignals();
    return (require("../runner/run") as typeof import("../runner/run")).run(notebooks, options);
  });

program
  .command("lab")
  .description("open the notebooks in JupyterLab")
  .option("--no-browser", "print the address without opening it")
  .option("--port <n>", "the port to try first", numberFrom(0, 65535))
  .action(async (options) => {
    process.exitCode = await (require("../runner/lab") as typeof import("../runner/lab")).lab(options);
  });

program
  .command("kernel")
  .description("set up the kernel for another editor, such as VS Code")
  .action(() =>
    console.log(
      `Start your editor with JUPYTER_PATH set to ${(require("../runner/lab") as typeof import("../runner/lab")).writeKernelSpec()}`,
    ),
  );

// The console passes over a failed write. A reader that has closed its pipe, as `head` does, wants no more, and is no failure.
process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  if (code === "EPIPE") return;
  console.error(`The output could not be written: ${message}`);
  process.on("exit", () => (process.exitCode = EXIT.failed));
});

printWarningsPlainly();
const main = async (): Promise<unknown> => (checkQuoted(typed), program.parseAsync());
main().catch((error: Error) => {
  if (error instanceof CommanderError)
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput; // Commander has already printed the reason.
  else {
    console.error(error.message);
    if (error instanceof MissingInputs)
      console.error("`sampling-plan estimate` writes what is known as a scenario file, with blanks for the rest.");
    process.exitCode = error instanceof SamplingPlanError ? EXIT.badInput : EXIT.failed;
  }
});
