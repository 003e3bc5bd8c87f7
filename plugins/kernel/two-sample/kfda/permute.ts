// The covariance within the groups is the total covariance, which no permutation changes, less (n₁n₂/N²) δδᵀ for the gap
// δ between their means. So one decomposition serves all permutations, each of which is a rank-one downdate of it.
import {
  centreWithin,
  combineFeatures,
  defineTask,
  type Draws,
  kernelMeanGaps,
  meanGaps,
  momentEigenpairs,
  type Resampled,
  splitsOf,
  sum,
  thisThread,
  type Threads,
} from "nullbench/plugin";
import { batchOfDraws, sizesOfSplit } from "nullbench/unstable";
import { centredEigenpairs, effectiveSize, LEAST_VARIANCE_SHARE } from "./directions.js";
import { downdatedEigenvalues } from "./downdate.js";
import type { Space } from "./space.js";

/** The principal directions of all rows together. */
export interface TotalSpectrum {
  readonly variances: Float64Array;
  readonly scores: readonly Float64Array[];
}

/** Without features, so many directions of the total covariance are found; the others count as one with no variance. */
export const directionsToPermute = (truncation: number): number => 3 * truncation + 30;

export function totalSpectrum(space: Space, truncation: number, threads: Threads): TotalSpectrum {
  const { rows } = space.points;
  const centred = space.features?.map((feature) => centreWithin(feature, [rows]));
  const { values, vectors } = centred
    ? momentEigenpairs(centred)
    : centredEigenpairs(space, [rows], directionsToPermute(truncation), 1e-3, threads);
  const variances = values.filter((value) => value > 0);
  const kept = vectors.slice(0, variances.length);
  const scores = centred
    ? combineFeatures(centred, kept)
    : kept.map((vector, s) => vector.map((entry) => entry * Math.sqrt(rows * variances[s])));
  return { variances, scores };
}

interface Job {
  readonly space: Space;
  readonly spectrum: TotalSpectrum;
  readonly truncation: number;
  readonly ridge: number;
  readonly draws: Draws;
}

/** `squares` are those of δ's entries, times n₁n₂/N². */
function truncatedStatistic({ space, truncation }: Job, variances: Float64Array, squares: Float64Array): number {
  const within = downdatedEigenvalues(variances, squares, truncation);
  const kept = within.filter(({ value }) => value > Math.max(space.floor, LEAST_VARIANCE_SHARE * within[0].value));
  // Groups that do not vary within at all are as far apart as groups can be.
  if (kept.length === 0) return Infinity;
  return space.points.rows * sum(kept.map(({ value, squaredComponent }) => squaredComponent / value));
}

/** By the Sherman-Morrison formula. */
function ridgeStatistic({ space, ridge }: Job, variances: Float64Array, squares: Float64Array): number {
  const between = sum(squares.map((square, s) => square / (variances[s] + ridge)));
  return (space.points.rows * between) / Math.max(0, 1 - between);
}

export const DRAWS_AT_A_TIME = 1000;

/** The statistic of the observed split, and then of one batch of random ones. */
const permutedBatch = defineTask("kfda/permute", (job: Job) => (batch) => {
  const { kernel, points, features } = job.space;
  const splits = splitsOf(batchOfDraws(job.draws, batch, DRAWS_AT_A_TIME));
  const gaps = job.spectrum.scores.map((scores) => meanGaps(splits, scores));
  const whole = features ? undefined : kernelMeanGaps(kernel, points, splits, { threads: thisThread }).squaredGaps;
  const variances = whole ? Float64Array.of(...job.spectrum.variances, 0) : job.spectrum.variances;
  const squares = new Float64Array(variances.length);
  return new Float64Array(splits.draws).map((_, draw) => {
    const share = effectiveSize(sizesOfSplit(splits, draw)) / points.rows;
    squares.fill(0);
    for (let s = 0; s < gaps.length; s++) squares[s] = share * gaps[s][draw] ** 2;
    if (whole) squares[gaps.length] = Math.max(0, share * whole[draw] - sum(squares));
    return (job.ridge > 0 ? ridgeStatistic : truncatedStatistic)(job, variances, squares);
  });
});

/** The observed split goes through the same formula as the others, which keeps the level exact. */
export function permuteSpectrum(data: Job, threads: Threads): Resampled {
  const nullDraws = new Float64Array(data.draws.count);
  let statistic = 0;
  const items = Math.ceil(nullDraws.length / DRAWS_AT_A_TIME);
  threads.forEach(permutedBatch, { data, items, stage: "Resampling" }, (draws, batch) => {
    statistic = draws[0];
    nullDraws.set(draws.subarray(1), batch * DRAWS_AT_A_TIME);
  });
  return { statistic, nullDraws };
}
