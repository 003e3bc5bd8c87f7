// Training a pool of kernels on one half of the pairs, and testing with it on the other (Zhou et al., 2025).
import {
  type Context,
  countedPValue,
  dot,
  extent,
  largestIndices,
  type Matrix,
  pairedMoments,
  sum,
  takeRows,
} from "nullbench/plugin";
import { contrastScale, pairedFactors, type Pools } from "./pool.js";
import { train, type TrainingSettings } from "./training.js";
import { type CovarianceSettings, whiten, type Whitening, whiteningOf } from "./whitening.js";

/** The trained kernels on one half. */
export interface PoolScores extends Whitening {
  readonly pairs: number;
  /** U */
  readonly estimates: Float64Array;
  /** v */
  readonly scores: Float64Array;
}

export interface FittedPools {
  /** The objective that each step of training started from. */
  readonly history: readonly number[];
  readonly trained: PoolScores;
  readonly tested: PoolScores;
}

/** Either half has a matrix for each block, in which row i of the n pairs goes with row n + i. */
export interface Halves {
  readonly training: readonly Matrix[];
  readonly testing: readonly Matrix[];
}

const scoresOf = (whitening: Whitening, pairs: number, estimates: Float64Array) =>
  whiten(whitening, estimates).map((value) => pairs * value);

function scorePart(
  pools: Pools,
  part: readonly Matrix[],
  settings: CovarianceSettings,
  { random, threads, name }: Context & { readonly name: string },
): PoolScores {
  const [count, pairs, scale] = [pools[0].length, part[0].rows / 2, contrastScale(pools)];
  const observed = pairedMoments(pairedFactors(pools, part), threads, `Scoring the ${name}`);
  let { products } = observed;
  if (settings.covariance === "resampled") {
    const stream = random.fork(name);
    // eslint-disable-next-line no-restricted-syntax -- one copy, to find how the kernels covary; no p-value is counted from it
    const copy = part.map((block) => takeRows(block, stream.permutation(block.rows)));
    ({ products } = pairedMoments(pairedFactors(pools, copy), threads, `Comparing kernels on the ${name}`));
  }
  const whitening = whiteningOf(count, pairs, (k, l) => scale * scale * products.values[k * count + l], settings);
  const estimates = observed.sums.map((total) => (scale * total) / (pairs * (pairs - 1)));
  return { ...whitening, pairs, estimates, scores: scoresOf(whitening, pairs, estimates) };
}

/** Trains the kernels of one block or two, in place, and scores them on either half. */
export function fitPools(pools: Pools, halves: Halves, settings: TrainingSettings, context: Context): FittedPools {
  return {
    history: train(pools, halves.training, settings, context),
    trained: scorePart(pools, halves.training, settings, { ...context, name: "training half" }),
    tested: scorePart(pools, halves.testing, settings, { ...context, name: "test half" }),
  };
}

/** A score of 0 counts as positive. */
export const signsAgree = (score: number, trainingScore: number): boolean => score >= 0 === trainingScore >= 0;

/** One kernel's U on the test half: first as observed, then for each draw of the pairs' signs. */
export interface SignedEstimates {
  readonly estimates: Float64Array;
  /** How far rounding may have moved one. */
  readonly tolerance: number;
}

/** The sum of the squared scores that count, selected anew in each draw, with its p-value and the details to report. */
export function testPools(
  { trained, tested }: FittedPools,
  drawn: readonly SignedEstimates[],
  { selection, resamples }: { readonly selection: boolean; readonly resamples: number },
  context: Context,
) {
  const { pairs, root } = tested;
  const statisticOf = (scores: Float64Array) =>
    sum(scores.map((score, k) => (!selection || signsAgree(score, trained.scores[k]) ? score * score : 0)));
  const estimatesIn = (draw: number) => Float64Array.from(drawn, ({ estimates }) => estimates[draw]);
  const nullDraws = new Float64Array(resamples).map((_, i) => statisticOf(scoresOf(tested, pairs, estimatesIn(1 + i))));
  const statistic = statisticOf(tested.scores);
  const [, estimateError] = extent(drawn.map(({ tolerance }) => tolerance));
  const scoreError = pairs * Math.sqrt(drawn.length * dot(root.values, root.values)) * estimateError;
  const tolerance = scoreError * (2 * Math.sqrt(statistic) + scoreError);
  return {
    statistic,
    nullDraws,
    pValue: countedPValue({ statistic, nullDraws }, context, { tolerance, pairs }),
    details: {
      nTrain: trained.pairs,
      nTest: pairs,
      statisticAll: dot(tested.scores, tested.scores),
      trainObjective: dot(trained.scores, trained.scores),
      resamples,
    },
    bestEstimate: tested.estimates[largestIndices(trained.scores, 1)[0]],
    byKernel: Array.from(tested.scores, (score, k) => ({
      u: tested.estimates[k],
      score,
      trainScore: trained.scores[k],
      selected: signsAgree(score, trained.scores[k]),
    })),
  };
}
