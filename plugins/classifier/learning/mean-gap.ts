// The permutation test of one score for each row.
import { definePermutedStatistic, type Draws, mean, type Resampled, sum, type Threads } from "nullbench/plugin";

const drawGaps = definePermutedStatistic("mean-gap", (scores: Float64Array) => {
  const meanOver = (rows: Int32Array) => {
    let total = 0;
    for (let i = 0; i < rows.length; i++) total += scores[rows[i]];
    return total / rows.length;
  };
  return (arrangement) => {
    const [x, y] = arrangement.sides();
    return meanOver(y) - meanOver(x);
  };
});

/**
 * The mean score of the second group less that of the first, as observed and in each draw. Two values within
 * `tolerance` may be a tie. It costs about 50 operations for each score and draw.
 */
export function permutedMeanGap(
  scores: Float64Array,
  draws: Draws,
  threads: Threads,
): Resampled & { readonly tolerance: number } {
  const [sizeX] = draws.design.sizes;
  const [x, y] = [scores.subarray(0, sizeX), scores.subarray(sizeX)];
  return {
    statistic: mean(y) - mean(x),
    nullDraws: drawGaps(scores, draws, threads),
    tolerance: (1e-12 * sum(scores.map(Math.abs))) / Math.sqrt(scores.length * Math.min(x.length, y.length)),
  };
}
