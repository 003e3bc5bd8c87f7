import assert from "node:assert/strict";
import { calibrate, listTests, power, run, screen, suggest, tableFrom } from "nullbench";
import { builtInTests } from "../../entry/built-in-tests.ts";
import { citationFor } from "../../src/contract/description.ts";
import { assessAll } from "../../src/engine/advice/assess.ts";
import { withTimeLeft } from "../../src/engine/pace.ts";
import { tailCorrection } from "../../src/engine/studies/far-tail.ts";
import { withProgressBar } from "../../src/cli/terminal.ts";
import { methodsOf } from "../../src/output/paper/methods.ts";
import { assertRefused, assertWarns, chartOf } from "../kit/assertions.js";
import { nullbenchHere } from "../kit/command-line-here.js";
import { columnsOf, groupedTable, normalRows, rowsOf, runGroups, seeded } from "../kit/data.js";
import { temporaryFolder } from "../kit/folder.js";

const roles = { group: "group" };
const twoGroups = (rows, columns, shift = 0) => [
  normalRows(seeded(1), rows, columns),
  normalRows(seeded(2), rows, columns, shift),
];

describe("a screen by an approximate test", () => {
  it("finds nothing in 3,000 columns of noise with mean-difference", async () => {
    const { rows } = await screen("mean-difference", groupedTable(twoGroups(40, 3000)), { roles, each: "column" });
    assert.equal(rows.filter(({ reject }) => reject).length, 0);
  });

  it("corrects a limit law that runs low, and keeps the real findings", async () => {
    const groups = twoGroups(100, 1000);
    for (const row of groups[1]) row[0] += 3;
    const result = await screen("block-kernel", groupedTable(groups), { roles, each: "column" });
    assert.ok(result.rows.filter(({ pValue }) => pValue <= 0.05 / 1000).length > 1);
    assert.deepEqual(
      result.rows.flatMap(({ name, reject }) => (reject ? name : [])),
      ["v0"],
    );
    assertWarns(result, /runs low on these data/);
  });

  it("leaves alone a law that holds, and follows one that does not", () => {
    const random = seeded(1);
    const uniform = Array.from({ length: 20_000 }, () => random.uniform());
    assert.equal(tailCorrection(uniform), undefined);
    const { calibrate: truly } = tailCorrection(uniform.map((pValue) => pValue ** 2));
    for (const pValue of [1e-2, 1e-3, 1e-5])
      assert.ok(truly(pValue ** 2) > 0.7 * pValue && truly(pValue ** 2) < 8 * pValue);
  });

  it("says what was found in the words of the question", async () => {
    const table = groupedTable(twoGroups(150, 2));
    const alike = await screen("mmd-equivalence", table, {
      roles,
      each: "column",
      options: { shift: 1, resamples: 99 },
    });
    assert.match(alike.verdict, /^Evidence that the data are equivalent within the margin for 2 of 2 columns/);
    const related = await screen("hsic", table, { roles: { blocks: [["v0"]] }, each: "column" });
    assert.match(related.verdict, /^No evidence that the columns are related for any of 1 column/);
  });
});

describe("a result's warnings", () => {
  it("name the few rows that hold a column's variance, by their lines", async () => {
    const groups = twoGroups(50, 2);
    groups[1][3][1] = groups[0][9][1] = -8500;
    for (const test of ["energy", "c2st"])
      assertWarns(
        await runGroups(test, groups),
        /Just 2 rows hold over 99% of the variance of "v1": line 10 \(-8500\) and line 54/,
      );
    assert.doesNotMatch((await runGroups("rise", groups)).warnings.join(), /of the variance/);
  });

  it("come with a chart of wasserstein that shows the far row", async () => {
    const groups = twoGroups(600, 1);
    groups[1][3][0] = 99_999;
    const { points } = chartOf(
      await runGroups("wasserstein", groups, { resamples: 19 }, { diagnostics: true }),
      /Quantile against/,
    );
    assert.equal(points.at(-1).y, 99_999);
  });

  it("say nothing of skewed values or of a rare flag", async () => {
    const random = seeded(3);
    const groups = [0, 1].map(() =>
      rowsOf(100, 2, (row, column) => (column === 0 ? Math.exp(random.normal()) : Number(row === 7))),
    );
    assert.deepEqual((await runGroups("energy", groups, { standardize: true })).warnings, []);
  });

  it("name each column that the defaults leave out, as a suggestion does", async () => {
    const columns = columnsOf(normalRows(seeded(1), 20, 1));
    const table = tableFrom({
      group: [..."ab".repeat(10)],
      kind: [..."uvvu".repeat(5)],
      on: columns.v0.map(() => new Date(0)),
      ...columns,
    });
    const result = await run("mmd", table, { roles });
    assertWarns(result, /Left out as text: "kind"/);
    assertWarns(result, /Left out as dates: "on"/);
    assert.match((await suggest(table))[0].reason, /It leaves out "kind" and "on"/);
  });
});

