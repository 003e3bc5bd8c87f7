import {
  bandwidthOf,
  defineTest,
  everyDesign,
  inputs,
  nullHistogram,
  permutationsOf,
  requireVariation,
} from "nullbench/plugin";
import { example, guide } from "./about.js";
import { byLimitLaw, byPermutation, chooseCalibration, fLawOf } from "./calibrate.js";
import {
  checkTruncation,
  requireLoneTerm,
  requireRows,
  warnIfContrastsUnresolved,
  warnIfLiberal,
  warnIfWide,
} from "./cautions.js";
import { axisCharts, contrastCharts, cookChart, modelChecks, termTable, truncationChart } from "./charts.js";
import { checkContrasts, contrastHypotheses, listContrasts } from "./contrasts.js";
import { costOf } from "./cost.js";
import { exactSpace, leadingDirections, pointsFor } from "./directions.js";
import {
  cookDistances,
  discriminantAxes,
  runningStatistics,
  statisticOf,
  testContrasts,
  testTerm,
} from "./hypotheses.js";
import { landmarkSpace } from "./landmarks.js";
import { type Hypothesis, modelMatrixOf } from "./model-matrix.js";
import { declaredOptions, truncationOf } from "./options.js";
import { claimOf, describeContrasts } from "./wording.js";

/** The partial η² of the Hotelling-Lawley trace, which is spread over this many axes. */
const explainedShare = (trace: number, axes: number) => ({
  name: "Share explained",
  value: trace / (trace + axes),
  help: "The tested term's share of the variation along the axes that it moves, from 0 to 1. Chance alone keeps it above 0.",
});

export default defineTest({
  id: "kernel-manova",
  title: "Kernel MANOVA",
  method: "a kernel multivariate analysis of variance",
  family: "regression",
  question: "two-sample",
  summary:
    "Do several groups differ once batch, age or the like is allowed for, and which of them? Also tests a numeric covariate.",
  citation: {
    authors: "Ozier-Lafontaine",
    year: 2023,
    title: "Kernel-based testing and their application to single-cell data",
  },
  guide,
  example,
  input: inputs.model({ minRows: 1 }),
  designs: everyDesign({ calibration: ["permutation"], contrasts: ["none"], contrast: ["none"], landmarks: [0] }),
  options: declaredOptions,
  advice: ({ rows, given, groups, roles }) =>
    given && rows >= 40 && !(roles.subject ?? roles.strata ?? roles.series)
      ? {
          score: 0.8,
          reason: `Tests ${groups.length > 1 ? "the groups" : "the covariate"} after allowing for the given columns.`,
          options: rows < 100 ? { calibration: "permutation" } : undefined,
        }
      : undefined,

  cost: costOf,

  run(model, settings, context) {
    const { pooled, columns } = model;
    const { contrast } = settings;
    requireLoneTerm(model, context.design);
    checkContrasts(model, settings);
    requireVariation(pooled, columns);
    const modelMatrix = modelMatrixOf(model, settings);
    const wanted = truncationOf(settings, pooled.columns);
    requireRows(pooled.rows, modelMatrix, wanted);
    const [hypothesis] =
      contrast === "none"
        ? modelMatrix.hypotheses
        : contrastHypotheses(model, modelMatrix, [{ name: contrast.join(","), weights: contrast }]);
    const comparisons = contrastHypotheses(model, modelMatrix, listContrasts(model, settings.contrasts));

    const points = pointsFor(settings, context.geometry.space(model).points);
    const space =
      settings.landmarks > 0
        ? landmarkSpace(model, points, modelMatrix, settings, context)
        : exactSpace(points, settings, context);
    const directions = leadingDirections(space, modelMatrix.basis, wanted, context.threads);
    const truncation = directions.variances.length;
    checkTruncation(truncation, wanted, context);
    const df = hypothesis.basis.length * truncation;
    const calibration = chooseCalibration(settings, modelMatrix, pooled.rows, df);
    const fit = { ...directions, modelMatrix, calibration, rows: pooled.rows };
    const statistic = statisticOf(fit, hypothesis);

    const draws =
      calibration === "permutation"
        ? permutationsOf(context.design, settings.resamples, context.random.fork("permutations"))
        : undefined;
    const calibrate = draws
      ? byPermutation(fit, space, { main: hypothesis, truncation: wanted, draws }, context)
      : byLimitLaw(fit);
    const { pValue, resampled, byTruncation } = calibrate(hypothesis);
    warnIfLiberal(fit, hypothesis, pValue, context);
    warnIfWide(fit, pooled.columns, pValue, context);

    const pValueOf = (other: Hypothesis) => (other === hypothesis ? pValue : calibrate(other).pValue);
    const terms = modelMatrix.hypotheses.map((term) => testTerm(fit, term, pValueOf));
    const contrasts = testContrasts(fit, comparisons, pValueOf, settings);
    if (draws) warnIfContrastsUnresolved(contrasts.length, draws, settings, context);
    const axes = discriminantAxes(fit, hypothesis);
    const cook = cookDistances(fit, hypothesis);
    return {
      statistic,
      pValue,
      draws,
      claim: claimOf(model, settings),
      finding: describeContrasts(contrasts, context.alpha, settings),
      effect: explainedShare(statistic / pooled.rows, Math.min(hypothesis.basis.length, truncation)),
      details: {
        df,
        truncation,
        calibration,
        resamples: draws?.count,
        bandwidth: bandwidthOf(space.kernel),
        rank: modelMatrix.basis.length,
        fStatistic: fLawOf(fit, hypothesis, statistic, truncation).fStatistic,
        eigenvalues: fit.variances,
        statistics: runningStatistics(fit, hypothesis),
        axisEigenvalues: axes.values,
        cook: Array.from(model.fileOrder(), (row) => cook[row]),
        terms,
        contrasts,
      },
      diagnostics: () => [
        ...axisCharts(model, axes),
        ...contrastCharts(model, contrasts, settings.contrasts === "pairwise", context.alpha),
        termTable(terms, calibration),
        ...(resampled ? [nullHistogram(resampled, "Hotelling-Lawley trace")] : []),
        truncationChart(byTruncation(), context.alpha),
        cookChart(model, fit, axes, cook),
        ...modelChecks(model, fit),
      ],
    };
  },
});
