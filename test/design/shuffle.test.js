import assert from "node:assert/strict";
import { shuffleWithinGroups } from "../../src/design/shuffle.js";
import { matrixOf, rowsOf, seeded } from "../kit/data.js";

const upTo = (count, start = 0) => Array.from({ length: count }, (_, i) => start + i);

describe("shuffling within groups", () => {
  const points = matrixOf(rowsOf(60, 1, (row) => 10 * row));
  const samples = { groups: [0, 30].map((start) => ({ start, data: { rows: 30 } })) };
  const shuffled = (shuffle, seed = 1) => shuffleWithinGroups(samples, points, shuffle, { random: seeded(seed) });

  it("keeps each row in its group, with its pooled index", () => {
    shuffled(true).groups.forEach((group, index) => {
      assert.deepEqual([...group.rows.toSorted()], upTo(30, 30 * index));
      assert.deepEqual(
        [...group.points.values],
        [...group.rows].map((row) => 10 * row),
      );
    });
  });

  it("gives each group and each seed an order of its own", () => {
    const [x, y] = shuffled(true).groups.map(({ rows }) => rows.map((row) => row % 30));
    assert.notDeepEqual(x, y);
    assert.notDeepEqual(shuffled(true, 2).rows, shuffled(true).rows);
    assert.deepEqual(shuffled(true).rows, shuffled(true).rows);
  });

  it("leaves the rows alone when it is off", () => {
    assert.equal(shuffled(false).points, points);
    assert.deepEqual([...shuffled(false).rows], upTo(60));
  });
});
