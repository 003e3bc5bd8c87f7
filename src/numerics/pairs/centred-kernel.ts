// Two doubly centred kernel matrices over the same rows, multiplied entry by entry and never held whole. All in 64 bits.
import { type Kernel, kernelDiagonal } from "../kernels.js";
import type { Matrix } from "../matrix.js";
import { defineTask, type Threads } from "../threads.js";
import { type Machine, withMachine } from "../tiles/machine.js";
import { addSymmetricProduct, paddedVector } from "../tiles/margins.js";
import { type Panels, SIDE } from "../tiles/panels.js";
import { packExactly } from "../tiles/precision.js";
import { Tile, triangleShares } from "../tiles/tile.js";
import { addScaled, extent, mean, sum } from "../vectors.js";
import { kernelMatrix, kernelProduct } from "./kernel-products.js";

/** The matrix with entries k(x_i, x_j) - shifts[i] - shifts[j], whose rows and columns sum to 0. */
export interface CentredKernel {
  readonly kernel: Kernel;
  /** @internal */
  readonly panels: Panels;
  readonly shifts: Float64Array;
  readonly diagonal: Float64Array;
  /** About how far rounding may have moved an entry. */
  readonly rounding: number;
}

function shiftsFrom(rowSums: Float64Array): Float64Array {
  const halfGrandMean = mean(rowSums) / rowSums.length / 2;
  return rowSums.map((rowSum) => rowSum / rowSums.length - halfGrandMean);
}

/** Prepares a kernel's double-centred matrix on these rows, without making the matrix. */
export function centreKernel(kernel: Kernel, points: Matrix, threads: Threads): CentredKernel {
  const ones = new Float64Array(points.rows).fill(1);
  const shifts = shiftsFrom(kernelProduct(kernel, points, [ones], { threads, stage: "Centring" })[0]);
  const diagonal = kernelDiagonal(kernel, points).map((own, row) => own - 2 * shifts[row]);
  const [lowest, highest] = extent(shifts);
  const rounding = 2 ** -50 * Math.max(-lowest, highest);
  return { kernel, panels: packExactly(points, kernel), shifts, diagonal, rounding };
}

/** A matrix of distances less only its mean over the pairs i ≠ j, and with a diagonal of 0, as a correlation over pairs needs. */
export function centredOnMean(distance: Kernel, points: Matrix, threads: Threads): CentredKernel {
  const { rows } = points;
  const [rowSums] = kernelProduct(distance, points, [new Float64Array(rows).fill(1)], { threads, stage: "Centring" });
  const half = mean(rowSums) / (rows - 1) / 2;
  const [shifts, diagonal] = [new Float64Array(rows).fill(half), new Float64Array(rows)];
  return { kernel: distance, panels: packExactly(points, distance), shifts, diagonal, rounding: 2 ** -50 * half };
}

/** The double-centred matrix, held whole: for few rows only. */
export function centredKernelMatrix(kernel: Kernel, points: Matrix): Matrix {
  const { rows, values } = kernelMatrix(kernel, points);
  const shifts = shiftsFrom(new Float64Array(rows).map((_, i) => sum(values.subarray(i * rows, (i + 1) * rows))));
  for (let i = 0; i < rows; i++) for (let j = 0; j < rows; j++) values[i * rows + j] -= shifts[i] + shifts[j];
  return { rows, columns: rows, values };
}

/** A tile of a centred kernel. */
export class CentredTile extends Tile {
  private readonly shifts: number;

  constructor(
    machine: Machine,
    private readonly centred: CentredKernel,
  ) {
    super(machine, centred.panels);
    this.shifts = paddedVector(machine, centred.panels.rows, centred.shifts).byteOffset;
  }

  /** The address of the centred entries: in the tile's own memory, or at `to` with rows `pitch` bytes apart. */
  centre(to?: number, pitch = 8 * SIDE): number {
    const address = this.evaluate(this.centred.kernel);
    const shifts = [this.shifts + 8 * this.firstRow, this.shifts + 8 * this.firstColumn];
    this.machine.loops.subtractShifts(address, this.rows, this.columns, ...shifts, to ?? address, pitch);
    return to ?? address;
  }
}

const productShare = defineTask(
  "centred-kernel/products",
  ([a, b]: readonly [CentredKernel, CentredKernel]) =>
    (item) =>
      withMachine((machine) => {
        const { rows } = a.panels;
        const ones = paddedVector(machine, rows).fill(1);
        const sums = [0, 1, 2].map(() => paddedVector(machine, rows));
        const products = machine.uncleared(8 * SIDE * SIDE).byteOffset;
        const other = new CentredTile(machine, b);
        for (const tile of new CentredTile(machine, a).triangleShare(item)) {
          const [inA, inB] = [tile.centre(), other.moveTo(tile.rowPanel, tile.columnPanel).centre()];
          [
            [inA, inB],
            [inA, inA],
            [inB, inB],
          ].forEach((factors, index) => {
            machine.loops.multiplyEntries(...factors, products, tile.rows);
            addSymmetricProduct(machine, tile, { address: tile.fillUnused(products), type: 64 }, ones, sums[index]);
          });
        }
        return sums.map((rowSums) => rowSums.slice());
      }),
);

/** Sums over all i and j, the diagonal included. */
export interface CentredProducts {
  /** Σ A_ij B_ij */
  readonly ab: number;
  readonly aa: number;
  readonly bb: number;
  /** Σ_j A_ij B_ij for each row i. */
  readonly byRow: Float64Array;
}

/** The sums of products of two centred kernels' entries, over the same rows. */
export function centredProducts(a: CentredKernel, b: CentredKernel, threads: Threads): CentredProducts {
  const diagonalOf = (left: CentredKernel, right: CentredKernel) =>
    left.diagonal.map((own, i) => own * right.diagonal[i]);
  const totals = [diagonalOf(a, b), diagonalOf(a, a), diagonalOf(b, b)];
  const batch = { data: [a, b] as const, items: triangleShares(a.panels.rows), stage: "Comparing the blocks" };
  threads.forEach(productShare, batch, (shares) => shares.forEach((share, index) => addScaled(totals[index], share)));
  return { ab: sum(totals[0]), aa: sum(totals[1]), bb: sum(totals[2]), byRow: totals[0] };
}
