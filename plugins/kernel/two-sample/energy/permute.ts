import {
  type Context,
  defineResampler,
  type Design,
  type Draws,
  isInX,
  type Kernel,
  kernelBetween,
  type Matrix,
  observedAndNull,
  permutationsOf,
  range,
  type Resampled,
  resamplingPValue,
  rowOf,
  type Splits,
  splitsOf,
  splitSums,
  sum,
  warnWithRemedy,
} from "nullbench/plugin";
import { groupPairs, visitPermutedSums } from "nullbench/unstable";
import { betweenDispersion, energyDistance, type Estimation } from "./estimators.js";

export interface Method extends Estimation {
  readonly distance: Kernel;
  /** Whether to resample the dispersion between the groups, which orders the deals as F does, in place of T. */
  readonly disco: boolean;
}

export interface Permuted extends Resampled {
  /** The observed S. */
  readonly sums: Matrix;
  /** The observed Σ_i ρ(x_i, y_i), for the paired estimator. */
  readonly matched: number;
  readonly tolerance: number;
  readonly draws: Draws;
}

type Lent = Pick<Context, "random" | "threads" | "warn">;

function matchedDistance(distance: Kernel, pooled: Matrix, x: Int32Array, y: Int32Array): number {
  return x.reduce((total, row, i) => total + kernelBetween(distance, rowOf(pooled, row), rowOf(pooled, y[i])), 0);
}

const matchAtRandom = defineResampler(
  "energy/matched",
  ({ distance, pooled, splits }: { distance: Kernel; pooled: Matrix; splits: Splits }) =>
    (random, draw) => {
      const [x, y] = [true, false].map((side) => range(pooled.rows).filter((row) => isInX(splits, draw, row) === side));
      // eslint-disable-next-line no-restricted-syntax -- the groups are dealt already, and this only picks partners
      return matchedDistance(distance, pooled, x, random.shuffle(y));
    },
);

/** A deal also decides which rows are partners, so it needs the splits themselves and not only their sums. */
function permutePaired(pooled: Matrix, design: Design, resamples: number, method: Method, context: Lent): Permuted {
  const { distance } = method;
  const { sizes } = design;
  const [size] = sizes;
  const [pair] = groupPairs(sizes);
  const draws = permutationsOf(design, resamples, context.random.fork("splits"));
  const splits = splitsOf(draws);
  const [{ withinX, withinY, between, tolerance }] = splitSums([distance], pooled, splits, context);
  const sumsAt = (draw: number) => ({
    rows: 2,
    columns: 2,
    values: Float64Array.of(withinX[draw], between[draw], between[draw], withinY[draw]),
  });

  const matched = matchedDistance(distance, pooled, range(size), range(2 * size).subarray(size));
  const byChance = matchAtRandom(
    { distance, pooled, splits },
    { ...context, resamples, random: context.random.fork("partners") },
  );
  if (resamplingPValue({ statistic: -matched, nullDraws: byChance.map((total) => -total) }) <= 0.005) {
    warnWithRemedy(
      context.warn,
      "The i-th rows of the two groups are closer than chance would make them, as in a sorted file or matched pairs. " +
        "That inflates the paired estimator and makes the p-value too small.",
      { options: { estimator: "unbiased" } },
    );
  }
  const statistics = between.map(
    (_, draw) =>
      pair.weight * energyDistance(sumsAt(draw), sizes, pair, method, draw === 0 ? matched : byChance[draw - 1]),
  );
  return { ...observedAndNull(statistics), sums: sumsAt(0), matched, draws, tolerance: 2 * pair.weight * tolerance };
}

/** The statistic as observed, and in each of the design's permutations. */
export function permuteGroups(
  pooled: Matrix,
  design: Design,
  resamples: number,
  method: Method,
  context: Lent,
): Permuted {
  const { distance, estimator, disco } = method;
  if (estimator === "paired") return permutePaired(pooled, design, resamples, method, context);
  const draws = permutationsOf(design, resamples, context.random);
  const observedPairs = groupPairs(design.sizes);
  const statistics = new Float64Array(draws.count + 1);
  let observed!: Matrix;
  const tolerance = visitPermutedSums(distance, pooled, draws, context.threads, (sums, draw, sizes) => {
    if (draw === 0) observed = sums;
    const pairs = design.structure ? groupPairs(sizes) : observedPairs;
    statistics[draw] = disco
      ? betweenDispersion(sums, sizes, pairs, pooled.rows, method)
      : pairs.reduce((total, pair) => total + pair.weight * energyDistance(sums, sizes, pair, method), 0);
  });
  const weights = sum(observedPairs.map(({ weight }) => weight));
  return { ...observedAndNull(statistics), sums: observed, matched: 0, draws, tolerance: weights * tolerance };
}