describe("a result", () => {
  it("lists as most typical of a group only its own rows", async () => {
    const { diagnostics } = await runGroups("mmd", twoGroups(6, 2, 1), {}, { diagnostics: true });
    const lines = diagnostics
      .filter(({ title }) => title.startsWith("Most typical"))
      .map(({ rows }) => rows.map(({ row }) => row.line).sort((a, b) => a - b));
    assert.deepEqual(lines, [
      [1, 2, 3, 4, 5, 6],
      [7, 8, 9, 10, 11, 12],
    ]);
  });

  it("cites the paper of the method that was used", async () => {
    const test = (await listTests()).find(({ id }) => id === "mean-difference");
    assert.match(
      methodsOf(await runGroups(test.id, twoGroups(20, 2), { method: "hotelling" }), test),
      /\(Hotelling, 1931\)/,
    );
    assert.equal(citationFor(test, { method: "chen-qin" }).authors, "Chen and Qin");
  });
});

describe("long work", () => {
  const folder = temporaryFolder();

  it("is refused if a whole study would pass the limit, though one run would not", async () => {
    const table = groupedTable(twoGroups(30_000, 2));
    await assertRefused(
      calibrate("energy", table, { roles, runs: 100_000 }),
      /100,000 runs would take about [\d,]+ hours.*--queue/,
    );
    const settings = { roles, rows: [10], runs: 3, options: { resamples: 19 } };
    assert.equal((await power("energy", table, settings)).curve[0].runs, 3);
    const energy = builtInTests.find(({ id }) => id === "energy");
    const allPairsOnly = { ...energy, options: { ...energy.options, landmarks: { type: "integer", default: 0 } } };
    const large = groupedTable(twoGroups(30_000, 2).concat(twoGroups(9000, 2)));
    assert.match(assessAll([allPairsOnly], [large], {}).energy.advice.reason, /It is slow here: about \d+ minutes/);
  });

  it("tells the time left from its pace, anew for each stage", () => {
    let time = 0;
    const told = [];
    const report = withTimeLeft(
      ({ secondsLeft }) => told.push(secondsLeft),
      () => time,
    );
    for (const [at, stage, fraction] of [
      [0, "a", 0],
      [500, "a", 0.1],
      [4000, "a", 0.25],
      [5000, "b", 0.5],
      [8000, "b", 0.75],
    ]) {
      time = at;
      report({ stage, fraction });
    }
    assert.deepEqual(told, [undefined, undefined, 12, undefined, 3]);
  });

  it("is announced once in a log, which gets no bar", async () => {
    const written = [];
    const work = async (report) =>
      [0, 0.01].forEach((fraction) => report({ stage: "Running", fraction, secondsLeft: 600 }));
    await withProgressBar(work, { isTTY: false, write: (text) => written.push(text) });
    assert.deepEqual(written, ["Running: about 10 minutes left.\n"]);
  });

  it("is suggested without spelling out thousands of default columns", async () => {
    const rows = normalRows(seeded(1), 12, 600).map((row, at) => ["ab"[at % 2], ...row].join());
    const file = folder.write(
      "wide.csv",
      [["group", ...Object.keys(columnsOf(normalRows(seeded(1), 1, 600)))].join(), ...rows].join("\n"),
    );
    const [{ args }] = JSON.parse((await nullbenchHere(["suggest", file, "--json"])).stdout);
    assert.ok(!args.includes("--columns"));
    assert.equal(JSON.parse((await nullbenchHere([...args, "--json"])).stdout).provenance.columns.length, 600);
  });
});
