// The command `sampling-plan lab`, which `npm run lab` calls.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { delimiter, dirname, join, relative, resolve } from "node:path";
import { plotlyFile } from "../../notebook/display/still-image";
import { writeWhole } from "../../files/formats/disk";
import { findJupyter } from "./find-jupyter";
import { SERVER_CONFIG } from "./server-config";
import { STOP_SIGNALS } from "./processes";

/** Everything that Jupyter would put in the home folder goes here, inside the workspace. */
const toolFolder = (): string => resolve(".sampling-plan");

function writeJson(path: string, value: object): void {
  writeWhole(join(toolFolder(), path), `${JSON.stringify(value, null, 2)}\n`, { overwrite: true });
}

/**
 * Writes the kernel's specification, and returns the folder to put on JUPYTER_PATH. It holds this machine's paths, so
 * it is written anew each time.
 */
export function writeKernelSpec(): string {
  writeWhole(join(toolFolder(), ".gitignore"), "*\n", { overwrite: true });
  writeJson("data/kernels/tslab/kernel.json", {
    argv: [process.execPath, require.resolve("../kernel"), "{connection_file}"],
    display_name: "TypeScript (sampling-plan)",
    language: "typescript",
    // On Windows Jupyter's signal is an event that Node cannot see. Elsewhere a signal is better: it also ends a loop.
    interrupt_mode: process.platform === "win32" ? "message" : "signal",
  });
  return join(toolFolder(), "data");
}

/** The flags of `sampling-plan lab`. */
export interface LabOptions {
  readonly browser: boolean;
  readonly port?: number;
}

/** Runs JupyterLab with this package's kernel, and gives its exit code. */
export async function lab({ browser, port }: LabOptions): Promise<number> {
  const home = toolFolder();
  const data = writeKernelSpec();
  // These are defaults, so what the user sets in JupyterLab comes first.
  writeJson("config/labconfig/default_setting_overrides.json", {
    "@jupyterlab/apputils-extension:notification": { fetchNews: "false", checkForUpdates: false },
    "@jupyterlab/notebook-extension:tracker": { codeCellConfig: { lineNumbers: false, lineWrap: true } },
  });
  // tslab has no debugger, and JupyterLab's panel for one raises an error after every cell.
  writeJson("config/labconfig/page_config.json", { disabledExtensions: { "@jupyterlab/debugger-extension": true } });
  writeWhole(join(home, "config", "jupyter_server_config.py"), SERVER_CONFIG, { overwrite: true });
  const env = {
    ...process.env,
    JUPYTER_PATH: [data, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter),
    JUPYTER_DATA_DIR: data,
    JUPYTER_CONFIG_DIR: join(home, "config"),
    JUPYTER_RUNTIME_DIR: join(home, "runtime"),
    JUPYTERLAB_SETTINGS_DIR: join(home, "settings"),
    JUPYTERLAB_WORKSPACES_DIR: join(home, "workspaces"),
    RUSTUP_HOME: join(home, "rustup"), // pip asks rustc for its version, and rustup then writes its settings.
    IPYTHONDIR: join(home, "ipython"),
    // An empty token would turn the check off. With none, Jupyter makes one and prints it.
    JUPYTER_TOKEN: process.env.JUPYTER_TOKEN || undefined,
  };
  // On SIGTERM Jupyter stops its kernels and goes, without asking first.
  let server: ChildProcess | undefined = undefined;
  for (const signal of STOP_SIGNALS) process.on(signal, () => server?.kill("SIGTERM"));
  const [program, ...parameters] = findJupyter(home, env);
  const settings = [
    "--ip=127.0.0.1",
    `--ServerApp.root_dir=${resolve(".")}`,
    `--ServerApp.extra_static_paths=${dirname(plotlyFile())}`,
    "--MappingKernelManager.default_kernel_name=tslab",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    "--LabApp.default_url=/lab/tree/notebooks",
    // A browser may not be allowed to open a redirect file in a hidden folder.
    "--ServerApp.use_redirect_file=False",
    "--log-level=ERROR",
    ...(browser ? [] : ["--no-browser"]),
    ...(port === undefined ? [] : [`--port=${port}`]),
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  console.log(`Starting JupyterLab. Its settings stay in ${relative(".", home)}. Press Ctrl+C to stop it.`);
  server = spawn(program, [...parameters, ...settings], {
    env: { ...env, SAMPLING_PLAN_LAB: "1" },
    stdio: ["pipe", "inherit", "inherit"],
  });
  const [code] = (await once(server, "exit")) as [number | null];
  return code ?? 0;
}
