import assert from "node:assert/strict";
import { range, splitGroups, toNested } from "nullbench/plugin";
import { matrixOf } from "../kit/data.js";

const groupOf = (start, count) => {
  const rows = range(count).map((row) => start + count - 1 - row);
  return { rows, points: matrixOf(Array.from(rows, (row) => [row, -row - 1])) };
};

describe("splitGroups", () => {
  const groups = [groupOf(0, 5), groupOf(5, 4)];
  const rowsIn = (part) => part.groups.map(({ rows }) => [...rows]);

  it("gives the first part half of each group, rounded down, and keeps rows with their values", () => {
    const parts = splitGroups({ groups });
    assert.equal(JSON.stringify(parts.map(rowsIn)), "[[[4,3],[8,7]],[[2,1,0],[6,5]]]");
    for (const { points, rows } of parts.flatMap((part) => [part, ...part.groups])) {
      assert.deepEqual(
        toNested(points),
        Array.from(rows, (row) => [row, -row - 1]),
      );
    }
  });

  it("takes another rule for the sizes", () => {
    assert.deepEqual(rowsIn(splitGroups({ groups }, (rows) => rows - 1)[1]), [[0], [5]]);
  });
});
