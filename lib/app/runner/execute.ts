// Runs a notebook's cells, in order, in a fresh kernel.

import { basename, dirname } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Bundle } from "../../notebook/display/tslab";
import { Kernel, type Message } from "./kernel-client";
import {
  joined,
  type Notebook,
  type NotebookCell,
  type Output,
  readNotebook,
} from "../../notebook/export/notebook-file";

/** The options for running a notebook's cells. */
export interface ExecuteOptions {
  /** The most seconds that each cell may take. */
  readonly timeoutSeconds?: number;
  readonly env?: NodeJS.ProcessEnv;
  /** Aborting this signal stops the kernel. */
  readonly signal?: AbortSignal;
  readonly onCell?: () => void;
}

const START_SECONDS = 120;
/**
 * The most text kept from one cell. One that prints without end would otherwise fill the memory before its time is up.
 */
const MAX_CELL_TEXT = 20_000_000;

/** A notebook's code cells, in order. */
export const codeCells = ({ cells }: Notebook): NotebookCell[] => cells.filter((cell) => cell.cell_type === "code");

async function within<T>(seconds: number, work: Promise<T>, problem: string): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>(
    (_, reject) => (timer = setTimeout(() => reject(new Error(problem)), seconds * 1000)),
  );
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** Adds a message to a cell's outputs, as Jupyter would. `displays` lets a later message update an earlier output. */
function record({ type, content }: Message, outputs: Output[], displays: Map<string, { data: Bundle }>): void {
  const id = (content.transient as { display_id?: string } | undefined)?.display_id ?? "";
  const last = outputs.at(-1);
  if (type === "stream") {
    const text = stripVTControlCharacters(String(content.text));
    if (last?.output_type !== "stream" || last.name !== content.name)
      outputs.push({ output_type: "stream", name: String(content.name), text });
    else if (last.text.length < MAX_CELL_TEXT)
      last.text += text + (last.text.length + text.length < MAX_CELL_TEXT ? "" : "\n[Further output is left out.]");
  } else if (type === "error") outputs.push({ output_type: "error", traceback: content.traceback as string[] });
  else if (type === "execute_result")
    outputs.push({
      output_type: "execute_result",
      execution_count: content.execution_count as number,
      data: content.data as Bundle,
      metadata: {},
    });
  else if (type === "display_data") {
    const output = { output_type: "display_data", data: content.data as Bundle, metadata: {} } as const;
    outputs.push(output);
    if (id) displays.set(id, output);
  } else if (type === "update_display_data" && displays.has(id)) displays.get(id)!.data = content.data as Bundle;
}

/** The notebook with fresh outputs. The file is left as it is. */
export async function executeNotebook(path: string, options: ExecuteOptions = {}): Promise<Notebook> {
  const { timeoutSeconds = 300, env, signal, onCell } = options;
  const notebook = await readNotebook(path);
  signal?.throwIfAborted();
  const kernel = new Kernel(dirname(path), env);
  signal?.addEventListener("abort", kernel.close);
  const results = new Map<NotebookCell, Output[]>();
  const displays = new Map<string, { data: Bundle }>();
  let place = "";
  try {
    await within(START_SECONDS, kernel.ready, `The kernel did not start within ${START_SECONDS} s.`);
    for (const cell of codeCells(notebook)) {
      const [code, outputs] = [joined(cell.source), [] as Output[]];
      results.set(cell, outputs);
      place = `, cell ${notebook.cells.indexOf(cell) + 1} (${code.trim().split("\n")[0].slice(0, 70)})`;
      const running = kernel.execute(code, (message) => record(message, outputs, displays));
      if (
        !(await within(
          timeoutSeconds,
          running,
          `The cell timed out after ${timeoutSeconds} s. Allow it more with --timeout.`,
        ))
      ) {
        const failure = outputs.findLast((output) => output.output_type === "error");
        throw new Error(failure?.traceback.join("\n"));
      }
      onCell?.();
    }
  } catch (error) {
    throw new Error(`${basename(path)}${place} failed:\n${(error as Error).message}`, { cause: error });
  } finally {
    signal?.removeEventListener("abort", kernel.close);
    await kernel.close();
  }

  // A finished progress bar leaves an empty display behind.
  const shown = (output: Output): boolean =>
    output.output_type !== "display_data" || Object.keys(output.data).length > 0;
  let count = 0;
  return {
    ...notebook,
    cells: notebook.cells.map((cell) =>
      results.has(cell) ? { ...cell, execution_count: ++count, outputs: results.get(cell)!.filter(shown) } : cell,
    ),
  };
}
