import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import typescript from "typescript-eslint";

/** A folder may import only from those before it. */
const LAYERS = [
  "scenario",
  "model",
  "optimizer",
  "analysis",
  "formats",
  "records",
  "display",
  "files",
  "dataframe",
  "answers",
  "paper",
  "explorer",
  "workspace",
  "cli",
];

const direction = (layer) => ({
  regex: `^(\\.\\./)+(${[...LAYERS.slice(LAYERS.indexOf(layer) + 1), "index", "notebook"].join("|")})(/|$)`,
  message: `lib/${layer} may import only from the folders before it: ${LAYERS.join(", ")}.`,
});
const portable = { regex: "^[^.]", message: "This code also runs in the browser, with no library and no Node API." };
const independent = {
  regex: "^\\.\\./(?!\\.\\./scenario/)",
  message: "The simulator shares no formula with the models.",
};
const apart = (folders, message) => ({ regex: `/(${folders})/`, message });
const restrict = (files, ...patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });

export default defineConfig(
  { ignores: ["dist", "out", ".sampling-plan"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["lib/**/*.ts", "scripts/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createNodeResolver({ extensions: [".ts"] })],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Heavy packages and the command line's commands load on first use.
      "@typescript-eslint/no-require-imports": "off",
    },
  },
  { files: ["scripts/*.mjs"], languageOptions: { globals: { process: "readonly", console: "readonly" } } },
  ...LAYERS.map((layer) => restrict([`lib/${layer}/**`], direction(layer))),
  restrict(["lib/model/**"], direction("model"), portable),
  restrict(["lib/model/simulator/**"], direction("model"), portable, independent),
  restrict(["lib/records/fit/**"], direction("records"), apart("read|formats", "The fits see only rows.")),
  restrict(["lib/records/read/**"], direction("records"), apart("fit", "Reading estimates nothing.")),
  restrict(["lib/optimizer/**"], direction("optimizer"), portable),
);
