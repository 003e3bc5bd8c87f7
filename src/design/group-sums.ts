// The sums of a kernel by pair of groups in each of a design's draws, by whichever way is quickest.
import { type Kernel, liesOnALine } from "../numerics/kernels.js";
import { createMatrix, type Matrix } from "../numerics/matrix.js";
import { BATCH_BYTES, mirrored, sortedHalfSums, visitTiledSums } from "../numerics/pairs/group-sums.js";
import { sumsByItem } from "../numerics/pairs/item-sums.js";
import { splitSumsOnLine } from "../numerics/pairs/line-sums.js";
import { repeatedRowsOf } from "../numerics/pairs/repeated-rows.js";
import { type SplitSums, splitSums, splitSumsCost } from "../numerics/pairs/split-sums.js";
import { sizesOfSplit, type Splits } from "../numerics/pairs/splits.js";
import { Random } from "../numerics/random.js";
import { defineTask, shareCount, shareOf, type Threads } from "../numerics/threads.js";
import { sortOrder } from "../numerics/vectors.js";
import { arranger, itemGrouper } from "./arrangements.js";
import { isStructured, type StructuredDesign } from "./design.js";
import type { Draws } from "./draws.js";
import { tallyOf } from "./partition.js";
import { recentSplitsOf, splitsOf } from "./splits.js";
import { unitsOf } from "./units.js";

type Visit = (sums: Matrix, draw: number, sizes: readonly number[]) => void;

const sizesUnder = ({ design }: Draws, labels: Uint16Array) =>
  design.structure ? tallyOf(labels, design.sizes.length) : design.sizes;

const sortedShares = ({ count }: Draws) => shareCount(count + 1, 8);

const sortedShare = defineTask(
  "group-sums/sorted",
  ({ values, order, draws }: { values: Float64Array; order: Int32Array; draws: Draws }) => {
    const arrange = arranger(draws);
    return (item) => {
      const [start, end] = shareOf(item, sortedShares(draws), draws.count + 1);
      return Array.from({ length: end - start }, (_, index) => {
        const labels = arrange(start + index).labels();
        const halves = sortedHalfSums(values, order, labels, draws.design.sizes.length);
        return { draw: start + index, halves, sizes: sizesUnder(draws, labels) };
      });
    };
  },
);

function visitSorted({ values }: Matrix, draws: Draws, threads: Threads, visit: Visit): void {
  const batch = { data: { values, order: sortOrder(values), draws }, items: sortedShares(draws), stage: "Resampling" };
  threads.forEach(sortedShare, batch, (share) => {
    for (const { draw, halves, sizes } of share) visit(mirrored(halves, 0, sizes.length), draw, sizes);
  });
}

function visitRows(kernel: Kernel, pooled: Matrix, draws: Draws, threads: Threads, visit: Visit): void {
  const arrange = arranger(draws);
  const sizes: (readonly number[])[] = [];
  const labelsOf = (draw: number) => {
    const labels = arrange(draw).labels();
    sizes[draw] = sizesUnder(draws, labels);
    return labels;
  };
  const labellings = { groups: draws.design.sizes.length, draws: draws.count + 1, labelsOf };
  visitTiledSums(kernel, pooled, labellings, threads, (sums, draw) => visit(sums, draw, sizes[draw]));
}

/** The matrix is added up by item once, so a draw costs items² in place of rows². */
function visitItems(kernel: Kernel, pooled: Matrix, draws: Draws, threads: Threads, visit: Visit): void {
  const design = draws.design as StructuredDesign;
  const { itemOfRow, items } = unitsOf(design);
  const [groups, rowsOfItem] = [design.sizes.length, tallyOf(itemOfRow, items)];
  const [groupItems, streams] = [itemGrouper(design, draws), new Random(draws.key)];
  const labellings = { groups: items, draws: 1, labelsOf: () => Uint16Array.from(itemOfRow) };
  visitTiledSums(kernel, pooled, labellings, threads, ({ values }) => {
    for (let draw = 0; draw <= draws.count; draw++) {
      const groupOf = groupItems(draw, streams.fork(draw));
      const [sums, sizes] = [createMatrix(groups, groups), new Array<number>(groups).fill(0)];
      for (let a = 0; a < items; a++) {
        sizes[groupOf[a]] += rowsOfItem[a];
        for (let b = 0; b < items; b++) sums.values[groupOf[a] * groups + groupOf[b]] += values[a * items + b];
      }
      visit(sums, draw, sizes);
    }
  });
}

