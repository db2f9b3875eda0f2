// The commands that show what a line's logs hold, and what they tell.

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { headingTables, describeUncorrectedShifts, describeLogUse } from "../../notebook/display/log-views";
import { describePlan } from "../../notebook/display/describe-plan";
import { textOf } from "../../notebook/display/show";
import { tableText } from "../../notebook/display/table";
import { expanded, formatOf, writeUnbroken } from "../../files/formats/disk";
import { ANNOTATED_FORMATS, annotatedScenario } from "../../files/formats/scenario-text";
import { evaluate } from "../../analysis/hosted";
import { contentsOf, toFillIn } from "../../logs/bare-log";
import { estimate } from "../../logs/read-scenario";
import { describeEstimate, MissingInputs } from "../../logs/estimate";
import { readRecords } from "../../logs/read/logs";
import { logsOf } from "../../logs/read-logs";
import { splitContents } from "../../logs/scenario-file";
import { SamplingPlanError } from "../../core/common/error";
import type { Scenario } from "../../core/scenario/types";
import { checkFree, EXIT, type Output, print } from "./line-commands";

/** `sampling-plan logs` says how the logs were read. For a bare log it can write a scenario file to fill in. */
export async function logsCommand(file: string, options: Output): Promise<void> {
  const { out } = options;
  if (out !== undefined) formatOf(out, ["yaml", "yml"]);
  if (out !== undefined && existsSync(expanded(out)))
    throw new SamplingPlanError(`${out} exists already. Choose another name with --out.`);
  const { contents, bare } = await contentsOf(file);
  if (out !== undefined && !bare)
    throw new SamplingPlanError(`${file} is a scenario file already; --out is for a bare log.`);
  const { settings, draft } = splitContents(file, contents);
  const reading = await readRecords(settings, draft.scenario);
  const offer = bare && (await toFillIn(file, bare, draft, reading, out === undefined ? "." : dirname(out)));
  if (offer && out !== undefined) await writeUnbroken(out, offer.text);

  const logs = logsOf({ ...reading, ofLine: [], warnings: offer?.warnings ?? reading.warnings });
  const questions = [...reading.ofRows, ...reading.ofLine].map(({ message }) => message);
  const isRead = reading.ofRows.length === 0;
  const reasons = new Set(offer?.missing.filter(({ path }) => /shiftRate$/.test(path)).map(({ reason }) => reason));
  print(
    options,
    {
      ...logs,
      questions,
      ...(offer && { estimates: offer.estimates, missing: offer.missing, scenarioFile: offer.text }),
    },
    [
      ...(isRead
        ? [textOf(logs).replace(/\n\[Figure.*/, "")]
        : [...logs.warnings.map((warning) => `Warning: ${warning}`), ...headingTables(logs.logs).map(tableText)]),
      ...[...reasons].filter(Boolean).map((reason) => `\nNo rate of shifts comes from this log: ${reason}.`),
      ...(questions.length > 0
        ? ["", "Before there can be a plan:", ...questions.map((question) => `• ${question}`)]
        : []),
      ...(!offer
        ? []
        : out === undefined
          ? ["", "A scenario file to fill in, which --out saves:", "", offer.text.trimEnd()]
          : ["", `Wrote ${out}. Fill it in, and then run: sampling-plan report ${out}`]),
    ],
  );
  if (!isRead) process.exitCode = EXIT.badInput;
}

/** The command `sampling-plan estimate`. If the logs tell only some inputs, the others are left blank. */
export async function estimateCommand(file: string, options: Output): Promise<void> {
  const { out, overwrite } = options;
  const format = out === undefined ? "yaml" : formatOf(out, ANNOTATED_FORMATS);
  checkFree(options, file);
  const result = await estimate(file).catch((error) =>
    error instanceof MissingInputs ? error : Promise.reject(error),
  );
  const { estimates, warnings, logs } = result;
  checkFree(options, ...logs.map(({ path }) => path));
  const isPartial = result instanceof MissingInputs;
  const found = isPartial
    ? ["Fill in the blanks."]
    : [
        ...(result.planInUse ? [`The plan in use: ${describePlan(evaluate(result.scenario, result.planInUse))}.`] : []),
        ...describeUncorrectedShifts(result),
      ];
  const notes = [...logs.map(describeLogUse), ...found, ...warnings];
  const blanks = isPartial ? result.missing.map(({ path }) => path) : [];
  const content = annotatedScenario(result.scenario as Scenario, format, { spreads: estimates, notes, blanks });
  if (out) await writeUnbroken(out, content, { overwrite });
  const summary = isPartial
    ? []
    : [...estimates.map((each) => describeEstimate(each, result.scenario.currency)), ...notes];
  print(
    options,
    result,
    out ? [...summary, `Wrote ${out}${isPartial ? ", with blanks to fill in" : ""}.`] : [String(content).trimEnd()],
  );
  if (isPartial) throw new SamplingPlanError(result.message);
}
