// The command `sampling-plan run`, which `npm start` calls.

import { existsSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, dirname, join, relative, resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { progressBar, terminalMonitor } from "../../analysis/progress";
import { NO_STILLS } from "../../notebook/display/output";
import { figureContent, type FigureFormat } from "../../notebook/export/write-figure";
import { warn } from "../../analysis/warnings";
import { expanded, writeWhole } from "../../files/formats/disk";
import { SamplingPlanError } from "../../core/common/error";
import { codeCells, type ExecuteOptions, executeNotebook } from "./execute";
import { type Notebook, readNotebook } from "../../notebook/export/notebook-file";
import { exportNotebook, figuresIn, pageOf } from "../../notebook/export/pages";
import { indexHtml } from "../../notebook/export/index-page";

const nameOf = (path: string): string => basename(path, ".ipynb");
const filesIn = (folder: string, ending: string): string[] =>
  existsSync(folder)
    ? readdirSync(folder)
        .filter((file) => file.endsWith(ending) && !file.startsWith("."))
        .sort()
    : [];

/** The absolute paths of the notebooks in `./notebooks`. */
export const workspaceNotebooks = (): string[] =>
  filesIn("notebooks", ".ipynb").map((file) => resolve("notebooks", file));

/**
 * The paths of the wanted notebooks. Each may be given as a path, or as part of a file name in notebooks/; none means
 * all of them.
 */
export function findNotebooks(wanted: readonly string[]): string[] {
  const all = workspaceNotebooks();
  if (wanted.length === 0 && all.length === 0)
    throw new SamplingPlanError("There are no notebooks in ./notebooks. `sampling-plan init` lays them out.");
  const paths = wanted.map((text) => {
    if (text.endsWith(".ipynb") && existsSync(text)) return resolve(text);
    // The start of a notebook's number and name, as in "3" or "model", counts before any other part of them.
    const starting = all.filter(
      (path) => basename(path).replace(/^\w+-/, "").startsWith(text) || basename(path).startsWith(`${text}-`),
    );
    const matches = starting.length === 1 ? starting : all.filter((path) => basename(path).includes(text));
    if (matches.length === 1) return matches[0];
    const choices =
      (matches.length > 0 ? matches : all).map((path) => basename(path)).join(", ") || "none in ./notebooks";
    throw new SamplingPlanError(
      `${matches.length > 0 ? "More than one" : "No"} notebook matches "${text}". There are: ${choices}.`,
    );
  });
  const chosen = wanted.length > 0 ? [...new Set(paths)] : all;
  const names = ["index", ...chosen.map((path) => nameOf(path).toLowerCase())];
  const clash = names.find((name, i) => names.indexOf(name) < i);
  if (clash) throw new SamplingPlanError(`Two pages would be called ${clash}.html; rename the notebook.`);
  return chosen;
}

/** Runs notebooks side by side, a kernel to a core, with progress on the terminal. The first failure stops them all. */
export async function executeAll(
  paths: readonly string[],
  options: ExecuteOptions,
  onDone: (path: string, notebook: Notebook) => void | Promise<void>,
): Promise<void> {
  const total = (await Promise.all(paths.map(readNotebook))).flatMap(codeCells).length;
  const [queue, failure, monitor] = [[...paths], new AbortController(), terminalMonitor()];
  let done = 0;
  const draw = (): void => monitor.draw(progressBar({ label: "Cells", done, total: total || 1 }));
  async function lane(): Promise<void> {
    for (let path = queue.shift(); path && !failure.signal.aborted; path = queue.shift()) {
      const started = performance.now();
      draw();
      const notebook = await executeNotebook(path, {
        ...options,
        signal: failure.signal,
        onCell: () => (done++, draw()),
      });
      await onDone(path, notebook);
      monitor.close();
      console.log(
        `✓ ${basename(path)}: ${codeCells(notebook).length} cells in ${((performance.now() - started) / 1000).toFixed(1)} s`,
      );
    }
  }
  console.log(`Running ${paths.length === 1 ? "1 notebook" : `${paths.length} notebooks`}…`);
  await Promise.all(
    Array.from({ length: Math.min(4, availableParallelism()) }, () => lane().catch((error) => failure.abort(error))),
  );
  monitor.close();
  failure.signal.throwIfAborted();
}

/**
 * This folder lists the files that runs have written, as one empty file each, so that simultaneous runs need no lock.
 */
const LEDGER = ".written";

/** Replaces a file only if an earlier run wrote it. */
function publish(out: string, file: string, data: string | Uint8Array): void {
  const [path, record] = [join(out, file), join(out, LEDGER, file.replace("/", " ") + ".ours")];
  if (existsSync(path) && !existsSync(record)) {
    throw new SamplingPlanError(
      `${path} exists, and no earlier run wrote it. Move it, or choose another folder with --out.`,
    );
  }
  writeWhole(record, "", { overwrite: true });
  writeWhole(path, data, { overwrite: true });
}

/** `sampling-plan run` executes notebooks, and writes their pages and downloads to a folder. */
export async function run(
  wanted: readonly string[],
  { out: folder, timeout, figures }: { out: string; timeout: number; figures: FigureFormat | "none" },
): Promise<void> {
  const [paths, out] = [findNotebooks(wanted), expanded(folder)];
  await executeAll(paths, { timeoutSeconds: timeout, env: { [NO_STILLS]: "1" } }, async (path, notebook) => {
    for (const [file, data] of exportNotebook(pageOf(nameOf(path), notebook), notebook, dirname(path)))
      publish(out, file, data);
    if (figures === "none") return;
    for (const [file, figure] of figuresIn(notebook, figures)) {
      const content = await figureContent(figure, figures).catch((error) => {
        if (!(error instanceof SamplingPlanError)) throw error;
        warn(`${nameOf(path)}/${file} is not saved. ${error.message}`);
      });
      if (content) publish(out, `${nameOf(path)}/${file}`, content);
      await nextTurn(); // The other notebooks' kernels wait for their next cells.
    }
  });

  // The index also lists what earlier runs left.
  const earlier = workspaceNotebooks().filter(
    (path) => !paths.some((each) => nameOf(each) === nameOf(path)) && existsSync(join(out, `${nameOf(path)}.html`)),
  );
  const pages = [...paths, ...earlier]
    .sort((a, b) => nameOf(a).localeCompare(nameOf(b), "en", { numeric: true }))
    .map(async (path) => ({
      ...pageOf(nameOf(path), await readNotebook(path).catch(() => ({ cells: [] }))),
      tables: filesIn(join(out, nameOf(path)), ""),
    }));
  publish(out, "index.html", indexHtml(await Promise.all(pages)));
  console.log(`Open ${relative(".", join(out, "index.html"))} in a browser.`);
}
