import {
  bandwidthOf,
  biasedMmd,
  centreColumns,
  columnScales,
  dot,
  extent,
  type Kernel,
  type Matrix,
  meansOverPairs,
  mmdEffect,
  nullHistogram,
  observedAndNull,
  type Outcome,
  permutationPValue,
  permutationsOf,
  range,
  type RunContext,
  sliceRows,
  type Space,
  splitsOf,
  type SplitSums,
  splitSums,
  type TwoSamples,
  typicalRowTables,
  unbiasedMmd,
  witnessAtRows,
  witnessChart,
  witnessFunction,
} from "nullbench/plugin";
import { isEuclidean, squaredMmdInterval } from "nullbench/unstable";

/** The rows in their space, and as the kernel takes them. */
export interface Measured {
  readonly scaled: Space;
  readonly kernel: Kernel;
  readonly pooled: Matrix;
}

/** The linear kernel's sums are taken on centred rows, since far from 0 they would cancel. This adds the centre back. */
function uncentredLinear(sums: SplitSums, points: Matrix, centred: Matrix) {
  const centre = columnScales(points).means;
  const [alongX, alongY] = [sliceRows(centred, 0, sums.sizeX), sliceRows(centred, sums.sizeX)].map((group) =>
    dot(centre, columnScales(group).means),
  );
  const { withinX, withinY, between } = meansOverPairs(sums);
  const square = dot(centre, centre);
  return {
    means: {
      withinX: withinX + 2 * alongX + square,
      withinY: withinY + 2 * alongY + square,
      between: between + alongX + alongY + square,
    },
    witnessShift: alongX - alongY,
  };
}

export function compareTwo(
  samples: TwoSamples,
  { scaled, kernel, pooled }: Measured,
  resamples: number,
  context: RunContext,
): Outcome {
  const [nX, nY] = [samples.x.data.rows, samples.y.data.rows];
  const linear = kernel.name === "linear";
  const draws = permutationsOf(context.design, resamples, context.random);
  const [sums] = splitSums([kernel], pooled, splitsOf(draws), context);
  const resampled = observedAndNull(unbiasedMmd(sums));
  const pValue = permutationPValue(resampled, draws, context, sums.tolerance);

  const { means, witnessShift } = linear
    ? uncentredLinear(sums, scaled.points, pooled)
    : { means: meansOverPairs(sums), witnessShift: 0 };
  const witness = witnessAtRows(sums);
  const [witnessMin, witnessMax] = extent(witness).map((value) => value + witnessShift);
  const interval = isEuclidean(scaled)
    ? squaredMmdInterval(resampled, witness, context.design, context.alpha)
    : undefined;

  return {
    statistic: resampled.statistic,
    pValue,
    draws,
    claim: linear ? "the means differ" : undefined,
    effect: mmdEffect(kernel, resampled.statistic, interval),
    details: {
      nX,
      nY,
      bandwidth: bandwidthOf(kernel),
      ...means,
      mmd2Biased: biasedMmd(sums, isEuclidean(scaled) ? 0 : -Infinity),
      witnessMax,
      witnessMin,
      resamples: draws.count,
    },
    diagnostics() {
      // Drawn about the centre, where the linear kernel's witness changes sign.
      const scales = columnScales(scaled.points);
      const at = witnessFunction(kernel, pooled, nX, context.threads);
      return [
        witnessChart(samples, scaled, linear ? (rows) => at(centreColumns(rows, scales)) : at),
        nullHistogram(resampled, "Squared MMD"),
        ...typicalRowTables(samples, { rows: range(nX + nY), scores: witness }),
      ];
    },
  };
}
