// The trained kernels on a whole part: their scores, and the wild bootstrap of the statistic.
import {
  type Context,
  dot,
  extent,
  type Matrix,
  pairedMmd,
  pairedMoments,
  type Random,
  type Resampled,
  splitSums,
  swappedPairSplits,
  takeRows,
  type Threads,
} from "nullbench/plugin";
import { type PoolKernel, radialKernelOf, seenBy } from "./pool.js";
import { type CovarianceSettings, whiten, type Whitening, whiteningOf } from "./whitening.js";

export interface Scored extends Whitening {
  readonly pairs: number;
  /** U */
  readonly estimates: Float64Array;
  /** v */
  readonly scores: Float64Array;
}

const scoresOf = (whitening: Whitening, pairs: number, estimates: Float64Array) =>
  whiten(whitening, estimates).map((value) => pairs * value);

export function scorePart(
  pool: readonly PoolKernel[],
  part: Matrix,
  settings: CovarianceSettings,
  { random, threads, name }: { readonly random: Random; readonly threads: Threads; readonly name: string },
): Scored {
  const pairs = part.rows / 2;
  const momentsOf = (rows: Matrix, stage: string) =>
    pairedMoments(
      pool.map((member) => ({ kernel: radialKernelOf(member), pooled: seenBy(member, rows) })),
      threads,
      stage,
    );
  const observed = momentsOf(part, `Scoring the ${name}`);
  const { products } =
    settings.covariance === "resampled"
      ? momentsOf(takeRows(part, random.fork(name).permutation(part.rows)), `Comparing kernels on the ${name}`)
      : observed;
  const whitening = whiteningOf(pool.length, pairs, (k, l) => products.values[k * pool.length + l], settings);
  const estimates = observed.sums.map((total) => total / (pairs * (pairs - 1)));
  return { ...whitening, pairs, estimates, scores: scoresOf(whitening, pairs, estimates) };
}

/** A score of 0 counts as positive. */
export const signsAgree = (score: number, trainingScore: number): boolean => score >= 0 === trainingScore >= 0;

/** `statisticOf` the test part's scores, as observed and with each pair's sign drawn at random. */
export function bootstrap(
  pool: readonly PoolKernel[],
  testing: Matrix,
  {
    tested,
    statisticOf,
    resamples,
  }: { tested: Scored; statisticOf: (scores: Float64Array) => number; resamples: number },
  { random, threads }: Context,
): Resampled & { readonly tolerance: number } {
  const { pairs, root } = tested;
  const splits = swappedPairSplits(pairs, resamples, random.fork("signs"));
  const drawn = pool.map((member, k) => {
    const [kernel, seen] = [radialKernelOf(member), seenBy(member, testing)];
    const stage = `Resampling kernel ${k + 1} of ${pool.length}`;
    const named: Threads = { forEach: (task, batch, take) => threads.forEach(task, { ...batch, stage }, take) };
    // Whitening magnifies the small differences between similar kernels, which 32 bits would blur.
    const [sums] = splitSums([kernel], seen, splits, { threads: named, precision: 64 });
    return { estimates: pairedMmd(sums, kernel, seen), tolerance: sums.tolerance };
  });
  const estimatesIn = (draw: number) => Float64Array.from(drawn, ({ estimates }) => estimates[draw]);
  const nullDraws = new Float64Array(resamples).map((_, i) => statisticOf(scoresOf(tested, pairs, estimatesIn(1 + i))));
  const statistic = statisticOf(tested.scores);
  const [, estimateError] = extent(drawn.map(({ tolerance }) => tolerance));
  const scoreError = pairs * Math.sqrt(pool.length * dot(root.values, root.values)) * estimateError;
  return { statistic, nullDraws, tolerance: scoreError * (2 * Math.sqrt(statistic) + scoreError) };
}
