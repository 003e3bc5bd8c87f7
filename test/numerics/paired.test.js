import { pairedMmd } from "../../src/numerics/pairs/discrepancy.js";
import { pairedMoments, signedPairSums } from "../../src/numerics/pairs/paired-moments.js";
import { splitSums } from "../../src/numerics/pairs/split-sums.js";
import { swappedPairSplits } from "../../src/design/splits.js";
import { isInX } from "../../src/numerics/pairs/splits.js";
import { thisThread as threads } from "../../src/numerics/threads.js";
import { assertClose } from "../kit/assertions.js";
import { mapCells, matrixOf, seeded, skewedRows } from "../kit/data.js";
import * as plain from "../kit/plain.js";

const KERNELS = [
  { name: "gaussian", bandwidth: 1.5 },
  { name: "laplace-l1", bandwidth: 3 },
];

describe("samples in pairs", () => {
  for (const pairs of [2, 37, 261]) {
    const rows = skewedRows(seeded(pairs), 2 * pairs, 3);
    const contrastsOf = (kernel, seen) =>
      plain.pairContrasts(plain.plainKernel(kernel), ...plain.cut(seen, [pairs, pairs]));

    it(`have the plain moments for ${pairs} pairs, each kernel on its own rows`, () => {
      const views = [rows, mapCells(rows, (value, column) => value * column)];
      const contrasts = KERNELS.map((kernel, k) => contrastsOf(kernel, views[k]));
      const { sums, products } = pairedMoments(
        KERNELS.map((kernel, k) => [{ kernel, pooled: matrixOf(views[k]) }]),
        threads,
      );
      assertClose(
        sums,
        contrasts.map((matrix) => plain.total(matrix.flat())),
      );
      assertClose(products.values, plain.gram(plain.sumOfProducts, contrasts).flat());
    });

    it(`have the plain sums of a product of two kernels' matrices for ${pairs} pairs, under any signs`, () => {
      const views = [rows, skewedRows(seeded(0), 2 * pairs, 1)];
      const [first, second] = KERNELS.map((kernel, k) => contrastsOf(kernel, views[k]));
      const product = first.map((row, i) => row.map((entry, j) => entry * second[i][j]));
      const factors = KERNELS.map((kernel, k) => ({ kernel, pooled: matrixOf(views[k]) }));
      assertClose(pairedMoments([factors], threads).products.values, [plain.sumOfProducts(product, product)]);
      const splits = swappedPairSplits(pairs, 3, seeded(1));
      const signsIn = (draw) => product.map((_, pair) => (isInX(splits, draw, pair) ? 1 : -1));
      const expected = [0, 1, 2, 3].map((draw) => pairs * (pairs - 1) * plain.signedMean(product, signsIn(draw)));
      assertClose(signedPairSums(factors, splits, threads), expected);
    });

    it(`have the plain wild bootstrap for ${pairs} pairs`, () => {
      const splits = swappedPairSplits(pairs, 3, seeded(1));
      const [sums] = splitSums([KERNELS[0]], matrixOf(rows), splits, { threads });
      const contrasts = contrastsOf(KERNELS[0], rows);
      const expected = [0, 1, 2, 3].map((draw) =>
        plain.signedMean(
          contrasts,
          contrasts.map((_, pair) => (isInX(splits, draw, pair) ? 1 : -1)),
        ),
      );
      assertClose(pairedMmd(sums, KERNELS[0], matrixOf(rows)), expected);
    });
  }

  it("have the same wild bootstrap in units whose squares vanish or overflow", () => {
    const drawsIn = (unit) => {
      const pooled = matrixOf(mapCells(skewedRows(seeded(1), 20, 2), (value) => value * unit));
      const kernel = { name: "gaussian", bandwidth: unit };
      const [sums] = splitSums([kernel], pooled, swappedPairSplits(10, 3, seeded(1)), { threads });
      return pairedMmd(sums, kernel, pooled);
    };
    for (const unit of [1e-170, 1e170]) assertClose(drawsIn(unit), drawsIn(1));
  });
});
