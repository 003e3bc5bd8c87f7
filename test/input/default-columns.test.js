import assert from "node:assert/strict";
import { inputs } from "../../src/input/index.js";
import { build, csv } from "./building.js";

const two = inputs.twoSamples({ minRows: 2 });
const twelve = (cell) => Array.from({ length: 12 }, (_, row) => cell(row));
const g = twelve((row) => (row < 6 ? "a" : "b"));
const x = twelve((row) => ((row * 7) % 5) + 0.5);
const scattered = twelve((row) => 100 + ((row * 37) % 23));

describe("default columns", () => {
  const identifiers = [
    ["", scattered],
    ["Unnamed: 0", scattered],
    ["ID", scattered],
    ["patientId", scattered],
    ["Sample Number", scattered],
    ["id", [...scattered.slice(1), "12b"]],
    ["k", twelve((row) => row + 1)],
    ["k", twelve((row) => 1001 + row)],
    ["k", twelve((row) => (row < 4 ? row : row + 1))],
    ["k", twelve((row) => (row % 6) + 1)],
    ["k", twelve((row) => ((row * 5) % 12) + 1)],
    ["k", twelve((row) => Math.floor(row / 2) + 1), twelve((row) => "ab"[row % 2])],
    ["zip", scattered.map((code) => `00${code}`)],
  ];
  for (const [name, cells, groups = g] of identifiers) {
    it(`leave out "${name}" with ${cells.slice(0, 7)}, and say so`, async () => {
      const built = await build(two, csv({ [name]: cells, g: groups, x }), { group: "g" });
      assert.deepEqual(built.columns, ["x"]);
      assert.match(built.said(), /Left out as row numbers or identifiers.*--columns/);
    });
  }

  const variables = [
    ["lipid", scattered],
    ["copy number", scattered],
    ["body mass index", scattered],
    ["ID", x],
    ["rating", twelve((row) => (row % 3) + 1)],
    ["age", twelve((row) => 20 + row * 3)],
  ];
  for (const [name, cells] of variables) {
    it(`keep "${name}"`, async () => {
      const built = await build(two, csv({ [name]: cells, g, x }), { group: "g" });
      assert.deepEqual([built.columns, built.said()], [[name, "x"], ""]);
    });
  }

  it("do not bar a dose of 1..n that the user names", async () => {
    const built = await build(two, csv({ dose: twelve((row) => row + 1), g }), { group: "g", columns: ["dose"] });
    assert.deepEqual([built.columns, built.said()], [["dose"], ""]);
  });

  it("leave out dates and text, and say so of a column that is empty or partly numbers", async () => {
    const columns = { g, x, day: g.map(() => "2024-01-31"), none: g.map(() => ""), mixed: [1, ..."bcdefghijkl"] };
    const built = await build(two, csv(columns), { group: "g" });
    assert.deepEqual(built.columns, ["x"]);
    assert.match(built.said(), /no values: "none"[^]*some cells look like numbers: "mixed"/);
  });
});
