import assert from "node:assert/strict";
import { assertClose, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const run = (groups, options, settings) => runGroups("mmd-linear", groups, options, settings);

function byHand(groups, { kernel: name = "gaussian", bandwidth, blockSize = 2, standardize }) {
  const sizes = groups.map((rows) => rows.length);
  const [x, y] = standardize ? plain.cut(plain.standardized(groups.flat()), sizes) : groups;
  const h = name === "linear" ? undefined : (bandwidth ?? plain.plainMedian([...x.slice(0, 500), ...y.slice(0, 500)]));
  const k = plain.plainKernel({ name, bandwidth: h });
  const size = blockSize === "sqrt" ? Math.floor(Math.sqrt(Math.min(...sizes))) : blockSize;
  const blocks = Math.floor(Math.min(...sizes) / size);
  const contrast = (i, j) => k(x[i], x[j]) + k(y[i], y[j]) - k(x[i], y[j]) - k(x[j], y[i]);
  const values = rowsOf(blocks, size, (block, place) => block * size + place).map((rows) =>
    plain.average(rows.flatMap((i) => rows.filter((j) => j !== i).map((j) => contrast(i, j)))),
  );
  const mmd2 = plain.average(values);
  const standardError = Math.sqrt(plain.total(values.map((value) => (value - mmd2) ** 2)) / (blocks - 1) / blocks);
  const interval = [-1, 1].map((side) => mmd2 + side * 1.959963984540054 * standardError);
  return {
    statistic: mmd2 / standardError,
    details: { mmd2, standardError, interval, blocks, blockSize: size, rowsUsed: blocks * size, bandwidth: h },
  };
}

describe("mmd-linear", () => {
  const groups = [skewedRows(seeded(1), 205, 3), skewedRows(seeded(2), 213, 3, 0.4)];

  for (const options of [
    {},
    { blockSize: 5, kernel: "laplace", bandwidth: 0.7 },
    { blockSize: "sqrt" },
    { blockSize: 70 },
    { kernel: "linear" },
    { kernel: "linear", blockSize: 20 },
    { standardize: true },
  ]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () =>
      assertClose(await run(groups, { ...options, shuffle: false }), byHand(groups, options)));
  }

  it("takes the median from the first 500 rows of each group", async () => {
    const widening = [1, 2].map((seed) =>
      normalRows(seeded(seed), 700, 1).map(([value], row) => [value * (row < 500 ? 1 : 9)]),
    );
    assertClose(await run(widening, { shuffle: false }), byHand(widening, {}));
  });

  it("keeps the linear kernel's digits on timestamps", async () => {
    const [near, far] = [0, 1.7e12].map((origin) =>
      groups.map((rows) => mapCells(rows, (value) => Math.round(10 * value) + origin)),
    );
    assertClose((await run(far, { kernel: "linear" })).statistic, (await run(near, { kernel: "linear" })).statistic);
  });

  it("warns of few blocks, of ties that empty them, of unused rows and of a sorted file", async () => {
    assertWarns(await run(groups, { blockSize: 11 }), /only 18 blocks.* Use mmd/);
    assertWarns(await run(groups, { blockSize: 10 }, { alpha: 0.001 }), /false alarms .* Use mmd/);
    assertWarns(await run([1, 2].map(() => rowsOf(300, 1, (row) => Number(row < 30)))), /whose value is not 0/);
    assertWarns(await run([groups[0], groups[1].slice(0, 100)]), /105 of the 305 rows go unused/);
    const sorted = groups.map((rows) => rows.toSorted((a, b) => a[0] - b[0]));
    assertWarns(await run(sorted, { shuffle: false }), /shuffle=true/);
    assert.deepEqual((await run(sorted)).warnings, []);
  });

  it("refuses blocks that are too small, too few or all equal", async () => {
    await assertRefused(run(groups, { blockSize: 1 }), /blockSize cannot be "1"/);
    await assertRefused(run(groups, { blockSize: 103 }), /at least 2 blocks.* 102 or less/);
    for (const blockSize of [2, 20]) {
      await assertRefused(
        run(
          [0.1, 0.7].map((value) => rowsOf(100, 1, () => value)),
          { blockSize },
        ),
        /same value/,
      );
      await assertRefused(run(groups, { blockSize, bandwidth: 1e8 }), /same value/);
    }
    const lateChange = [1, 2].map(() => rowsOf(600, 1, (row) => Number(row > 550)));
    await assertRefused(run(lateChange, { shuffle: false }), /first 1,000 rows .* Give bandwidth a number/);
  });

  it("ends its running estimate at the reported interval", async () => {
    const { details, diagnostics } = await run(groups, {}, { diagnostics: true });
    const [{ low, high }] = diagnostics[0].bands;
    assertClose([low.at(-1), high.at(-1)], details.interval);
  });

  twoSampleProperties("mmd-linear", { minRows: 12, options: { shuffle: false }, except: ["row order"] });

  it("holds its level on skewed, rounded data in unequal groups, sorted by a variable or mixed", () =>
    assertLevel(600, (random, seed) => {
      const alike = [60, 140].map((rows) => skewedRows(random, rows, 2).sort((a, b) => a[0] - b[0]));
      return run(alike, {}, { seed, mix: seed % 2 ? random : undefined });
    }));

  it("finds a shift", () =>
    assertPower(30, 0.85, (random, seed) =>
      run([skewedRows(random, 200, 2), skewedRows(random, 300, 2, 1)], {}, { seed }),
    ));
});
