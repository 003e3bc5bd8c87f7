import {
  addCosts,
  countedPValue,
  defineTest,
  dot,
  formatCount,
  inputs,
  medianDistanceCost,
  nullHistogram,
  options,
  pairedMomentsCost,
  requireVariation,
  scaleColumns,
  splitSumsCost,
  sum,
  toNested,
} from "nullbench/plugin";
import { agreementChart, byStrength, columnWeights, redundancyMap, trainingCurve, witnessCharts } from "./charts.js";
import { splitIntoParts } from "./parts.js";
import { FAMILIES, metricOf, radialKernelOf, startingPool } from "./pool.js";
import { bootstrap, scorePart, signsAgree } from "./scoring.js";
import { BATCH_PAIRS, train } from "./training.js";

export default defineTest({
  id: "dual",
  title: "MMD with a learned pool of kernels (DUAL)",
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
      "**Most typical of** lists the ten rows at either extreme of that witness.",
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
  input: inputs.twoSamples({ minRows: 8 }),
  options: {
    kernels: options.choices(FAMILIES, {
      default: ["gaussian", "mahalanobis"],
      help: "The families in the pool. gaussian and laplace learn a bandwidth; mahalanobis also learns which directions matter.",
    }),
    bandwidthCount: options.integer({
      default: 2,
      min: 1,
      max: 100,
      when: { bandwidths: ["auto"] },
      help: "How many kernels each family gets. They start evenly spaced from a short distance between rows to a long one.",
    }),
    bandwidths: options.numbers({
      default: "auto",
      words: ["auto"],
      above: 0,
      most: 100,
      help: "The bandwidths that each family starts from, in the columns' units (after standardizing, if that is on). auto takes them from the training rows.",
    }),
    steps: options.integer({
      default: 50,
      min: 0,
      max: 100_000,
      help: "How many steps the kernels are trained for. 0 keeps them as they start.",
    }),
    learningRate: options.number({
      default: 0.02,
      above: 0,
      max: 1,
      help: "About how far one step moves the logarithm of a bandwidth, or an entry of a mahalanobis kernel's matrix.",
    }),
    covariance: options.choice(["resampled", "observed", "identity"], {
      default: "resampled",
      help: "Where the kernels' covariance comes from: resampled takes it from a copy with shuffled labels, observed from the rows as they are, which adds no chance, and identity ignores it.",
    }),
    selection: options.boolean({
      default: true,
      help: "Count only the kernels whose score has the same sign in both halves.",
    }),
    ridge: options.number({
      default: 1e-5,
      min: 0,
      when: { covariance: ["resampled", "observed"] },
      help: "Added to the diagonal of the covariance, so that it can be inverted when kernels are alike.",
    }),
    resamples: options.resamples(),
    shuffle: options.shuffle(),
    standardize: options.standardize(),
  },

  cost({ rows, columns, groups }, { kernels, bandwidthCount, bandwidths, steps, resamples }) {
    const pairs = Math.min(...groups) / 2;
    const perFamily = bandwidths === "auto" ? bandwidthCount : bandwidths.length;
    const [count, maps] = [kernels.length * perFamily, kernels.includes("mahalanobis") ? perFamily : 0];
    const batch = 2 * Math.min(pairs, BATCH_PAIRS);
    const perStep = batch ** 2 * (count * (150 + 3 * count) + 10 * maps * columns) + 20 * maps * batch * columns ** 2;
    const moments = pairedMomentsCost(pairs, columns, count);
    const signs = splitSumsCost({ rows: 2 * pairs, columns }, resamples);
    return addCosts(
      bandwidths === "auto" ? medianDistanceCost({ rows: 2 * pairs, columns: Math.max(2, columns) }) : {},
      { operations: steps * perStep, bytes: 12 * count * batch ** 2 + 100 * maps * columns ** 2 },
      { ...moments, operations: 4 * moments.operations + 100 * maps * pairs * columns ** 2 },
      {
        operations: 2 * count * signs.operations + 10 * resamples * count ** 2,
        bytes: signs.bytes + 8 * count * resamples,
      },
      {
        bytes: 8 * rows * columns * (4 + maps),
        advice: "Leave mahalanobis out of kernels, or use fewer columns, kernels or resamples.",
      },
    );
  },

  run(samples, settings, context) {
    const { resamples, selection } = settings;
    const { columns } = samples;
    requireVariation(samples.pooled, columns);
    const scaled = scaleColumns(samples.pooled, columns, settings.standardize, context);
    const parts = splitIntoParts(samples, scaled.points, settings.shuffle, context);
    const nTrain = parts.training.rows / 2;
    const learnsMatrix = settings.kernels.includes("mahalanobis") && settings.steps > 0;
    if (learnsMatrix && columns.length ** 2 > nTrain) {
      context.warn(
        `A mahalanobis kernel learns ${formatCount(columns.length ** 2)} numbers from only ${formatCount(nTrain)} pairs of rows, ` +
          "so it may fit noise. That costs power, but the p-value stays valid. Set kernels=gaussian,laplace, or use fewer columns.",
      );
    }

    const pool = startingPool(settings, parts.training, context.threads);
    const history = train(pool, parts.training, settings, context);
    const trained = scorePart(pool, parts.training, settings, { ...context, name: "training half" });
    const tested = scorePart(pool, parts.testing, settings, { ...context, name: "test half" });

    const statisticOf = (scores: Float64Array) =>
      sum(scores.map((score, k) => (!selection || signsAgree(score, trained.scores[k]) ? score * score : 0)));
    const resampled = bootstrap(pool, parts.testing, { tested, statisticOf, resamples }, context);
    const pValue = countedPValue(resampled, context, { tolerance: resampled.tolerance, pairs: tested.pairs });

    return {
      statistic: resampled.statistic,
      pValue,
      details: {
        nTrain,
        nTest: tested.pairs,
        statisticAll: dot(tested.scores, tested.scores),
        trainObjective: dot(trained.scores, trained.scores),
        resamples,
        kernels: pool.map((member, k) => ({
          kernel: member.family,
          bandwidth: radialKernelOf(member).bandwidth,
          u: tested.estimates[k],
          score: tested.scores[k],
          trainScore: trained.scores[k],
          selected: signsAgree(tested.scores[k], trained.scores[k]),
          matrix: member.family === "mahalanobis" ? toNested(metricOf(member, columns.length)) : undefined,
        })),
      },
      diagnostics() {
        const ranked = byStrength(tested);
        const bestMap = ranked.find((k) => pool[k].family === "mahalanobis");
        return [
          ...(bestMap === undefined ? [] : [columnWeights(columns, pool[bestMap], bestMap)]),
          ...witnessCharts({ samples, scaled, parts }, pool[ranked[0]], ranked[0], context.threads),
          agreementChart(pool, trained, tested, selection),
          ...(settings.covariance === "identity" ? [] : [redundancyMap(pool, tested)]),
          ...(history.length === 0 ? [] : [trainingCurve(history)]),
          nullHistogram(resampled, "Sum of the squared scores that count"),
        ];
      },
    };
  },
});
