// Finds a JupyterLab to run, or installs one inside the workspace.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { SamplingPlanError } from "../../core/common/error";

/** A program with its arguments. */
export type Command = readonly [program: string, ...parameters: string[]];

const PYTHONS: readonly Command[] = [["python3"], ["python"], ["py", "-3"]];

const pythonIn = (venv: string): string =>
  join(venv, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

function succeeds(
  [program, ...parameters]: Command,
  env: NodeJS.ProcessEnv,
  stdio: "ignore" | "inherit" = "ignore",
): boolean {
  const { status, signal } = spawnSync(program, parameters, { env, stdio });
  if (signal === "SIGINT") process.exit(130);
  return status === 0;
}

/** Finds or installs JupyterLab. `home` is the workspace's own folder for tools. */
export function findJupyter(home: string, env: NodeJS.ProcessEnv): Command {
  const venv = join(home, "venv");
  const own = pythonIn(venv);
  const candidates: Command[] = [
    ["jupyter-lab"],
    ...[...PYTHONS, [own] as const].map((python): Command => [...python, "-m", "jupyterlab"]),
  ];
  const installed = candidates.find((command) => succeeds([...command, "--version"], env));
  if (installed) return installed;

  const python = PYTHONS.find((command) =>
    succeeds([...command, "-c", "import sys; sys.exit(sys.version_info < (3, 9))"], env),
  );
  if (!python) {
    throw new SamplingPlanError(
      "JupyterLab needs Python 3.9 or later, and none was found. Install it from python.org or with your package manager " +
        "(on Debian or Ubuntu: apt install python3 python3-venv), and try again. The exported pages need no Python.",
    );
  }
  console.log(`Installing JupyterLab into ${venv}. This happens once, and takes a minute or two.`);
  // The environment is built under another name, so that an interrupted install, or a second one, never meets half of
  // it. It is then linked, not moved: its scripts hold the path at which they were made.
  const draft = mkdtempSync(`${venv}-`);
  const discard = (): void => rmSync(draft, { recursive: true, force: true });
  process.once("exit", discard);
  if (!succeeds([...python, "-m", "venv", draft], env, "inherit")) {
    throw new SamplingPlanError(
      "Python could not make a virtual environment. On Debian or Ubuntu: apt install python3-venv.",
    );
  }
  const quietly = ["--quiet", "--no-cache-dir", "--disable-pip-version-check"];
  if (!succeeds([pythonIn(draft), "-m", "pip", "install", ...quietly, "jupyterlab>=4,<5"], env, "inherit")) {
    throw new SamplingPlanError(
      "pip could not install JupyterLab; its message is above. This first start needs the network.",
    );
  }
  const command: Command = [own, "-m", "jupyterlab"];
  if (!succeeds([...command, "--version"], env)) {
    rmSync(venv, { recursive: true, force: true });
    symlinkSync(process.platform === "win32" ? draft : basename(draft), venv, "junction");
    process.off("exit", discard);
  }
  return command;
}
