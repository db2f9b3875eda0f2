// Finds a JupyterLab to run, or installs one inside the workspace.

import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { SamplingPlanError } from "../scenario/error";

export type Command = readonly [program: string, ...parameters: string[]];

const PYTHONS: readonly Command[] = [["python3"], ["python"], ["py", "-3"]];

function succeeds(
  [program, ...parameters]: Command,
  env: NodeJS.ProcessEnv,
  stdio: "ignore" | "inherit" = "ignore",
): boolean {
  const { status, signal } = spawnSync(program, parameters, { env, stdio });
  if (signal === "SIGINT") process.exit(130);
  return status === 0;
}

/** `home` is the workspace's own folder for tools. */
export function findJupyter(home: string, env: NodeJS.ProcessEnv): Command {
  const venv = join(home, "venv");
  const own = process.platform === "win32" ? join(venv, "Scripts", "python.exe") : join(venv, "bin", "python");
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
  rmSync(venv, { recursive: true, force: true }); // An interrupted install may have left part of one.
  if (!succeeds([...python, "-m", "venv", venv], env, "inherit")) {
    throw new SamplingPlanError(
      "Python could not make a virtual environment. On Debian or Ubuntu: apt install python3-venv.",
    );
  }
  if (
    !succeeds(
      [own, "-m", "pip", "install", "--quiet", "--no-cache-dir", "--disable-pip-version-check", "jupyterlab>=4,<5"],
      env,
      "inherit",
    )
  ) {
    throw new SamplingPlanError(
      "pip could not install JupyterLab; its message is above. This first start needs the network.",
    );
  }
  return [own, "-m", "jupyterlab"];
}
