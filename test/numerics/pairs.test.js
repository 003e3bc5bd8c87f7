// Each fast loop against a plain 64-bit version, on sizes that cross the edges of runs, strips and tiles.
import assert from "node:assert/strict";
import { kernelBetween } from "../../src/numerics/kernels.js";
import { toNested } from "../../src/numerics/matrix.js";
import { centredKernelMatrix, centredProducts, centreKernel } from "../../src/numerics/pairs/centred-kernel.js";
import { medianDistance, PairDistances } from "../../src/numerics/pairs/distances.js";
import { kernelMatrix, kernelProduct, kernelSumsAt } from "../../src/numerics/pairs/kernel-products.js";
import { permutedProducts, visitGroupSums } from "../../src/sdk/independent-draws.js";
import { thisThread as threads } from "../../src/numerics/threads.js";
import { choosePacking } from "../../src/numerics/tiles/precision.js";
import { assertClose } from "../kit/assertions.js";
import { mapCells, matrixOf, normalRows, rowsOf, seeded, skewedRows } from "../kit/data.js";
import * as plain from "../kit/plain.js";

const KERNELS = [
  { name: "gaussian", bandwidth: 2.5 },
  { name: "laplace", bandwidth: 3 },
  { name: "laplace-l1", bandwidth: 7 },
  { name: "imq", bandwidth: 2 },
  { name: "linear" },
  { name: "polynomial", degree: 3 },
  { name: "distance", exponent: 1, offset: 0 },
  { name: "distance", exponent: 2, offset: 5 },
  { name: "distance", exponent: 0.6, offset: 0 },
  { name: "distance", exponent: 1, offset: 9 },
];
const [GAUSSIAN, DISTANCE] = [KERNELS[0], KERNELS[6]];
const indices = (count) => [...Array(count).keys()];

describe("kernel matrices", () => {
  for (const kernel of KERNELS) {
    it(`match the plain ${JSON.stringify(kernel)}`, () => {
      for (const [count, columns] of [
        [1, 1],
        [7, 3],
        [131, 12],
        [140, 33],
      ]) {
        const rows = skewedRows(seeded(count), count, columns);
        const others = normalRows(seeded(1), 9, columns);
        const byHand = plain.plainKernel(kernel);
        const tolerance = { relative: 1e-12, absolute: 1e-13 };
        assertClose(toNested(kernelMatrix(kernel, matrixOf(rows))), plain.gram(byHand, rows), tolerance);
        assertClose(
          toNested(kernelMatrix(kernel, matrixOf(others), matrixOf(rows))),
          plain.gram(byHand, others, rows),
          tolerance,
        );
        assertClose(kernelBetween(kernel, rows[0], others[0]), byHand(rows[0], others[0]), tolerance);
      }
    });
  }

  it("have an exponential that is right down to the smallest numbers", () => {
    const rows = rowsOf(400, 1, (row) => 2 * row);
    const [values] = toNested(kernelMatrix({ name: "laplace", bandwidth: 1 }, matrixOf(rows)));
    assertClose(
      values,
      rows.map(([x]) => Math.exp(-x)),
      { relative: 1e-15, absolute: 1e-307 },
    );
  });

  it("keep close rows apart far from zero, in far clusters, and beside a huge value", () => {
    const near = mapCells(normalRows(seeded(2), 30, 20), (value) => Math.round(value * 64) / 64);
    const rows = [
      ...mapCells(near, (value) => value + 1.7e9),
      ...mapCells(near, (value) => value - 3e9),
      near[0].map(() => 1e36),
    ];
    assertClose(toNested(kernelMatrix(DISTANCE, matrixOf(rows))), plain.gram(plain.euclidean, rows), {
      relative: 1e-13,
      absolute: 0,
    });
  });

  it("multiply vectors without being held, in both precisions", () => {
    const rows = normalRows(seeded(3), 1100, 13);
    const at = normalRows(seeded(4), 150, 13);
    const vectors = normalRows(seeded(5), 2, rows.length);
    const byHand = (points) =>
      vectors.map((vector) =>
        plain.gram(plain.plainKernel(GAUSSIAN), points, rows).map((row) => plain.inner(row, vector)),
      );
    const [own, elsewhere] = [byHand(rows), byHand(at)];
    const typed = vectors.map((vector) => Float64Array.from(vector));
    assert.equal(choosePacking(matrixOf(rows), [GAUSSIAN], "auto").precision, 32);
    for (const [precision, absolute] of [
      [64, 1e-12],
      ["auto", 2e-5],
    ]) {
      assertClose(kernelProduct(GAUSSIAN, matrixOf(rows), typed, { threads, precision }), own, { absolute });
      assertClose(kernelSumsAt(GAUSSIAN, matrixOf(at), matrixOf(rows), typed, { threads, precision }), elsewhere, {
        absolute,
      });
    }
  });
});

