// The kernel's process. Jupyter, VS Code and the notebook runner all start it with a connection file.

import { Worker } from "node:worker_threads";
import { useMonitor } from "../analysis/progress";
import { printWarningsPlainly } from "../analysis/warnings";
import { notebookMonitor, startKernel } from "./tslab-patches/tslab";

// A cell stuck in a loop would never notice that its parent has gone, so another thread watches for that.
const WATCH_PARENT = `
  const parent = process.ppid;
  setInterval(() => {
    try {
      process.kill(parent, 0);
      if (process.ppid === parent) return;
    } catch (error) {
      if (error.code === "EPERM") return;
    }
    process.kill(process.pid, "SIGKILL");
  }, 500);`;
new Worker(WATCH_PARENT, { eval: true }).unref();

printWarningsPlainly();
useMonitor(notebookMonitor);
startKernel(process.argv[2], (addresses) => process.send?.(addresses));
