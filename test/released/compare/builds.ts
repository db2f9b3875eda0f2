// Builds each released commit from git history, with its own lock file. Vitest runs `setup` before the comparison.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";

/** The released commits, oldest first. */
export const RELEASES = ["98105a4", "f876352", "0704059", "eafb9b2"];

const folderOf = (commit) => resolve(".sampling-plan", "releases", commit);

function build(commit) {
  const folder = folderOf(commit);
  const archive = join(folder, "source.tar");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  try {
    execFileSync("git", ["archive", "--output", archive, commit]);
  } catch (cause) {
    throw new Error(`Commit ${commit} is not in this clone. Run "git fetch --unshallow".`, { cause });
  }
  execFileSync("tar", ["-xf", "source.tar"], { cwd: folder });
  rmSync(archive);
  execFileSync(process.execPath, [join(folder, "scripts", "setup.mjs")], { stdio: "inherit" });
  writeFileSync(join(folder, ".ready"), "");
}

export function setup() {
  for (const commit of RELEASES) if (!existsSync(join(folderOf(commit), ".ready"))) build(commit);
}

/** A release, or with no commit the present build, as a program that installed it sees it. */
export function open(commit?: string) {
  const folder = commit ? folderOf(commit) : resolve(".");
  const load = createRequire(join(folder, "package.json"));
  return {
    name: commit ?? "present",
    folder,
    cli: join(folder, load("./package.json").bin["sampling-plan"]),
    lib: load("sampling-plan"),
    get book() {
      return load("sampling-plan/notebook");
    },
  };
}
