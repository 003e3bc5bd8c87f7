import assert from "node:assert/strict";
import { unbiasedMmd } from "../../src/numerics/pairs/discrepancy.js";
import { splitSums } from "../../src/numerics/pairs/split-sums.js";
import { swappedPairSplits } from "../../src/design/splits.js";
import { isInX } from "../../src/numerics/pairs/splits.js";
import { permutedSplits } from "../../src/sdk/independent-draws.js";
import { observedAndNull, resamplingPValue } from "../../src/numerics/resampling.js";
import { thisThread as threads } from "../../src/numerics/threads.js";
import { choosePacking } from "../../src/numerics/tiles/precision.js";
import { assertClose, assertNearShare } from "../kit/assertions.js";
import { matrixOf, normalRows, rowsOf, seeded, skewedRows } from "../kit/data.js";
import * as plain from "../kit/plain.js";

const DISTANCE = { name: "distance", exponent: 1, offset: 0 };
const KERNELS = [{ name: "gaussian", bandwidth: 4 }, DISTANCE, { name: "laplace-l1", bandwidth: 12 }];

const sideOf = (splits, draw, inX) => [...Array(splits.rows).keys()].filter((row) => isInX(splits, draw, row) === inX);

describe("random splits", () => {
  it("start from the observed one and keep the sizes", () => {
    for (const [m, n] of [
      [2, 2],
      [2, 300],
      [300, 2],
      [64, 64],
      [100, 61],
    ]) {
      const splits = permutedSplits(m, n, 30, seeded(m));
      assert.deepEqual(sideOf(splits, 0, true), [...Array(m).keys()]);
      for (let draw = 1; draw <= 30; draw++) assert.equal(sideOf(splits, draw, true).length, m);
    }
  });

  it("make every subset equally likely", () => {
    for (const [m, n, subsets] of [
      [2, 5, 21],
      [4, 3, 35],
    ]) {
      const draws = 40_000;
      const splits = permutedSplits(m, n, draws, seeded(1));
      const counts = {};
      for (let draw = 1; draw <= draws; draw++)
        counts[sideOf(splits, draw, true)] = (counts[sideOf(splits, draw, true)] ?? 0) + 1;
      assert.equal(Object.keys(counts).length, subsets);
      for (const count of Object.values(counts)) assertNearShare(count / draws, 1 / subsets, draws);
    }
  });

  it("favour no row across the words of a long mask", () => {
    const splits = permutedSplits(45, 155, 4000, seeded(2));
    const counts = Array(200).fill(0);
    for (let draw = 1; draw <= 4000; draw++) for (const row of sideOf(splits, draw, true)) counts[row]++;
    for (const count of counts) assertNearShare(count / 4000, 45 / 200, 4000);
  });

  it("swap each pair with a fair sign in the wild bootstrap", () => {
    const splits = swappedPairSplits(70, 2000, seeded(3));
    for (let pair = 0; pair < 70; pair++) {
      let kept = 0;
      for (let draw = 1; draw <= 2000; draw++) {
        assert.notEqual(isInX(splits, draw, pair), isInX(splits, draw, 70 + pair));
        if (isInX(splits, draw, pair)) kept++;
      }
      assertNearShare(kept / 2000, 0.5, 2000);
    }
  });
});

describe("sums over splits", () => {
  for (const [m, n, precision] of [
    [2, 2, 64],
    [9, 120, 64],
    [200, 71, 64],
    [700, 431, 32],
    [3, 1100, 32],
  ]) {
    it(`match the plain sums for ${m} and ${n} rows, in ${precision} bits`, () => {
      const rows = skewedRows(seeded(m), m + n, 13);
      const splits = permutedSplits(m, n, 4, seeded(n));
      assert.equal(choosePacking(matrixOf(rows), KERNELS, "auto").precision, precision);
      splitSums(KERNELS, matrixOf(rows), splits, { threads }).forEach((sums, index) => {
        const matrix = plain.gram(plain.plainKernel(KERNELS[index]), rows);
        const tolerance = precision === 32 ? { relative: 5e-6, absolute: 1e-6 } : { relative: 1e-11 };
        const statistics = unbiasedMmd(sums);
        for (let draw = 0; draw < splits.draws; draw++) {
          const [x, y] = [sideOf(splits, draw, true), sideOf(splits, draw, false)];
          const [xx, yy, xy] = [
            [x, x],
            [y, y],
            [x, y],
          ].map((sides) => plain.sumOverPairs(matrix, ...sides));
          assertClose([sums.withinX[draw], sums.withinY[draw], sums.between[draw]], [xx, yy, xy], tolerance);
          const statistic = xx / (m * (m - 1)) + yy / (n * (n - 1)) - (2 * xy) / (m * n);
          assertClose(statistics[draw], statistic, { relative: 0, absolute: sums.tolerance + 1e-12 });
        }
        const squares = plain.total(matrix.map((row, i) => plain.inner(row, row) - row[i] ** 2));
        assertClose(sums.squares, squares, tolerance);
        assertClose(
          sums.towardsX,
          matrix.map((row) => plain.total(row.slice(0, m))),
          tolerance,
        );
        assertClose(
          sums.towardsY,
          matrix.map((row) => plain.total(row.slice(m))),
          tolerance,
        );
      });
    });
  }

  it("give each kernel the sums that it has alone, when only some need 64 bits", () => {
    const points = matrixOf(skewedRows(seeded(1), 1100, 13));
    const kernels = [0.3, 4, 900, 5].map((bandwidth) => ({ name: "gaussian", bandwidth }));
    assert.deepEqual(
      kernels.map((kernel) => choosePacking(points, [kernel], "auto").precision),
      [64, 32, 64, 32],
    );
    const sumsOf = (chosen) => splitSums(chosen, points, permutedSplits(500, 600, 4, seeded(2)), { threads });
    assert.deepEqual(
      sumsOf(kernels),
      kernels.flatMap((kernel) => sumsOf([kernel])),
    );
  });

  const pValue = (rows, m, precision) => {
    const splits = permutedSplits(m, rows.length - m, 499, seeded(5));
    const [sums] = splitSums([KERNELS[0]], matrixOf(rows), splits, { threads, precision });
    return resamplingPValue(observedAndNull(unbiasedMmd(sums)), sums.tolerance);
  };

  it("give the same p-value in 32 as in 64 bits, with ties and without", () => {
    const random = seeded(4);
    const shapes = [
      normalRows(random, 1500, 20),
      rowsOf(1500, 14, (row) => (row % 3 === 0 ? 0.1 : 1.3)),
      rowsOf(1500, 1, () => 1.1 * random.integer(3)),
    ];
    for (const rows of shapes) {
      assert.equal(choosePacking(matrixOf(rows), [KERNELS[0]], "auto").precision, rows === shapes[1] ? 64 : 32);
      assert.equal(pValue(rows, 750, "auto"), pValue(rows, 750, 64));
    }
  });

  it("keep every tie among many rows", () => {
    for (const count of [20, 3000])
      assert.equal(
        pValue(
          rowsOf(count, 2, (row) => (row === 3 ? 7.3 : 0.1)),
          count / 2,
          "auto",
        ),
        1,
      );
  });
});
