import {
  addCosts,
  countedPValue,
  defineTest,
  everyDesign,
  extent,
  formatCount,
  formatNumber,
  inputs,
  options,
  pairedMmd,
  permutationPValue,
  permutationsOf,
  Refusal,
  remedied,
  requireVariation,
  splitsOf,
  splitSums,
  splitSumsCost,
  swappedPairSplits,
  unbiasedMmd,
  warnIfOrdered,
  waysOut,
} from "nullbench/plugin";
import { chosenKernelEffect } from "nullbench/unstable";
import { pickedKernelCharts } from "../../kernel-grid/charts.js";
import type { RadialKernel } from "../../kernel-grid/grid.js";
import { aggregate, correctedPValue, RELATIVE_TOLERANCE, warnIfCoarse } from "./aggregate.js";
import { clearest, evidenceProfile } from "./charts.js";
import { geometricGrid, GRID_ROWS, gridWeights } from "./grid.js";

function describeRejecting(rejecting: readonly RadialKernel[], count: number): string | undefined {
  if (rejecting.length === 0) return undefined;
  const [low, high] = extent(rejecting.map(({ bandwidth }) => bandwidth)).map((bandwidth) =>
    formatNumber(bandwidth, 2),
  );
  const where = low === high ? `a bandwidth of ${low}` : `bandwidths from ${low} to ${high}`;
  return `The difference shows in ${rejecting.length} of the ${count} kernels, at ${where}.`;
}

