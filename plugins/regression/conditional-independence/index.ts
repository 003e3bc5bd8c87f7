import {
  addCosts,
  type Blocks,
  type Cost,
  defineTest,
  everyDesign,
  inputs,
  type InputSize,
  listedInQuotes,
  medianDistanceCost,
  nullHistogram,
  permutationsOf,
  quoted,
  range,
  remedied,
  rowOrder,
  type RunContext,
  symmetricEigenCost,
  takeRows,
  waysOut,
} from "nullbench/plugin";
import { designOfRows, isStructured, requirePermutable, splitSubjects } from "nullbench/unstable";
import { example, guide } from "./about.js";
import { calibrate, hasGammaLaw } from "./calibrate.js";
import {
  checkCoarseness,
  checkRows,
  FEWEST_IN_A_PART,
  requireVaryingParts,
  warnIfStrataUnaligned,
} from "./cautions.js";
import { gammaChart, learningCurve, residualCharts, weightBars } from "./charts.js";
import { criterionOf } from "./criterion.js";
import { gramOf, MOST_HELD_BYTES } from "./gram.js";
import { familyOf } from "./kernels.js";
import { learnKernels } from "./learn.js";
import { declaredOptions, type Settings, trainingRows } from "./options.js";
import { mostFeatures, residualsOf } from "./residuals.js";

const PARTS = { none: 1, width: 1, weights: 1, mixture: 2, select: 11 };

function costOf({ rows, columns, given = 0 }: InputSize, settings: Settings): Cost {
  const { learn, steps, calibration, resamples, regressor } = settings;
  const training = trainingRows(settings, rows);
  const tested = rows - training;
  const rank = regressor === "linear" ? 0 : Math.min(mostFeatures(rows), 60 * given ** 2);
  const perPair = 300 + PARTS[learn] * (250 + 5 * columns);
  return addCosts(
    medianDistanceCost({ rows, columns: columns + given }),
    symmetricEigenCost(rank),
    { bytes: learn === "none" ? 0 : 2 * Math.min(MOST_HELD_BYTES, 4 * PARTS[learn] * (training + 256) ** 2) },
    {
      operations: 20 * rows * (rank * (rank + 8 * columns) + given ** 2),
      bytes: 16 * rows * (rank + given + 4 * columns),
    },
    { operations: (steps + 10) * training ** 2 * perPair, bytes: 80 * rows * columns * PARTS[learn] },
    {
      operations: tested ** 2 * (perPair + (calibration === "permutation" ? 15 * resamples : 0)),
      bytes: calibration === "permutation" ? 16 * tested ** 2 : 0,
      advice: remedied("Test a random part of the rows. With nothing given,", { test: "hsic" }),
    },
  );
}

function splitRows(rows: number, settings: Settings, context: RunContext): [training: Int32Array, test: Int32Array] {
  if (settings.learn === "none") return [range(rows), range(rows)];
  const { design, random } = context;
  if (isStructured(design))
    return splitSubjects(design, settings.trainFraction, settings.shuffle ? random.fork("subjects") : undefined);
  const order = rowOrder(rows, settings.shuffle, context);
  const count = trainingRows(settings, rows);
  return [order.subarray(0, count), order.subarray(count)];
}

function drawsOn(testRows: Int32Array, { resamples }: Settings, { design, alpha, random }: RunContext) {
  const tested = designOfRows(design, testRows);
  const fewest = design.structure?.roles.includes("subject") ? 1 / alpha : undefined;
  requirePermutable(tested, waysOut({ options: { learn: "none" }, note: "which tests all rows" }), fewest);
  return permutationsOf(tested, resamples, random.fork("permutations"));
}

function claimOf({ blocks, given }: Blocks): string | undefined {
  const [x, y] = blocks.map(({ columns }) =>
    columns.length === 1 ? quoted(columns[0]) : `(${listedInQuotes(columns, "and", 3)})`,
  );
  return given && `${x} and ${y} are related, allowing for ${listedInQuotes(given.columns, "and", 3)}`;
}

export default defineTest({
  id: "conditional-independence",
  title: "Conditional independence",
  method: "a regression-based test of conditional independence",
  family: "regression",
  question: "independence",
  summary: "Are two sets of columns still related once others are allowed for, and through which columns?",
  citation: {
    authors: "Ren, Zhang, Xia, Wang, Xie, Guan, Zhang and Zhou",
    year: 2025,
    title: "Regression-based conditional independence test with adaptive kernels",
  },
  guide,
  example,
  input: inputs.blocks({ min: 2, max: 2, minRows: FEWEST_IN_A_PART, given: true }),
  designs: everyDesign({ calibration: ["permutation"] }),
  options: declaredOptions,
  advice: ({ rows, given, tiedShare }) =>
    given && rows >= 100 && tiedShare === 0
      ? { score: 0.7, reason: "Are the columns still related once the given ones are allowed for?" }
      : undefined,

  cost: costOf,

  run(data, settings, context) {
    const [trainRows, testRows] = splitRows(data.rows, settings, context);
    checkRows(data.rows, trainRows.length, settings, context);
    const draws = drawsOn(testRows, settings, context);
    warnIfStrataUnaligned(data, context);
    checkCoarseness(data, settings, context);
    const { blocks, ridges } = residualsOf(data, settings, context);
    const points = blocks.map((block) => context.geometry.space(block).points);
    const training = points.map((block) => takeRows(block, trainRows));
    requireVaryingParts(blocks, training);

    const families = training.map((block) => familyOf(block, settings, context));
    const { kernels, objective } = learnKernels(families, training, settings, context);
    const pass = { threads: context.threads, stage: "Testing" };
    const grams = points.map((block, index) => gramOf(kernels[index], takeRows(block, testRows), pass));
    const criterion = criterionOf(grams, context.alpha, pass);
    const { pValue, resampled } = calibrate(criterion, grams, settings, draws, context);

    const law = !context.design.structure && hasGammaLaw(criterion, grams) ? criterion : undefined;
    const [x, y] = kernels.map(({ parts, weights, shares }) => ({
      bandwidth: parts[Math.floor((parts.length - 1) / 2)].width,
      weights,
      mixture: parts.length > 1 ? shares : undefined,
    }));
    return {
      statistic: criterion.statistic,
      pValue,
      draws,
      claim: claimOf(data),
      effect: {
        name: "Remaining dependence",
        value: Math.max(0, criterion.statistic / criterion.nullMean - 1 || 0) / testRows.length,
        help: "The residuals' HSIC beyond chance, as a share of their spreads. It is 0 for none, and below 1.",
      },
      details: {
        trainRows: data.rows - testRows.length,
        testRows: testRows.length,
        gammaShape: law?.shape,
        gammaScale: law?.scale,
        threshold: law?.threshold,
        bandwidthX: x.bandwidth,
        bandwidthY: y.bandwidth,
        weightsX: x.weights,
        weightsY: y.weights,
        mixtureX: x.mixture,
        mixtureY: y.mixture,
        objective,
        ridge: ridges,
        resamples: resampled && draws.count,
      },
      diagnostics: () => [
        ...(settings.learn === "weights" ? weightBars(blocks, kernels) : []),
        ...residualCharts(data, blocks, points, kernels, testRows, criterion),
        ...(objective.length > 1 ? [learningCurve(objective)] : []),
        ...(resampled ? [nullHistogram(resampled, "Test rows × HSIC")] : law ? [gammaChart(law)] : []),
      ],
    };
  },
});
