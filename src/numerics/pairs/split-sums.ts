// The sums of kernels within and between the two sides of many splits, in one pass that never holds a matrix.
import { type Kernel, kernelDiagonal } from "../kernels.js";
import type { Matrix } from "../matrix.js";
import { batchStage, defineTask, type Threads } from "../threads.js";
import { withMachine } from "../tiles/machine.js";
import { addSymmetricProduct, paddedVector } from "../tiles/margins.js";
import { packPanels, type Panels, SIDE } from "../tiles/panels.js";
import { choosePacking, type Packing, type PrecisionChoice } from "../tiles/precision.js";
import { Tile, triangleShares } from "../tiles/tile.js";
import { addScaled, extent, sum } from "../vectors.js";
import { panelMasks, type Splits, splitsBytes, sumOverMarked } from "./splits.js";

/** One kernel's sums. The three lists have an entry for each draw; entry 0 is the observed split. */
export interface SplitSums {
  readonly sizeX: number;
  readonly sizeY: number;
  /** Σ k(x_i, x_j) over ordered pairs i ≠ j. */
  readonly withinX: Float64Array;
  readonly withinY: Float64Array;
  /** Σ k(x_i, y_j) over all i and j. */
  readonly between: Float64Array;
  /** For each pooled row t, Σ k(t, x_i) over the observed X, with t itself if it is there. */
  readonly towardsX: Float64Array;
  readonly towardsY: Float64Array;
  /** Σ k² over ordered pairs of different pooled rows, which no split changes. */
  readonly squares: number;
  /** Two draws whose mean(withinX) + mean(withinY) - 2 mean(between) differ by less than this may be a tie. */
  readonly tolerance: number;
}

/** A 32-bit kernel value is kept as the whole number nearest to value / step - middle. */
interface Grid {
  readonly middle: number;
  readonly step: number;
}

const NO_GRID: Grid = { middle: 0, step: 1 };

// The look-up adds 2^10 of these in 32 bits. One grid serves all tiles, so equal pairs of rows get equal numbers; their
// sums are exact, so splits that differ only by swapping equal rows tie exactly.
function gridUpTo(ceiling: number): Grid {
  return { middle: 2 ** 21, step: 1 / Math.fround((2 ** 22 - 2 ** 12) / ceiling) };
}

interface Pass {
  readonly panels: Panels;
  readonly kernels: readonly Kernel[];
  readonly grids?: readonly Grid[];
  readonly splits: Splits;
}

/** In steps of the grid: half of the sum within the marked side, the margins without the diagonal, and half of Σ k². */
type PartialSums = [
  halfWithin: Float64Array,
  towardsX: Float64Array,
  towardsY: Float64Array,
  halfSquares: Float64Array,
];

/** The scratch memory of the look-up. */
export const TABLE_BYTES = (SIDE / 8) * 256 * 64;

const sumShare = defineTask(
  "split-sums/share",
  ({ panels, kernels, grids, splits }: Pass) =>
    (item) =>
      withMachine((machine): PartialSums[] => {
        const { rows, size, draws } = splits;
        const type = grids ? "Integer" : 64;
        const tables = machine.uncleared(TABLE_BYTES).byteOffset;
        const [rowMasks, columnMasks] = [0, 1].map(() => machine.integers(panelMasks(splits, 0).length));
        const [inX, inY] = [paddedVector(machine, rows).fill(1, 0, size), paddedVector(machine, rows).fill(1, size)];
        const sums = kernels.map(() => ({
          lanes: machine.floats(2 * draws),
          towardsX: paddedVector(machine, rows),
          towardsY: paddedVector(machine, rows),
          halfSquares: new Float64Array(1),
        }));

        for (const tile of new Tile(machine, panels).triangleShare(item)) {
          rowMasks.set(panelMasks(splits, tile.rowPanel));
          columnMasks.set(panelMasks(splits, tile.columnPanel));
          sums.forEach(({ lanes, towardsX, towardsY, halfSquares }, index) => {
            const address = tile.evaluate(kernels[index]);
            if (grids) machine.loops.roundToIntegers(address, tile.rows, 1 / grids[index].step);
            tile.fillUnused(address);
            halfSquares[0] += machine.loops[`sumSquares${type}`](address, tile.rows, tile.columns);
            if (tile.firstColumn < size) addSymmetricProduct(machine, tile, { address, type }, inX, towardsX);
            if (tile.firstRow + tile.rows > size) addSymmetricProduct(machine, tile, { address, type }, inY, towardsY);
            const masks = [rowMasks.byteOffset, columnMasks.byteOffset];
            const lookUp = machine.loops[`addSubsetSums${type}`];
            lookUp(address, tile.rows, tile.columns, tile.lowerOnly, ...masks, draws, tables, lanes.byteOffset);
          });
        }
        return sums.map(({ lanes, towardsX, towardsY, halfSquares }) => [
          new Float64Array(draws).map((_, draw) => lanes[2 * draw] + lanes[2 * draw + 1]),
          towardsX.slice(),
          towardsY.slice(),
          halfSquares,
        ]);
      }),
);

