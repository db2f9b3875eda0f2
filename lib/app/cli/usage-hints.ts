// Usage hints for mistakes on the command line that the parser would report as something else.

import { existsSync } from "node:fs";
import type { Command } from "commander";
import { SamplingPlanError } from "../../core/common/error";

const WITH_SPACES = ["--plan", "--current", "--interval-step"];
const PLAN = /^(?:[a-z]+ ?[=:]|\d+ ?[,;])/i;
/** Matches the pieces into which the shell splits an unquoted plan or time, such as "r=0,", "=", "2" and "min". */
const PIECE =
  /^(?:[a-z]+[=:].*|[=:,;].*|[\d.][\d.,;]*[a-z]*[,;]?|(?:[a-z]|sec|mins?|minutes?|hrs?|hours?)(?:[,;].*)?)$/i;

/** Throws if the shell has split a value at its spaces. */
export function checkQuoted(words: readonly string[]): void {
  for (const [i, word] of words.entries()) {
    const [flag, ...joined] = word.split("=");
    if (!WITH_SPACES.includes(flag)) continue;
    const [first, ...later] = [...(joined.length > 0 ? [joined.join("=")] : []), ...words.slice(i + 1)];
    const end = later.findIndex((each) => !PIECE.test(each) || existsSync(each));
    const pieces = end < 0 ? later : later.slice(0, end);
    if (pieces.length > 0)
      throw new SamplingPlanError(
        `The value of ${flag} has spaces, so it needs quotes: ${flag} "${[first, ...pieces].join(" ")}"`,
      );
  }
}

/** A hint to add to one of the parser's errors. `words` are all that was typed. */
export function hintFor(error: string, program: Command, words: readonly string[]): string | undefined {
  const command = program.commands.find((each) => each.name() === words[0]);
  if (!command)
    return existsSync(words[0] ?? "") ? `Put a command before the file: sampling-plan report ${words[0]}` : undefined;
  const flags = command.options.map(({ long }) => long);
  const planFlag = flags.find((flag) => flag === "--plan" || flag === "--current");
  if (error.includes("missing required argument 'file'"))
    return `Name the line's file, as in: sampling-plan ${words[0]} ${words[0] === "logs" ? "scrap.csv" : "line.yaml"}${words.length > 1 ? " …" : ""}`;
  if (error.includes("missing required argument 'sheet'"))
    return "Name the line's file and then the variants, as in: sampling-plan batch line.yaml variants.csv";
  if (error.includes("too many arguments")) {
    const extra = command.args.slice(command.registeredArguments.length).join(" ");
    const flag = PLAN.test(extra)
      ? planFlag
      : flags.includes("--out") && /\.\w+$/.test(extra) && !existsSync(extra) && "--out";
    return flag ? `Did you mean ${flag} "${extra}"?` : `"${extra}" is left over. A name with spaces needs quotes.`;
  }
  const [, unknown] = /unknown option '([^'=]*)/.exec(error) ?? [];
  if (!unknown || error.includes("Did you mean")) return undefined;
  const meant = ["--plan", "--current"].includes(unknown) ? planFlag : flags.find((flag) => flag === `-${unknown}`);
  return meant ? `(Did you mean ${meant}?)` : `${words[0]} takes ${flags.join(", ") || "no options"}.`;
}
