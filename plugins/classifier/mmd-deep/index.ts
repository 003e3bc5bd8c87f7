import {
  countedPValue,
  type DeepKernel,
  defineTest,
  everyDesign,
  factorBandwidth,
  formatNumber,
  groupPoints,
  holdOut,
  holdOutOptions,
  inputs,
  mixingOf,
  nullHistogram,
  pairedTestRows,
  permutationPValue,
  powerCriterion,
  requireVariation,
} from "nullbench/plugin";
import { chosenKernelEffect } from "nullbench/unstable";
import { deepMmdCosts, learnDeepKernel } from "../learning/deep-mmd.js";
import { deepMmdOptions } from "../learning/deep-mmd-options.js";
import { resampleDeepMmd, warnOfRowOrder } from "../learning/deep-mmd-resampling.js";
import { example, guide } from "./about.js";
import { trainingCharts, witnessCharts } from "./charts.js";

const FEWEST = { training: 10, test: 5 };

function describeKernel(kernel: DeepKernel) {
  const [outer, inner] = kernel.factors;
  const features = inner && { featureBandwidth: factorBandwidth(inner), mixing: mixingOf(kernel) };
  return { initialBandwidth: outer.initialBandwidth, bandwidth: factorBandwidth(outer), ...features };
}

export default defineTest({
  id: "mmd-deep",
  title: "MMD with a learned kernel",
  method: "a maximum mean discrepancy test whose kernel was learned on separate data",
  family: "classifier",
  question: "two-sample",
  summary:
    "Do two groups differ in fine structure that one bandwidth misses? Half of the rows train a kernel with a small neural network, and the other half test with it.",
  citation: {
    authors: "Xu, Zhang, Liu, Sugiyama and Kankanhalli",
    year: 2022,
    title: "Adversarial attack and defense for non-parametric two-sample tests",
  },
  guide,
  example,
  input: inputs.twoSamples({ minRows: FEWEST.training + FEWEST.test }),
  designs: everyDesign({ calibration: ["permutation"] }),
  options: { ...deepMmdOptions, ...holdOutOptions },

  cost(size, settings) {
    const { learning, resampling, criterion } = deepMmdCosts(size, settings);
    return {
      operations: learning.operations + resampling.operations + 2 * criterion.operations,
      // Each stage reuses the scratch memory of the one before.
      bytes: Math.max(learning.bytes, resampling.bytes, criterion.bytes) + 32 * size.rows * size.columns,
      advice: "Use fewer steps or resamples, or a random sample of the rows.",
    };
  },

  run(samples, settings, context) {
    const { random, threads } = context;
    const permutes = settings.calibration === "permutation";
    requireVariation(samples.pooled, samples.columns);
    warnOfRowOrder(samples, settings, context);
    const [training, heldOut] = holdOut(samples, settings, FEWEST, context);
    const test = permutes ? heldOut : pairedTestRows(heldOut, "The wild bootstrap", context);
    const [trainSizes, testSizes] = [training, test].map((part) => groupPoints(part).map(({ rows }) => rows));

    const { kernel, history } = learnDeepKernel(groupPoints(training), settings, context);
    const [trainCriterion, testCriterion] = [training, test]
      .map(groupPoints)
      .map(([x, y]) => powerCriterion(kernel, x, y));

    const resampled = resampleDeepMmd(kernel, groupPoints(test), settings, {
      design: heldOut.design,
      random: random.fork("resamples"),
      threads,
    });
    const { draws, tolerance } = resampled;
    const pValue = draws
      ? permutationPValue(resampled, draws, context, tolerance)
      : countedPValue(resampled, context, { tolerance });
    if (history.length > 0 && pValue > context.alpha && testCriterion <= 0) {
      context.warn(
        `The kernel learned nothing that carries over: its criterion is ${formatNumber(trainCriterion, 2)} on the training rows and ` +
          `${formatNumber(testCriterion, 2)} on the test rows. That is usual when the groups are alike, but also when the rows are too few to learn from. mmd-fuse needs fewer.`,
      );
    }

    return {
      statistic: resampled.statistic,
      pValue,
      draws,
      effect: chosenKernelEffect("MMD", "at the learned kernel", resampled.statistic),
      details: {
        ...describeKernel(kernel),
        trainCriterion,
        testCriterion,
        trainSizes,
        testSizes,
        resamples: resampled.nullDraws.length,
      },
      diagnostics: () => [
        ...witnessCharts(samples, { kernel, training, test }, threads),
        ...trainingCharts(history, [trainCriterion, testCriterion], settings.adversarial),
        nullHistogram(resampled, "Squared MMD"),
      ],
    };
  },
});
