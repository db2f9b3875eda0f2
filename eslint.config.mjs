import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";
import { noCycle } from "./scripts/no-cycle.mjs";

/** A folder may import only from the folders before it in its list. */
const LAYERS = {
  lib: ["core", "analysis", "files", "logs", "notebook", "app"],
  "lib/core": ["common", "scenario", "model", "optimizer"],
};

const direction = (parent, layer) => ({
  regex: `^(\\.\\./)+(${[...LAYERS[parent].slice(LAYERS[parent].indexOf(layer) + 1), "index"].join("|")})(/|$)`,
  message: `${parent}/${layer} may import only from the folders before it: ${LAYERS[parent].join(", ")}.`,
});
const portable = { regex: "^[^.]", message: "The core also runs in a browser, with no package and no Node API." };
const inCore = (layer) => [direction("lib", "core"), direction("lib/core", layer), portable];
const independent = {
  regex: "^\\.\\./(?!\\.\\./(scenario|common)/)",
  message: "The simulator shares no formula with the models.",
};
const apart = (folders, message) => ({ regex: `/(${folders})/`, message });
const restrict = (files, ...patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });
const NODE_GLOBALS = ["process", "require", "module", "Buffer", "__dirname", "__filename", "global", "setImmediate"];

export default defineConfig(
  { ignores: ["dist", "out", ".sampling-plan"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["lib/**/*.ts", "scripts/*.ts"],
    plugins: { local: { rules: { "no-cycle": noCycle } } },
    rules: {
      "local/no-cycle": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Heavy packages and the command line's commands load on first use.
      "@typescript-eslint/no-require-imports": "off",
    },
  },
  { files: ["scripts/*.mjs"], languageOptions: { globals: { process: "readonly", console: "readonly" } } },
  ...LAYERS.lib.map((layer) => restrict([`lib/${layer}/**/*.ts`], direction("lib", layer))),
  restrict(["lib/core/**/*.ts"], direction("lib", "core"), portable),
  { files: ["lib/core/**/*.ts"], rules: { "no-restricted-globals": ["error", ...NODE_GLOBALS] } },
  ...LAYERS["lib/core"].map((layer) => restrict([`lib/core/${layer}/**/*.ts`], ...inCore(layer))),
  restrict(["lib/core/model/simulator/**/*.ts"], ...inCore("model"), independent),
  restrict(["lib/logs/fit/**/*.ts"], direction("lib", "logs"), apart("read|formats", "The fits see only rows.")),
  restrict(["lib/logs/read/**/*.ts"], direction("lib", "logs"), apart("fit", "Reading estimates nothing.")),
);
