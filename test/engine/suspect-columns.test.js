// What runs and screens say of tables that can be read, but may not mean what they seem to.
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { suspectedCodes } from "../../src/table/missing-codes.js";
import { liesOnItsSide } from "../../src/table/orientation.js";
import { squarePartOf } from "../../src/table/square-matrix.js";
import { read } from "../table/reading.js";
import { readTable, run, screen, tableFrom } from "nullbench";

const field = (name, reading) =>
  readTable({ path: fileURLToPath(new URL(`../reference/field/${name}`, import.meta.url)) }, reading);
const twelve = (cellAt) => Array.from({ length: 12 }, (_, row) => cellAt(row));
const g = twelve((row) => (row < 6 ? "a" : "b"));
const x = twelve((row) => 20 + ((row * 7) % 11) / 2);
const said = (result) => [result, ...(result.rows ?? [])].flatMap(({ warnings }) => warnings).join("\n");

describe("codes for missing values", () => {
  const cases = [
    [
      [1, 2, 3, 4, 5, 99, 98],
      [99, 98],
    ],
    [[0, 500, 9000, 30_000, 70_000, -99], [-99]],
    [
      [-3, 2, 1, 4, -5, -999.9, 9999],
      [-999.9, 9999],
    ],
    [[18, 25, 40, 61, 77, -1, -1], [-1]],
    [[1, 2, 3, 4, 5, 9, 9], [9]],
    [[0, 1, 2, 0, 1, -1, -1], undefined],
    [[60, 72, 85, 91, 97, 99, 99], undefined],
    [[-120, -40, 3, 80, 150, -99, -99], undefined],
    [[-7, -8, -9, -3, 0, 2, 4, -1], undefined],
  ];
  for (const [values, codes] of cases) {
    it(`finds ${codes ?? "none"} in ${values}`, () =>
      assert.deepEqual(suspectedCodes(Float64Array.from(values))?.codes, codes));
  }

  it("names a code once, also in a screen and after a step that changes its value", async () => {
    const data = tableFrom({ g, x: x.with(3, 9999) });
    const results = await Promise.all([
      run("energy", data, { roles: { group: "g" } }),
      run("energy", data, { roles: { group: "g", columns: ["x"] }, transform: "log" }),
      screen("energy", data, { roles: { group: "g" }, each: "column" }),
    ]);
    for (const result of results) assert.match(said(result), /line 4.*--missing 9999/);
    assert.doesNotMatch(said(results[0]), /of the variance/);
  });
});

describe("columns that measure nothing", () => {
  it("warns of old row numbers that are named, but not of a coordinate", async () => {
    const X = twelve((row) => 1 + ((row * 37) % 101));
    assert.match(
      said(await run("energy", tableFrom({ X, g }), { roles: { group: "g", columns: ["X"] } })),
      /old row numbers/,
    );
    assert.doesNotMatch(said(await run("energy", tableFrom({ X, Y: x, g }), { roles: { group: "g" } })), /row numbers/);
  });

  it("warns of a matrix of distances in a screen, and tells it from other square tables", async () => {
    assert.match(
      said(await screen("energy", await field("plots.csv"), { roles: { group: "group" }, each: "column" })),
      /matrix of distances/,
    );
    const square = (entry) => tableFrom(Object.fromEntries(twelve((i) => [`c${i}`, twelve((j) => entry(i, j))])));
    assert.equal(squarePartOf(square((i, j) => 1 / (1 + Math.abs(i - j)))), "similarities");
    assert.equal(squarePartOf(square((i, j) => i - j)), undefined);
  });
});

describe("tables that need a step", () => {
  it("advises --transpose wherever a table on its side is refused", async () => {
    const table = await field("expression.csv");
    assert.deepEqual(liesOnItsSide(table), { labelRows: [{ row: 0, name: "condition" }] });
    await assert.rejects(run("energy", table), /--transpose; "condition"/);
    await assert.rejects(run("hsic", table, { roles: { blocks: [["s1"], ["s2"]] } }), /holds labels.*--transpose/);
    const counts = await read("gene,a,b,c,d\nTP53,1,2,3,4\nMYC,5,6,7,9\nACTB,2,2,8,1\n");
    await assert.rejects(run("energy", counts, { roles: { group: "tissue" } }), /--transpose.*--join/);
  });

  it("advises --stack for a column for each group, unless a column of labels is there", async () => {
    const wide = tableFrom({ who: twelve((row) => `p${row}`), a: x, b: x, c: x, d: x });
    assert.equal(liesOnItsSide(wide), undefined);
    await assert.rejects(run("energy", wide), /--stack a,b,c,d/);
    await assert.rejects(run("energy", tableFrom({ g, a: x, b: x })), /each group\.$/);
  });
});

describe("columns of labels as variables", () => {
  const ok = twelve((row) => row % 3 === 0);

  it("keeps the labels of true and false as a group, and takes them as text beside a third label", async () => {
    const { details, provenance } = await run("energy", tableFrom({ ok, x }), { roles: { group: "ok" } });
    assert.deepEqual([details.groups, provenance.columns], [["true", "false"], ["x"]]);
    const files = [ok.map(String), ok.map(String).with(0, "maybe")].map((cells, file) =>
      tableFrom({ ok: cells, x }, `f${file}`),
    );
    assert.deepEqual((await run("energy", files)).provenance.columns, ["x"]);
    assert.match(said(await run("energy", files, { roles: { columns: ["ok"] } })), /one-hot coded as 3/);
  });

  it("gives Hotelling's test one column fewer than there are labels", async () => {
    const kind = [..."uuvwuuwvvwwu"];
    const dummy = (label) => kind.map((own) => Number(own === label));
    const data = tableFrom({ g, kind, x, v: dummy("v"), u: dummy("u") });
    for (const calibration of ["asymptotic", "permutation"]) {
      const [coded, plain] = await Promise.all(
        [
          ["kind", "x"],
          ["u", "v", "x"],
        ].map((columns) =>
          run("mean-difference", data, {
            roles: { group: "g", columns },
            options: { method: "hotelling", calibration },
          }),
        ),
      );
      assert.deepEqual([coded.details.df1, coded.pValue], [3, plain.pValue]);
    }
  });
});
