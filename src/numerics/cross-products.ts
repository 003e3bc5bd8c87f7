// Second moments of a matrix Z, in 64 bits.
import type { Kernel } from "./kernels.js";
import { createMatrix, type Matrix, sliceRows, transpose } from "./matrix.js";
import { kernelMatrix } from "./pairs/kernel-products.js";
import { tileSquares } from "./pairs/small-blocks.js";
import { defineTask, mapTask, shareCount, shareOf, type Threads } from "./threads.js";
import { withMachine } from "./tiles/machine.js";
import type { Panels } from "./tiles/panels.js";
import { packExactly } from "./tiles/precision.js";
import { Tile, triangleShares } from "./tiles/tile.js";
import { addScaled, dot, sum } from "./vectors.js";

const LINEAR: Kernel = { name: "linear" };
const ROWS_AT_A_TIME = 512;
// The fast loops work on 128 columns at a time, which is wasted on so few.
const FEW_COLUMNS = 16;
const STAGE = "Multiplying the columns";

function plainProducts({ rows, columns, values }: Matrix): Float64Array {
  const products = new Float64Array(columns * columns);
  for (let a = 0; a < columns; a++) {
    for (let b = 0; b <= a; b++) {
      let total = 0;
      for (let at = 0; at < rows * columns; at += columns) total += values[at + a] * values[at + b];
      products[a * columns + b] = products[b * columns + a] = total;
    }
  }
  return products;
}

const productShares = ({ rows, columns }: Matrix) =>
  shareCount(rows, Math.max((8 * ROWS_AT_A_TIME) / columns, columns / 2));

const productShare = defineTask("cross-products/columns", (points: Matrix) => (item) => {
  const [start, end] = shareOf(item, productShares(points), points.rows);
  const products = new Float64Array(points.columns ** 2);
  for (let first = start; first < end; first += ROWS_AT_A_TIME) {
    const run = sliceRows(points, first, Math.min(end, first + ROWS_AT_A_TIME));
    addScaled(products, run.columns <= FEW_COLUMNS ? plainProducts(run) : kernelMatrix(LINEAR, transpose(run)).values);
  }
  return products;
});

/** ZᵀZ: the sum over the rows of the product of each two columns. */
export function crossProducts(points: Matrix, threads: Threads): Matrix {
  const products = createMatrix(points.columns, points.columns);
  threads.forEach(productShare, { data: points, items: productShares(points), stage: STAGE }, (share) =>
    addScaled(products.values, share),
  );
  return products;
}

const squaresShare = defineTask(
  "cross-products/squares",
  (panels: Panels) => (item) =>
    withMachine((machine) => {
      let squares = 0;
      for (const tile of new Tile(machine, panels).triangleShare(item)) {
        // A tile on the diagonal holds both orders of its pairs already.
        squares += (tile.lowerOnly ? 1 : 2) * tileSquares(machine, tile, tile.measure("inner-product"));
      }
      return squares;
    }),
);

/** tr((ZᵀZ)²), which is also the sum of the squared inner products of the rows. It takes the cheaper of the two ways. */
export function squaredCrossProducts(points: Matrix, threads: Threads): number {
  if (points.columns <= Math.min(points.rows, ROWS_AT_A_TIME)) {
    const { values } = crossProducts(points, threads);
    return dot(values, values);
  }
  const panels = packExactly(points.rows <= points.columns ? points : transpose(points), LINEAR);
  return sum(mapTask(threads, squaresShare, { data: panels, items: triangleShares(panels.rows), stage: STAGE }));
}
