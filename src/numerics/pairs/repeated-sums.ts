// The sums of a kernel by group, from how many of each distinct row a group has.
import type { Kernel } from "../kernels.js";
import { createMatrix, type Matrix, rowOf } from "../matrix.js";
import { defineTask, shareCount, shareOf, type Threads } from "../threads.js";
import { dot, extent } from "../vectors.js";
import { kernelMatrix } from "./kernel-products.js";
import { type RepeatedRows, spreadOverRows } from "./repeated-rows.js";
import { markedByKind, type Splits } from "./splits.js";

const times = (matrix: Matrix, counts: Float64Array) => counts.map((_, kind) => dot(rowOf(matrix, kind), counts));

const diagonalOf = ({ rows, values }: Matrix) => new Float64Array(rows).map((_, kind) => values[kind * (rows + 1)]);

/** Makes a function from each group's counts to S, where S[a][b] is Σ k(z_i, z_j) over i ≠ j, i in group a and j in group b. */
export function sumsFromCounts(matrix: Matrix): (counts: readonly Float64Array[]) => Matrix {
  const diagonal = diagonalOf(matrix);
  return (counts) => {
    const towards = counts.map((own) => times(matrix, own));
    return createMatrix(counts.length, counts.length, (a, b) =>
      a === b
        ? dot(counts[a], towards[a]) - dot(counts[a], diagonal)
        : dot(counts[Math.min(a, b)], towards[Math.max(a, b)]),
    );
  };
}

function countsIn(splits: Splits, { kindOf, counts }: RepeatedRows, draw: number): Float64Array[] {
  const marked = markedByKind(splits, draw, kindOf, counts.length);
  const others = counts.map((count, kind) => count - marked[kind]);
  return splits.marked === "x" ? [marked, others] : [others, marked];
}

const sharesOf = ({ draws }: Splits) => shareCount(draws, 16);

const sumShare = defineTask(
  "repeated-sums/share",
  ({ matrices, repeated, splits }: { matrices: readonly Matrix[]; repeated: RepeatedRows; splits: Splits }) => {
    const summers = matrices.map(sumsFromCounts);
    return (item) => {
      const [start, end] = shareOf(item, sharesOf(splits), splits.draws);
      const draws = Array.from({ length: end - start }, (_, index) => countsIn(splits, repeated, start + index));
      return { start, sums: summers.map((sumsOf) => draws.map((counts) => Array.from(sumsOf(counts).values))) };
    };
  },
);

/** As `splitSums`, and in 64 bits. Draws with the same counts tie exactly. */
export function repeatedSplitSums(
  kernels: readonly Kernel[],
  repeated: RepeatedRows,
  splits: Splits,
  threads: Threads,
) {
  const matrices = kernels.map((kernel) => kernelMatrix(kernel, repeated.distinct));
  const lists = kernels.map(() => [0, 1, 2].map(() => new Float64Array(splits.draws)));
  const batch = { data: { matrices, repeated, splits }, items: sharesOf(splits), stage: "Resampling" };
  threads.forEach(sumShare, batch, ({ start, sums }) =>
    lists.forEach(([withinX, between, withinY], kernel) =>
      sums[kernel].forEach(
        (own, index) => ([withinX[start + index], between[start + index], , withinY[start + index]] = own),
      ),
    ),
  );
  const observed = countsIn(splits, repeated, 0);
  return matrices.map((matrix, kernel) => {
    const [withinX, between, withinY] = lists[kernel];
    const rowMeans = times(matrix, repeated.counts).map((total) => total / splits.rows);
    const [, largest] = extent([...rowMeans, ...diagonalOf(matrix)].map(Math.abs));
    const [towardsX, towardsY] = observed.map((counts) => spreadOverRows(repeated, times(matrix, counts)));
    const squared = { ...matrix, values: matrix.values.map((value) => value * value) };
    const [squares] = sumsFromCounts(squared)([repeated.counts]).values;
    const sizes = {
      sizeX: splits.size,
      sizeY: splits.rows - splits.size,
      ...(splits.sizes && { sizesX: splits.sizes }),
    };
    return { ...sizes, withinX, withinY, between, towardsX, towardsY, squares, tolerance: 2 ** -43 * largest };
  });
}
