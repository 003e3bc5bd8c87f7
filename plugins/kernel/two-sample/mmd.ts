import {
  addCosts,
  bandwidthOf,
  biasedMmd,
  centreColumns,
  columnScales,
  defineTest,
  dot,
  everyDesign,
  extent,
  inputs,
  type Matrix,
  meansOverPairs,
  medianDistanceCost,
  nullHistogram,
  observedAndNull,
  options,
  permutationPValue,
  permutationsOf,
  range,
  requireVariation,
  sliceRows,
  splitsOf,
  type SplitSums,
  splitSums,
  splitSumsCost,
  typicalRowTables,
  unbiasedMmd,
  witnessAtRows,
  witnessChart,
  witnessFunction,
} from "nullbench/plugin";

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

export default defineTest({
  id: "mmd",
  title: "Maximum mean discrepancy (MMD)",
  method: "the maximum mean discrepancy test",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two groups differ in any way: centre, spread, shape or correlation? Exact at any size, and the usual first choice.",
  citation: {
    authors: "Gretton, Borgwardt, Rasch, Schölkopf and Smola",
    year: 2012,
    title: "A kernel two-sample test",
  },
  guide: {
    use: "Pick it first for two groups of up to some tens of thousands of rows. It asks whether rows are more alike within the groups than between them, and sees any difference whose size is near the bandwidth. A difference in fine detail can slip past the median bandwidth; `mmd-fuse` tries many bandwidths at once.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "The columns are in comparable units, or `standardize` is on.",
    ],
    statistic: "The unbiased estimate of the squared MMD, `withinX + withinY - 2 between`. It can be negative.",
    details: {
      "nX, nY": "The groups' sizes.",
      bandwidth: "As used; absent for the linear kernel.",
      "withinX, withinY, between": "The kernel's mean over pairs of different rows within each group, and across them.",
      mmd2Biased: "The estimate that also pairs each row with itself. It is never negative.",
      "witnessMax, witnessMin": "The extremes of the witness function over the rows.",
      resamples: "How many permutations were drawn.",
    },
    charts: [
      "**Where the groups differ** shows the witness function, which is positive where the first group is denser and negative where the second is.",
      "**The statistic against chance** shows the statistic with the labels shuffled. The p-value is the share of it at or beyond the observed line.",
      "**Most typical of** lists the ten rows of each group where the witness is most in its favour.",
    ],
  },
  example: {
    files: ["bearings.csv"],
    roles: { group: "line" },
    shows:
      "Bearings from two production lines have the same mean diameter and width, and the same spread in each. But on the new line the two go together, which no test of one column at a time can see. The map shows the two corners that the new line fills.",
  },
  input: inputs.twoSamples({ minRows: 2 }),
  designs: everyDesign(),
  options: {
    kernel: options.kernel(["gaussian", "laplace", "imq", "linear"]),
    bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace", "imq"] } }),
    resamples: options.resamplesOrAuto(),
    calibration: options.permutationOnly(),
    standardize: options.standardize(),
  },
  advice: () => ({
    score: 0.85,
    reason: "Finds any kind of difference, is exact at any size, and shows where the groups differ.",
  }),

  cost: (size, { kernel, bandwidth, resamples }) =>
    addCosts(
      bandwidth === "median" && kernel !== "linear" ? medianDistanceCost(size) : {},
      splitSumsCost(size, resamples),
      {
        bytes: 8 * size.rows * size.columns,
        advice: "Use fewer resamples, or a test made for very many rows: block-kernel or mmd-linear.",
      },
    ),

  run(samples, settings, context) {
    const [nX, nY] = [samples.x.data.rows, samples.y.data.rows];
    requireVariation(samples.pooled, samples.columns);
    const scaled = context.geometry.space(samples);
    const kernel = scaled.kernel(settings);
    const linear = kernel.name === "linear";
    const pooled = linear ? centreColumns(scaled.points) : scaled.points;

    const draws = permutationsOf(context.design, settings.resamples, context.random);
    const [sums] = splitSums([kernel], pooled, splitsOf(draws), context);
    const resampled = observedAndNull(unbiasedMmd(sums));
    const pValue = permutationPValue(resampled, draws, context, sums.tolerance);

    const { means, witnessShift } = linear
      ? uncentredLinear(sums, scaled.points, pooled)
      : { means: meansOverPairs(sums), witnessShift: 0 };
    const witness = witnessAtRows(sums);
    const [witnessMin, witnessMax] = extent(witness).map((value) => value + witnessShift);

    return {
      statistic: resampled.statistic,
      pValue,
      draws,
      claim: linear ? "the means differ" : undefined,
      effect: {
        name: "MMD",
        value: Math.sqrt(Math.max(0, resampled.statistic)),
        help: linear ? "The distance between the groups' means." : "0 for groups that are alike; at most 1.41.",
      },
      details: {
        nX,
        nY,
        bandwidth: bandwidthOf(kernel),
        ...means,
        mmd2Biased: biasedMmd(sums),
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
  },
});
