import {
  addCosts,
  type Context,
  defineTest,
  inputs,
  type Matrix,
  medianDistanceCost,
  noDesign,
  nullHistogram,
  options,
  pairedMomentsCost,
  Refusal,
  remedied,
  signedPairSums,
  splitSumsCost,
  swappedPairSplits,
  toNested,
  waysOut,
} from "nullbench/plugin";
import { chosenKernelEffect } from "nullbench/unstable";
import { poolCharts, strongestKernels } from "../../kernel-pool/charts.js";
import { fitPoolCost, poolOptions } from "../../kernel-pool/declaration.js";
import {
  contrastScale,
  metricOf,
  pairedFactors,
  type Pools,
  radialKernelOf,
  startingPool,
} from "../../kernel-pool/pool.js";
import { fitPools, type SignedEstimates, testPools } from "../../kernel-pool/scoring.js";
import { columnWeights, dependenceMap, nameOf } from "./charts.js";
import { splitIntoHalves } from "./halves.js";

// H is made of kernel values up to 1, and so is its rounding, however small H itself is.
const ESTIMATE_ROUNDING = 2 ** -46;

type Bandwidths = readonly number[] | "auto";

function requireMatchingLists(inX: Bandwidths, inY: Bandwidths): void {
  if (inX === "auto" || inY === "auto" ? inX === inY : inX.length === inY.length) return;
  throw new Refusal(
    remedied("bandwidthsX and bandwidthsY go together, entry by entry.", "give two lists of the same length", {
      words: "leave both at auto",
      offers: [{ options: { bandwidthsX: "auto", bandwidthsY: "auto" } }],
    }),
  );
}

/** The wild bootstrap. Turning a pair's sign is the same as swapping its two rows in the second block, so it is exact. */
function turnSigns(pools: Pools, testing: readonly Matrix[], resamples: number, context: Context): SignedEstimates[] {
  const pairs = testing[0].rows / 2;
  const splits = swappedPairSplits(pairs, resamples, context.random.fork("signs"));
  return pairedFactors(pools, testing).map((factors, k, all) => {
    const sums = signedPairSums(factors, splits, context.threads, `Resampling kernel ${k + 1} of ${all.length}`);
    const estimates = sums.map((total) => (contrastScale(pools) * total) / (pairs * (pairs - 1)));
    return { estimates, tolerance: ESTIMATE_ROUNDING };
  });
}

