// The second half of the build, after tsc: the browser's scripts, and the packages that are bundled, with their notices.
//
// Plotly, highlight.js and PDFKit are bundled because most of what they install is never loaded. At 5 MB, Plotly is never
// put in a notebook: JupyterLab serves it, and only exported pages hold a copy. TensorFlow's core is bundled apart from
// danfo, and is loaded only for `tensor`. DejaVu Sans is copied so that PNG and PDF figures are the same on every machine.

import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { build, buildSync, type Plugin, transformSync } from "esbuild";
import { writePaperFormulas } from "./paper-formulas";

const PLOTLY = "node_modules/plotly.js-dist";
const FONTS = "node_modules/dejavu-fonts-ttf";

/** The source files that the build has bundled. The packages among them need their notices. */
const bundled: string[] = [];

function browserScript(name: string, define: Record<string, string> = {}): string {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [`lib/${name}.ts`],
    define,
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: "es2022",
    charset: "utf8",
  });
  bundled.push(...Object.keys(metafile.inputs));
  return outputFiles[0].text;
}

function bundleBrowser(): void {
  for (const folder of ["display", "sliders"]) rmSync(`dist/notebook/${folder}/browser`, { recursive: true });
  mkdirSync("dist/browser");
  buildSync({
    entryPoints: ["lib/core/index.ts"],
    outfile: "dist/browser/model.mjs",
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
  });
  writeFileSync("dist/browser/figure.js", browserScript("notebook/display/browser/figure"));
  for (const [name, page] of [["explorer"], ["interact"], ["interact-formulas", "interact"]]) {
    const WORKER_SOURCE = JSON.stringify(browserScript(`notebook/sliders/browser/${name}-worker`));
    const script = browserScript(`notebook/sliders/browser/${page ?? name}`, { WORKER_SOURCE });
    writeFileSync(`dist/browser/${name}.js`, script);
  }
}

/** Every exported page holds a copy, and this halves it. */
function minifyPlotly(): void {
  const { code } = transformSync(readFileSync(`${PLOTLY}/plotly.js`, "utf8"), { minify: true, legalComments: "eof" });
  mkdirSync("dist/plotly");
  writeFileSync("dist/plotly/plotly.js", code);
}

/** Only methods that lib/notebook/danfo-overrides replaces use these packages, except for one test of `instanceof Tensor`. */
const leaveOutUnused: Plugin = {
  name: "leave-out-unused",
  setup(plugin) {
    plugin.onResolve({ filter: /^(?:@tensorflow\/|mathjs$|plotly)/ }, () => ({ path: "unused", namespace: "unused" }));
    plugin.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "exports.Tensor = class {};" }));
  },
};

/**
 * As published, danfojs-node downloads from outside the registry. Our overrides do not reach those who install us.
 * Of the other packages only a small part is ever loaded.
 */
async function bundlePackages(): Promise<void> {
  const options = {
    outdir: "dist",
    outbase: "lib",
    bundle: true,
    platform: "node",
    target: "node20",
    minify: true,
    keepNames: true,
    metafile: true,
    legalComments: "none",
    logLevel: "error",
  } as const;
  const bundles = await Promise.all([
    build({ ...options, entryPoints: ["lib/notebook/danfo-overrides/danfo.ts"], plugins: [leaveOutUnused] }),
    build({ ...options, entryPoints: ["lib/notebook/danfo-overrides/tensorflow.ts"], mainFields: ["module", "main"] }),
    build({
      ...options,
      entryPoints: ["lib/notebook/export/pdf.ts", "lib/notebook/export/highlight.ts"],
      platform: "browser",
      format: "cjs",
      // PDFKit names the place of a colour profile, which only PDF/A would read.
      define: { "import.meta.url": '"file:///"' },
    }),
  ]);
  bundled.push(...bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
}

const packagesOf = (files: readonly string[]): string[] =>
  [...new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []))].sort();

/** The types of danfo's own dependencies are not installed for our users, so they become `any`. */
function copyDanfoTypes(): void {
  const target = "dist/notebook/danfo-overrides/danfo-types";
  cpSync("node_modules/danfojs-node/dist/danfojs-base", join(target, "danfojs-base"), {
    recursive: true,
    filter: (path) => statSync(path).isDirectory() || path.endsWith(".d.ts"),
  });
  for (const name of readdirSync(target, { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".d.ts"),
  )) {
    const text = readFileSync(join(target, name), "utf8")
      .replace(/^\/\/\/ <reference types="node" \/>\n/m, "")
      .replace(/^import \{(.*)\} from ["'][^.].*$/gm, (_, names: string) =>
        names
          .split(",")
          .map((each) => `type ${each.trim()} = any;`)
          .join(" "),
      )
      .replace(/^import (\w+) from ["'][^.].*$/gm, "")
      // lib/notebook/danfo-overrides declares these afresh, and danfo's would be tried first.
      .replace(/^ +(?:groupby|plot)\(.*\n| implements (?:DataFrame|Series)Interface/gm, "")
      .replace(/\b(?:stream|request)\.[A-Z]\w+/g, "any");
    writeFileSync(join(target, name), text);
  }
  for (const file of ["dist/notebook/danfo-overrides/danfo.d.ts", "dist/notebook/danfo-overrides/index.d.ts"])
    writeFileSync(file, readFileSync(file, "utf8").replaceAll("danfojs-node/dist/", "./danfo-types/"));
}

function writeNotices(folders: readonly string[]): void {
  const notices = folders.map((folder) => {
    const { name, version, license, licenses } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const kind: string = license ?? licenses[0].type;
    const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice|copying)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8"));
    // Some packages name a licence without shipping its text. Ours and TypeScript's hold the standard wording.
    const standard = { MIT: "LICENSE", "Apache-2.0": "node_modules/typescript/LICENSE.txt" }[kind];
    if (texts.length === 0 && standard && existsSync(standard)) {
      texts.push(
        readFileSync(standard, "utf8").replace(/^Copyright \(c\).*$/m, `Copyright (c) the authors of ${name}`),
      );
    }
    return `${name} ${version} (${kind})\n\n${texts.join("\n").trim()}\n`;
  });
  const heading = "The files in dist hold work from these packages.\n";
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", [heading, ...notices].join(`\n${"=".repeat(100)}\n\n`));
}

bundleBrowser();
writePaperFormulas("dist/notebook/display/paper-formulas.json");
minifyPlotly();
copyDanfoTypes();
for (const name of ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"]) cpSync(`${FONTS}/ttf/${name}`, `dist/fonts/${name}`);
void bundlePackages().then(() => writeNotices([...packagesOf(bundled), PLOTLY, FONTS]));
chmodSync("dist/app/cli/main.js", 0o755);