export default defineTest({
  id: "mmd-agg",
  title: "Aggregated MMD (MMDAgg)",
  method: "the aggregated maximum mean discrepancy test",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two groups differ, and at which length scales? One MMD test for each of many bandwidths, corrected for their number.",
  citation: {
    authors: "Schrab, Kim, Albert, Laurent, Guedj and Gretton",
    year: 2023,
    title: "MMD aggregated two-sample test",
  },
  guide: {
    use: "Pick it when you want a verdict for each bandwidth. It corrects for the number of kernels by resampling, which costs less power than Bonferroni's rule. For one overall verdict, `mmd-fuse` has about the same power in half the time, and an exact level.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "The columns are in comparable units in which 0.1 is a short distance, or `standardize` is on.",
      "The bandwidths come from the distances between the first 500 rows of each group. Since that looks at the labels, the level is very nearly exact, but not provably so.",
      "For the wild bootstrap, the groups have the same size and their rows are in no particular order.",
    ],
    statistic:
      "The least of the kernels' p-values, each divided by its weight. A small value is evidence of a difference.",
    details: {
      "nX, nY": "The groups' sizes.",
      resamples: "How many draws gave the kernels' own p-values. As many again gave the correction.",
      kernels:
        "For each kernel: its family (`kernel`), its `bandwidth`, its `weight`, the squared MMD (`mmd2`), its uncorrected `pValue`, and whether it rejects after the correction (`reject`). The test rejects exactly when some kernel does.",
    },
    charts: [
      "**At which scale the groups differ** shows each kernel's own p-value against its bandwidth, with small p-values at the top. The kernels above the band, which are marked, reject after the correction.",
      "**Where the groups differ** shows the witness function of the kernel that gives the statistic: positive where the first group is denser, negative where the second is. That kernel was picked on the same rows, so the chart describes and does not test.",
      "**Most typical of** lists the ten rows of each group where that witness is most in its favour.",
    ],
  },
  example: {
    files: ["body-weights.csv"],
    roles: { group: "source" },
    shows:
      "Some people were weighed and others asked for their weight. The two groups have the same mean and spread, but most of those who were asked rounded to 5 kg. Only kernels narrower than that step reject, and the witness dips at the round numbers.",
  },
  input: inputs.twoSamples({ minRows: 2 }),
  designs: everyDesign({ calibration: ["permutation"] }),
  options: {
    kernels: options.choices(["laplace-l1", "gaussian", "laplace", "imq"], {
      default: ["laplace-l1", "gaussian"],
      label: "Measures of likeness",
      help: "The ways of measuring how alike two rows are, which the test combines. gaussian is smooth, laplace reacts more to fine detail, laplace-l1 is laplace on the city-block distance, and imq has heavy tails.",
    }),
    bandwidthCount: options.integer({
      default: 10,
      min: 2,
      max: 1000,
      label: "Number of scales",
      help: "At how many scales each measure of likeness is tried. The bandwidths run in equal ratios from half the shortest distance between the groups to twice the longest.",
    }),
    weights: options.choice(["uniform", "decreasing", "increasing", "centred"], {
      default: "uniform",
      label: "Scales to favour",
      help: "Whether fine or coarse differences get more of the test's attention. It shares alpha among the bandwidths: decreasing favours the narrow ones, increasing the wide ones, and centred those in the middle.",
    }),
    calibration: options.calibration(["permutation", "wild-bootstrap"], {
      default: "permutation",
      help: "wild-bootstrap pairs the rows of two equal groups in file order and swaps them at random, so its result depends on that order.",
    }),
    resamples: options.resamples({
      default: 2000,
      help: "How many random resamples the p-value is counted from. So many give the kernels' own p-values, and as many again give the correction. A few hundred can be too few ever to reject.",
    }),
    standardize: options.standardize(),
  },

  cost(size, { kernels, bandwidthCount, resamples }) {
    const gridPairs = Math.min(GRID_ROWS, size.rows / 2) ** 2;
    return addCosts(
      { operations: 10 * gridPairs * size.columns, bytes: 16 * gridPairs },
      splitSumsCost(size, 2 * resamples, kernels.length * bandwidthCount),
      {
        bytes: 8 * size.rows * size.columns,
        advice: waysOut("use fewer resamples or a smaller bandwidthCount", {
          test: "mmd",
          note: "which has one kernel",
        }),
      },
    );
  },

  run(samples, settings, context) {
    const { bandwidthCount } = settings;
    const [nX, nY] = [samples.x.data.rows, samples.y.data.rows];
    const wild = settings.calibration === "wild-bootstrap";
    if (wild && nX !== nY) {
      throw new Refusal(
        remedied(
          `The wild bootstrap needs groups of equal size, and these have ${formatCount(nX)} and ${formatCount(nY)} rows.`,
          { options: { calibration: "permutation" } },
        ),
      );
    }
    requireVariation(samples.pooled, samples.columns);
    if (wild) warnIfOrdered(samples, context, { options: { calibration: "permutation" } });
    const scaled = context.geometry.space(samples);
    const kernels = geometricGrid(settings, scaled, nX, context);
    const weights = gridWeights(settings.weights, bandwidthCount, settings.kernels.length);

    // One set of draws gives the kernels' own p-values, and a second the correction. All arrangements serve as both.
    const draws = permutationsOf(context.design, settings.resamples, context.random);
    const resamples = draws.count;
    const splits = wild
      ? swappedPairSplits(nX, 2 * resamples, context.random)
      : splitsOf(draws.enumerated ? draws : { ...draws, count: 2 * resamples });
    const drawn = splitSums(kernels, scaled.points, splits, context).map((sums, index) => ({
      kernel: kernels[index],
      sums,
      values: wild ? pairedMmd(sums, kernels[index], scaled.points) : unbiasedMmd(sums),
      tolerance: sums.tolerance,
      weight: weights[index],
    }));

    const aggregated = aggregate(drawn, resamples);
    const { statistic, nullDraws, pValues, weighted } = aggregated;
    if (!draws.enumerated) warnIfCoarse(aggregated, weights, context);
    const evidence = { statistic: -statistic, nullDraws: nullDraws.map((draw) => -draw) };
    const tolerance = RELATIVE_TOLERANCE * statistic;
    const pValue = wild
      ? countedPValue(evidence, context, { tolerance, pairs: nX })
      : permutationPValue(evidence, draws, context, tolerance);
    const rejects = weighted.map((value) => correctedPValue(aggregated, value) <= context.alpha);

    return {
      statistic,
      pValue,
      draws: wild ? undefined : draws,
      finding: describeRejecting(
        kernels.filter((_, index) => rejects[index]),
        kernels.length,
      ),
      effect: chosenKernelEffect("MMD", "at the best kernel", drawn[weighted.indexOf(Math.min(...weighted))].values[0]),
      details: {
        nX,
        nY,
        resamples,
        kernels: drawn.map(({ kernel, weight, values }, index) => ({
          kernel: kernel.name,
          bandwidth: kernel.bandwidth,
          weight,
          mmd2: values[0],
          pValue: pValues[index],
          reject: rejects[index],
        })),
      },
      diagnostics: () => [
        evidenceProfile(drawn, aggregated, rejects, { ...settings, resamples }, context.alpha),
        ...pickedKernelCharts(samples, scaled, clearest(drawn, aggregated), context.threads),
      ],
    };
  },
});
