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
const byNpm = /[\\/]npm-cli\.js$/.test(process.env.npm_execpath ?? "");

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

/** @type {(program: string, parameters: string[], shell?: boolean) => void} */
function run(program, parameters, shell = false) {
  // pnpm and yarn hand down settings of their own, of which npm would warn.
  const inherited = Object.entries(process.env).filter(
    ([name]) => byNpm || !/^npm_(?!config_(?:registry|cafile|.*proxy))/i.test(name),
  );
  const env = { ...Object.fromEntries(inherited), [HOLDS_LOCK]: "1" };
  const { status, error } = spawnSync(program, parameters, { stdio: ["ignore", 2, 2], env, shell });
  if (error) console.error(`Could not start ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {(...parameters: string[]) => void} */
const node = (...parameters) => run(process.execPath, parameters);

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
const justInstalled =
  byNpm && process.argv.includes("--after-install") && existsSync(join("node_modules", "typescript"));
if (!justInstalled && read(installed) !== dependencies) {
  console.error("Installing packages…");
  // The lock file is npm's, so npm installs whoever started this. No dependency needs its install script.
  const install = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--loglevel=error"];
  if (byNpm) node(String(process.env.npm_execpath), ...install);
  else run(`npm ${install.join(" ")}`, [], true);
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
