import {
  addCosts,
  centreColumns,
  defineTest,
  everyDesign,
  groupSumsCost,
  inputs,
  medianDistanceCost,
  options,
  requireVariation,
  splitSumsCost,
  waysOut,
} from "nullbench/plugin";
import { groupLandmarksCost, keptBytes, LANDMARK_DETAILS, landmarksOption, pairTestsCost } from "nullbench/unstable";
import { compareByLandmarks } from "./by-landmarks.js";
import { compareSeveral } from "./several-groups.js";
import { compareTwo } from "./two-groups.js";

export default defineTest({
  id: "mmd",
  title: "Maximum mean discrepancy (MMD)",
  method: "the maximum mean discrepancy test",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two or more groups differ in any way: centre, spread, shape or correlation? Exact at any size, and the usual first choice.",
  citation: {
    authors: "Gretton, Borgwardt, Rasch, Schölkopf and Smola",
    year: 2012,
    title: "A kernel two-sample test",
  },
  guide: {
    use: "Pick it first for two groups; beyond some tens of thousands of rows, set `landmarks`. It asks whether rows are more alike within the groups than between them, and sees any difference whose size is near the bandwidth. A difference in fine detail can slip past the median bandwidth; `mmd-fuse` tries many bandwidths at once. With three or more groups it tests them all at once, and then each pair with the same kernel.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "The columns are in comparable units, or `standardize` is on.",
    ],
    statistic:
      "The unbiased estimate of the squared MMD, `withinX + withinY - 2 between`. It can be negative. For more than two groups, the sum over their pairs of that times n₁n₂/(n₁ + n₂).",
    details: {
      "nX, nY": "The sizes of two groups.",
      "groups, sizes": "The names and sizes of more than two, in order.",
      bandwidth: "As used; absent for the linear kernel.",
      "withinX, withinY, between": "The kernel's mean over pairs of different rows within each group, and across them.",
      mmd2Biased:
        "The estimate that also pairs each row with itself. Under the Euclidean distance it is never negative.",
      "witnessMax, witnessMin": "The extremes of the witness function over the rows.",
      pairs:
        "For each pair `a`, `b` of more than two groups: its squared MMD (`mmd2`), its term of the sum (`statistic`), its own `pValue` and Holm's `pAdjusted`.",
      resamples: "How many permutations were drawn.",
      pairResamples:
        "How many each pair got, if the groups differ and `resamples` was too few for any pair to pass Holm's adjustment.",
      ...LANDMARK_DETAILS,
    },
    charts: [
      "**Where the groups differ** shows the witness function, which is positive where the first group is denser and negative where the second is.",
      "**Which groups differ** (more than two groups) colours each pair by its MMD and outlines those that pass their own adjusted test. **The pairs** lists their p-values.",
      "**Principal coordinates** takes the place of the map of the rows when `distance` is not euclidean.",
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
  input: inputs.samples({ minGroups: 2, minRows: 2 }),
  designs: everyDesign(),
  options: {
    kernel: options.kernel(["gaussian", "laplace", "imq", "linear"]),
    bandwidth: options.bandwidth({ when: { kernel: ["gaussian", "laplace", "imq"] } }),
    resamples: options.resamplesOrAuto(),
    calibration: options.permutationOnly(),
    landmarks: landmarksOption(512),
    distance: options.distance(),
    standardize: options.standardize(),
  },
  advice: () => ({
    score: 0.85,
    reason: "Finds any kind of difference, is exact at any size, and shows where the groups differ.",
  }),

  cost(size, { kernel, bandwidth, resamples, landmarks }) {
    if (landmarks > 0) return groupLandmarksCost(size, { landmarks, resamples });
    return addCosts(
      bandwidth === "median" && kernel !== "linear" ? medianDistanceCost(size) : {},
      groupSumsCost({ name: "gaussian", bandwidth: 1 }, size, size.groups.length, resamples),
      pairTestsCost(size, resamples, (rows, each) => splitSumsCost({ ...size, rows }, each)),
      {
        bytes: 8 * size.rows * size.columns + keptBytes(size),
        advice: waysOut({ options: { landmarks: 512 } }, "use fewer resamples", {
          words: "use a test made for very many rows: block-kernel or mmd-linear",
          offers: [{ test: "block-kernel" }, { test: "mmd-linear" }],
        }),
      },
    );
  },

  run(samples, settings, context) {
    requireVariation(samples.pooled, samples.columns);
    const scaled = context.geometry.space(samples);
    if (settings.landmarks > 0) return compareByLandmarks(samples, scaled, settings, context);
    const kernel = scaled.kernel({ ...settings, keepsDistances: samples.groups.length === 2 });
    const measured = {
      scaled,
      kernel,
      pooled: kernel.name === "linear" ? centreColumns(scaled.points) : scaled.points,
    };
    const [x, y] = samples.groups;
    return samples.groups.length === 2
      ? compareTwo({ ...samples, x, y }, measured, settings.resamples, context)
      : compareSeveral(samples, measured, settings.resamples, context);
  },
});
