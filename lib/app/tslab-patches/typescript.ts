import { createRequire } from "node:module";

/** tslab's own compiler. */
export const typescript = (): typeof import("typescript") =>
  createRequire(require.resolve("tslab"))("@tslab/typescript-for-tslab");
