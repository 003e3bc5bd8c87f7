// More than two groups: the pairs' squared MMDs, added up with the weights that the energy statistic gives them.
import {
  bandwidthOf,
  dot,
  type Kernel,
  type Matrix,
  mmdEffect,
  nullHistogram,
  observedAndNull,
  type Outcome,
  permutationPValue,
  permutationsOf,
  type RunContext,
  type Samples,
  sum,
  takeRows,
} from "nullbench/plugin";
import {
  describePairs,
  groupCoordinatesChart,
  type GroupPair,
  groupPairs,
  isEuclidean,
  pairCharts,
  type Permuting,
  testPairs,
  type TestsPairs,
  visitPermutedSums,
} from "nullbench/unstable";
import type { Measured } from "./two-groups.js";

/** The unbiased estimate, from the kernel's sums by pair of groups. It is NaN if a design leaves a group one row. */
function squaredMmd({ columns, values }: Matrix, sizes: readonly number[], { a, b }: GroupPair): number {
  const within = (group: number) =>
    sizes[group] > 1 ? values[group * columns + group] / (sizes[group] * (sizes[group] - 1)) : NaN;
  return within(a) + within(b) - (2 * values[a * columns + b]) / (sizes[a] * sizes[b]);
}

function permuteGroups(kernel: Kernel, pooled: Matrix, { design, resamples, random, threads }: Permuting) {
  const draws = permutationsOf(design, resamples, random);
  const observedPairs = groupPairs(design.sizes);
  const statistics = new Float64Array(draws.count + 1);
  let byPair: number[] = [];
  const tolerance = visitPermutedSums(kernel, pooled, draws, threads, (sums, draw, sizes) => {
    const pairs = design.structure ? groupPairs(sizes) : observedPairs;
    if (draw === 0) byPair = pairs.map((pair) => squaredMmd(sums, sizes, pair));
    statistics[draw] = pairs.reduce((total, pair) => total + pair.weight * squaredMmd(sums, sizes, pair), 0);
  });
  const weights = observedPairs.map(({ weight }) => weight);
  // The linear kernel's values cancel within a sum, so its rounding follows their size and not that of the sums.
  const own = kernel.name === "linear" ? (2 ** -43 * dot(pooled.values, pooled.values)) / pooled.rows : 0;
  return { ...observedAndNull(statistics), byPair, weights, draws, tolerance: sum(weights) * (tolerance + own) };
}

export function compareSeveral(samples: Samples, measured: Measured, resamples: number, context: RunContext): Outcome {
  const { kernel, pooled } = measured;
  const permuted = permuteGroups(kernel, pooled, { ...context, resamples });
  const ofPairs = (rejects: boolean) =>
    testPairs(samples, { resamples, rejects }, context, (rows, permuting) =>
      permuteGroups(kernel, takeRows(pooled, rows), permuting),
    );
  return concludeSeveral(samples, measured, permuted, { testPairs: ofPairs }, context);
}

export function concludeSeveral(
  samples: Samples,
  { scaled, kernel }: Omit<Measured, "pooled">,
  permuted: ReturnType<typeof permuteGroups> & Partial<Pick<Outcome, "details">>,
  ofPairs: TestsPairs,
  context: RunContext,
): Outcome {
  const { alpha } = context;
  const names = samples.groups.map(({ name }) => name);
  const { statistic, draws, byPair, weights } = permuted;
  const pValue = permutationPValue(permuted, draws, context, permuted.tolerance);

  const rejects = pValue <= alpha;
  const pairTests = ofPairs.testPairs(rejects);
  const pairs = pairTests.tests.map(({ a, b, pValue, pAdjusted }, index) => {
    return { a, b, mmd2: byPair[index], statistic: weights[index] * byPair[index], pValue, pAdjusted };
  });
  const effect = mmdEffect(kernel, statistic / sum(weights));
  return {
    statistic,
    pValue,
    draws,
    claim: kernel.name === "linear" ? "the means differ" : undefined,
    finding: rejects ? describePairs(pairs, alpha, pairTests.couldPass) : undefined,
    effect: { ...effect, help: `The root of a weighted mean of its square over the pairs of groups. ${effect.help}` },
    details: {
      groups: names,
      sizes: context.design.sizes,
      bandwidth: bandwidthOf(kernel),
      resamples: draws.count,
      pairResamples: pairTests.resamples,
      pairs,
      ...permuted.details,
    },
    diagnostics: () => [
      ...pairCharts(
        pairs.map((pair) => ({ ...pair, value: mmdEffect(kernel, pair.mmd2).value })),
        { names, measure: "MMD", alpha },
      ),
      ...(isEuclidean(scaled) ? [] : [groupCoordinatesChart(samples, scaled)]),
      nullHistogram(permuted, "Weighted sum of the squared MMDs"),
    ],
  };
}
