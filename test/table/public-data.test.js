// These files are not part of the project. The tests are skipped where they are absent.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { inputs } from "../../src/input/index.js";
import { readSource } from "../../src/table/read.js";
import { cellsOf } from "../../src/table/table.js";

const DATA = "../shared/data";

(existsSync(DATA) ? describe : describe.skip)("public data", () => {
  it("gives the cells of csv-spectrum", async () => {
    const files = readdirSync(`${DATA}/csv-spectrum`).filter((file) => file.endsWith(".csv"));
    assert.ok(files.length > 0);
    for (const path of files.map((file) => `${DATA}/csv-spectrum/${file}`)) {
      const { rows, columns } = await readSource({ path });
      const records = Array.from({ length: rows }, (_, row) =>
        Object.fromEntries(columns.map((column) => [column.name, cellsOf(column)[row]])),
      );
      assert.deepEqual(records, JSON.parse(readFileSync(path.replace(/csv$/, "json"), "utf8")), path);
    }
  });

  it("groups the raw penguins by species with no other choice", async () => {
    const tables = [await readSource({ path: `${DATA}/penguins_raw.csv` })];
    const request = { tables, sideTables: {}, roles: { group: "species" }, warn: () => {} };
    const { columns, size } = inputs.samples({ minGroups: 2, minRows: 2 }).build(request);
    assert.deepEqual([columns.length, columns[0], size.groups], [7, "Clutch Completion", [141, 122, 67]]);
  });

  it("guesses the penguins' roles", async () => {
    assert.deepEqual(inputs.twoSamples({ minRows: 2 }).guess([await readSource({ path: `${DATA}/penguins.csv` })]), {
      group: "species",
      levels: ["Adelie", "Gentoo"],
      columns: ["bill_length_mm", "bill_depth_mm", "flipper_length_mm", "body_mass_g"],
    });
  });
});
