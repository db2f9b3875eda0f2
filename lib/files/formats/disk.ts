// Reads and writes files safely: with limits, clear errors, and no half-written file.

import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, extname, isAbsolute, join, resolve, sep } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { grouped, throwInvalid, SamplingPlanError } from "../../core/common/error";
import { runsToEnd } from "./interrupt";

const MAX_FILE_BYTES = 5_000_000;

const IN_USE = "it is locked, most likely by a program such as Excel that has it open. Close it there, and try again";
const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a file stands where a folder of its path should be",
  ELOOP: "its links go round in a circle",
  EBUSY: IN_USE,
  EPERM: IN_USE,
  EEXIST: "it exists already. Choose another name, or pass { overwrite: true }",
};

/** Expands a leading `~` to the home folder, since no shell does so for a path in a notebook or a file. */
export const expanded = (path: string): string => path.replace(/^~(?=$|[\\/])/, () => homedir());

/**
 * Describes a missing file, with a likely path. A notebook runs in its own folder, which is not where people expect a
 * path to start.
 */
function noSuchFile(path: string): string {
  const nearby = [join("..", path), path.replace(/^\.\.[\\/]/, "")].find(
    (other) => !isAbsolute(expanded(path)) && fs.existsSync(other),
  );
  return `there is no such file in ${dirname(resolve(expanded(path)))}${nearby ? `. Try ${JSON.stringify(nearby.replaceAll(sep, "/"))}` : ""}`;
}

function failure(action: string, path: string, error: unknown): never {
  const { code, message } = error as NodeJS.ErrnoException;
  throw new SamplingPlanError(
    `Cannot ${action} ${path}: ${code === "ENOENT" ? noSuchFile(path) : (CAUSES[code ?? ""] ?? message)}.`,
  );
}

/** The path's ending, which must be one of `allowed`. */
export function formatOf<T extends string>(path: string, allowed: readonly T[]): T {
  const format = (typeof path === "string" ? extname(path).slice(1).toLowerCase() : "") as T;
  return allowed.includes(format)
    ? format
    : throwInvalid("The file name", path, `one that ends in .${allowed.join(", .")}`);
}

/** Reads an ordinary file, and refuses one of over `limit` bytes before reading it. */
export async function readBytes(path: string, limit: number = MAX_FILE_BYTES): Promise<Buffer> {
  const info = await stat(expanded(path)).catch((error) => failure("read", path, error));
  // Reading a pipe or a device might never end.
  if (!info.isFile())
    throw new SamplingPlanError(
      `Cannot read ${path}: it is ${info.isDirectory() ? "a folder" : "not an ordinary file"}.`,
    );
  if (info.size > limit)
    throw new SamplingPlanError(`${path} holds ${grouped(info.size)} bytes; the limit is ${limit / 1e6} MB.`);
  if (info.size === 0) throw new SamplingPlanError(`${path} is empty.`);
  return readFile(expanded(path)).catch((error) => failure("read", path, error));
}

/** Where a path leads once its links are followed, even if nothing is there yet. */
function followed(path: string, depth: number = 0): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  if (depth > 40) throw Object.assign(new Error(), { code: "ELOOP" });
  return followed(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)), depth + 1);
}

/**
 * Throws unless a file may be replaced. A rename would replace a read-only file, since only its folder's rights count.
 */
function checkReplaceable(target: string, old: fs.Stats): void {
  if (!old.isFile()) throw new Error(old.isDirectory() ? "it is a folder" : "it is not an ordinary file");
  if ((old.mode & 0o222) === 0) throw new Error("it is read-only");
  fs.accessSync(target, fs.constants.W_OK);
}

/**
 * Renames a draft over its target, with retries. On Windows a virus scanner holds a new file for a moment, and a rename
 * then fails.
 */
function replace(draft: string, target: string, tries: number = 5): void {
  try {
    fs.renameSync(draft, target);
  } catch (error) {
    if (tries === 1 || !["EPERM", "EBUSY"].includes((error as NodeJS.ErrnoException).code!)) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    replace(draft, target, tries - 1);
  }
}

function publishNew(draft: string, path: string): void {
  try {
    fs.linkSync(draft, path);
  } catch {
    // Some file systems have no links. If the file exists, this fails too, and says so.
    fs.copyFileSync(draft, path, fs.constants.COPYFILE_EXCL);
  }
}

/**
 * Runs `work`, then `cleanUp`, even on Ctrl-C, which would otherwise end the process or the cell with no `finally` run.
 */
function withCleanUp(work: () => void, cleanUp: () => void): void {
  let interrupted = false;
  try {
    interrupted = !runsToEnd(work);
    if (interrupted) throw new Error("it was interrupted");
  } finally {
    cleanUp();
    if (interrupted) process.kill(process.pid, "SIGINT");
  }
}

/**
 * Writes a file atomically, so that it appears whole or not at all. It is synchronous, so no signal handler can run
 * half-way through.
 */
export function writeWhole(path: string, data: string | Uint8Array, { overwrite }: { overwrite?: boolean } = {}): void {
  try {
    const target = followed(expanded(path));
    const old = fs.statSync(target, { throwIfNoEntry: false });
    if (old && (overwrite === true || !old.isFile())) checkReplaceable(target, old);
    fs.mkdirSync(dirname(target), { recursive: true });
    const draft = join(dirname(target), `.${basename(target).slice(0, 40)}.${randomUUID()}.tmp`);
    function write(): void {
      fs.writeFileSync(draft, data, { mode: old?.mode });
      if (old && process.getuid?.() === 0) fs.chownSync(draft, old.uid, old.gid);
      if (old) fs.chmodSync(draft, old.mode); // The umask may have taken bits away.
      if (overwrite === true) replace(draft, target);
      else publishNew(draft, target);
    }
    withCleanUp(write, () => fs.rmSync(draft, { force: true }));
  } catch (error) {
    failure("write", path, error);
  }
}

/** Writes a file as `writeWhole` does, and holds back SIGTERM and SIGHUP until it is done. */
export async function writeUnbroken(
  path: string,
  data: string | Uint8Array,
  options?: { overwrite?: boolean },
): Promise<void> {
  const signals = (["SIGTERM", "SIGHUP"] as const).filter((signal) => process.listenerCount(signal) === 0);
  let caught: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (caught = signal);
  for (const signal of signals) process.on(signal, hold);
  try {
    writeWhole(path, data, options);
  } finally {
    // A signal's handler runs between two turns of the event loop.
    await nextTurn();
    await nextTurn();
    for (const signal of signals) process.off(signal, hold);
    if (caught) process.kill(process.pid, caught);
  }
}
