import {
  addCosts,
  type Context,
  defineTest,
  type Design,
  everyDesign,
  groupPoints,
  holdOut,
  holdOutOptions,
  inputs,
  normalNullChart,
  normalTail,
  nullHistogram,
  options,
  permutationPValue,
  permutationsOf,
  Refusal,
  remedied,
  requireVariation,
  warnIfOrdered,
} from "nullbench/plugin";
import {
  type Classifier,
  classifierCost,
  classifierOptions,
  fitClassifierToGroups,
  logitsOf,
  warnIfNothingLearned,
} from "../learning/classifier.js";
import { learningCurves } from "../learning/learning-curve.js";
import { permutedMeanGap } from "../learning/mean-gap.js";
import { example, guide } from "./about.js";
import { importanceChart, logitChart, rocChart } from "./charts.js";
import { accuracyInterval, statisticOf, type Variant, VARIANTS } from "./statistic.js";

const FEWEST = { training: 5, test: 5 };

function permute(variant: Variant, scores: Float64Array, design: Design, resamples: number, context: Context) {
  const draws = permutationsOf(design, resamples, context.random);
  const gaps = permutedMeanGap(scores, draws, context.threads);
  const resampled = { statistic: variant.fromGap(gaps.statistic), nullDraws: gaps.nullDraws.map(variant.fromGap) };
  return {
    pValue: permutationPValue(gaps, draws, context, gaps.tolerance),
    draws,
    z: undefined,
    chart: () => nullHistogram(resampled, variant.label),
  };
}

function normalLimit(accuracy: number, [sizeX, sizeY]: readonly number[], alpha: number) {
  const z = (accuracy - 0.5) / Math.sqrt((1 / sizeX + 1 / sizeY) / 16);
  return {
    pValue: normalTail(z),
    draws: undefined,
    z,
    chart: () => normalNullChart(z, "Accuracy, in standard errors above 0.5", alpha),
  };
}

function describeClassifier({ curve, network: { parameters } }: Classifier) {
  if (curve) return { epochsRun: curve.validation.length };
  return { coefficients: parameters.subarray(0, -1), intercept: parameters.at(-1) };
}

export default defineTest({
  id: "c2st",
  title: "Classifier two-sample test",
  method: "a classifier two-sample test on held-out data",
  family: "classifier",
  question: "two-sample",
  summary:
    "Can a model trained on half of the rows tell the two groups apart in the other half? It suits many columns, and says how often the model is right.",
  citation: { authors: "Lopez-Paz and Oquab", year: 2016, title: "Revisiting classifier two-sample tests" },
  guide,
  example,
  input: inputs.twoSamples({ minRows: FEWEST.training + FEWEST.test }),
  designs: everyDesign({ calibration: ["permutation"] }),
  options: {
    variant: options.choice(["logit", "accuracy"], {
      default: "logit",
      label: "What is compared",
      help: "Whether the classifier is judged by its confidence, or only by its right answers. logit compares the classifier's scores, and usually has more power. accuracy counts only which rows it names correctly.",
    }),
    calibration: options.calibration(["permutation", "asymptotic"], {
      default: "permutation",
      help: "permutation is exact. asymptotic uses the normal limit of the accuracy, and needs variant=accuracy.",
    }),
    resamples: options.resamplesOrAuto({ when: { calibration: ["permutation"] } }),
    ...holdOutOptions,
    ...classifierOptions,
  },

  cost({ rows, columns }, settings) {
    const training = settings.trainFraction * rows;
    const resamples = settings.calibration === "permutation" ? settings.resamples : 0;
    return addCosts(
      {
        operations: 50 * resamples * (rows - training) + 3000 * rows * columns,
        bytes: 32 * rows * (columns + 4) + 16 * resamples,
      },
      classifierCost({ rows: training, columns }, settings),
    );
  },

  run(samples, settings, context) {
    if (settings.calibration === "asymptotic" && settings.variant === "logit") {
      throw new Refusal(
        remedied(
          "calibration=asymptotic holds for the accuracy only, not for variant=logit.",
          { options: { variant: "accuracy" } },
          { options: { calibration: "permutation" } },
        ),
      );
    }
    requireVariation(samples.pooled, samples.columns);
    if (!settings.shuffle) warnIfOrdered(samples, context);
    const [training, test] = holdOut(samples, settings, FEWEST, context);
    const [trainSizes, testSizes] = [training, test].map(({ groups }) => groups.map(({ rows }) => rows.length));

    const classifier = fitClassifierToGroups(groupPoints(training), settings, context, training.design);
    const logits = logitsOf(classifier, test.points);
    const [accuracy, logitDifference] = [VARIANTS.accuracy, VARIANTS.logit].map((variant) =>
      statisticOf(variant, classifier, logits, testSizes[0]),
    );

    const variant = VARIANTS[settings.variant];
    const { pValue, draws, z, chart } =
      settings.calibration === "permutation"
        ? permute(variant, variant.scoresOf(logits, classifier), test.design, settings.resamples, context)
        : normalLimit(accuracy, testSizes, context.alpha);
    if (pValue > context.alpha) warnIfNothingLearned(classifier, context);

    return {
      statistic: settings.variant === "logit" ? logitDifference : accuracy,
      pValue,
      draws,
      effect: {
        name: "Accuracy",
        value: accuracy,
        help: "The share of each group's test rows that is named correctly, on average. Chance is 0.5.",
        interval: accuracyInterval(
          accuracy,
          VARIANTS.accuracy.scoresOf(logits, classifier),
          test.design,
          context.alpha,
        ),
      },
      details: {
        accuracy,
        logitDifference,
        z,
        trainSizes,
        testSizes,
        resamples: draws?.count,
        ...describeClassifier(classifier),
      },
      diagnostics: () => [
        logitChart(samples, classifier, logits, testSizes[0]),
        rocChart(samples, logits, testSizes[0]),
        importanceChart(samples, classifier, variant, groupPoints(test), context.random.fork("importance")),
        ...learningCurves(classifier),
        chart(),
      ],
    };
  },
});
