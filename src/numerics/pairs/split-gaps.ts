// How far apart the two sides' means are, in each of many splits.
import { type Kernel, kernelDiagonal } from "../kernels.js";
import type { Matrix } from "../matrix.js";
import { centreColumns } from "../scaling.js";
import type { Threads } from "../threads.js";
import type { PrecisionChoice } from "../tiles/precision.js";
import { sum } from "../vectors.js";
import { splitSums } from "./split-sums.js";
import { sizesOfSplit, type Splits, sumOverMarked } from "./splits.js";

/** For each draw, the sum of `values` over X, and that over Y. */
function sumsOverSides(splits: Splits, values: Float64Array): [Float64Array, Float64Array] {
  const total = sum(values);
  const marked = sumOverMarked(splits, values);
  const other = marked.map((part) => total - part);
  return splits.marked === "x" ? [marked, other] : [other, marked];
}

/** For each draw, the mean of `values` over X less that over Y. Centre values that lie far from 0. */
export function meanGaps(splits: Splits, values: Float64Array): Float64Array {
  const [overX, overY] = sumsOverSides(splits, values);
  return overX.map((part, draw) => {
    const [sizeX, sizeY] = sizesOfSplit(splits, draw);
    return part / sizeX - overY[draw] / sizeY;
  });
}

/** For each draw, the squared distance between the sides' kernel means (the biased squared MMD), and its rounding. */
export function kernelMeanGaps(
  kernel: Kernel,
  pooled: Matrix,
  splits: Splits,
  settings: { threads: Threads; precision?: PrecisionChoice },
): { squaredGaps: Float64Array; tolerance: number } {
  const points = kernel.name === "linear" ? centreColumns(pooled) : pooled;
  const [{ withinX, withinY, between, tolerance }] = splitSums([kernel], points, splits, settings);
  const [ownX, ownY] = sumsOverSides(splits, kernelDiagonal(kernel, points));
  const squaredGaps = between.map((across, draw) => {
    const [sizeX, sizeY] = sizesOfSplit(splits, draw);
    const within = (withinX[draw] + ownX[draw]) / sizeX ** 2 + (withinY[draw] + ownY[draw]) / sizeY ** 2;
    return Math.max(0, within - (2 * across) / (sizeX * sizeY));
  });
  return { squaredGaps, tolerance };
}
