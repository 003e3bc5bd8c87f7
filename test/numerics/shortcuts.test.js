// Each quick way for special data, against the general way or a plain one.
import assert from "node:assert/strict";
import { independentRows } from "../../src/design/design.ts";
import { permutationsOf } from "../../src/design/draws.ts";
import { visitPermutedSums } from "../../src/design/group-sums.ts";
import { arranger } from "../../src/design/arrangements.ts";
import { splitsOf } from "../../src/design/splits.ts";
import { kernelBetween } from "../../src/numerics/kernels.ts";
import { createMatrix } from "../../src/numerics/matrix.ts";
import { medianDistance } from "../../src/numerics/pairs/distances.ts";
import { kernelProduct } from "../../src/numerics/pairs/kernel-products.ts";
import { lowRankProductSum, rankProductSums } from "../../src/numerics/pairs/rank-products.ts";
import { repeatedRowsOf } from "../../src/numerics/pairs/repeated-rows.ts";
import { splitSums } from "../../src/numerics/pairs/split-sums.ts";
import { thisThread as threads } from "../../src/numerics/threads.ts";
import { RankDependence, RankKernel } from "../../plugins/rank/copulas/rank-kernel.ts";
import { assertClose } from "../kit/assertions.js";
import { matrixOf, normalRows, rowsOf, seeded } from "../kit/data.js";
import { sortedDistances, middle } from "../kit/plain.js";

const KERNELS = [
  { name: "gaussian", bandwidth: 1.5 },
  { name: "distance", exponent: 1, offset: 0 },
];

describe("rows that repeat", () => {
  const random = seeded(1);
  const rows = rowsOf(1100, 2, () => random.integer(4));
  // Moved by next to nothing, no two rows are equal, and they take the general way.
  const [points, apart] = [matrixOf(rows), matrixOf(rows.map((row, at) => row.map((value) => value + at * 1e-14)))];
  const close = { relative: 1e-8, absolute: 1e-6 };

  it("are found, unless they are measurements", () => {
    assert.equal(repeatedRowsOf(points).distinct.rows, 16);
    assert.equal(repeatedRowsOf(apart), undefined);
  });

  it("give the sums of two groups, whichever is the smaller", () => {
    for (const sizes of [
      [400, 700],
      [700, 400],
    ]) {
      const splits = splitsOf(permutationsOf(independentRows(sizes), 20, seeded(2)));
      const [counted, general] = [points, apart].map((own) =>
        splitSums(KERNELS, own, splits, { threads, precision: 64 }),
      );
      assertClose(
        counted,
        general.map((sums) => ({ ...sums, tolerance: 0 })),
        close,
      );
    }
  });

  it("give the sums of three groups, the median distance and a kernel's products", () => {
    const draws = permutationsOf(independentRows([300, 350, 450]), 5, seeded(3));
    const vector = Float64Array.from(rows, () => random.normal());
    const [counted, general] = [points, apart].map((own) => {
      const sums = [];
      visitPermutedSums(KERNELS[1], own, draws, threads, ({ values }) => sums.push(values));
      return [sums, kernelProduct(KERNELS[0], own, [vector], { threads })];
    });
    assertClose(counted, general, close);
    assertClose(medianDistance(points, { threads }).value, middle(sortedDistances(rows)));
  });

  it("give the sums of one column of yes and no in the draws of a sorted column", () => {
    const line = matrixOf(rows.map(([value]) => [value & 1]));
    const draws = permutationsOf(independentRows([500, 600]), 3, seeded(4));
    visitPermutedSums(KERNELS[1], line, draws, threads, ({ values }, draw) => {
      const labels = arranger(draws)(draw).labels();
      const [x, y] = [0, 1].map(
        (group) => line.values.filter((value, row) => value === 1 && labels[row] === group).length,
      );
      assertClose([values[0], values[1]], [2 * x * (500 - x), x * (600 - y) + y * (500 - x)]);
    });
  });
});

describe("distances that are kept from the median's pass", () => {
  it("give the same bytes as distances made again", () => {
    const points = matrixOf(normalRows(seeded(5), 1100, 40));
    const splits = splitsOf(permutationsOf(independentRows([500, 600]), 9, seeded(6)));
    const [kept, again] = [true, false].map((keeps) => {
      const { value } = medianDistance(points, { threads, keeps });
      return splitSums([{ name: "gaussian", bandwidth: value }], points, splits, { threads });
    });
    assert.deepEqual(kept, again);
  });
});

describe("the kernel on the ranks of two columns", () => {
  it("has from its features the dependence that all pairs give", () => {
    const [n, bandwidths] = [900, [0.36, 0.18, 0.09]];
    const ranks = seeded(7).permutation(n);
    const found = new RankDependence(n, 2, bandwidths).squaredMmd([ranks]);
    const expected = bandwidths.map((bandwidth) => {
      const { values, means, grandMean } = new RankKernel(n, bandwidth);
      const withGrid = means.reduce((total, own, row) => total + own * means[ranks[row]], 0);
      return (n + 2 * rankProductSums(values, [ranks])[0]) / n ** 2 - (2 * withGrid) / n + grandMean ** 2;
    });
    assertClose(found, expected, { relative: 1e-7 });
  });

  it("sums the products of any features", () => {
    const [features, ranks] = [normalRows(seeded(8), 150, 5), seeded(9).permutation(150)];
    const linear = (i, j) => kernelBetween({ name: "linear" }, features[i], features[j]);
    const { values } = createMatrix(150, 150, (i, j) => linear(i, j) * linear(ranks[i], ranks[j]));
    assertClose(
      lowRankProductSum(matrixOf(features), ranks),
      values.reduce((total, value) => total + value),
    );
  });
});

describe("a shuffle", () => {
  it("uses the stream as one call of integer for each place does", () => {
    const [quick, plain] = [seeded(10), seeded(10)];
    const items = Array.from({ length: 5000 }, (_, at) => at);
    const shuffled = quick.shuffle([...items]);
    for (let i = items.length - 1; i > 0; i--) {
      const j = plain.integer(i + 1);
      [items[i], items[j]] = [items[j], items[i]];
    }
    assert.deepEqual([shuffled, quick.bits()], [items, plain.bits()]);
  });
});
