import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { optimize } from "#lib/index";
import { scratch } from "../../support/check";
import { cli, notebookOf } from "../../support/commands";
import { feasibleLine } from "../../support/lines";

const { file, folder } = scratch();

describe("optimize", () => {
  test("prints the plan in words, or as JSON", async () => {
    expect(await cli(["optimize", "data/line.yaml"]).done).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Inspect 12 units every 4 h 4 min/),
    });
    const { stdout } = await cli(["optimize", "data/line.csv", "--json", "--interval-step", "15 min"]).done;
    expect(JSON.parse(stdout)).toEqual(optimize(feasibleLine, { intervalStep: 0.25 }));
  });

  test("has distinct exit codes for no plan and for bad input", async () => {
    const strict = file("strict.yaml", readFileSync("data/line.yaml", "utf8").replace("75%", "80%"));
    expect(await cli(["optimize", strict]).done).toMatchObject({ code: 3, stdout: expect.stringContaining("75.726%") });
    expect(await cli(["optimize", "none.yaml"]).done).toMatchObject({
      code: 2,
      stdout: "",
      stderr: `Cannot read none.yaml: there is no such file in ${process.cwd()}.\n`,
    });
    expect((await cli(["optimize", strict, "--model", "best"]).done).code).toBe(2);
    expect(await cli(["optimize", "--help"]).done).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("Exit codes"),
    });
  });
});

test("init lays out the workspace, and never overwrites", async () => {
  const cwd = file("fresh");
  mkdirSync(join(cwd, "data"), { recursive: true });
  writeFileSync(join(cwd, "data/line.yaml"), "mine");
  expect((await cli(["init"], { cwd }).done).stdout).toMatch(/kept +data.line.yaml/);
  expect(readFileSync(join(cwd, "data/line.yaml"), "utf8")).toBe("mine");
  expect(readdirSync(join(cwd, "notebooks"))).toHaveLength(
    readdirSync("notebooks").filter((name) => name.endsWith(".ipynb")).length,
  );
});

test("lab says what to install when there is no Python", async () => {
  expect(await cli(["lab"], { cwd: folder, env: { PATH: folder } }).done).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/needs Python 3.*python.org/),
  });
});

describe("run", () => {
  /** Each notebook's first cell notes the kernel's process id. */
  function start(name, cell, ...options) {
    const pidFile = file(`${name}.pid`);
    file(
      `${name}.ipynb`,
      notebookOf(`require("fs").writeFileSync(${JSON.stringify(pidFile)}, String(process.pid))`, cell),
    );
    return { ...cli(["run", `${name}.ipynb`, "--out", `out ${name}`, ...options], { cwd: folder }), pidFile };
  }
  function isRunning(pidFile) {
    const pid = readFileSync(pidFile, "utf8");
    try {
      // A container may leave an orphan unreaped, as a zombie.
      return (
        process.kill(Number(pid), 0) && !(existsSync("/proc") && / Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")))
      );
    } catch {
      return false;
    }
  }
  const expectGone = (pidFile) => expect.poll(() => isRunning(pidFile), { timeout: 20_000 }).toBe(false);

  test.each([
    ["throws", 'throw new Error("no good")', [], /throws.ipynb, cell 2 \(throw new.*failed:\nError: no good/],
    ["mistyped", 'const x: number = "a"', [], /mistyped.ipynb, cell 2 .*not assignable/s],
    ["dies", "process.exit(7)", [], /dies.ipynb, cell 2 .*kernel died \(exit code 7\)/s],
    ["hangs", "while (true) {}", ["--timeout", "8"], /hangs.ipynb, cell 2 .*timed out after 8 s/s],
  ])("a cell that %s fails the run by name, and leaves no kernel and no page", async (name, cell, options, message) => {
    const { done, pidFile } = start(name, cell, ...options);
    expect(await done).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    await expectGone(pidFile);
    expect(existsSync(file(`out ${name}`))).toBe(false);
  });

  test.each(["SIGINT", "SIGKILL"])("a run ended by %s leaves no kernel and no file", async (signal) => {
    const { child, done, pidFile } = start(signal, "while (true) {}");
    await expect.poll(() => existsSync(pidFile) && isRunning(pidFile), { timeout: 60_000 }).toBe(true);
    child.kill(signal);
    expect((await done).code).not.toBe(0);
    await expectGone(pidFile);
    expect(existsSync(file(`out ${signal}`))).toBe(false);
  });

  test.each([
    ["writeResults", 'await require("sampling-plan").writeResults(target, [{ a: 1 }])'],
    ["toCSV", 'require("sampling-plan/notebook").toDataFrame([{ a: 1 }]).toCSV({ filePath: target })'],
  ])("Ctrl-C while a cell is in %s leaves no draft", async (name, write) => {
    mkdirSync(file(name));
    const { child, done } = start(
      name,
      `const target = ${JSON.stringify(file(`${name}/rows.csv`))}, disk = require("node:fs"), original = disk.writeFileSync;
       disk.writeFileSync = (...given: any[]) => { original(...given); for (const until = Date.now() + 9000; Date.now() < until; ); };
       ${write.replace('"sampling-plan"', JSON.stringify(resolve("dist/index"))).replace('"sampling-plan/notebook"', JSON.stringify(resolve("dist/notebook")))}`,
    );
    await expect.poll(() => readdirSync(file(name)).join(), { timeout: 60_000 }).toMatch(/\.tmp$/);
    child.kill("SIGINT");
    expect((await done).code).toBe(130);
    expect(readdirSync(file(name))).toEqual([]);
  });

  test("a cell's value is shown under what it printed", async () => {
    expect((await start("value", 'console.log("a"); 1 + 1').done).code).toBe(0);
    expect(readFileSync(file("out value/value.html"), "utf8")).toContain("<pre>a\n2\n</pre>");
  });

  test("two runs at once both finish, with printed text kept as text", async () => {
    const runs = [1, 2].map(() => start("twice", 'console.log("<b>bold</b>")').done);
    expect((await Promise.all(runs)).map(({ code }) => code)).toEqual([0, 0]);
    expect(readdirSync(file("out twice")).sort()).toEqual([".written", "index.html", "twice.html"]);
    expect(readFileSync(file("out twice/twice.html"), "utf8")).toContain("<pre>&lt;b&gt;bold&lt;/b&gt;\n</pre>");
  });

  test("a file in the output folder that no run wrote is kept", async () => {
    mkdirSync(file("out mine"));
    file("out mine/index.html", "mine");
    expect(await start("mine", "1").done).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/no earlier run wrote it/),
    });
    expect(readFileSync(file("out mine/index.html"), "utf8")).toBe("mine");
  });

  test("a missing or broken notebook is bad input", async () => {
    expect(await cli(["run", "nine"]).done).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/No notebook matches "nine".*1-model/),
    });
    expect(await cli(["run", file("broken.ipynb", "{")]).done).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/not a notebook/),
    });
  });
});
