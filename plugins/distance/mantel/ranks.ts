import { createMatrix, kernelMatrix, type Matrix } from "nullbench/plugin";
import type { Placed } from "nullbench/unstable";

// Neighbours among the sorted distances tie when they differ by no more than this share of the largest.
const TIE = 1e-12;

/** Overwrites sorted values with where each run of ties ends, and gives those runs' mean ranks. */
function runsOfTies(sorted: Float64Array): { ends: Float64Array; ranks: Float64Array } {
  const slack = TIE * sorted[sorted.length - 1];
  const ranks = new Float64Array(sorted.length);
  let runs = 0;
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (end < sorted.length && sorted[end] - sorted[end - 1] <= slack) end++;
    sorted[runs] = sorted[end - 1];
    ranks[runs++] = (start + 1 + end) / 2;
  }
  return { ends: sorted.subarray(0, runs), ranks };
}

function replaceByRanks({ rows, values }: Matrix): void {
  const sorted = new Float64Array((rows * (rows - 1)) / 2);
  for (let i = 1; i < rows; i++) sorted.set(values.subarray(i * rows, i * rows + i), (i * (i - 1)) / 2);
  const { ends, ranks } = runsOfTies(sorted.sort());
  for (let i = 1; i < rows; i++) {
    for (let j = 0; j < i; j++) {
      let [low, high] = [0, ends.length - 1];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (ends[middle] < values[i * rows + j]) low = middle + 1;
        else high = middle;
      }
      values[i * rows + j] = values[j * rows + i] = ranks[low];
    }
  }
}

/** The same rows, with each pair's distance replaced by its rank among all pairs. It holds the whole matrix. */
export function rankedDistances({ points, metric }: Placed): Pick<Placed, "points" | "metric"> {
  const listed = kernelMatrix({ name: "distance", exponent: 1, offset: 0, metric }, points);
  replaceByRanks(listed);
  return { points: createMatrix(points.rows, 1, (row) => row + 1), metric: { listed } };
}

export const rankedDistancesCost = (rows: number) => ({ operations: 2000 * rows ** 2, bytes: 16 * rows ** 2 });
