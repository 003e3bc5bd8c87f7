import {
  defineTest,
  formatNumber,
  noDesign,
  nullHistogram,
  quoted,
  Refusal,
  remedied,
  requireVariation,
  type Samples,
  stackRows,
  waysOut,
} from "nullbench/plugin";
import { example, guide } from "./about.js";
import { calibrate, checkCalibration } from "./calibrate.js";
import { candidateTable, planningCharts, scoreChart, scoreMap } from "./charts.js";
import { likelihoodFreeCost } from "./cost.js";
import { simulatedAndObserved } from "./input.js";
import { decide, expectedSignificance, fitMixture, NO_DECISION, type Scores } from "./mixture.js";
import { withoutSignal } from "./null-data.js";
import { canDecide, hasThreshold, likelihoodFreeOptions } from "./options.js";
import { cutIntoParts, type Parts } from "./parts.js";
import { buildScore, type Score } from "./score.js";
import { chooseThreshold } from "./threshold.js";

const LARGEST_SCORE = 1e150;

/** Scores all rows that did not build the score, in one pass. */
function scoreHeldOut(score: Score, { choosing, calibration }: Parts, { groups }: Samples) {
  const lists = [...[...choosing.groups, ...calibration.groups].map(({ points }) => points), groups[2].data];
  const all = score.at(stackRows(...lists));
  if (!all.every((value) => Math.abs(value) < LARGEST_SCORE)) {
    throw new Refusal(
      remedied("Some rows' scores are too large to compute with.", "correct any extreme values", {
        options: { standardize: true },
      }),
    );
  }
  let end = 0;
  const [x, y, background, signal, observed] = lists.map(({ rows }) => all.slice(end, (end += rows)));
  return { choosing: [x, y] as const, raw: { background, signal, observed } };
}

function countedAbove(threshold: number, { background, signal, observed }: Scores): Scores {
  const isAbove = (scores: Float64Array) => scores.map((score) => Number(score > threshold));
  return { background: isAbove(background), signal: isAbove(signal), observed: isAbove(observed) };
}

function describeRate(rate: number): string {
  return rate < 1
    ? `An estimated ${formatNumber(100 * rate, 2)}% of its rows are signal.`
    : "Its rows score as high as pure signal, or higher.";
}

export default defineTest({
  id: "likelihood-free",
  title: "Likelihood-free test for a signal",
  method: "a kernel-based likelihood-free test",
  family: "classifier",
  question: "goodness-of-fit",
  summary:
    "Do observed rows hold a signal, given simulations of the background and of that signal? It estimates the share of signal and lists the candidates, even from few observed rows.",
  citation: {
    authors: "Gerber, Jiang, Polyanskiy and Sun",
    year: 2023,
    title: "Kernel-Based Tests for Likelihood-Free Hypothesis Testing",
  },
  guide,
  example,
  input: simulatedAndObserved,
  designs: noDesign(
    waysOut({ test: "c2st", note: "which takes it, to compare the observed rows with the background" }),
  ),
  options: likelihoodFreeOptions,
  cost: likelihoodFreeCost,
  nullData: withoutSignal,
  wholeGroups: [0, 1],

  run(samples, settings, context) {
    const { signalRate } = settings;
    const observedRows = samples.groups[2].data.rows;
    requireVariation(samples.pooled, samples.columns);
    const parts = cutIntoParts(samples, settings, context);
    const calibrationSizes = parts.calibration.groups.map(({ rows }) => rows.length);
    checkCalibration(calibrationSizes[0], observedRows, settings, context.warn);

    const score = buildScore(parts, samples.columns, settings, context);
    const { choosing, raw } = scoreHeldOut(score, parts, samples);
    const threshold = hasThreshold(settings) ? chooseThreshold(...choosing) : null;
    const scores = threshold === null ? raw : countedAbove(threshold, raw);

    const { pValue, significance, resampled } = calibrate(scores.background, scores.observed, settings, context);
    const mixture = fitMixture(scores, context.warn);
    const { statistic, backgroundMean, signalMean, backgroundSd, rateEstimate } = mixture;
    const means = canDecide(settings) ? score.referenceMeans?.() : undefined;
    const decision = means ? decide(mixture, means, signalRate, observedRows) : NO_DECISION;

    const [background, signal, observed] = samples.groups.map(({ name }) => quoted(name));
    const rate = mixture.separates ? rateEstimate : null;
    return {
      statistic,
      pValue,
      claim: `${observed} departs from the background ${background} towards the signal ${signal}`,
      finding: rate !== null && rate > 0 && pValue <= context.alpha ? describeRate(rate) : undefined,
      effect:
        rate === null
          ? undefined
          : { name: "Share of signal", value: rate, help: "0 for background alone, 1 for signal alone." },
      details: {
        backgroundMean,
        signalMean,
        backgroundSd,
        significance,
        expectedSignificance: expectedSignificance(mixture, signalRate, observedRows),
        rateEstimate,
        threshold,
        bandwidth: score.bandwidth ?? null,
        ...decision,
        calibrationSizes,
      },
      diagnostics: () => [
        scoreChart(samples, raw, { rateEstimate, threshold, gamma: decision.gamma }),
        candidateTable(samples, raw),
        scoreMap(samples, parts.calibration, raw),
        ...planningCharts(mixture, signalRate, observedRows),
        ...(score.learningCharts?.() ?? []),
        ...(resampled
          ? [nullHistogram(resampled, threshold === null ? "Mean score" : "Share above the threshold")]
          : []),
      ],
    };
  },
});
