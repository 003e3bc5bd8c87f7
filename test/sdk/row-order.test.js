import assert from "node:assert/strict";
import { warnIfOrdered } from "nullbench/plugin";
import { matrixOf, rowsOf, seeded, skewedRows } from "../kit/data.js";

function warningsOn(rows) {
  const warnings = [];
  const blocks = [{ columns: ["a", "b"], data: matrixOf(rows) }];
  warnIfOrdered({ kind: "blocks", blocks }, { warn: (message) => warnings.push(message) });
  return warnings.join();
}

describe("warnIfOrdered", () => {
  it("names the column that a file is sorted by, up or down, however short or tied", () => {
    const coins = (chance) => (random) => rowsOf(300, 2, () => Number(random.uniform() < chance));
    for (const make of [(random) => skewedRows(random, 30, 2), coins(0.1), coins(0.9)]) {
      const sorted = make(seeded(1)).sort((first, second) => first[1] - second[1]);
      for (const rows of [sorted, sorted.toReversed()]) assert.match(warningsOn(rows), /values of "b"/);
    }
  });

  it("is silent on random order, on constants, and on two odd rows that happen to meet", () => {
    for (let seed = 0; seed < 200; seed++) assert.equal(warningsOn(skewedRows(seeded(seed), 2 + seed, 2)), "");
    assert.equal(warningsOn(rowsOf(500, 2, (row, column) => Number(column === 0 && (row === 7 || row === 8)))), "");
  });
});
