// Installs and builds, if either is out of date. It is JavaScript because it runs before there is a compiler.
// npm also calls it as `prepare`, with --after-install.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

process.chdir(dirname(dirname(fileURLToPath(import.meta.url))));

const LOCK = join(".sampling-plan", "setup.lock");
const HOLDS_LOCK = "SAMPLING_PLAN_SETUP";

/** @type {(path: string) => string} */
const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");

/** @type {(path: string) => string[]} */
const filesIn = (path) =>
  statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesIn(join(path, name))) : [path];

/** @type {(paths: string[]) => string} */
const fingerprint = (paths) =>
  paths
    .filter(existsSync)
    .flatMap(filesIn)
    .sort()
    .reduce((hash, file) => hash.update(file).update(read(file)), createHash("sha256"))
    .digest("hex");

/** @type {(...parameters: string[]) => void} */
function node(...parameters) {
  const { status } = spawnSync(process.execPath, parameters, {
    stdio: ["ignore", 2, 2],
    env: { ...process.env, [HOLDS_LOCK]: "1" },
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {(pid: number) => boolean} */
function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === "EPERM";
  }
}

/** Two commands started at once take turns. A lock whose owner has died is taken over. */
async function lock() {
  mkdirSync(dirname(LOCK), { recursive: true });
  for (let waited = 0; ; waited++) {
    try {
      writeFileSync(LOCK, String(process.pid), { flag: "wx" });
      process.once("exit", () => rmSync(LOCK, { force: true }));
      return;
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EEXIST") throw error;
    }
    if (waited === 10) console.error(`Waiting for another set-up to finish. If none is running, delete ${LOCK}.`);
    await sleep(200);
    const owner = Number(read(LOCK));
    if (owner > 0 && !isRunning(owner)) rmSync(LOCK, { force: true });
  }
}

if (process.versions.node.localeCompare("20.3", "en", { numeric: true }) < 0) {
  console.error(`This needs Node 20.3 or later, and found ${process.version}.`);
  process.exit(1);
}
if (!process.env[HOLDS_LOCK]) await lock();

const [installed, dependencies] = [join("node_modules", ".installed"), fingerprint(["package-lock.json"])];
const justInstalled = process.argv.includes("--after-install") && existsSync(join("node_modules", "typescript"));
if (!justInstalled && read(installed) !== dependencies) {
  console.error("Installing packages…");
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error("Run this through npm, as `npm run build`.");
  // No dependency needs its install script: their binaries come prebuilt.
  node(npm, "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--loglevel=error");
}
writeFileSync(installed, dependencies);

const [built, sources] = [
  join("dist", ".built"),
  fingerprint(["lib", "scripts", "tsconfig.json", "package-lock.json"]),
];
if (read(built) !== sources) {
  console.error("Building…");
  rmSync("dist", { recursive: true, force: true });
  node(join("node_modules", "typescript", "bin", "tsc"));
  node(join("node_modules", "tsx", "dist", "cli.mjs"), join("scripts", "bundle.ts"));
  writeFileSync(built, sources);
}

// Notebooks import this package by its name. A junction needs no special rights on Windows.
const link = join("node_modules", "sampling-plan");
if (!existsSync(join(link, "dist", ".built"))) {
  rmSync(link, { force: true });
  symlinkSync(process.platform === "win32" ? process.cwd() : "..", link, "junction");
}
