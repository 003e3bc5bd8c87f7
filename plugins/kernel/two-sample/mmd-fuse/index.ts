import {
  addCosts,
  defineTest,
  everyDesign,
  extent,
  formatNumber,
  inputs,
  largestIndices,
  mean,
  medianDistanceCost,
  nullHistogram,
  observedAndNull,
  options,
  permutationPValue,
  requireVariation,
  type Space,
  splitSumsCost,
  sum,
  waysOut,
} from "nullbench/plugin";
import { groupLandmarksCost, LANDMARK_DETAILS, landmarksOption } from "nullbench/unstable";
import { scoreProfile } from "./charts.js";
import { fromAllPairs, fromLandmarks } from "./estimates.js";
import { evenGrid } from "./grid.js";

/** (1/λ) log mean exp(λ t), in a form that neither overflows for a large λ nor cancels for a small one. */
function softMaximum(scores: readonly number[], lambda: number): number {
  const [, largest] = extent(scores);
  return largest + Math.log1p(mean(scores.map((score) => Math.expm1(lambda * (score - largest))))) / lambda;
}

/** Each score's share of the soft maximum. */
function softWeights(scores: readonly number[], lambda: number): number[] {
  const [, largest] = extent(scores);
  const terms = scores.map((score) => Math.exp(lambda * (score - largest)));
  const total = sum(terms);
  return terms.map((term) => term / total);
}