export default defineTest({
  id: "dual-independence",
  title: "HSIC with a learned pool of kernels (DUAL)",
  method: "the DUAL test of independence, which learns a pool of kernels on half of the data",
  calibration: "wild-bootstrap",
  family: "kernel",
  question: "independence",
  summary:
    "Are two sets of columns related at an unknown scale, or in a few directions? It tunes several unlike kernels on half of the rows, and tests on the other half.",
  citation: {
    authors: "Zhou, Tian, Peng, Lei, Schrab, Sutherland and Liu",
    year: 2025,
    title: "DUAL: learning diverse kernels for aggregated two-sample and independence testing",
  },
  guide: {
    use: "Pick it for several hundred rows or more, when the relation may lie in fine detail or in a few of the columns. It trains its kernels to be sensitive and unlike one another, and counts only the evidence that points the same way in both halves. It tests on pairs of rows from one half, a quarter as many as there are rows, so it is weak on small data, and the split makes the result depend on the seed. `hsic` is the simpler and steadier choice.",
    assumptions: [
      "The rows are independent of one another. Two time series with trends look related even when they are not.",
      "The columns within a block are in comparable units, or `standardize` is on.",
      "With `shuffle` off, the rows are in no particular order.",
    ],
    statistic:
      "Each kernel's estimate of HSIC in the test half becomes a score, once the kernels' correlation is taken out. The statistic adds the squares of the scores that have the same sign in the training half. With no such score it is 0, and the p-value 1.",
    details: {
      "nTrain, nTest": "The pairs of rows in either half.",
      statisticAll: "The sum of all the squared scores, selected or not.",
      trainObjective: "That sum in the training half, which is what training raises.",
      resamples: "How many times the pairs' signs were drawn.",
      kernels:
        "For each kernel: its family (`kernel`), its trained `bandwidthX` and `bandwidthY` on the first and the second block, its HSIC in the test half (`u`), its `score` and `trainScore`, whether their signs agree (`selected`), and for mahalanobis the matrices A·Aᵀ of its two distances (`matrixX`, `matrixY`).",
    },
    charts: [
      "**Where the dependence lies** plots the test rows on the most related column of either block, coloured by their share of the strongest kernel's HSIC. It describes and does not test.",
      "**What the kernel looks at** shows the diagonal of A·Aᵀ for the strongest mahalanobis kernel, in each block of several columns. Every column starts at 1.",
      "**Do the two halves agree?** shows each kernel's score in the training half against that in the test half. Those with the same sign in both make up the statistic.",
      "**How alike the kernels are** shows their correlation in the test half, unless `covariance` is identity.",
      "**Training** shows the objective at each step.",
      "**The statistic against chance** shows the statistic with the second block's values swapped at random within each pair.",
    ],
  },
  example: {
    files: ["coating.csv"],
    roles: { blocks: [["thickness", "temperature", "humidity"], ["reflectance"]] },
    shows:
      "A lens coating's reflectance rises and falls in waves as its thickness departs from the target, while temperature and humidity do nothing. The waves are too fine for the median bandwidth, so `hsic` finds nothing. The trained kernel finds them, and gives thickness the largest weight.",
  },
  designs: noDesign(waysOut({ test: "hsic", note: "which permutes as the design allows" })),
  input: inputs.blocks({ min: 2, max: 2, minRows: 16 }),
  options: {
    kernels: poolOptions.kernels(),
    bandwidthCount: poolOptions.bandwidthCount("bandwidthsX", "bandwidthsY"),
    bandwidthsX: poolOptions.bandwidths(
      "The distances at which the first block's rows stop looking alike, before training. They are in its columns' units (after standardizing, if that is on). auto takes them from the training rows.",
      "Starting scales, first block",
    ),
    bandwidthsY: poolOptions.bandwidths(
      "The distances at which the second block's rows stop looking alike, before training. Give one for each entry of `bandwidthsX`.",
      "Starting scales, second block",
    ),
    ...poolOptions.fitting({ nullCopy: "each block's rows shuffled apart", ridge: 1e-6 }),
    shuffle: options.shuffle(),
    standardize: options.standardize(),
  },

  cost({ rows, columns }, settings) {
    const { kernels, bandwidthCount, bandwidthsX, resamples } = settings;
    const pairs = rows / 4;
    const perFamily = bandwidthsX === "auto" ? bandwidthCount : bandwidthsX.length;
    const count = kernels.length * perFamily;
    const start = bandwidthsX === "auto" ? medianDistanceCost({ rows: 2 * pairs, columns: Math.max(2, columns) }) : {};
    const signs = splitSumsCost({ rows: pairs, columns }, resamples);
    return addCosts(
      // The dearest case: all the columns but one are in the same block.
      ...[columns - 1, 1].flatMap((own) => [start, fitPoolCost({ pairs, columns: own, perFamily }, settings)]),
      { operations: 2 * (count * signs.operations + pairedMomentsCost(pairs, columns, count).operations) },
      { bytes: 2 * signs.bytes },
    );
  },

  run(input, settings, context) {
    const { bandwidthsX, bandwidthsY } = settings;
    requireMatchingLists(bandwidthsX, bandwidthsY);
    const points = input.blocks.map((block) => context.geometry.space(block).points);
    const halves = splitIntoHalves(input, points, settings.shuffle, context);
    const pools = [bandwidthsX, bandwidthsY].map((bandwidths, side) =>
      startingPool({ ...settings, bandwidths }, halves.training[side], context.threads),
    );
    const fitted = fitPools(pools, halves, settings, context);
    const result = testPools(fitted, turnSigns(pools, halves.testing, settings.resamples, context), settings, context);

    const kernels = pools[0].map(({ family }, k) => {
      const [bandwidthX, bandwidthY] = pools.map((pool) => radialKernelOf(pool[k]).bandwidth);
      const [matrixX, matrixY] =
        family === "mahalanobis" ? pools.map((pool, side) => toNested(metricOf(pool[k], points[side].columns))) : [];
      return { kernel: family, bandwidthX, bandwidthY, ...result.byKernel[k], matrixX, matrixY };
    });
    return {
      statistic: result.statistic,
      pValue: result.pValue,
      effect: chosenKernelEffect("HSIC", "at the best kernel", result.bestEstimate),
      details: { ...result.details, kernels },
      diagnostics() {
        const ranked = strongestKernels(fitted.tested);
        const bestMap = ranked.find((k) => kernels[k].kernel === "mahalanobis");
        const names = kernels.map((_, k) => nameOf(pools, k));
        return [
          dependenceMap(input, halves, pools, ranked[0]),
          ...(bestMap === undefined ? [] : columnWeights(input, pools, bestMap)),
          ...poolCharts(names, fitted, settings),
          nullHistogram(result, "Sum of the squared scores that count"),
        ];
      },
    };
  },
});
