// The sums of kernels within and between the two sides of many splits, in one pass that never holds a matrix.
import { type Kernel, kernelDiagonal, measureOf } from "../kernels.js";
import type { Matrix } from "../matrix.js";
import { batchStage, defineTask, type Threads } from "../threads.js";
import { keptPanels } from "../tiles/kept.js";
import { type Machine, withMachine } from "../tiles/machine.js";
import { addSymmetricProduct, paddedVector } from "../tiles/margins.js";
import { packPanels, type Panels, SIDE } from "../tiles/panels.js";
import { choosePacking, type Packing, type PrecisionChoice } from "../tiles/precision.js";
import { Tile, triangleShares } from "../tiles/tile.js";
import { addScaled, extent, sum } from "../vectors.js";
import { fewItemsOf, itemAdder, sumOverMarkedItems, sumsByItem } from "./item-sums.js";
import { repeatedRowsOf } from "./repeated-rows.js";
import { repeatedSplitSums } from "./repeated-sums.js";
import { panelMasks, sizesOfSplit, type Splits, splitsBytes, sumOverMarked } from "./splits.js";

/** One kernel's sums. The three lists have an entry for each draw; entry 0 is the observed split. */
export interface SplitSums {
  readonly sizeX: number;
  readonly sizeY: number;
  /** The size of X in each draw, under a design in which it can differ from the observed one. */
  readonly sizesX?: Int32Array;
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

/**
 * In steps of the grid: half of the sum within each draw's marked side, or within each pair of items where those are
 * few; the margins without the diagonal; and half of Σ k².
 */
type PartialSums = [halves: Float64Array, towardsX: Float64Array, towardsY: Float64Array, halfSquares: Float64Array];

/** The scratch memory of the look-up. */
export const TABLE_BYTES = (SIDE / 8) * 256 * 64;

/** Makes a function that adds a tile to each draw's sum within its marked side, which is kept in two lanes. */
function subsetAdder(machine: Machine, splits: Splits, type: 64 | "Integer") {
  const tables = machine.uncleared(TABLE_BYTES).byteOffset;
  const [rowMasks, columnMasks] = [0, 1].map(() => machine.integers(panelMasks(splits, 0).length));
  const masks = [rowMasks.byteOffset, columnMasks.byteOffset];
  return {
    totals: 2 * splits.draws,
    moveTo({ rowPanel, columnPanel }: Tile) {
      rowMasks.set(panelMasks(splits, rowPanel));
      columnMasks.set(panelMasks(splits, columnPanel));
    },
    add({ rows, columns, lowerOnly }: Tile, address: number, lanes: Float64Array) {
      const lookUp = machine.loops[`addSubsetSums${type}`];
      lookUp(address, rows, columns, lowerOnly, ...masks, splits.draws, tables, lanes.byteOffset);
    },
    read: (lanes: Float64Array) =>
      new Float64Array(splits.draws).map((_, draw) => lanes[2 * draw] + lanes[2 * draw + 1]),
  };
}

const sumShare = defineTask(
  "split-sums/share",
  ({ panels, kernels, grids, splits }: Pass) =>
    (item) =>
      withMachine((machine): PartialSums[] => {
        const { rows, size } = splits;
        const type = grids ? "Integer" : 64;
        const items = fewItemsOf(splits);
        const adder = items ? itemAdder(machine, items, type) : subsetAdder(machine, splits, type);
        const [inX, inY] = [paddedVector(machine, rows).fill(1, 0, size), paddedVector(machine, rows).fill(1, size)];
        const sums = kernels.map(() => ({
          totals: machine.floats(adder.totals),
          towardsX: paddedVector(machine, rows),
          towardsY: paddedVector(machine, rows),
          halfSquares: new Float64Array(1),
        }));

        for (const tile of new Tile(machine, panels).triangleShare(item)) {
          adder.moveTo(tile);
          sums.forEach(({ totals, towardsX, towardsY, halfSquares }, index) => {
            const address = tile.evaluate(kernels[index]);
            if (grids) machine.loops.roundToIntegers(address, tile.rows, 1 / grids[index].step);
            tile.fillUnused(address);
            halfSquares[0] += machine.loops[`sumSquares${type}`](address, tile.rows, tile.columns);
            if (tile.firstColumn < size) addSymmetricProduct(machine, tile, { address, type }, inX, towardsX);
            if (tile.firstRow + tile.rows > size) addSymmetricProduct(machine, tile, { address, type }, inY, towardsY);
            adder.add(tile, address, totals);
          });
        }
        return sums.map(({ totals, towardsX, towardsY, halfSquares }) => [
          adder.read(totals),
          towardsX.slice(),
          towardsY.slice(),
          halfSquares,
        ]);
      }),
);

/** The other two sums follow from the marked side's own and the row sums, which no split changes. */
function complete(partial: PartialSums, grid: Grid, splits: Splits, diagonal: Float64Array): SplitSums {
  const [halves, toX, toY, [halfSquares]] = partial;
  const items = fewItemsOf(splits);
  const halfWithin = items ? sumOverMarkedItems(splits, items, halves) : halves;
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
  const [fewestInX, mostInX] = splits.sizes ? extent(splits.sizes) : [sizeX, sizeX];
  const entries = grid === NO_GRID ? 0 : 16 * grid.step * (1 / fewestInX + 1 / (splits.rows - mostInX));
  const restoreEach = (sums: Float64Array, pairsOf: (inX: number, inY: number) => number) =>
    sums.map((steps, draw) => restore(steps, pairsOf(...sizesOfSplit(splits, draw))));
  const between = halfWithin.map((half, draw) => fromMarked[draw] - 2 * half);
  const withinMarked = halfWithin.map((half) => 2 * half);
  const withinOther = withinMarked.map((within, draw) => total - 2 * fromMarked[draw] + within);
  const [withinX, withinY] = splits.marked === "x" ? [withinMarked, withinOther] : [withinOther, withinMarked];
  return {
    sizeX,
    sizeY,
    ...(splits.sizes && { sizesX: splits.sizes }),
    withinX: restoreEach(withinX, (inX) => inX * (inX - 1)),
    withinY: restoreEach(withinY, (_, inY) => inY * (inY - 1)),
    between: restoreEach(between, (inX, inY) => inX * inY),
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
  const panels =
    keptPanels(pooled, packing, measureOf(kernels[0])) ?? packPanels(pooled, packing.frame, packing.precision);
  const data = { panels, kernels, grids, splits };
  const items = fewItemsOf(splits);
  const totals = kernels.map((): PartialSums => [
    new Float64Array(items ? items.count ** 2 : splits.draws),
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
  const repeated = repeatedRowsOf(pooled);
  if (repeated) return repeatedSplitSums(kernels, repeated, splits, threads);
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
export function splitSumsCost(
  size: { rows: number; columns: number; wholes?: number; distinct?: number },
  resamples: number,
  kernels = 1,
) {
  const { rows, columns, wholes = rows, distinct } = size;
  if (distinct) {
    const bytes =
      8 * rows * columns + splitsBytes(rows, resamples) + kernels * (24 * (rows + resamples) + 8 * distinct ** 2);
    return { operations: resamples * (30 * rows + 40 * kernels * distinct ** 2), bytes };
  }
  const byItem = sumsByItem(rows, wholes);
  // On a line, rows lie too close for 32 bits to tell them apart, and the kernel is made in 64.
  const entry = columns === 1 ? 60 : 10;
  return {
    operations:
      (rows * rows * (columns + kernels * (entry + (byItem ? 20 : resamples / 8)))) / 2 +
      (byItem ? 10 * resamples * (rows + kernels * wholes ** 2) : 0),
    bytes: 8 * rows * columns + splitsBytes(rows, resamples) + kernels * 64 * (rows + resamples),
  };
}
