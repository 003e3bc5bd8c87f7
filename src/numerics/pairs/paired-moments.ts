// With x_i paired to y_i, each kernel has a matrix H(i, j) = k(x_i, x_j) + k(y_i, y_j) - k(x_i, y_j) - k(x_j, y_i).
// These are sums over i ≠ j of such matrices, or of entrywise products of them, in passes that never hold one.
import type { Kernel } from "../kernels.js";
import { createMatrix, type Matrix, sliceRows } from "../matrix.js";
import { defineTask, type Threads } from "../threads.js";
import { type Machine, withMachine } from "../tiles/machine.js";
import { addSymmetricProduct, paddedVector } from "../tiles/margins.js";
import { packPanels, type Panels, SIDE } from "../tiles/panels.js";
import { choosePacking } from "../tiles/precision.js";
import { Tile, triangleShares } from "../tiles/tile.js";
import { addScaled, sum } from "../vectors.js";
import { TABLE_BYTES } from "./split-sums.js";
import { panelMasks, type Splits, sumOverMarked } from "./splits.js";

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

/** The same for the entrywise product of the factors' matrices. */
function fillProduct(machine: Machine, [first, ...others]: readonly Packed[], place: Tile, target: number): void {
  fillContrasts(machine, first, place, target);
  for (const other of others) {
    machine.scoped(() => {
      const factor = machine.uncleared(8 * SIDE * SIDE).byteOffset;
      fillContrasts(machine, other, place, factor);
      machine.loops.multiplyEntries(target, factor, target, place.rows);
    });
  }
}

function pack({ kernel, pooled }: PairedKernel): Packed {
  const pairs = pooled.rows / 2;
  const { frame } = choosePacking(pooled, [kernel], 64);
  const [x, y] = [0, pairs].map((start) => packPanels(sliceRows(pooled, start, start + pairs), frame, 64));
  return { kernel, x, y };
}

const momentsShare = defineTask(
  "paired-moments/share",
  (packed: readonly (readonly Packed[])[]) => (item) =>
    withMachine((machine) => {
      const count = packed.length;
      const [sums, products] = [new Float64Array(count), new Float64Array(count * count)];
      const contrasts = packed.map(() => machine.uncleared(8 * SIDE * SIDE).byteOffset);
      const ones = machine.floats(SIDE * SIDE).fill(1).byteOffset;
      for (const place of new Tile(machine, packed[0][0].x).triangleShare(item)) {
        const overBothHalves = (a: number, b: number) => 2 * machine.loops.dotVectors(a, b, place.rows * SIDE);
        contrasts.forEach((own, k) => {
          fillProduct(machine, packed[k], place, own);
          sums[k] += overBothHalves(own, ones);
          for (let l = 0; l <= k; l++) products[k * count + l] += overBothHalves(own, contrasts[l]);
        });
      }
      return { sums, products };
    }),
);

/** In 64 bits. H_k is the entrywise product over the factors in `kernels[k]`, which all have the same number of pairs. */
export function pairedMoments(
  kernels: readonly (readonly PairedKernel[])[],
  threads: Threads,
  stage = "Comparing kernels",
): PairedMoments {
  const count = kernels.length;
  const pairs = kernels[0][0].pooled.rows / 2;
  const data = kernels.map((factors) => factors.map(pack));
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

const signedShare = defineTask(
  "paired-moments/signed",
  ({ factors, splits }: { factors: readonly Packed[]; splits: Splits }) =>
    (item) =>
      withMachine((machine) => {
        const { draws, size: pairs } = splits;
        const [address, tables] = [8 * SIDE * SIDE, TABLE_BYTES].map((bytes) => machine.uncleared(bytes).byteOffset);
        const masks = [0, 1].map(() => machine.integers(panelMasks(splits, 0).length));
        const [ones, rowSums] = [paddedVector(machine, pairs).fill(1), paddedVector(machine, pairs)];
        const lanes = machine.floats(2 * draws);
        const lookUp = [...masks.map(({ byteOffset }) => byteOffset), draws, tables, lanes.byteOffset];
        for (const place of new Tile(machine, factors[0].x).triangleShare(item)) {
          masks[0].set(panelMasks(splits, place.rowPanel));
          masks[1].set(panelMasks(splits, place.columnPanel));
          fillProduct(machine, factors, place, address);
          addSymmetricProduct(machine, place, { address, type: 64 }, ones, rowSums);
          machine.loops.addSubsetSums64(address, place.rows, place.columns, place.lowerOnly, ...lookUp);
        }
        const halfWithin = new Float64Array(draws).map((_, draw) => lanes[2 * draw] + lanes[2 * draw + 1]);
        return { halfWithin, rowSums: rowSums.slice() };
      }),
);

/**
 * Σ e_i e_j H(i, j) for each draw of `swappedPairSplits`, in 64 bits: e_i is -1 where pair i is swapped, and H is the
 * entrywise product over the factors.
 */
export function signedPairSums(
  factors: readonly PairedKernel[],
  splits: Splits,
  threads: Threads,
  stage = "Resampling",
): Float64Array {
  // The splits' first rows are the x_i, so their bits z say which pairs stay. The y_i get a row sum of 0.
  const [halfWithin, rowSums] = [new Float64Array(splits.draws), new Float64Array(splits.rows)];
  const batch = { data: { factors: factors.map(pack), splits }, items: triangleShares(splits.size), stage };
  threads.forEach(signedShare, batch, (share) => {
    addScaled(halfWithin, share.halfWithin);
    addScaled(rowSums, share.rowSums);
  });
  // With e = 2z - 1, eᵀHe = 4 zᵀHz - 4 zᵀH1 + 1ᵀH1.
  const total = sum(rowSums);
  return sumOverMarked(splits, rowSums).map((fromKept, draw) => 8 * halfWithin[draw] - 4 * fromKept + total);
}
