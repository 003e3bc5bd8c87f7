import assert from "node:assert/strict";
import { tableFrom } from "../../src/table/from.js";
import { cellsOf, isTable } from "../../src/table/table.js";
import { refusal, valuesOf } from "./reading.js";

describe("tableFrom", () => {
  it("types cells as a file's are typed", () => {
    const table = tableFrom({
      x: [1.5, null, NaN],
      typed: Float32Array.of(1, 2, 3),
      text: ["1,5", "NA", "2"],
      mixed: [1.234, "n/a", "987"],
      flag: [true, false, undefined],
      day: [new Date(86_400_000), null, new Date(NaN)],
    });
    assert.ok(isTable(table));
    assert.deepEqual(
      table.columns.map(({ type, missing }) => `${type} ${missing}`),
      ["number 2", "number 0", "number 1", "number 1", "number 1", "date 2"],
    );
    assert.deepEqual(valuesOf(table, "text"), [1.5, NaN, 2]);
    assert.deepEqual(valuesOf(table, "mixed"), [1.234, NaN, 987]);
    assert.deepEqual(valuesOf(table, "day"), [86_400, NaN, NaN]);
    assert.deepEqual(cellsOf(table.columns[0]), ["1.5", "", ""]);
  });

  it("copies its arrays, and hashes their content", () => {
    const x = Float64Array.of(1, 2);
    const table = tableFrom({ x });
    x[0] = 9;
    assert.deepEqual(valuesOf(table, "x"), [1, 2]);
    assert.equal(table.sha256, tableFrom({ x: [1, 2] }, "other").sha256);
    assert.notEqual(table.sha256, tableFrom({ x }).sha256);
    assert.notEqual(table.sha256, tableFrom({ y: [1, 2] }).sha256);
  });

  it("marks an infinity as a fault", () => assert.equal(tableFrom({ x: [1, Infinity] }).columns[0].fault.row, 1));

  it("refuses what is no table", () => {
    assert.throws(() => tableFrom({ x: [1, 2], y: [1] }), refusal(/"y" has 1 cell.*"x" has 2/));
    assert.throws(() => tableFrom({}), refusal(/an array for each column/));
    assert.throws(() => tableFrom([{ x: 1 }, [2]]), refusal(/Row 2 is not a record/));
    assert.throws(() => tableFrom({ x: "abc" }), refusal(/not an array/));
    assert.throws(() => tableFrom({ x: [[1, 2]] }), refusal(/holds an object/));
    assert.throws(() => tableFrom({ x: [] }), refusal(/no rows/));
  });
});
