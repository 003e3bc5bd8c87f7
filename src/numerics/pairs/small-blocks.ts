// Many blocks of rows, each evaluated by itself on one thread. In 64 bits.
import type { Kernel } from "../kernels.js";
import { createMatrix, type Matrix } from "../matrix.js";
import { defineTask, shareCount, shareOf, thisThread, type Threads } from "../threads.js";
import { type Machine, withMachine } from "../tiles/machine.js";
import { addSymmetricProduct, paddedVector } from "../tiles/margins.js";
import { panelCount, SIDE } from "../tiles/panels.js";
import { packExactly } from "../tiles/precision.js";
import { Tile } from "../tiles/tile.js";
import { quantile, sum } from "../vectors.js";
import { medianDistance } from "./distances.js";
import { pairDistance, type PairFunction, pairKernel } from "./pair-values.js";

/** Up to this many rows, plain loops finish before the fast ones have packed them. */
export const FEW_BLOCK_ROWS = 24;

/**
 * Makes a function that finds `width` numbers for each of many blocks, over all threads, as the rows of a matrix.
 * `prepare` runs once on each thread. As with `defineTask`, call this at the top level of a module.
 */
export function defineBlockTask<Data>(
  name: string,
  width: number,
  prepare: (data: Data) => (block: number) => ArrayLike<number>,
): (data: Data, blocks: number, threads: Threads) => Matrix {
  const task = defineTask(name, ({ data, blocks }: { data: Data; blocks: number }) => {
    const evaluate = prepare(data);
    return (item) => {
      const [start, end] = shareOf(item, shareCount(blocks, 1), blocks);
      const values = new Float64Array((end - start) * width);
      for (let block = start; block < end; block++) values.set(evaluate(block), (block - start) * width);
      return { start, values };
    };
  });
  return (data, blocks, threads) => {
    const all = createMatrix(blocks, width);
    const batch = { data: { data, blocks }, items: shareCount(blocks, 1), stage: "Comparing within blocks" };
    threads.forEach(task, batch, ({ start, values }) => all.values.set(values, start * width));
    return all;
  };
}

/** Sums of c_uv = k(z_u, z_v) - `mean` over the ordered pairs u ≠ v of a block. */
export interface BlockSums {
  /** The kernel's mean over those pairs. */
  readonly mean: number;
  /** Σ_v c_uv for each row u. */
  readonly byRow: Float64Array;
  /** Σ c_uv with both rows in X, and with both in Y. */
  readonly withinX: number;
  readonly withinY: number;
  /** Σ c_uv². */
  readonly squares: number;
}

/** The same about any value near the mean, so that one pass is enough and the squares do not cancel. */
interface ShiftedSums {
  readonly shift: number;
  readonly towardsX: Float64Array;
  readonly towardsY: Float64Array;
  readonly squares: number;
}

function overPairs(rows: number, valueOf: PairFunction): Float64Array {
  const values = new Float64Array((rows * (rows - 1)) / 2);
  for (let u = 1, at = 0; u < rows; u++) for (let v = 0; v < u; v++) values[at++] = valueOf(u, v);
  return values;
}

function plainSums(kernel: Kernel, block: Matrix, sizeX: number): ShiftedSums {
  const values = overPairs(block.rows, pairKernel(kernel, block, block));
  const shift = sum(values) / values.length;
  const [towardsX, towardsY] = [new Float64Array(block.rows), new Float64Array(block.rows)];
  let squares = 0;
  for (let u = 1, at = 0; u < block.rows; u++) {
    for (let v = 0; v < u; v++) {
      const value = values[at++] - shift;
      (v < sizeX ? towardsX : towardsY)[u] += value;
      (u < sizeX ? towardsX : towardsY)[v] += value;
      squares += 2 * value * value;
    }
  }
  return { shift, towardsX, towardsY, squares };
}

/** Σ entry² over a tile of 64-bit entries, of which the unused ones are 0. */
export function tileSquares({ loops }: Machine, { rows, columns }: Tile, address: number): number {
  let squares = 0;
  for (let i = 0; i < rows; i++) squares += loops.dotVectors(address + 8 * SIDE * i, address + 8 * SIDE * i, columns);
  return squares;
}

function tiledSums(kernel: Kernel, block: Matrix, sizeX: number): ShiftedSums {
  const { rows } = block;
  const valueOf = pairKernel(kernel, block, block);
  const spread = (index: number) => Math.floor((index * rows) / 8);
  const shift = quantile(
    overPairs(8, (u, v) => valueOf(spread(u), spread(v))),
    0.5,
  );
  return withMachine((machine) => {
    const weights = [paddedVector(machine, rows).fill(1, 0, sizeX), paddedVector(machine, rows).fill(1, sizeX)];
    const towards = weights.map(() => paddedVector(machine, rows));
    const halfShifts = machine.floats(SIDE).fill(shift / 2).byteOffset;
    const tile = new Tile(machine, packExactly(block, kernel));
    let squares = 0;
    for (let rowPanel = 0; rowPanel < panelCount(rows); rowPanel++) {
      for (let columnPanel = 0; columnPanel <= rowPanel; columnPanel++) {
        const address = tile.moveTo(rowPanel, columnPanel).evaluate(kernel);
        machine.loops.subtractShifts(address, tile.rows, tile.columns, halfShifts, halfShifts, address, 8 * SIDE);
        const entries = { address: tile.fillUnused(address), type: 64 } as const;
        if (tile.firstColumn < sizeX) addSymmetricProduct(machine, tile, entries, weights[0], towards[0]);
        if (tile.firstRow + tile.rows > sizeX) addSymmetricProduct(machine, tile, entries, weights[1], towards[1]);
        squares += 2 * tileSquares(machine, tile, address);
      }
    }
    return { shift, towardsX: towards[0].slice(), towardsY: towards[1].slice(), squares };
  });
}

/** For a block whose first `sizeX` rows are X and whose others are Y. Its memory is linear in the rows. */
export function blockSums(kernel: Kernel, block: Matrix, sizeX: number): BlockSums {
  const { rows } = block;
  const sizeY = rows - sizeX;
  const { shift, towardsX, towardsY, squares } = (rows <= FEW_BLOCK_ROWS ? plainSums : tiledSums)(kernel, block, sizeX);
  const pairs = rows * (rows - 1);
  const rest = (sum(towardsX) + sum(towardsY)) / pairs;
  return {
    mean: shift + rest,
    byRow: towardsX.map((towards, u) => towards + towardsY[u] - (rows - 1) * rest),
    withinX: sum(towardsX.subarray(0, sizeX)) - sizeX * (sizeX - 1) * rest,
    withinY: sum(towardsY.subarray(sizeX)) - sizeY * (sizeY - 1) * rest,
    squares: Math.max(0, squares - pairs * rest * rest),
  };
}

/** The median Euclidean distance between a block's rows. It is 0 if most of them are identical. */
export function blockMedian(block: Matrix): number {
  if (block.rows <= FEW_BLOCK_ROWS) return quantile(overPairs(block.rows, pairDistance(block, block)), 0.5);
  const { value, ofPositive } = medianDistance(block, { threads: thisThread });
  return ofPositive ? 0 : value;
}

/** What `blockSums` takes on so many blocks of `rows` rows each. */
export function blockSumsCost(blocks: number, { rows, columns }: { rows: number; columns: number }) {
  const perPair = rows <= FEW_BLOCK_ROWS ? 20 * columns + 600 : 6 * columns + 100;
  return {
    operations: blocks * (20_000 + (rows * rows * perPair) / 2),
    bytesPerThread: 16 * (rows + 2 * SIDE) * (columns + 4),
  };
}
