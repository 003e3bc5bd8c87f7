import {
  addCosts,
  bandwidthOf,
  centreColumns,
  defineTest,
  inputs,
  mean,
  mmdEffect,
  noDesign,
  normalNullChart,
  normalTail,
  options,
  Refusal,
  remedied,
  requireVariation,
  shuffleWithinGroups,
  splitGroups,
  standardDeviation,
  subsetMedianCost,
  warnIfOrdered,
  waysOut,
} from "nullbench/plugin";
import { scoredRowCharts, scoreHistogram } from "./charts.js";
import { warnIfTooFew } from "./reliability.js";
import { scoreRounding, witnessScores } from "./scores.js";

export default defineTest({
  id: "cross-mmd",
  title: "Cross-MMD",
  method: "the cross-MMD test",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two groups differ in any way? Needs no permutations, so it suits many rows and gives very small p-values.",
  citation: {
    authors: "Shekhar, Kim and Ramdas",
    year: 2022,
    title: "A permutation-free kernel two-sample test",
  },
  guide: {
    use: "Pick it for thousands of rows, or when so many tests are run that p-values far below 0.001 matter. Half of each group teaches a score that tells the groups apart, and the other half is scored and compared as in a t-test. That costs power: `mmd` finds the same difference with about 30% fewer rows, and is exact in small groups.",
    assumptions: [
      "The rows are independent of one another.",
      "The columns are in comparable units, or `standardize` is on.",
      "The p-value comes from a normal limit. Each group needs 40 rows, and more if the groups are unequal and some values are rare; the result warns otherwise.",
      "The seed was fixed beforehand. It decides the halves and so moves the p-value, and trying seeds until one rejects is no valid test.",
    ],
    statistic:
      "`crossMmd2 / standardError`, about standard normal if the groups are alike. Only large positive values are evidence.",
    details: {
      "nX, nY": "The groups' sizes.",
      bandwidth: "As used; absent for the linear and polynomial kernels.",
      crossMmd2: "The first group's mean score less the second's: an unbiased estimate of the squared MMD.",
      standardError: "Its standard error, given the half that taught the score.",
      splitSizes: "The scored and the teaching rows of the first group, then those of the second.",
    },
    charts: [
      "**Scores of the held-out rows** shows each group's scores. The score never saw these rows, so the gap between the means is not flattered.",
      "**The statistic against chance** marks the statistic on the standard normal curve.",
      "**Where the groups differ** colours the held-out rows by their scores.",
      "**Most typical of** lists the ten held-out rows of each group that are least like the other group.",
    ],
  },
  example: {
    files: ["deliveries.csv"],
    roles: { group: "planner" },
    shows:
      "Under a new route planner, a third of 1,200 deliveries take a longer but quicker road. The p-value is far below the 0.001 at which 999 permutations stop, and the map shows those trips: many kilometres in few minutes.",
  },
  designs: noDesign(waysOut({ test: "mmd", note: "which permutes as the design allows" })),
  input: inputs.twoSamples({ minRows: 4 }),
  options: {
    kernel: options.kernel(["gaussian", "laplace", "linear", "polynomial"]),
    bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace"] } }),
    degree: options.integer({
      default: 2,
      min: 1,
      max: 20,
      label: "Degree of the polynomial",
      help: "The highest power of the values that is compared. With 2 it sees means, variances and correlations.",
      when: { kernel: ["polynomial"] },
    }),
    shuffle: options.shuffle(),
    standardize: options.standardize(),
  },

  cost: ({ rows, columns }, { kernel, bandwidth }) =>
    addCosts(bandwidth === "median" && kernel !== "linear" ? subsetMedianCost({ rows, columns }) : {}, {
      operations: 200 * rows * columns + (kernel === "linear" ? 0 : ((rows * rows) / 4) * (2 * columns + 30)),
      bytes: 40 * rows * (columns + 2),
      bytesPerThread: 8 * rows,
      advice: waysOut({
        words: "use a test made for still more rows: block-kernel or mmd-linear",
        offers: [{ test: "block-kernel" }, { test: "mmd-linear" }],
      }),
    }),

  run(samples, settings, context) {
    const [nX, nY] = [samples.x.data.rows, samples.y.data.rows];
    requireVariation(samples.pooled, samples.columns);
    const scaled = context.geometry.space(samples);
    const kernel = scaled.kernelOnSubset(settings, context.random);
    const linear = kernel.name === "linear";
    // Centring moves all the linear kernel's scores by one amount, and keeps them from cancelling far from 0.
    const points = linear ? centreColumns(scaled.points) : scaled.points;
    if (!settings.shuffle) warnIfOrdered(samples, context);

    const [heldOut, learned] = splitGroups(shuffleWithinGroups(samples, points, settings.shuffle, context));
    const scores = witnessScores(kernel, heldOut.points, learned, context.threads);
    const [scoredX, scoredY] = heldOut.groups.map(({ rows }) => rows.length);
    const byGroup = [scores.subarray(0, scoredX), scores.subarray(scoredX)];
    const scored = { rows: heldOut.rows, scores, byGroup };

    const [spreadX, spreadY] = byGroup.map((own) => standardDeviation(own, own.length));
    if (Math.max(spreadX, spreadY) <= scoreRounding(kernel, points)) {
      throw new Refusal(
        remedied(
          "Within each group all held-out rows got the same score, so the standard error is 0. Either the rows hardly " +
            "vary, or the kernel does not suit their scale.",
          { words: "leave any bandwidth at median", offers: [{ options: { bandwidth: "median" } }] },
          { options: { standardize: true } },
          { test: "mmd" },
        ),
      );
    }
    const crossMmd2 = mean(byGroup[0]) - mean(byGroup[1]);
    const standardError = Math.hypot(spreadX / Math.sqrt(scoredX), spreadY / Math.sqrt(scoredY));
    const statistic = crossMmd2 / standardError;
    const pValue = normalTail(statistic);
    warnIfTooFew(Math.min(nX, nY), scored, pValue, context);

    return {
      statistic,
      pValue,
      claim: linear ? "the means differ" : undefined,
      effect: mmdEffect(kernel, crossMmd2),
      details: {
        nX,
        nY,
        bandwidth: bandwidthOf(kernel),
        crossMmd2,
        standardError,
        splitSizes: [scoredX, nX - scoredX, scoredY, nY - scoredY],
      },
      diagnostics: () => [
        scoreHistogram(samples, scored),
        normalNullChart(statistic, "Gap between the mean scores, in standard errors", context.alpha),
        ...scoredRowCharts(samples, points, scored),
      ],
    };
  },
});