describe("the choice of precision", () => {
  const rows = normalRows(seeded(6), 1200, 3);
  const precisionFor = (data, kernel = GAUSSIAN) => choosePacking(matrixOf(data), [kernel], "auto").precision;

  it("takes 32 bits for large, well-scaled data, also far from zero", () => {
    assert.equal(precisionFor(rows), 32);
    assert.equal(
      precisionFor(
        mapCells(rows, (value) => value + 1.7e9),
        DISTANCE,
      ),
      32,
    );
  });

  it("takes 64 bits where 32 would blur something", () => {
    assert.equal(precisionFor([...rows, [1e6, 0, 0]], DISTANCE), 64);
    assert.equal(
      precisionFor(
        rows.map((row, i) => row.map((value) => value + (i % 2) * 1e5)),
        DISTANCE,
      ),
      64,
    );
    assert.equal(
      precisionFor(
        mapCells(rows, (value) => value * 1e-26),
        DISTANCE,
      ),
      64,
    );
    assert.equal(precisionFor(rows, { name: "gaussian", bandwidth: 1e3 }), 64);
    assert.equal(precisionFor(normalRows(seeded(7), 1200, 50), { name: "gaussian", bandwidth: 1 }), 64);
  });
});

describe("order statistics of the distances", () => {
  const shapes = {
    "few rows": normalRows(seeded(1), 9, 2),
    "continuous rows in 64 bits": normalRows(seeded(2), 700, 14),
    "continuous rows in 32 bits": normalRows(seeded(3), 1150, 14),
    "a five-point rating": rowsOf(1100, 1, (row) => (row * 7) % 5),
    "mostly zeros": rowsOf(600, 2, (row, column) => (row % 40 === 0 ? row + column : 0)),
    "sorted clusters": rowsOf(900, 1, (row) => 1000 * Math.floor(row / 300) + Math.sin(row)),
  };
  for (const [shape, rows] of Object.entries(shapes)) {
    it(`are exact for ${shape}`, () => {
      const tolerance = { relative: rows.length > 1024 ? 1e-6 : 1e-12 };
      for (const [metric, byHand] of [
        ["euclidean", plain.euclidean],
        ["city-block", plain.cityBlock],
      ]) {
        const sorted = plain.sortedDistances(rows, byHand);
        const distances = new PairDistances(matrixOf(rows), { threads, metric });
        const ranks = [0, 0.05, 1 / 3, 0.5, 0.95, 1].map((level) => Math.floor(level * (sorted.length - 1)));
        assertClose(
          distances.atRanks(ranks),
          ranks.map((rank) => sorted[rank]),
          tolerance,
        );
        assert.equal(distances.zeros(), sorted.filter((distance) => distance === 0).length);
        assertClose(
          medianDistance(matrixOf(rows), { threads, metric }).value,
          plain.plainMedian(rows, byHand),
          tolerance,
        );
      }
    });
  }

  it("give a median of 0 only for identical rows", () => {
    assert.equal(medianDistance(matrixOf(rowsOf(300, 2, () => 4.2)), { threads }).value, 0);
  });
});

describe("sums by pair of groups", () => {
  for (const [route, columns] of [
    ["on tiles", 4],
    ["by sorting", 1],
  ]) {
    it(`match the plain sums ${route}, deal by deal`, () => {
      const sizes = [150, 3, 90, 31];
      const rows = skewedRows(seeded(8), 274, columns);
      const matrix = plain.gram(plain.euclidean, rows);
      const observed = sizes.flatMap((size, group) => Array(size).fill(group));
      const visited = [];
      visitGroupSums(DISTANCE, matrixOf(rows), sizes, { resamples: 20, random: seeded(9), threads }, (sums, draw) => {
        const labels =
          draw === 0
            ? observed
            : seeded(9)
                .fork(draw)
                .shuffle([...observed]);
        const members = sizes.map((_, group) => indices(rows.length).filter((row) => labels[row] === group));
        assertClose(
          toNested(sums),
          members.map((from) => members.map((to) => plain.sumOverPairs(matrix, from, to))),
          { relative: 1e-12 },
        );
        visited.push(draw);
      });
      assert.deepEqual(visited, indices(21));
    });
  }
});

describe("products of centred kernels", () => {
  for (const count of [4, 129, 700]) {
    it(`match the plain ones on ${count} rows, permutation by permutation`, () => {
      const [x, y] = [skewedRows(seeded(10), count, 13), normalRows(seeded(11), count, 2)];
      const [a, b] = [plain.gram(plain.euclidean, x), plain.gram(plain.plainKernel(GAUSSIAN), y)].map(
        plain.doubleCentred,
      );
      const [left, right] = [
        centreKernel(DISTANCE, matrixOf(x), threads),
        centreKernel(GAUSSIAN, matrixOf(y), threads),
      ];
      const tolerance = { relative: 1e-10, absolute: 1e-11 };
      assertClose(toNested(centredKernelMatrix(DISTANCE, matrixOf(x))), a, tolerance);
      const [ab, aa, bb] = [
        [a, b],
        [a, a],
        [b, b],
      ].map((pair) => plain.sumOfProducts(...pair));
      const byRow = a.map((row, i) => plain.inner(row, b[i]));
      assertClose(centredProducts(left, right, threads), { ab, aa, bb, byRow }, tolerance);

      const orders = indices(6).map((draw) =>
        draw === 0 ? indices(count) : [...seeded(12).fork(draw).permutation(count)],
      );
      const expected = {
        total: orders.map((order) =>
          plain.sumOfProducts(
            a,
            order.map((i) => order.map((j) => b[i][j])),
          ),
        ),
        diagonal: orders.map((order) => plain.total(order.map((to, i) => a[i][i] * b[to][to]))),
      };
      assertClose(permutedProducts(left, right, { resamples: 5, random: seeded(12), threads }), expected, tolerance);
    });
  }
});