// Below this, two groups are drawn as bits, and from here on as shuffled labels. Released seeds depend on it.
const SORT_FROM_ROWS = 1000;
// With more groups, sorting is as quick as counting repeated values.
const FEW_GROUPS = 8;

const isOnALine = (kernel: Kernel, columns: number) =>
  kernel.name === "distance" && liesOnALine(columns, kernel.metric) && kernel.exponent === 1 && kernel.offset === 0;

const sortsInstead = (kernel: Kernel, rows: number, columns: number, groups: number) =>
  isOnALine(kernel, columns) && (groups > 2 || rows >= SORT_FROM_ROWS);

function visitSplits(sums: Pick<SplitSums, "withinX" | "withinY" | "between">, splits: Splits, visit: Visit): void {
  const observedSizes = sizesOfSplit(splits, 0);
  sums.between.forEach((across, draw) => {
    const values = new Float64Array(4);
    values[0] = sums.withinX[draw];
    values[1] = values[2] = across;
    values[3] = sums.withinY[draw];
    visit({ rows: 2, columns: 2, values }, draw, splits.sizes ? sizesOfSplit(splits, draw) : observedSizes);
  });
}

/**
 * Calls `visit` with the matrix S, where S[a][b] is Σ k(z_i, z_j) over i ≠ j with i in group a and j in group b, and
 * with the groups' sizes: first as observed (draw 0), then for each draw. Returns the rounding to allow in a contrast
 * of the means over pairs, as `SplitSums.tolerance` is.
 */
export function visitPermutedSums(
  kernel: Kernel,
  pooled: Matrix,
  draws: Draws,
  threads: Threads,
  visit: Visit,
): number {
  const { design } = draws;
  const groups = design.sizes.length;
  const sorts = sortsInstead(kernel, pooled.rows, pooled.columns, groups);
  if (groups === 2 && !isOnALine(kernel, pooled.columns)) {
    const splits = splitsOf(draws);
    const [sums] = splitSums([kernel], pooled, splits, { threads });
    visitSplits(sums, splits, visit);
    return sums.tolerance;
  }

  let largestMean = 0;
  const noteAndVisit: Visit = (sums, draw, sizes) => {
    for (let at = 0; at < sums.values.length; at++) {
      const pairs = sizes[Math.floor(at / groups)] * sizes[at % groups];
      largestMean = Math.max(largestMean, Math.abs(sums.values[at]) / pairs);
    }
    visit(sums, draw, sizes);
  };
  const byItem = isStructured(design) && sumsByItem(pooled.rows, unitsOf(design).items);
  const byCounts = groups <= FEW_GROUPS && !byItem && repeatedRowsOf(pooled);
  if (sorts && !byCounts) visitSorted(pooled, draws, threads, noteAndVisit);
  else if (groups === 2 && !sorts) {
    const splits = recentSplitsOf(draws);
    visitSplits(splitSumsOnLine(pooled.values, splits), splits, noteAndVisit);
  } else (byItem ? visitItems : visitRows)(kernel, pooled, draws, threads, noteAndVisit);
  // The rounding of a running sum grows with the number of its terms.
  return 2 ** -50 * (128 + pooled.rows / 16) * largestMean;
}

/** What the sums of a kernel by pair of groups take, with their draws. */
export function groupSumsCost(
  kernel: Kernel,
  size: { rows: number; columns: number; wholes?: number; distinct?: number },
  groups: number,
  resamples: number,
) {
  const { rows, columns } = size;
  if (isOnALine(kernel, columns)) {
    return {
      operations: resamples * rows * (30 + 4 * groups),
      bytes: 16 * rows + (8 * groups * groups * resamples) / 32,
    };
  }
  if (groups === 2 || sumsByItem(rows, size.wholes)) return splitSumsCost(size, resamples);
  if (size.distinct)
    return { operations: resamples * (300 * rows + 20 * groups * size.distinct ** 2), bytes: 16 * rows };
  const batchBytes = Math.min(BATCH_BYTES, resamples * (3 * rows + 32 * groups * groups));
  return {
    operations: rows * rows * (columns + resamples),
    bytes: 8 * rows * columns + batchBytes + 32 * groups * groups,
  };
}