export default defineTest({
  id: "mmd-fuse",
  title: "MMD fused over many kernels (MMD-FUSE)",
  method: "the MMD-FUSE kernel test",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two groups differ, at any length scale? Exact, with no bandwidth to choose. It suits clustered data and local differences.",
  citation: {
    authors: "Biggs, Schrab and Gretton",
    year: 2023,
    title: "MMD-FUSE: learning and combining kernels for two-sample testing without data splitting",
  },
  guide: {
    use: "Pick it when the rows form clusters or the difference may lie in fine detail, where the one bandwidth of `mmd` is blind. It takes a soft maximum over a grid of kernels and permutes that as a whole, so no rows are spent on tuning and the level is exact. With its defaults it takes twenty to forty times as long as `mmd`. For a verdict on each bandwidth, see `mmd-agg`.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "The columns are in comparable units, or `standardize` is on.",
    ],
    statistic:
      "The soft maximum of the kernels' scores, `log(mean(exp(lambda × score))) / lambda`. It can be negative.",
    details: {
      "nX, nY": "The groups' sizes.",
      lambda: "The number used.",
      bestKernel: "The place in `kernels` of the highest score, counted from 0.",
      resamples: "How many permutations were drawn.",
      kernels:
        "For each kernel: its family (`kernel`), its `bandwidth`, the unbiased squared MMD (`mmd2`), the `normalizer`, the `score`, which is `mmd2` over the normalizer's root unless `normalize` is off, and its `weight` in the soft maximum.",
      ...LANDMARK_DETAILS,
    },
    charts: [
      "**At which scale the groups differ** shows each kernel's score against its bandwidth, over the middle 90% of its scores with the labels shuffled. The difference has the scale at which a line leaves its band.",
      "**Where the groups differ** shows the witness function of the best kernel: positive where the first group is denser, negative where the second is. That kernel was picked on the same rows, so the chart describes and does not test.",
      "**Principal coordinates** takes the place of the map of the rows when `distance` is not euclidean.",
      "**Most typical of** lists the ten rows of each group where that witness is most in its favour.",
      "**The statistic against chance** shows the statistic with the labels shuffled. The p-value is the share of it at or beyond the observed line.",
    ],
  },
  example: {
    files: ["drill-holes.csv"],
    roles: { group: "machine" },
    shows:
      "Two machines drill the same four holes in a plate, and the worn one scatters more at the top right hole alone. The median distance is that between the holes, so `mmd` finds nothing. Here the narrowest kernels find it, and the map points to the hole.",
  },
  input: inputs.twoSamples({ minRows: 2 }),
  designs: everyDesign(),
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
      help: "At how many scales each measure of likeness is tried. The bandwidths are evenly spaced from half a short distance between rows to twice a long one.",
    }),
    lambda: options.number({
      default: "auto",
      words: ["auto", "theory"],
      above: 0,
      label: "Weight of the best scale",
      help: "How much the most telling scale counts against the others. The larger it is, the closer the soft maximum comes to the best kernel's score. With s rows in the smaller group, auto is s(s - 1), as behind the published results, and theory is the root of that. Any value keeps the level.",
    }),
    normalize: options.boolean({
      default: true,
      label: "Weigh the scales alike",
      help: "Give fine and coarse differences an equal chance to be found. It puts the kernels on one scale before fusing them (FUSE-N). Without it (FUSE-1), wide kernels dominate and a fine difference can be missed.",
    }),
    resamples: options.resamplesOrAuto({ default: 2000 }),
    landmarks: landmarksOption(512),
    distance: options.distance(),
    standardize: options.standardize(),
  },
  advice: () => ({ score: 0.9, reason: "Looks for any difference, at many length scales at once. Exact at any size." }),

  cost(size, { kernels, bandwidthCount, resamples, landmarks }) {
    if (landmarks > 0) return groupLandmarksCost(size, { landmarks, resamples }, kernels.length * bandwidthCount);
    // Each distance takes three passes, of which the last keeps four brackets.
    const { operations, bytes } = medianDistanceCost({ ...size, columns: Math.max(2, size.columns) });
    return addCosts(
      { operations: 6 * Math.min(2, kernels.length) * operations, bytes: 3 * bytes },
      splitSumsCost(size, resamples, kernels.length * bandwidthCount),
      {
        bytes: 8 * size.rows * size.columns,
        advice: waysOut({ options: { landmarks: 512 } }, "use fewer resamples or a smaller bandwidthCount", {
          test: "mmd",
          note: "which has one kernel",
        }),
      },
    );
  },

  run(samples, settings, context) {
    const [nX, nY] = [samples.x.data.rows, samples.y.data.rows];
    requireVariation(samples.pooled, samples.columns);
    const scaled = context.geometry.space(samples);
    const gridOn = (space: Space) => evenGrid(settings.kernels, settings.bandwidthCount, space, context.threads);
    const estimate = settings.landmarks > 0 ? fromLandmarks : fromAllPairs;
    const { draws, smaller, kernels, details } = estimate(samples, scaled, { ...settings, gridOn }, context);

    const smallerPairs = smaller.map((rows) => rows * (rows - 1));
    const scored = kernels.map(({ mmd2, squares, tolerance, ...rest }) => {
      const factorAt = (pairs: number) => (!settings.normalize ? 1 : squares > 0 ? 1 / Math.sqrt(squares / pairs) : 0);
      return {
        ...rest,
        mmd2: mmd2[0],
        normalizer: squares / smallerPairs[0],
        scores: mmd2.map((value, draw) => factorAt(smallerPairs[draw]) * value),
        tolerance: factorAt(extent(smallerPairs)[1]) * tolerance,
      };
    });

    const lambdas = smallerPairs.map((pairs) =>
      typeof settings.lambda === "number" ? settings.lambda : settings.lambda === "auto" ? pairs : Math.sqrt(pairs),
    );
    const [lambda] = lambdas;
    const scoresIn = (draw: number) => scored.map(({ scores }) => scores[draw]);
    const resampled = observedAndNull(lambdas.map((own, draw) => softMaximum(scoresIn(draw), own)));
    // A soft maximum moves no more than the score that moves most.
    const [, tolerance] = extent(scored.map((kernel) => kernel.tolerance));
    const pValue = permutationPValue(resampled, draws, context, tolerance);

    const weights = softWeights(scoresIn(0), lambda);
    const [bestKernel] = largestIndices(scoresIn(0), 1);
    const best = scored[bestKernel];
    return {
      statistic: resampled.statistic,
      pValue,
      draws,
      finding:
        pValue <= context.alpha
          ? `The difference shows most at a bandwidth of ${formatNumber(best.kernel.bandwidth, 2)} (${best.kernel.name} kernel).`
          : undefined,
      effect: {
        name: "MMD at the best kernel",
        value: Math.sqrt(Math.max(0, best.mmd2)),
        help: "0 for groups that are alike; at most 1.41. Picking the best kernel makes it run a little high.",
      },
      details: {
        nX,
        nY,
        lambda,
        bestKernel,
        resamples: draws.count,
        kernels: scored.map(({ kernel, mmd2, normalizer, scores }, index) => ({
          kernel: kernel.name,
          bandwidth: kernel.bandwidth,
          mmd2,
          normalizer,
          score: scores[0],
          weight: weights[index],
        })),
        ...details,
      },
      diagnostics: () => [
        scoreProfile(scored, bestKernel, settings, scaled),
        ...best.charts(),
        nullHistogram(resampled, "Soft maximum of the scores"),
      ],
    };
  },
});
