import {
  bandwidthOf,
  defineTest,
  everyDesign,
  holdOut,
  inputs,
  nullHistogram,
  permutationPValue,
  permutationsOf,
  requireVariation,
  warnIfOrdered,
} from "nullbench/plugin";
import { example, guide } from "./about.js";
import { checkRequest, requireWithinReach, warnIfUnsettled } from "./cautions.js";
import { correlationCharts, mappedChart, trainingChart } from "./charts.js";
import { compareMapped, exactCost } from "./compare.js";
import { kpwCost } from "./cost.js";
import { kpwOptions } from "./options.js";
import { trainProjector } from "./train.js";
import { tune } from "./tune.js";

export default defineTest({
  id: "kpw",
  title: "Kernel projected Wasserstein distance",
  method: "the kernel projected Wasserstein test",
  family: "transport",
  question: "two-sample",
  summary:
    "Do two groups with many columns and few rows differ, and what does the difference look like? It learns a map to a few dimensions on half of the rows, and tests and plots the other half.",
  citation: {
    authors: "Wang, Gao and Xie",
    year: 2022,
    title: "Two-Sample Test with Kernel Projected Wasserstein Distance",
  },
  guide,
  example,
  input: inputs.twoSamples({ minRows: 10 }),
  designs: everyDesign(),
  options: kpwOptions,
  cost: kpwCost,

  run(samples, settings, context) {
    requireVariation(samples.pooled, samples.columns);
    if (!settings.shuffle) warnIfOrdered(samples, context);
    const [train, test] = holdOut(samples, settings, { training: 5, test: 5 }, context);
    const [trainSizes, testSizes] = [train, test].map(({ groups }) => groups.map(({ rows }) => rows.length));
    checkRequest(samples.pooled.rows, trainSizes, settings, context);

    const { points, rescale } = context.geometry.space({ columns: samples.columns, data: train.points });
    const training = { points, sizeX: trainSizes[0], design: train.design };
    const bandwidth = settings.tune ? "median" : settings.bandwidth;
    const given = context.geometry.kernelOn(points, { ...settings, bandwidth }, "the training rows");
    const { kernel, rho } = settings.tune ? tune(given, training, settings, context) : { ...settings, kernel: given };
    const projector = trainProjector(kernel, training, { ...settings, rho }, context);

    const testPoints = rescale(test.points);
    requireWithinReach(points, testPoints, (row) => samples.origin(test.rows[row]).line);
    const mapped = projector.map(testPoints, context.threads);
    const draws = permutationsOf(test.design, settings.resamples, context.random);
    const compared = compareMapped(mapped, projector, settings.transport, draws, context.threads);
    warnIfUnsettled(projector, compared, context);

    return {
      statistic: compared.statistic,
      pValue: permutationPValue(compared, draws, context, compared.tolerance),
      draws,
      effect: {
        name: "Projected distance",
        value: Math.sqrt(Math.max(0, compared.statistic)),
        help: "How far the test rows of one group must move to cover the other's, in the learned map's units. Chance alone keeps it above 0.",
      },
      details: {
        bandwidth: bandwidthOf(kernel),
        rho,
        costScale: projector.costScale,
        eta: projector.smoothing,
        trainDistance: exactCost(projector.mapped, trainSizes[0]),
        gradientNorm: projector.gradientNorm,
        trainSizes,
        testSizes,
        resamples: draws.count,
      },
      diagnostics: () => [
        mappedChart(samples, test, mapped),
        ...correlationCharts(samples, test, mapped),
        trainingChart(projector.curve),
        nullHistogram(compared, "Transport cost"),
      ],
    };
  },
});
