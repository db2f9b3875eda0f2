import { basename } from "node:path";
import { expect, test } from "vitest";
import { NO_STILLS, TABLE_MIME } from "#lib/notebook/display/output";
import { codeCells, executeNotebook } from "#lib/app/runner/execute";
import { joined, readNotebook } from "#lib/notebook/export/notebook-file";
import { workspaceNotebooks } from "#lib/app/runner/run";
import { expectClose, nearlyEqual } from "../../support/check";

/** The words, table and figure data of each output. The still image is left out, as its bytes vary from run to run. */
const contentOf = (notebook) =>
  codeCells(notebook).map(({ outputs }) =>
    outputs.map(({ text, data }) => ({
      text: joined(text ?? data["text/plain"]),
      table: data?.[TABLE_MIME],
      drawn: JSON.parse(
        /<script type="application\/json">(.*?)<\/script>/.exec(joined(data?.["text/html"] ?? ""))?.[1] ?? "null",
      ),
    })),
  );

expect.addEqualityTesters([nearlyEqual]);

test.each(workspaceNotebooks().map((path) => [basename(path), path]))(
  "%s is saved with current outputs and still images",
  async (_, path) => {
    const saved = await readNotebook(path);
    expect(new Set(saved.cells.map(({ id }) => id)).size, "distinct cell ids").toBe(saved.cells.length);
    const fresh = await executeNotebook(path, { env: { [NO_STILLS]: "1" } });
    expect(contentOf(saved), "Stale outputs: run `npm run refresh`").toEqual(contentOf(fresh));
    const figures = codeCells(saved)
      .flatMap(({ outputs }) => outputs.map(({ data }) => joined(data["text/html"])))
      .filter((html) => html.includes("<script"));
    expect(figures.length).toBeGreaterThan(0);
    expect(figures.filter((html) => !html.includes('src="data:image/svg+xml;base64,'))).toEqual([]);
  },
);

test("every value that the first notebook works out in view is the library's, up to 141.60", async () => {
  const tables = codeCells(await readNotebook("notebooks/1-model.ipynb")).flatMap(({ outputs }) =>
    outputs.flatMap(({ data }) => data[TABLE_MIME]?.rows ?? []),
  );
  const compared = tables.filter((row) => "thisCell" in row);
  expect(compared.length).toBeGreaterThan(60);
  for (const { name, thisCell, library } of compared) expectClose(thisCell, library, 1e-9, name);
  expect(compared.find(({ name }) => name === "LRCR").thisCell.toFixed(2)).toBe("141.60");
});
