// Handles a log that comes with no scenario: what it tells by itself, and a scenario file to fill in for the rest.

import { dirname, relative, resolve, sep } from "node:path";
import { type Contents, type Draft, missingIn } from "../files/formats/assemble";
import { DOCUMENT_FORMATS, readContents } from "../files/formats/contents";
import { expanded } from "../files/formats/disk";
import { nameIn } from "../files/formats/table";
import { annotatedScenario } from "../files/formats/scenario-text";
import { fold } from "../analysis/names";
import type { Scenario } from "../core/scenario/types";
import { estimateLine, describeEstimate, type Missing, MissingInputs } from "./estimate";
import type { Estimate } from "./fit/findings";
import { replyLines } from "./read/diagnostics";
import { columnsIn, type Kind, KINDS } from "./read/headings";
import type { Reading } from "./read/logs";
import { likeness, tablesIn } from "./read/open";
import { MAX_MACHINES } from "../core/scenario/fields";

/**
 * The contents of a scenario file. For a bare log, they are those of a file that only names the log and its machines.
 */
export async function contentsOf(path: string): Promise<{ contents: Contents; bare?: readonly Kind[] }> {
  if (typeof path !== "string" || DOCUMENT_FORMATS.some((format) => path.toLowerCase().endsWith(`.${format}`)))
    return { contents: await readContents(path) };
  const tables = await tablesIn(path, KINDS, new Map());
  let isScenario = tables.some(
    ({ header }) =>
      header.some((text) => /^parameters?$/.test(fold(text))) &&
      header.some((text) => /^(?:values?|units?)$/.test(fold(text))),
  );
  const kinds = new Set<Kind>();
  const names = new Set<string>();
  for (const table of tables) {
    const [ofStops, ofSamples] = KINDS.map((kind) => columnsIn(kind, table.header, new Map()));
    const [stops, samples] = [
      likeness("stops", ofStops) + Number(!!(ofStops.cost ?? ofStops.duration)),
      likeness("samples", ofSamples),
    ];
    const kind = stops > 0 && samples < 3 && (stops > samples || !!ofStops.end) ? "stops" : "samples";
    if (stops + samples > 0 || tables.length === 1) kinds.add(kind);
    const counts = new Map<string, number>();
    if (kind === "stops" || stops + samples === 0)
      table.eachRow(({ cells }) => {
        isScenario ||= /^records\./i.test(cells[0].text);
        const name = nameIn(cells[ofStops.machine?.[0] ?? -1]);
        if (name !== "" && name !== "*" && kind === "stops") counts.set(name, (counts.get(name) ?? 0) + 1);
      });
    for (const name of counts.keys())
      if (![...names].some((each) => fold(each) === fold(name)) && names.size < MAX_MACHINES) names.add(name);
  }
  if (isScenario) return { contents: await readContents(path) };
  const bare = kinds.size > 0 ? [...kinds] : (["samples"] as const);
  const name = relative(dirname(expanded(path)), expanded(path));
  return {
    bare,
    contents: {
      entries: bare.map((kind) => ({ name: `records.${kind}`, text: name, where: path })),
      machines: (names.size > 0 ? [...names] : ["line"]).map((each) => ({ name: each, where: path })),
      problems: [],
      pointIsDecimal: true,
    },
  };
}

/** What a log of each kind may tell, once its questions are answered. */
const MAY_TELL = { samples: /\.(?:nonconforming\.|shiftRate)/, stops: /Restoration\.|Alarm\./ };

/** What a log tells with no scenario file, and what the user must still give. */
export interface ToFillIn {
  readonly estimates: readonly Estimate[];
  readonly missing: readonly Missing[];
  readonly warnings: readonly string[];
  /** A scenario file that names the log, as YAML. */
  readonly text: string;
}

/** A scenario file to fill in for a bare log. `folder` is where that file will be saved. */
export async function toFillIn(
  path: string,
  kinds: readonly Kind[],
  draft: Draft,
  reading: Reading,
  folder: string,
): Promise<ToFillIn> {
  const questions = [...reading.ofRows, ...reading.ofLine];
  const { estimates, missing, warnings, scenario } =
    questions.length > 0
      ? {
          ...{ scenario: draft.scenario, estimates: [], warnings: reading.warnings },
          missing: missingIn(draft.scenario).flatMap((each) =>
            kinds.some((kind) => MAY_TELL[kind].test(each)) ? [] : { path: each, reason: "" },
          ),
        }
      : await estimateLine(path, draft, reading, {}).then(
          () => Promise.reject(new Error("A log alone gave a whole line.")),
          (error) => (error instanceof MissingInputs ? error : Promise.reject(error)),
        );
  const file = relative(resolve(expanded(folder)), resolve(expanded(path))).replaceAll(sep, "/");
  const records = [
    ...replyLines(Object.fromEntries(kinds.map((kind) => [kind, file]))),
    ...questions.flatMap(({ text, replies }) =>
      [text.replace(/\s/g, " "), ...replies.flatMap(replyLines)].map((line) => `# ${line}`),
    ),
  ];
  const notes = [
    `Fill in the blanks${questions.length > 0 ? ", and answer each question by completing a line under it and taking away its #" : ""}.`,
    ...(estimates.length > 0
      ? ["The log tells these:", ...estimates.map((each) => `  ${describeEstimate(each, scenario.currency)}`)]
      : []),
  ];
  const line = { ...draft.scenario, ...(scenario.currency && { currency: scenario.currency }) } as Scenario;
  const text = [
    ...notes.map((note) => `# ${note}`),
    "records:",
    ...records.map((each) => `  ${each}`),
    annotatedScenario(line, "yaml", { blanks: missing.map((each) => each.path) }),
  ].join("\n");
  return { estimates, missing, warnings, text };
}
