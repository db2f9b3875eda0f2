// Reading and writing bytes safely.

import { randomUUID } from "node:crypto";
import { constants, copyFileSync, existsSync, linkSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { basename, dirname, extname, isAbsolute, join, resolve, sep } from "node:path";
import { refuse, SamplingPlanError } from "../scenario/error";

const MAX_FILE_BYTES = 5_000_000;

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  EEXIST: "it exists already. Choose another name, or pass { overwrite: true }",
};

/** A notebook runs in its own folder, which is not where people expect a path to start. */
function noSuchFile(path: string): string {
  const nearby = [join("..", path), path.replace(/^\.\.[\\/]/, "")].find(
    (other) => !isAbsolute(path) && existsSync(other),
  );
  return `there is no such file in ${dirname(resolve(path))}${nearby ? `. Try ${JSON.stringify(nearby.replaceAll(sep, "/"))}` : ""}`;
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
  return allowed.includes(format) ? format : refuse("The file name", path, `one that ends in .${allowed.join(", .")}`);
}

export async function readBytes(path: string, limit: number = MAX_FILE_BYTES): Promise<Buffer> {
  const info = await stat(path).catch((error) => failure("read", path, error));
  // Reading a pipe or a device might never end.
  if (!info.isFile())
    throw new SamplingPlanError(
      `Cannot read ${path}: it is ${info.isDirectory() ? "a folder" : "not an ordinary file"}.`,
    );
  if (info.size > limit)
    throw new SamplingPlanError(
      `${path} holds ${info.size.toLocaleString("en-US")} bytes; the limit is ${limit / 1e6} MB.`,
    );
  if (info.size === 0) throw new SamplingPlanError(`${path} is empty.`);
  return readFile(path).catch((error) => failure("read", path, error));
}

/** The file appears whole or not at all. It is synchronous, so that no signal handler can run half-way through. */
export function writeWhole(path: string, data: string | Uint8Array, { overwrite }: { overwrite?: boolean } = {}): void {
  const draft = join(dirname(path), `.${basename(path).slice(0, 40)}.${randomUUID()}.tmp`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, data);
      if (overwrite === true) renameSync(draft, path);
      else publishNew(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    failure("write", path, error);
  }
}

function publishNew(draft: string, path: string): void {
  try {
    linkSync(draft, path);
  } catch {
    // Some file systems have no links. If the file exists, this fails too, and says so.
    copyFileSync(draft, path, constants.COPYFILE_EXCL);
  }
}
