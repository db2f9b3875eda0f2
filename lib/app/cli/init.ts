// The command `sampling-plan init`.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeWhole } from "../../files/formats/disk";
import { packagePath } from "../../package-root";

/** Copies the notebooks and example lines into the current folder. A file that exists is left alone. */
export function init(): void {
  for (const folder of ["notebooks", "data"]) {
    for (const entry of readdirSync(packagePath(folder), { withFileTypes: true }).filter((each) => each.isFile())) {
      const path = join(folder, entry.name);
      const exists = existsSync(path);
      if (!exists) writeWhole(path, readFileSync(packagePath(path)));
      console.log(`${exists ? "kept   " : "created"} ${path}`);
    }
  }
  console.log("Next: `npx sampling-plan run` writes the pages, and `npx sampling-plan lab` opens the notebooks.");
}
