// The calibration of a learned kernel's MMD, on the held-out rows.
import {
  addScaled,
  batchStage,
  type Context,
  type DeepKernel,
  type Design,
  dot,
  type Draws,
  gaussianTerms,
  kernelProduct,
  type Matrix,
  mean,
  observedAndNull,
  permutationsOf,
  type Random,
  type Resampled,
  type Samples,
  sliceRows,
  splitsOf,
  splitSums,
  stackRows,
  type Threads,
  unbiasedMmd,
  warnIfOrdered,
  warnWithRemedy,
} from "nullbench/plugin";
import type { DeepMmdSettings } from "./deep-mmd-options.js";

type Calibration = Pick<DeepMmdSettings, "calibration" | "resamples" | "blockLength">;

type Tools = Pick<Context, "random" | "threads">;

/** Permuting needs rows in no particular order, and the wild bootstrap needs them in their own. */
export function warnOfRowOrder(
  samples: Samples,
  { calibration, shuffle }: Pick<DeepMmdSettings, "calibration"> & { readonly shuffle: boolean },
  context: Pick<Context, "warn">,
): void {
  if (calibration === "permutation" && !shuffle) warnIfOrdered(samples, context);
  if (calibration === "wild-bootstrap" && shuffle) {
    warnWithRemedy(
      context.warn,
      "Shuffling parts each row from its neighbours, so the wild bootstrap cannot allow for their dependence.",
      { options: { shuffle: false } },
    );
  }
}

function permute(deep: DeepKernel, x: Matrix, y: Matrix, draws: Draws, threads: Threads) {
  const splits = splitsOf(draws);
  const statistics = new Float64Array(draws.count + 1);
  let tolerance = 0;
  for (const { weight, kernel, points } of gaussianTerms(deep, stackRows(x, y))) {
    const [sums] = splitSums([kernel], points, splits, { threads });
    addScaled(statistics, unbiasedMmd(sums), weight);
    tolerance += weight * sums.tolerance;
  }
  return { ...observedAndNull(statistics), tolerance, draws };
}

/** A centred stationary Gaussian process whose memory fades over `blockLength` rows. */
function wildWeights(pairs: number, blockLength: number, random: Random): Float64Array {
  const memory = Math.exp(-1 / blockLength);
  const novelty = Math.sqrt(-Math.expm1(-2 / blockLength));
  const weights = new Float64Array(pairs);
  weights[0] = random.normal();
  for (let i = 1; i < pairs; i++) weights[i] = memory * weights[i - 1] + novelty * random.normal();
  const centre = mean(weights);
  return weights.map((weight) => weight - centre);
}

export const DRAWS_AT_A_TIME = 128;

function bootstrap(
  deep: DeepKernel,
  x: Matrix,
  y: Matrix,
  { resamples, blockLength }: Calibration,
  { random, threads }: Tools,
) {
  const pairs = Math.min(x.rows, y.rows);
  const terms = gaussianTerms(deep, stackRows(sliceRows(x, 0, pairs), sliceRows(y, 0, pairs)));
  const signedWeights = (draw: number) => {
    const weights = draw === 0 ? new Float64Array(pairs).fill(1) : wildWeights(pairs, blockLength, random.fork(draw));
    return new Float64Array(2 * pairs).map((_, row) => (row < pairs ? weights[row] : -weights[row - pairs]));
  };
  const draws = new Float64Array(resamples + 1);
  for (let first = 0; first < draws.length; first += DRAWS_AT_A_TIME) {
    const vectors = Array.from({ length: Math.min(DRAWS_AT_A_TIME, draws.length - first) }, (_, i) =>
      signedWeights(first + i),
    );
    const stage = batchStage(first, DRAWS_AT_A_TIME, draws.length);
    for (const { weight, kernel, points } of terms) {
      kernelProduct(kernel, points, vectors, { threads, stage }).forEach((product, i) => {
        draws[first + i] += (weight * dot(vectors[i], product)) / pairs ** 2;
      });
    }
  }
  return { ...observedAndNull(draws), tolerance: 1e-13 };
}

/**
 * The squared MMD of a fixed kernel on test rows, and its resamples. The wild bootstrap takes only as many of the first
 * rows of each group as both have. `design` is that of the test rows.
 */
export function resampleDeepMmd(
  kernel: DeepKernel,
  [x, y]: readonly Matrix[],
  settings: Calibration,
  { design, random, threads }: Tools & { readonly design: Design },
): Resampled & { readonly tolerance: number; readonly draws?: Draws } {
  return settings.calibration === "permutation"
    ? permute(kernel, x, y, permutationsOf(design, settings.resamples, random), threads)
    : bootstrap(kernel, x, y, settings, { random, threads });
}
