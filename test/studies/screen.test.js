import assert from "node:assert/strict";
import { readTable, run, screen, tableFrom } from "nullbench";
import { benjaminiHochberg, holm } from "../../src/numerics/multiplicity.ts";
import { Random } from "../../src/numerics/random.ts";
import { nullbench } from "../kit/command-line.js";
import { temporaryFolder } from "../kit/folder.js";
import { pluginSource } from "../kit/study-plugins.js";

const roles = { group: "g" };

/** Two groups in turn. The first `shifted` columns differ between them. */
function wide(columns, { rows = 40, shifted = 0, seed = 1, ...more } = {}) {
  const random = Random.fromSeed(seed);
  const cells = (cell) => Array.from({ length: rows }, (_, row) => cell(row));
  const variables = Array.from({ length: columns }, (_, column) => [
    `x${column}`,
    cells((row) => random.normal() + (column < shifted ? 3 * (row % 2) : 0)),
  ]);
  const others = Object.entries(more).map(([name, cell]) => [name, cells(cell)]);
  return tableFrom({ g: cells((row) => "ab"[row % 2]), ...Object.fromEntries([...variables, ...others]) });
}

async function assertRowsReopen(test, tables, settings, { rows }) {
  for (const { request, ...row } of rows) {
    const { files, ...own } = request;
    const result = await run(test, files?.map((file) => tables[file]) ?? tables, { ...settings, ...own });
    assert.deepEqual([result.statistic, result.pValue], [row.statistic, row.pValue], row.name);
    for (const warning of row.warnings) assert.ok(result.warnings.includes(warning));
  }
}

describe("screen", () => {
  const folder = temporaryFolder();

  it("finds the columns that differ, by either adjustment, on any number of threads", async () => {
    const table = wide(8, { shifted: 2 });
    for (const [adjust, plain] of [
      ["holm", holm],
      ["bh", benjaminiHochberg],
    ]) {
      const result = await screen("energy", table, { roles, each: "column", adjust, threads: 1 });
      const column = (key) => result.rows.map((row) => row[key]);
      assert.deepEqual(column("pAdjusted"), plain(column("pValue")));
      assert.deepEqual(column("reject"), [true, true, ...Array(6).fill(false)]);
      assert.match(result.verdict, /the groups differ for 2 of 8 columns: "x0" and "x1"/);
      assert.deepEqual(result.warnings, []);
      assert.deepEqual(await screen("energy", table, { roles, each: "column", adjust, threads: 3 }), result);
    }
  });

  it("keeps its error rate on 1,000 columns with no difference", async () => {
    const { rows } = await screen("mean-difference", wide(1000), {
      roles,
      each: "column",
      options: { method: "hotelling" },
    });
    assert.equal(rows.length, 1000);
    const raw = rows.filter(({ pValue }) => pValue <= 0.05).length;
    assert.ok(raw >= 30 && raw <= 72, `${raw} raw p-values are at most 0.05`);
    assert.equal(rows.filter(({ reject }) => reject).length, 0);
  });

  it("gives each row a request that repeats it", async () => {
    const table = wide(3, { rows: 60, site: (row) => 1 + (row % 3), year: (row) => (row < 48 ? "new" : "old") });
    const files = [1, 2, 3].map((seed) => wide(2, { seed }));
    for (const [test, tables, each, settings, names] of [
      ["mmd", [table], "column", { roles, where: { site: 2 } }, ["x0", "x1", "x2"]],
      ["mmd", [table], { value: "site" }, { roles, where: { year: "new" } }, ["1", "2", "3"]],
      ["hsic", [table], "column", { roles: { blocks: [["x1"]] } }, ["x0", "x2", "site"]],
      ["energy", files, "file", {}, ["table_2", "table_3"]],
    ]) {
      const common = { ...settings, seed: 7, options: { resamples: 99 } };
      const result = await screen(test, tables, { ...common, each });
      assert.deepEqual(
        result.rows.map(({ name }) => name),
        names,
      );
      await assertRowsReopen(test, tables, common, result);
    }
  });

  it("lets a degenerate column cost only its own row", async () => {
    const table = wide(2, {
      flat: () => 0.5,
      typo: (row) => (row === 7 ? "1.2.x" : String(Math.sin(row))),
      gappy: (row) => (row < 4 ? null : Math.cos(row)),
    });
    const { rows, warnings } = await screen("mmd", table, { roles, each: "column" });
    assert.deepEqual(
      rows.map(({ rowsUsed }) => rowsUsed),
      [40, 40, undefined, undefined, 36],
    );
    assert.match(rows[3].error, /row 8: "1.2.x"/);
    assert.match(rows[4].warnings[0], /dropped 4 of 40 rows/);
    assert.match(warnings.join(), /"flat" and "typo" could not be tested, so the adjustment is for the other 3/);

    const body = "return { statistic: 1 / (x.data.values[0] - 0.5), pValue: 0.5, details: {} };";
    const plugins = [folder.write("fragile.mjs", pluginSource("fragile", body))];
    const fragile = await screen("fragile", table, { roles, each: "column", plugins });
    assert.match(fragile.rows[2].error, /fragile failed/);
    assert.equal(fragile.rows[0].pValue, 0.5);
  });

  it("warns when the resamples are too few for a row to pass", async () => {
    const warningsOf = async (test, settings) =>
      (await screen(test, wide(10), { roles, each: "column", ...settings })).warnings.join();
    const few = { options: { resamples: 99 } };
    assert.match(await warningsOf("mmd", few), /no adjusted p-value can pass. Set resamples=auto,/);
    assert.match(await warningsOf("mmd", { ...few, adjust: "bh" }), /none can pass unless 2 or more do/);
    assert.equal(await warningsOf("mmd", { options: { resamples: 199 } }), "");
    assert.equal(await warningsOf("cross-mmd", {}), "");
  });

  it("refuses what cannot be screened", async () => {
    for (const [test, settings, message] of [
      ["mmd", { roles }, /needs "each"/],
      ["mmd", { roles, each: "column", adjust: "sidak" }, /holm or bh/],
      ["mmd", { each: "column" }, /needs two or more groups/],
      ["mmd", { roles, each: { value: "g" } }, /has a role/],
      ["mmd", { each: "file" }, /two or more/],
      ["hsic", { each: "column" }, /--block/],
      ["mean-shrinkage", { each: "column" }, /never rejects/],
    ])
      await assert.rejects(screen(test, wide(2), settings), { name: "Refusal", message });
  });

  it("reads its file once, so that a pipe will do", async () => {
    const input = ["g,x,flat", ...Array.from({ length: 20 }, (_, row) => `${"ab"[row % 2]},${Math.sin(row)},0.5`)];
    const args = ["screen", "mmd", "-", "--group", "g", "--each-column"];
    const { stdout, stderr } = await nullbench(args, { input: input.join("\n") });
    assert.match(stdout, /for any of 1 column[^]*\n {2}x +\S+ +\S+ to \S+ +\S+ +\S+ +\S+ +no\n\nNot tested\n {2}flat /);
    assert.match(stderr, /"flat" could not be tested/);
  });
});

