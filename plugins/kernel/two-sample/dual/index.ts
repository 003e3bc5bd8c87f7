import {
  addCosts,
  defineTest,
  inputs,
  medianDistanceCost,
  noDesign,
  nullHistogram,
  options,
  requireVariation,
  splitSumsCost,
  toNested,
  waysOut,
} from "nullbench/plugin";
import { chosenKernelEffect } from "nullbench/unstable";
import { poolCharts, strongestKernels } from "../../kernel-pool/charts.js";
import { fitPoolCost, poolOptions } from "../../kernel-pool/declaration.js";
import { metricOf, radialKernelOf, startingPool } from "../../kernel-pool/pool.js";
import { fitPools, testPools } from "../../kernel-pool/scoring.js";
import { swapPairs } from "./bootstrap.js";
import { columnWeights, nameOf, witnessCharts } from "./charts.js";
import { splitIntoParts } from "./parts.js";

export default defineTest({
  id: "dual",
  title: "MMD with a learned pool of kernels (DUAL)",
  method: "the DUAL test, which learns a pool of kernels on half of the data",
  calibration: "wild-bootstrap",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two groups differ in local shape or in a few directions? It tunes several unlike kernels on half of the rows, and tests on the other half.",
  citation: {
    authors: "Zhou, Tian, Peng, Lei, Schrab, Sutherland and Liu",
    year: 2025,
    title: "DUAL: learning diverse kernels for aggregated two-sample and independence testing",
  },
  guide: {
    use: "Pick it for groups of equal size and some hundreds of rows or more, when the difference may lie in local shape or in a few of the columns. It trains its kernels to be sensitive and unlike one another, and counts only the evidence that points the same way in both halves. The split makes the result depend on the seed; `mmd-fuse` is the simpler and steadier choice.",
    assumptions: [
      "The rows are independent of one another: no repeated measures, matched pairs or time series.",
      "The columns are in comparable units, or `standardize` is on.",
      "The groups have the same size. A larger one is cut down, with a warning.",
      "With `shuffle` off, the rows are in no particular order.",
    ],
    statistic:
      "The sum of the squared scores, in the test half, of the kernels whose score has the same sign in both halves. It is 0, and the p-value 1, if there are none.",
    details: {
      "nTrain, nTest": "The pairs of rows, one from each group, in either half.",
      statisticAll: "The sum of all the squared scores, selected or not.",
      trainObjective: "That sum in the training half, which is what training raises.",
      resamples: "How many times the pairs' signs were drawn.",
      kernels:
        "For each kernel: its family (`kernel`), its trained `bandwidth`, its squared MMD in the test half (`u`), its `score` and `trainScore` once the kernels' correlation is taken out, whether their signs agree (`selected`), and for mahalanobis the `matrix` A·Aᵀ of its distance.",
    },
    charts: [
      "**Which columns the kernel learned to look at** shows the diagonal of A·Aᵀ for the strongest mahalanobis kernel. Every column starts at 1.",
      "**Where the groups differ** shows the witness function of the strongest kernel: positive where the first group is denser, negative where the second is. It describes and does not test.",
      "**Most typical of** lists the ten rows of each group where that witness is most in its favour.",
      "**Do the two halves agree?** shows each kernel's score in the training half against that in the test half. Those with the same sign in both make up the statistic.",
      "**How alike the kernels are** shows their correlation in the test half, unless `covariance` is identity.",
      "**Training** shows the objective at each step.",
      "**The statistic against chance** shows the statistic with the rows of each pair swapped at random.",
    ],
  },
  example: {
    files: ["vibration.csv"],
    roles: { group: "state" },
    shows:
      "Five sensors watch a gearbox when it is sound and when it is loose. Each keeps its mean and spread, but when it is loose the axial one rattles between two values. `mmd` finds nothing. The trained kernel finds the difference, and gives that column the largest weight.",
  },
  designs: noDesign(waysOut({ test: "mmd", note: "which permutes as the design allows" })),
  input: inputs.twoSamples({ minRows: 8 }),
  options: {
    kernels: poolOptions.kernels(),
    bandwidthCount: poolOptions.bandwidthCount("bandwidths"),
    bandwidths: poolOptions.bandwidths(
      "The distances at which rows stop looking alike, before training. They are in the columns' units (after standardizing, if that is on). auto takes them from the training rows.",
    ),
    ...poolOptions.fitting({ nullCopy: "shuffled labels", ridge: 1e-5 }),
    shuffle: options.shuffle(),
    standardize: options.standardize(),
  },

  cost({ columns, groups }, settings) {
    const { kernels, bandwidthCount, bandwidths, resamples } = settings;
    const pairs = Math.min(...groups) / 2;
    const perFamily = bandwidths === "auto" ? bandwidthCount : bandwidths.length;
    const signs = splitSumsCost({ rows: 2 * pairs, columns }, resamples);
    return addCosts(
      bandwidths === "auto" ? medianDistanceCost({ rows: 2 * pairs, columns: Math.max(2, columns) }) : {},
      fitPoolCost({ pairs, columns, perFamily }, settings),
      { ...signs, operations: 2 * kernels.length * perFamily * signs.operations },
      { bytes: 32 * Math.max(...groups) * columns },
    );
  },

  run(samples, settings, context) {
    const { columns } = samples;
    requireVariation(samples.pooled, columns);
    const scaled = context.geometry.space(samples);
    const parts = splitIntoParts(samples, scaled.points, settings.shuffle, context);
    const pool = startingPool(settings, parts.training, context.threads);
    const fitted = fitPools([pool], { training: [parts.training], testing: [parts.testing] }, settings, context);
    const result = testPools(fitted, swapPairs(pool, parts.testing, settings.resamples, context), settings, context);

    return {
      statistic: result.statistic,
      pValue: result.pValue,
      effect: chosenKernelEffect("MMD", "at the best kernel", result.bestEstimate),
      details: {
        ...result.details,
        kernels: pool.map((member, k) => ({
          kernel: member.family,
          bandwidth: radialKernelOf(member).bandwidth,
          ...result.byKernel[k],
          matrix: member.family === "mahalanobis" ? toNested(metricOf(member, columns.length)) : undefined,
        })),
      },
      diagnostics() {
        const ranked = strongestKernels(fitted.tested);
        const bestMap = ranked.find((k) => pool[k].family === "mahalanobis");
        return [
          ...(bestMap === undefined ? [] : [columnWeights(columns, pool[bestMap], bestMap)]),
          ...witnessCharts({ samples, scaled, parts }, pool[ranked[0]], ranked[0], context.threads),
          ...poolCharts(pool.map(nameOf), fitted, settings),
          nullHistogram(result, "Sum of the squared scores that count"),
        ];
      },
    };
  },
});