/** The other two sums follow from the marked side's own and the row sums, which no split changes. */
function complete(partial: PartialSums, grid: Grid, splits: Splits, diagonal: Float64Array): SplitSums {
  const [halfWithin, toX, toY, [halfSquares]] = partial;
  const [sizeX, sizeY] = [splits.size, splits.rows - splits.size];
  const rowSums = toX.map((value, row) => value + toY[row]);
  const total = sum(rowSums);
  const fromMarked = sumOverMarked(splits, rowSums);
  const restore = (steps: number, pairs: number) => (steps + pairs * grid.middle) * grid.step;
  const [lowest, highest] = extent(rowSums);
  const [lowestOwn, highestOwn] = extent(diagonal);
  const largestValue = Math.max(Math.max(-lowest, highest) * (grid.step / splits.rows), -lowestOwn, highestOwn);
  const summing = 2 ** -43 * largestValue;
  // Errors in the entries act as a faint extra kernel, whose statistic has a spread of their size times 1/m + 1/n.
  const entries = grid === NO_GRID ? 0 : 16 * grid.step * (1 / sizeX + 1 / sizeY);
  const withinMarked = halfWithin.map((half) => 2 * half);
  const withinOther = withinMarked.map((within, draw) => total - 2 * fromMarked[draw] + within);
  const [withinX, withinY] = splits.marked === "x" ? [withinMarked, withinOther] : [withinOther, withinMarked];
  return {
    sizeX,
    sizeY,
    withinX: withinX.map((steps) => restore(steps, sizeX * (sizeX - 1))),
    withinY: withinY.map((steps) => restore(steps, sizeY * (sizeY - 1))),
    between: withinMarked.map((within, draw) => restore(fromMarked[draw] - within, sizeX * sizeY)),
    towardsX: toX.map((steps, row) =>
      row < sizeX ? restore(steps, sizeX - 1) + diagonal[row] : restore(steps, sizeX),
    ),
    towardsY: toY.map((steps, row) =>
      row < sizeX ? restore(steps, sizeY) : restore(steps, sizeY - 1) + diagonal[row],
    ),
    squares:
      (2 * halfSquares + grid.middle * (2 * total + splits.rows * (splits.rows - 1) * grid.middle)) * grid.step ** 2,
    tolerance: summing + entries,
  };
}

function sumInOnePass(
  kernels: readonly Kernel[],
  pooled: Matrix,
  splits: Splits,
  { packing, threads, stage }: { packing: Packing; threads: Threads; stage: string },
): SplitSums[] {
  const grids = packing.ceilings?.map(gridUpTo);
  const data = { panels: packPanels(pooled, packing.frame, packing.precision), kernels, grids, splits };
  const totals = kernels.map((): PartialSums => [
    new Float64Array(splits.draws),
    new Float64Array(pooled.rows),
    new Float64Array(pooled.rows),
    new Float64Array(1),
  ]);
  threads.forEach(sumShare, { data, items: triangleShares(pooled.rows), stage }, (shares) =>
    shares.forEach((share, kernel) => share.forEach((part, index) => addScaled(totals[kernel][index], part))),
  );
  return totals.map((total, index) =>
    complete(total, grids?.[index] ?? NO_GRID, splits, kernelDiagonal(kernels[index], pooled)),
  );
}

/**
 * The sums of each kernel over each split of the `pooled` rows. Kernels of the same distance share its computation when
 * they follow one another. Do not mix kernels of inner products with kernels of distances.
 */
export function splitSums(
  kernels: readonly Kernel[],
  pooled: Matrix,
  splits: Splits,
  { threads, precision = "auto" }: { threads: Threads; precision?: PrecisionChoice },
): SplitSums[] {
  const pass = (chosen: readonly Kernel[], stage: string) =>
    sumInOnePass(chosen, pooled, splits, { packing: choosePacking(pooled, chosen, precision), threads, stage });
  // A very narrow or wide kernel needs 64 bits. It gets a pass of its own, so that the others keep their speed.
  const isQuick = kernels.map(
    (kernel) => kernels.length > 1 && choosePacking(pooled, [kernel], precision).precision === 32,
  );
  if (new Set(isQuick).size < 2) return pass(kernels, "Resampling");
  const [quick, precise] = [true, false].map((wanted, part) =>
    pass(
      kernels.filter((_, index) => isQuick[index] === wanted),
      batchStage(part, 1, 2),
    ),
  );
  return isQuick.map((wasQuick) => (wasQuick ? quick : precise).shift()!);
}

/** What `splitSums` takes, with its splits. */
export function splitSumsCost(size: { rows: number; columns: number }, resamples: number, kernels = 1) {
  const { rows, columns } = size;
  return {
    operations: (rows * rows * (columns + kernels * (10 + resamples / 8))) / 2,
    bytes: 8 * rows * columns + splitsBytes(rows, resamples) + kernels * 64 * (rows + resamples),
  };
}