describe("the row filter", () => {
  const lines = Array.from({ length: 40 }, (_, row) => [
    row + 1,
    ["north", "NA", "north", "south", "south"][row % 5],
    row < 20 ? "a" : "b",
    { 3: "oops", 6: "1..2", 10: "" }[row] ?? Math.sin(row).toFixed(3),
  ]);
  const read = (rows) => readTable({ name: "sites.csv", text: ["n,site,g,x", ...rows].join("\n") });
  const runWhere = async (where) => run("energy", await read(lines), { roles, where });

  it("equals a file of those rows, and still leaves out the row numbers", async () => {
    const filtered = await runWhere({ Site: "north" });
    const own = await read(lines.filter(([, site]) => site === "north"));
    const plain = await run("energy", own, { roles: { ...roles, columns: ["x"] } });
    assert.deepEqual([filtered.statistic, filtered.pValue], [plain.statistic, plain.pValue]);
    const { where, columns, rowsUsed, rowsDropped } = filtered.provenance;
    assert.deepEqual([where, columns, rowsUsed, rowsDropped], [{ Site: "north" }, ["x"], 15, 1]);
  });

  it("refuses a bad cell among its rows by its line in the file, be it the column's first or not", async () => {
    await assert.rejects(runWhere({ site: "south" }), /sites.csv, line 5: "oops"/);
    await assert.rejects(runWhere({ site: "NA" }), /sites.csv, line 8: "1..2"/);
  });

  it("refuses a label that no row has, and a filter of the wrong shape", async () => {
    await assert.rejects(runWhere({ site: "nort" }), /No row of sites.csv has "nort".* Did you mean "north"/);
    for (const where of ["site=north", { site: ["north"] }, { site: "" }])
      await assert.rejects(runWhere(where), /takes one label for each column/);
  });
});
