// From the sums of a kernel to the distance between two groups' mean embeddings.
import { type Kernel, kernelBetween } from "../kernels.js";
import { type Matrix, rowOf } from "../matrix.js";
import type { Threads } from "../threads.js";
import { mean } from "../vectors.js";
import { kernelSumsAt } from "./kernel-products.js";
import type { SplitSums } from "./split-sums.js";

/** The sizes of X and Y in one draw. */
export function sizesInDraw({ sizeX, sizeY, sizesX }: SplitSums, draw: number): [number, number] {
  return sizesX ? [sizesX[draw], sizeX + sizeY - sizesX[draw]] : [sizeX, sizeY];
}

/** The means of the kernel over pairs of different rows, in one draw. That within a side of one row is NaN. */
export function meansOverPairs(sums: SplitSums, draw = 0) {
  const [sizeX, sizeY] = sizesInDraw(sums, draw);
  const meanWithin = (total: number, size: number) => (size > 1 ? total / (size * (size - 1)) : NaN);
  return {
    withinX: meanWithin(sums.withinX[draw], sizeX),
    withinY: meanWithin(sums.withinY[draw], sizeY),
    between: sums.between[draw] / (sizeX * sizeY),
  };
}

/** The unbiased estimate of the squared maximum mean discrepancy, for each draw. */
export function unbiasedMmd(sums: SplitSums): Float64Array {
  return sums.between.map((_, draw) => {
    const { withinX, withinY, between } = meansOverPairs(sums, draw);
    return withinX + withinY - 2 * between;
  });
}

/**
 * For `swappedPairSplits`: the estimate that leaves out each x_i with its own y_i, for each draw. It is the mean over
 * i ≠ j of H(i, j) = k(x_i, x_j) + k(y_i, y_j) - k(x_i, y_j) - k(x_j, y_i), times the two pairs' signs.
 */
export function pairedMmd(
  { sizeX: pairs, withinX, withinY, between }: SplitSums,
  kernel: Kernel,
  pooled: Matrix,
): Float64Array {
  let own = 0;
  for (let i = 0; i < pairs; i++) own += kernelBetween(kernel, rowOf(pooled, i), rowOf(pooled, pairs + i));
  return between.map((across, draw) => (withinX[draw] + withinY[draw] - 2 * (across - own)) / (pairs * (pairs - 1)));
}

/** The witness function at each pooled row: its mean kernel value with X less that with Y. */
export function witnessAtRows({ sizeX, sizeY, towardsX, towardsY }: SplitSums): Float64Array {
  return towardsX.map((towards, row) => towards / sizeX - towardsY[row] / sizeY);
}

/** The estimate that also counts each row with itself: the witness's mean over X less its mean over Y. It is cut off at `least`. */
export function biasedMmd(sums: SplitSums, least = 0): number {
  const witness = witnessAtRows(sums);
  return Math.max(least, mean(witness.subarray(0, sums.sizeX)) - mean(witness.subarray(sums.sizeX)));
}

/** The witness function of `pooled`, whose first `sizeX` rows are X, at any rows. Fast, and good to about six digits. */
export function witnessFunction(
  kernel: Kernel,
  pooled: Matrix,
  sizeX: number,
  threads: Threads,
): (at: Matrix) => Float64Array {
  const weights = new Float64Array(pooled.rows).fill(1 / sizeX, 0, sizeX).fill(-1 / (pooled.rows - sizeX), sizeX);
  return (at) => kernelSumsAt(kernel, at, pooled, [weights], { threads, precision: "auto", stage: "Drawing" })[0];
}
