import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { paperExample, readScenario, writeResults, writeScenario } from "#lib/index";
import { scratch } from "../support/check";

const { folder, file } = scratch();
const save = (path) => writeResults(path, [{ a: 1 }], { overwrite: true });
const content = (path) => fs.readFileSync(path, "utf8");
afterEach(() => void (vi.restoreAllMocks(), vi.unstubAllEnvs()));

test("overwriting keeps a file's mode, and follows a link even to a file that is not there yet", async () => {
  fs.chmodSync(file("private.csv", "old"), 0o660);
  fs.symlinkSync("private.csv", file("link.csv"));
  fs.symlinkSync("later.csv", file("early.csv"));
  for (const name of ["link.csv", "early.csv"]) await save(file(name));
  expect([content(file("private.csv")), content(file("later.csv"))]).toEqual(["a\n1\n", "a\n1\n"]);
  expect([fs.statSync(file("private.csv")).mode & 0o777, fs.lstatSync(file("link.csv")).isSymbolicLink()]).toEqual([
    0o660,
    true,
  ]);
});

test("a read-only file, a folder and a file in the path are each refused by name", async () => {
  fs.chmodSync(file("kept.csv", "old"), 0o444);
  fs.mkdirSync(file("folder.csv"));
  await expect(save(file("kept.csv"))).rejects.toThrow(/it is read-only/);
  await expect(save(file("folder.csv"))).rejects.toThrow(/it is a folder/);
  await expect(writeResults(file("folder.csv"), [])).rejects.toThrow(/it is a folder/);
  await expect(save(file("kept.csv/a.csv"))).rejects.toThrow(/a file stands where a folder/);
  expect(content(file("kept.csv"))).toBe("old");
});

test("~ is the home folder", async () => {
  for (const name of ["HOME", "USERPROFILE"]) vi.stubEnv(name, folder);
  await writeScenario("~/home.yaml", paperExample);
  expect([await readScenario("~/home.yaml"), await readScenario(file("home.yaml"))]).toEqual([
    paperExample,
    paperExample,
  ]);
});

test("a rename that Windows refuses is tried again, and then explained, with nothing lost", async () => {
  const refusal = () => {
    throw Object.assign(new Error("EPERM: operation not permitted, rename"), { code: "EPERM" });
  };
  const rename = vi.spyOn(fs, "renameSync").mockImplementationOnce(refusal);
  await save(file("scanned.csv", "old"));
  rename.mockImplementation(refusal);
  await expect(save(file("open.csv", "old"))).rejects.toThrow(/such as Excel that has it open/);
  expect([content(file("scanned.csv")), content(file("open.csv"))]).toEqual(["a\n1\n", "old"]);
  expect(fs.readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});
