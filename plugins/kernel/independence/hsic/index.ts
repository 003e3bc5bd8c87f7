import {
  addCosts,
  bandwidthOf,
  defineTest,
  everyDesign,
  inputs,
  medianDistanceCost,
  nullHistogram,
  options,
  permutedProductsCost,
  thisThread,
  waysOut,
} from "nullbench/plugin";
import { dependenceLandmarksCost, LANDMARK_DETAILS, landmarksOption, measuresOf } from "nullbench/unstable";
import { columnPairMap } from "../dependence/column-pairs.js";
import { shareScatter, shrinkageScatter } from "./charts.js";
import { fromAllPairs, fromLandmarks } from "./estimates.js";
import { FCOSE_MOST_ROWS } from "./shrinkage.js";

export default defineTest({
  id: "hsic",
  title: "Hilbert-Schmidt independence criterion (HSIC)",
  method: "the Hilbert-Schmidt independence criterion",
  family: "kernel",
  question: "independence",
  summary:
    "Are two sets of columns related in any way? Finds curves, rings and changing spread that a correlation misses. Exact.",
  citation: {
    authors: "Gretton, Bousquet, Smola and Schölkopf",
    year: 2005,
    title: "Measuring statistical dependence with Hilbert-Schmidt norms",
  },
  guide: {
    use: 'Pick it when the relation may be anything but a straight line. It asks whether rows that are alike in one block are also alike in the other. With 20 to 100 rows and a small alpha, the shrunk variants of Ramdas (2015, "Computational and Statistical Advances in Testing and Learning", chapter 13) can add power; with hundreds of rows keep the default.',
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Without that, two time series with trends look related even when they are not.",
      "The columns within a block are in comparable units, or `standardize` is on.",
    ],
    statistic:
      "HSIC, the mean of the entrywise product of the two centred kernel matrices, or its shrunk form. It is not multiplied by the number of rows.",
    details: {
      n: "The number of rows.",
      hsic: "The statistic without shrinkage.",
      bandwidths: "One for each block; absent for the linear and quadratic kernels.",
      normalized: "HSIC scaled to lie between 0 and 1.",
      rho: "With `scose` and `oracle`: how far the estimate was shrunk, from 0 to 1.",
      penalty: "With `fcose`: the penalty used.",
      resamples: "How many permutations were drawn.",
      ...LANDMARK_DETAILS,
    },
    charts: [
      "**Where the dependence lies** plots one block against the other, and colours each row by its share of HSIC.",
      "**Which columns are related** gives the normalized HSIC of each pair of single columns, each at its own median bandwidth.",
      "**The statistic against chance** shows the statistic with one block's rows shuffled.",
      "**What shrinkage does** plots the shrunk against the plain statistic for each permutation.",
    ],
  },
  example: {
    files: ["power-use.csv"],
    roles: { blocks: [["temperature_c"], ["power_kwh"]] },
    shows:
      "A building uses more power on cold days and on hot ones. The correlation is near 0, but the test finds the U at once, and the colours mark its two arms and its floor.",
  },
  input: inputs.blocks({ min: 2, max: 2, minRows: 4 }),
  designs: everyDesign(),
  options: {
    shrinkage: options.choice(["none", "scose", "fcose", "oracle"], {
      default: "none",
      label: "Noise reduction",
      help: "Damps the noise in the estimate, which can add power with few rows. scose and oracle scale the whole estimate down; fcose damps its weak directions, and takes at most 500 rows.",
    }),
    penalty: options.number({
      default: "auto",
      words: ["auto"],
      above: 0,
      when: { shrinkage: ["fcose"] },
      label: "Strength of noise reduction",
      help: "How strongly the noise is damped. auto picks it by leaving out one row at a time.",
    }),
    kernel: options.kernel(["gaussian", "laplace", "linear", "quadratic"]),
    bandwidth: options.numbers({
      default: "median",
      words: ["median"],
      above: 0,
      most: 2,
      when: { kernel: ["gaussian", "laplace"] },
      label: "Scale of likeness",
      help: "The distance at which rows stop looking alike. Give one number for both blocks, or one for each. median takes each block's median distance between rows.",
    }),
    resamples: options.resamplesOrAuto(),
    landmarks: landmarksOption(64),
    distance: options.blockDistances(),
    standardize: options.standardize(),
  },
  advice: ({ tiedShare }) =>
    tiedShare < 1
      ? {
          score: 0.5,
          reason: "Finds curves, rings and changing spread between columns, which a correlation misses. Exact.",
        }
      : undefined,

  cost(size, { shrinkage, penalty, resamples, landmarks }) {
    if (landmarks > 0) return dependenceLandmarksCost(size, { landmarks, resamples });
    const side = shrinkage === "fcose" && size.rows <= FCOSE_MOST_ROWS ? size.rows : 0;
    return addCosts(medianDistanceCost(size), permutedProductsCost(size, resamples), {
      operations: resamples * side ** 2 * (penalty === "auto" ? 150 * side + 3000 : 10 * side + 300),
      bytesPerThread: 64 * side ** 2,
      advice: waysOut({ options: { landmarks: 64 } }, "use fewer resamples", "test a random sample of the rows"),
    });
  },

  run(input, settings, context) {
    const { shrinkage } = settings;
    const estimate = settings.landmarks > 0 ? fromLandmarks : fromAllPairs;
    const found = estimate(input, settings, context);
    const { blocks, plain, resampled, draws, cosine } = found;

    const bandwidths = blocks.flatMap(({ kernel }) => bandwidthOf(kernel) ?? []);
    return {
      statistic: resampled.statistic,
      pValue: found.pValue,
      draws,
      effect: {
        name: "Normalized HSIC",
        value: cosine,
        help: "0 for unrelated blocks, 1 for the closest relation.",
      },
      details: {
        n: input.rows,
        hsic: plain.statistic,
        bandwidths: bandwidths.length > 0 ? bandwidths : undefined,
        normalized: cosine,
        rho: found.rho,
        penalty: found.penalty,
        resamples: draws.count,
        ...found.details,
      },
      diagnostics: () => [
        shareScatter(input, blocks, found.sharesAt),
        ...columnPairMap(blocks, {
          label: "Normalized HSIC",
          kernelFor: (column) =>
            measuresOf({ threads: thisThread, warn() {} }).kernelOn(column, { ...settings, bandwidth: "median" }),
        }),
        nullHistogram(resampled, shrinkage === "none" ? "HSIC" : "Shrunk HSIC"),
        ...(shrinkage === "none" ? [] : [shrinkageScatter(plain, resampled)]),
      ],
    };
  },
});
