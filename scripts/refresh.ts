// `npm run refresh`: runs the notebooks, and saves their outputs in their files.

import { writeWhole } from "#lib/files/formats/disk";
import { exitOnSignals } from "#lib/app/runner/processes";
import { executeAll, findNotebooks } from "#lib/app/runner/run";

/** Jupyter keeps long texts as lists of lines, which also gives readable diffs. */
const asLines = (key: string, value: unknown): unknown =>
  typeof value === "string" && /^text(?:\/|$)/.test(key) ? value.split(/(?<=\n)/) : value;

exitOnSignals();
executeAll(findNotebooks(process.argv.slice(2)), {}, (path, notebook) => {
  writeWhole(path, `${JSON.stringify(notebook, asLines, 1)}\n`, { overwrite: true });
}).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
