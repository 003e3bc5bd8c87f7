// With x_i paired to y_i, each kernel has a matrix H(i, j) = k(x_i, x_j) + k(y_i, y_j) - k(x_i, y_j) - k(x_j, y_i).
// These are its sums and products over i ≠ j, in one pass that never holds it.
import type { Kernel } from "../kernels.js";
import { createMatrix, type Matrix, sliceRows } from "../matrix.js";
import { defineTask, type Threads } from "../threads.js";
import { type Machine, withMachine } from "../tiles/machine.js";
import { packPanels, type Panels, SIDE } from "../tiles/panels.js";
import { choosePacking } from "../tiles/precision.js";
import { Tile, triangleShares } from "../tiles/tile.js";
import { addScaled } from "../vectors.js";

/** A kernel and the rows as it sees them: all the x_i, then as many y_i. */
export interface PairedKernel {
  readonly kernel: Kernel;
  readonly pooled: Matrix;
}

export interface PairedMoments {
  /** Σ H_k for each kernel k. */
  readonly sums: Float64Array;
  /** Σ H_k H_l for each two kernels. */
  readonly products: Matrix;
}

interface Packed {
  readonly kernel: Kernel;
  readonly x: Panels;
  readonly y: Panels;
}

/** Overwrites the tile at `target` with H where `place` stands, and with 0 on and above the diagonal. */
function fillContrasts(machine: Machine, { kernel, x, y }: Packed, place: Tile, target: number): void {
  machine.loops.clear(target, 8 * SIDE * SIDE);
  for (const left of [x, y]) {
    for (const right of [x, y]) {
      machine.scoped(() => {
        const values = new Tile(machine, left, right).moveTo(place.rowPanel, place.columnPanel).evaluate(kernel);
        for (let i = 0; i < place.rows; i++) {
          const length = place.lowerOnly ? i : place.columns;
          machine.loops.addScaledVector(target + 8 * SIDE * i, values + 8 * SIDE * i, left === right ? 1 : -1, length);
        }
      });
    }
  }
}

const momentsShare = defineTask(
  "paired-moments/share",
  (packed: readonly Packed[]) => (item) =>
    withMachine((machine) => {
      const count = packed.length;
      const [sums, products] = [new Float64Array(count), new Float64Array(count * count)];
      const contrasts = packed.map(() => machine.uncleared(8 * SIDE * SIDE).byteOffset);
      const ones = machine.floats(SIDE * SIDE).fill(1).byteOffset;
      for (const place of new Tile(machine, packed[0].x).triangleShare(item)) {
        const overBothHalves = (a: number, b: number) => 2 * machine.loops.dotVectors(a, b, place.rows * SIDE);
        contrasts.forEach((own, k) => {
          fillContrasts(machine, packed[k], place, own);
          sums[k] += overBothHalves(own, ones);
          for (let l = 0; l <= k; l++) products[k * count + l] += overBothHalves(own, contrasts[l]);
        });
      }
      return { sums, products };
    }),
);

/** In 64 bits. Every kernel must have the same number of pairs. */
export function pairedMoments(
  kernels: readonly PairedKernel[],
  threads: Threads,
  stage = "Comparing kernels",
): PairedMoments {
  const count = kernels.length;
  const pairs = kernels[0].pooled.rows / 2;
  const data = kernels.map(({ kernel, pooled }) => {
    const { frame } = choosePacking(pooled, [kernel], 64);
    const [x, y] = [0, pairs].map((start) => packPanels(sliceRows(pooled, start, start + pairs), frame, 64));
    return { kernel, x, y };
  });
  const [sums, lower] = [new Float64Array(count), new Float64Array(count * count)];
  threads.forEach(momentsShare, { data, items: triangleShares(pairs), stage }, (share) => {
    addScaled(sums, share.sums);
    addScaled(lower, share.products);
  });
  return { sums, products: createMatrix(count, count, (k, l) => lower[Math.max(k, l) * count + Math.min(k, l)]) };
}

/** What `pairedMoments` takes. */
export function pairedMomentsCost(pairs: number, columns: number, kernels: number) {
  return {
    operations: pairs * pairs * kernels * (4 * (columns + 20) + kernels),
    bytes: 16 * kernels * (pairs + SIDE) * (columns + 1),
    bytesPerThread: 8 * SIDE * SIDE * kernels,
  };
}
