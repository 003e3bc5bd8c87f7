import assert from "node:assert/strict";
import { assertClose, assertRefused, ownCharts } from "../kit/assertions.js";
import { mapCells, normalRows, rowsOf, runBlocks, runGroups, seeded, skewedRows } from "../kit/data.js";
import { temporaryFolder } from "../kit/folder.js";
import { assertLevel, assertPower } from "../kit/simulation.js";

const SOURCE = `
import { columnOf, definePermutationTest, dot, options, sum } from "nullbench/plugin";
export const apiVersion = 1;
const about = { title: "T", summary: "S." };
const average = (rows) => sum(rows.values) / rows.rows;
export default [
  definePermutationTest({ ...about, id: "gap", question: "two-sample",
    options: { power: options.number({ default: 1, help: "P." }) },
    statistic(x, y, { power }) {
      const gap = Math.abs(average(x) - average(y)) ** power;
      x.values.fill(0);
      return gap;
    } }),
  definePermutationTest({ ...about, id: "product", question: "independence",
    statistic: (x, y) => dot(columnOf(x, 0), columnOf(y, 0)) }),
];`;

describe("a test made from a statistic alone", () => {
  const folder = temporaryFolder();
  const plugins = [];
  before(() => plugins.push(folder.write("short.mjs", SOURCE)));
  const gap = (groups, options, settings) => runGroups("gap", groups, options, { plugins, ...settings });
  const column = (...values) => values.map((value) => [value]);

  it("counts the exact p-value, ties included, near 0 and far from it", async () => {
    // In tenths, 8 of the 20 ways to deal 1, 2, 3, 4, 5, 6 put a sum as far from 10.5 as 8 is: 6, 7, 8, 8 and their mirrors.
    const groups = [column(0.1, 0.2, 0.5), column(0.3, 0.4, 0.6)];
    for (const offset of [0, 1e9]) {
      const { pValue } = await gap(
        groups.map((rows) => mapCells(rows, (value) => value + offset)),
        { resamples: 19_999 },
      );
      assertClose(pValue, 0.4, { absolute: 0.012 });
    }
  });

  it("passes its options on, and draws the null histogram", async () => {
    const result = await gap([column(1, 2), column(4, 5)], { power: 2 }, { diagnostics: true });
    assert.deepEqual([result.statistic, ownCharts(result).map(({ kind }) => kind)], [9, ["histogram"]]);
  });

  it("permutes one block against the other", async () => {
    const rising = rowsOf(4, 1, (row) => row + 0.5);
    const { pValue } = await runBlocks("product", [rising, rising], { resamples: 9999 }, { plugins });
    assertClose(pValue, 1 / 24, { absolute: 0.006 });
  });

  it("gives the same bytes on one thread and on several", async () => {
    const groups = [1, 2].map((seed) => normalRows(seeded(seed), 300, 2));
    const [one, three] = await Promise.all([1, 3].map((threads) => gap(groups, {}, { threads, diagnostics: true })));
    assert.deepEqual(three, one);
  });

  it("says so when the statistic is no number", () =>
    assertRefused(gap([column(1, 2), column(2, 1)], { power: -1 }), /The statistic is Infinity on the data/));

  it("holds its level, and finds a shift", async () => {
    const once = (shift) => (random, seed) =>
      gap([skewedRows(random, 15, 1), skewedRows(random, 40, 1, shift)], { resamples: 39 }, { seed });
    await assertLevel(400, once(0));
    await assertPower(30, 0.8, once(1.5));
  });
});
