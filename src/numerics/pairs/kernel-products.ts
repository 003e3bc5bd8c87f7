// Kernel matrices, whole or applied to vectors without ever being held.
import { type Kernel, kernelDiagonal } from "../kernels.js";
import { createMatrix, type Matrix, stackRows } from "../matrix.js";
import { defineTask, shareCount, shareOf, type Threads } from "../threads.js";
import { withMachine } from "../tiles/machine.js";
import { addSymmetricProduct, paddedVector } from "../tiles/margins.js";
import { packPanels, panelCount, type Panels, SIDE } from "../tiles/panels.js";
import { choosePacking, packExactly, type PrecisionChoice } from "../tiles/precision.js";
import { Tile, triangleShares } from "../tiles/tile.js";
import { addScaled } from "../vectors.js";
import { repeatedRowsOf, spreadOverRows, totalsByKind } from "./repeated-rows.js";

export interface ProductSettings {
  readonly threads: Threads;
  /** Default: 64. */
  readonly precision?: PrecisionChoice;
  /** What the progress bar says. */
  readonly stage?: string;
}

const STAGE = "Summing kernel values";

function packBoth(kernel: Kernel, left: Matrix, right: Matrix, choice: PrecisionChoice): [Panels, Panels] {
  const { frame, precision } = choosePacking(stackRows(left, right), [kernel], choice);
  return [packPanels(left, frame, precision), packPanels(right, frame, precision)];
}

/**
 * The matrix of k(left_i, right_j), in 64 bits, on this thread. It takes 8 bytes for each entry: mind the `cost`, and in
 * a loop give a `matrix` of the right shape to overwrite.
 */
export function kernelMatrix(
  kernel: Kernel,
  left: Matrix,
  right = left,
  matrix = createMatrix(left.rows, right.rows),
): Matrix {
  const symmetric = left === right;
  const panels: [Panels, Panels?] = symmetric ? [packExactly(left, kernel)] : packBoth(kernel, left, right, 64);
  const { values } = matrix;
  withMachine((machine) => {
    const tile = new Tile(machine, ...panels);
    for (let rowPanel = 0; rowPanel < panelCount(left.rows); rowPanel++) {
      for (let columnPanel = 0; columnPanel < (symmetric ? rowPanel + 1 : panelCount(right.rows)); columnPanel++) {
        const entries = machine.floatsAt(tile.moveTo(rowPanel, columnPanel).evaluate(kernel), SIDE * SIDE);
        const { rows, columns, firstRow, firstColumn } = tile;
        for (let i = 0; i < rows; i++) {
          for (let j = 0; j < columns; j++)
            values[(firstRow + i) * right.rows + firstColumn + j] = entries[i * SIDE + j];
        }
        if (!symmetric || columnPanel === rowPanel) continue;
        for (let j = 0; j < columns; j++) {
          for (let i = 0; i < rows; i++) values[(firstColumn + j) * right.rows + firstRow + i] = entries[i * SIDE + j];
        }
      }
    }
  });
  return matrix;
}

interface SymmetricProduct {
  readonly kernel: Kernel;
  readonly panels: Panels;
  readonly vectors: readonly Float64Array[];
}

const symmetricShare = defineTask(
  "kernel-products/symmetric",
  ({ kernel, panels, vectors }: SymmetricProduct) =>
    (item) =>
      withMachine((machine) => {
        const weights = vectors.map((vector) => paddedVector(machine, panels.rows, vector));
        const sums = vectors.map(() => paddedVector(machine, panels.rows));
        for (const tile of new Tile(machine, panels).triangleShare(item)) {
          const entries = { address: tile.fillUnused(tile.evaluate(kernel)), type: panels.precision };
          sums.forEach((target, index) => addSymmetricProduct(machine, tile, entries, weights[index], target));
        }
        return sums.map((vector) => vector.slice());
      }),
);

/** K·v for each vector v, where K is the kernel matrix of `points`, diagonal included. One pass serves all vectors. */
export function kernelProduct(
  kernel: Kernel,
  points: Matrix,
  vectors: readonly Float64Array[],
  { threads, precision = 64, stage = STAGE }: ProductSettings,
): Float64Array[] {
  if (repeatedRowsOf(points)) return kernelSumsAt(kernel, points, points, vectors, { threads, stage });
  const packing = choosePacking(points, [kernel], precision);
  const data = { kernel, vectors, panels: packPanels(points, packing.frame, packing.precision) };
  const diagonal = kernelDiagonal(kernel, points);
  const products = vectors.map((vector) => vector.map((weight, row) => weight * diagonal[row]));
  threads.forEach(symmetricShare, { data, items: triangleShares(points.rows), stage }, (shares) =>
    shares.forEach((share, index) => addScaled(products[index], share)),
  );
  return products;
}

interface CrossProduct {
  readonly kernel: Kernel;
  readonly left: Panels;
  readonly right: Panels;
  readonly vectors: readonly Float64Array[];
}

const crossShares = (rows: number) => shareCount(panelCount(rows), 1);

const crossShare = defineTask(
  "kernel-products/cross",
  ({ kernel, left, right, vectors }: CrossProduct) =>
    (item) =>
      withMachine((machine) => {
        const [start, end] = shareOf(item, crossShares(left.rows), panelCount(left.rows));
        const rows = Math.min(left.rows, end * SIDE) - start * SIDE;
        const weights = vectors.map((vector) => paddedVector(machine, right.rows, vector).byteOffset);
        const sums = vectors.map(() => paddedVector(machine, rows));
        // The loop also adds into the columns' sums, which are not wanted here.
        const unused = machine.floats(SIDE).byteOffset;
        const addSums = machine.loops[`addWeightedSums${left.precision}`];
        const tile = new Tile(machine, left, right);
        for (let rowPanel = start; rowPanel < end; rowPanel++) {
          for (let columnPanel = 0; columnPanel < panelCount(right.rows); columnPanel++) {
            const address = tile.fillUnused(tile.moveTo(rowPanel, columnPanel).evaluate(kernel));
            sums.forEach(({ byteOffset }, index) => {
              const [from, to] = [weights[index] + 8 * tile.firstColumn, byteOffset + 8 * SIDE * (rowPanel - start)];
              addSums(address, tile.rows, tile.columns, unused, from, to, unused);
            });
          }
        }
        return { firstRow: start * SIDE, sums: sums.map((vector) => vector.slice()) };
      }),
);

/** Σ_j v_j k(t, points_j) at each row t of `at`, for each vector v. One pass serves all vectors. */
export function kernelSumsAt(
  kernel: Kernel,
  at: Matrix,
  points: Matrix,
  vectors: readonly Float64Array[],
  { threads, precision = 64, stage = STAGE }: ProductSettings,
): Float64Array[] {
  const [places, sources] = [repeatedRowsOf(at), repeatedRowsOf(points)];
  if (places ?? sources) {
    const totals = sources ? vectors.map((vector) => totalsByKind(sources, vector)) : vectors;
    const sums = kernelSumsAt(kernel, places?.distinct ?? at, sources?.distinct ?? points, totals, { threads, stage });
    return places ? sums.map((own) => spreadOverRows(places, own)) : sums;
  }
  const [left, right] = packBoth(kernel, at, points, precision);
  const products = vectors.map(() => new Float64Array(at.rows));
  threads.forEach(crossShare, { data: { kernel, left, right, vectors }, items: crossShares(at.rows), stage }, (share) =>
    share.sums.forEach((sums, index) => products[index].set(sums, share.firstRow)),
  );
  return products;
}
