import {
  addCosts,
  bandwidthOf,
  bootstrapFormsCost,
  defineTest,
  type Draws,
  inputs,
  type Kernel,
  kernelProduct,
  type Matrix,
  medianDistanceCost,
  options,
  requireVariation,
  sliceRows,
  standardDeviation,
  sum,
  type Threads,
} from "nullbench/plugin";
import { bootstrapOf, bootstrapWeights, formsUnder } from "nullbench/unstable";
import { widthCost } from "../../reference-model/cost.js";
import { requireUsableBandwidth } from "../../reference-model/range.js";
import { equivalence } from "../margin/index.js";
import { MOST_PAIRS } from "../margin/pairs.js";
import { remainingDifference, tracingOperations } from "./charts.js";
import { mmdYardstick } from "./yardstick.js";

/** One group's part of the squared MMD and of its jackknife variance, from its rows' kernel sums over either group. */
function groupTerms(own: Float64Array, other: Float64Array, otherRows: number) {
  const rows = own.length;
  const jackknife = own.map((within, i) => (within - ((rows - 2) * other[i]) / otherRows) / (rows - 1));
  return {
    squared: sum(own) / rows ** 2 - sum(other) / (rows * otherRows),
    variance: (4 * standardDeviation(jackknife) ** 2) / rows,
  };
}

function estimateMmd(kernel: Kernel, pooled: Matrix, n: number, threads: Threads) {
  const { rows } = pooled;
  const marks = [new Float64Array(rows).fill(1, 0, n), new Float64Array(rows).fill(1, n)];
  const [towardsX, towardsY] = kernelProduct(kernel, pooled, marks, { threads });
  const x = groupTerms(towardsX.subarray(0, n), towardsY.subarray(0, n), rows - n);
  const y = groupTerms(towardsY.subarray(n), towardsX.subarray(n), n);
  return { name: "MMD", squared: x.squared + y.squared, sigma: Math.sqrt(rows * (x.variance + y.variance)), rows };
}

/** The MMD between a group and each of its own resamples. */
function resampledDistances(
  kernel: Kernel,
  points: Matrix,
  draws: Draws,
  group: number,
  threads: Threads,
): Float64Array {
  return formsUnder({ kernel, points }, bootstrapWeights(draws, group), threads).map(
    (form) => Math.sqrt(Math.max(0, form)) / points.rows,
  );
}

export default defineTest({
  id: "mmd-equivalence",
  title: "Equivalence of two groups (MMD)",
  method: "a kernel test of equivalence based on the maximum mean discrepancy",
  family: "kernel",
  question: "equivalence",
  summary: "Are two groups practically the same? It rejects when they are shown to lie within a margin of each other.",
  citation: { authors: "Liu and Gandy", year: 2026, title: "Kernel tests of equivalence" },
  guide: {
    use: "Pick it to show that two groups are close, such as an old and a new process, or real and simulated data. A two-sample test that fails to reject cannot. **Rejecting means equivalent within the margin**; not rejecting means that this was not shown. Choose the margin before you look, most simply as a `shift` in the data's units. The verdict states any margin as such a shift too, and a margin that no shift would reach is refused. In a pipeline, use `--fail-unless-reject`.",
    assumptions: [
      equivalence.independence,
      "The columns are in comparable units, or `standardize` is on.",
      "Every difference that matters to you has an MMD above the margin. A very wide bandwidth makes any two groups look close.",
    ],
    statistic:
      "With the bootstrap, the margin less the estimated MMD: large values favour equivalence. With the normal limit, the squared MMD less the squared margin, in standard errors: very negative values favour it.",
    details: { ...equivalence.details, "n, m": "The groups' sizes." },
    charts: [
      ...equivalence.charts,
      "**What difference remains** shows the witness function, which is positive where the first group is denser and negative where the second is.",
    ],
  },
  example: {
    files: ["tablets.csv"],
    roles: { group: "press" },
    options: { bandwidth: 2, margin: 0.2, standardize: true },
    shows:
      "Tablets from an old and a new press are measured in three ways. The new ones are harder by a fifth of a standard deviation, which `mmd` detects but which is too little to matter. This test shows that the presses are equivalent within the margin, and the last chart that hardness is what remains.",
  },
  input: inputs.twoSamples({ minRows: 4 }),
  designs: equivalence.designs,
  options: {
    ...equivalence.options,
    kernel: options.kernel(["gaussian", "laplace", "imq"]),
    bandwidth: options.bandwidth(),
    standardize: options.standardize(),
  },

  cost: (size, settings) =>
    addCosts(
      widthCost(size, 3),
      settings.bandwidth === "median" ? medianDistanceCost(size) : {},
      ...size.groups.map((rows) => bootstrapFormsCost({ ...size, rows }, equivalence.drawsNeeded(settings))),
      { operations: tracingOperations(size) + 2 * Math.min(size.rows ** 2, MOST_PAIRS) * (30 * size.columns + 50_000) },
      {
        operations: size.rows ** 2 * (size.columns + 20),
        bytes: 24 * size.rows * (size.columns + 4),
        advice: "Use fewer resamples, or a random sample of the rows.",
      },
    ),

  run(samples, settings, context) {
    const { design, geometry, random, threads } = context;
    const [n, m] = [samples.x.data.rows, samples.y.data.rows];
    requireVariation(samples.pooled, samples.columns);
    equivalence.checkIndependentParts(samples, context);
    const scaled = geometry.space(samples);
    const { points } = scaled;
    requireUsableBandwidth(settings.bandwidth, points);
    const kernel = { name: settings.kernel, bandwidth: bandwidthOf(scaled.kernel(settings))! };

    const draws = bootstrapOf(design, equivalence.drawsNeeded(settings), random);
    const [fromX, fromY] = [sliceRows(points, 0, n), sliceRows(points, n)].map((own, group) =>
      resampledDistances(kernel, own, draws, group, threads),
    );
    const distances = fromX.map((distance, draw) => distance + fromY[draw]);
    const estimate = { ...estimateMmd(kernel, points, n, threads), draws, distances };
    const outcome = equivalence.decide(estimate, mmdYardstick(samples, points, kernel, settings), settings, context);

    return {
      ...outcome,
      details: { ...outcome.details, bandwidth: kernel.bandwidth, n, m },
      diagnostics: () => [...outcome.diagnostics(), remainingDifference(samples, scaled, kernel, threads)],
    };
  },
});
