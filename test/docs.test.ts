import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parametersOf } from "#lib/core/scenario/parameters";
import { scratch } from "./support/check";
import { cli, linkPackage, node, notebookOf, strictly } from "./support/commands";

const { folder, file } = scratch();
cpSync("data", file("data"), { recursive: true });
linkPackage(folder);

const PAGES = [
  "README.md",
  "lib/core/README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(page, "utf8").replaceAll("\r", "");
const examples = PAGES.flatMap((page) =>
  [...textOf(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], i) => [`${page} ${i + 1}`, code]),
);

test("the examples compile under strict, and each prints what its comments say", async () => {
  const files = examples.map(([, code], i) => file(`example-${i}.mts`, code));
  expect(await node(strictly(...files), { cwd: folder }).done).toMatchObject({ code: 0, stdout: "" });
  expect(examples.length).toBeGreaterThan(5);
  for (const [i, [name, code]] of examples.entries()) {
    const stdout = [...code.matchAll(/^console\.log.*; \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`).join("");
    expect(
      await node([`example-${i}.mjs`], { cwd: folder, env: { ...process.env, FORCE_COLOR: "0" } }).done,
      name,
    ).toEqual({ code: 0, stdout, stderr: "" });
  }
});

test("the example that needs a notebook runs in one, and gives a live page", async () => {
  const [, code] = /^```ts notebook\n(.*?)^```/ms.exec(textOf("docs/live-pages.md"));
  const run = cli(["run", file("live.ipynb", notebookOf(code)), "--out", file("out")], { cwd: folder });
  expect(await run.done).toMatchObject({ code: 0, stderr: "" });
  expect(readFileSync(file("out/live.html"), "utf8")).toContain('class="sp-interact"');
});

test("each command prints what its page shows", async () => {
  const shown = PAGES.flatMap((page) => [...textOf(page).matchAll(/^\$ npx sampling-plan (.*)\n([^`]+)\n```/gm)]);
  expect(shown.length).toBeGreaterThan(1);
  for (const [, command, output] of shown) {
    const words = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
    expect((await cli(words).done).stdout).toContain(output);
  }
});

test("each page of the manual opens with what it is for and an example, and all are short", () => {
  for (const page of PAGES.slice(1))
    expect(textOf(page).split("\n## ")[0], page).toMatch(/^# .*\n\nThis page [^]*^```/m);
  const wordsIn = (pages) => pages.map(textOf).join(" ").match(/\S+/g).length;
  expect(wordsIn(PAGES)).toBeLessThanOrEqual(18_000);
  expect(wordsIn(["README.md"])).toBeLessThanOrEqual(840);
});

test("every link leads to a file, and to a heading if it names one of a page", () => {
  const anchorsOf = (page) =>
    textOf(page)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      const isFound = existsSync(target) && (!anchor || !target.endsWith(".md") || anchorsOf(target).includes(anchor));
      return isFound ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test("the core's guide leads from each equation to a name in a file", () => {
  const rows = [...textOf("lib/core/README.md").matchAll(/^\| (\(.*?) \|.*\| (.*) in \[.*\]\((.*)\) \|$/gm)];
  const listed = rows.map(([, numbers]) => numbers).join();
  for (let number = 1; number <= 30; number++) expect(listed).toContain(`(${number})`);
  for (const [, , names, path] of rows)
    for (const [, name] of names.matchAll(/`(\w+)`/g))
      expect(textOf(join("lib/core", path))).toMatch(new RegExp(`\\b${name}\\b`));
});

test("every export and every parameter is documented", async () => {
  const names = [await import("#lib/index"), await import("#lib/notebook/index")]
    .flatMap(Object.keys)
    .filter((name) => !/^(?:default|__esModule|module.exports)$/.test(name));
  expect(names.filter((name) => !new RegExp(`\`(?:await )?${name}\\b`).test(textOf("docs/interface.md")))).toEqual([]);
  const rows = parametersOf([{ name: "m" }]).map(
    ({ field, machine }) =>
      `| \`${field.path}\` | ${field.symbol ? `\`${field.symbol}${machine === 0 ? 1 : ""}\`` : "–"} |`,
  );
  expect(rows.filter((row) => !textOf("docs/scenario-files.md").replace(/ +/g, " ").includes(row))).toEqual([]);
});
