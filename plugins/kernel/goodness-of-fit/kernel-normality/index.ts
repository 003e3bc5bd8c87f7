import {
  addCosts,
  bootstrapFormsCost,
  type Context,
  countedPValue,
  defineTest,
  inputs,
  kernelMatrix,
  medianDistanceCost,
  noDesign,
  nullHistogram,
  requireVariation,
  resamplingPValue,
  type RunContext,
  type Samples,
  symmetricEigenCost,
  warnIfFarFromZero,
  waysOut,
} from "nullbench/plugin";
import { widthCost } from "../../reference-model/cost.js";
import { referenceModel } from "../../reference-model/index.js";
import { requireUsableBandwidth } from "../../reference-model/range.js";
import { about } from "./about.js";
import { type Axes, factorGram, findAxes } from "./axes.js";
import { distanceScale, fastBootstrap, parametricBootstrap } from "./calibrations.js";
import {
  checkExponential,
  checkRank,
  numericalRank,
  readStated,
  requireDigits,
  requireFinite,
  requireSpread,
  warnIfSpectrumIsFlat,
} from "./cautions.js";
import { normalityCharts } from "./charts.js";
import { normalRows } from "./null-data.js";
import { declared, resamplesOf, type Settings, withCovariance } from "./options.js";
import { BAND, TERMS_AT_A_TIME } from "./product-sums.js";
import { cutTo, discrepancyOf, KERNELS } from "./statistic.js";

/** The rows, or their images in a Gaussian kernel's feature space. */
function pointsOf({ pooled, columns }: Samples, settings: Settings, context: RunContext) {
  const { standardize, embedding, kernel } = settings;
  requireVariation(pooled, columns);
  const { points } = context.geometry.space({ pooled, columns });
  if (standardize)
    context.warn("The calibration does not allow for standardize=true, so the p-value is only approximate.");
  if (embedding === "none") {
    if (kernel === "exponential")
      warnIfFarFromZero(points, columns, "a few rows decide the exponential kernel", context);
    return { points };
  }
  requireUsableBandwidth(settings.embeddingBandwidth, points, "embeddingBandwidth");
  const embeddingBandwidth = distanceScale(settings.embeddingBandwidth, points, context.geometry);
  const gram = kernelMatrix({ name: "gaussian", bandwidth: embeddingBandwidth }, points);
  const images = factorGram(gram, context.progress).points;
  requireSpread(images);
  return { points: images, embeddingBandwidth };
}

/** The test at full rank or at the given one, or at each rank up to the first that is not rejected. */
function testRanks(axes: Axes, settings: Settings, context: Context) {
  const { rows } = axes.centred;
  const kernel = KERNELS[settings.kernel];
  const rowMeans = kernel.rowMeans(axes, context.threads);
  const calibrate = (settings.calibration === "fast-bootstrap" ? fastBootstrap : parametricBootstrap)(
    axes,
    settings,
    context,
  );

  function testRank(rank?: number) {
    if (rank) checkRank(axes, rank);
    const law = kernel.embed(axes, cutTo(axes, rank));
    const discrepancy = discrepancyOf(rowMeans, law);
    const statistic = rows * discrepancy.mmd2;
    requireFinite(statistic);
    const { nullDraws, nullMean } = calibrate(law, rank);
    requireFinite(nullMean ?? 0);
    requireDigits(nullDraws, rows * Math.min(discrepancy.kernelMean, discrepancy.modelNorm));
    const witness = rowMeans.map((value, i) => value - law.cross[i]);
    return {
      rank,
      statistic,
      nullDraws,
      pValue: resamplingPValue({ statistic, nullDraws }),
      discrepancy,
      nullMean,
      witness,
    };
  }

  if (settings.rank !== "select") return [testRank(settings.rank === "full" ? undefined : settings.rank)];
  const last = Math.min(settings.maxRank, numericalRank(axes));
  const tests = [];
  for (let rank = 1; rank <= last; rank++) {
    tests.push(testRank(rank));
    if (tests[rank - 1].pValue > context.alpha) return tests;
  }
  context.warn(
    `Every rank up to ${last} is rejected, so that one is shown. The rows have a higher rank, or are not normal.`,
  );
  return tests;
}

function claimOf({ mean, sd, covariance, embedding }: Settings, rank?: number): string {
  const stated = Object.entries(sd === "none" ? { mean, covariance } : { mean, sd }).flatMap(([name, values]) =>
    typeof values === "string" ? [] : `${name} ${referenceModel.nameValues(values)}`,
  );
  const law = `a normal law${rank ? ` of rank ${rank}` : ""}${stated.length > 0 ? ` with ${stated.join(" and ")}` : ""}`;
  return `the ${embedding === "none" ? "data" : "embedded rows"} depart from ${law}`;
}

export default defineTest({
  ...about,
  input: inputs.samples({ minRows: 10, minGroups: 1, maxGroups: 1 }),
  designs: noDesign(
    waysOut({ words: "use ksd with a stated model, which takes --subject and --series", offers: [{ test: "ksd" }] }),
  ),
  options: declared,
  nullData: normalRows,
  advice: ({ rows, tiedShare }) =>
    rows >= 20 && rows <= 2000 && tiedShare === 0
      ? { score: 0.3, reason: "Do the rows follow a normal distribution?" }
      : undefined,

  cost({ rows, columns }, given) {
    const settings = withCovariance(given, columns);
    const { rank, maxRank, covariance } = settings;
    const isEmbedded = settings.embedding !== "none";
    const width = isEmbedded ? rows : covariance === "estimated" ? Math.min(rows, columns) : columns;
    const isDiagonal = covariance !== "estimated" && covariance.length <= columns;
    const decomposing = isDiagonal ? { operations: 0, bytes: 0 } : symmetricEigenCost(width);
    const fitting = (size: number) =>
      addCosts(medianDistanceCost({ rows, columns: size }), decomposing, {
        operations:
          rows ** 2 * (3 * width + (settings.kernel === "gaussian" ? 30 : 400)) + rows * size * (4 * width + 2000),
        bytes: 24 * rows * size + 48 * rows * width,
      });
    const highest = rank === "full" ? 0 : Math.min(width, rank === "select" ? maxRank : rank);
    const tests = rank === "select" ? highest : 1;
    const resamples = resamplesOf(settings);
    const weighing = bootstrapFormsCost({ rows, columns: 0 }, resamples);
    const calibrating =
      settings.calibration === "fast-bootstrap"
        ? {
            operations: tests * (weighing.operations + rows ** 2 * (7 + 2 * highest) * (3 * width + 100)),
            bytes: weighing.bytes + 8 * rows * (rows + (highest > 0 ? 2 * TERMS_AT_A_TIME * width : 0)),
            bytesPerThread: 24 * rows * Math.min(rows, BAND),
          }
        : { operations: tests * resamples * fitting(width).operations, bytesPerThread: fitting(width).bytes };
    return addCosts(
      fitting(Math.max(width, columns)),
      widthCost({ rows, columns }, width > rows ? 6 : 3),
      isEmbedded ? decomposing : {},
      calibrating,
      {
        advice: waysOut(
          {
            words: "use ksd or fssd with model=normal and fit=true",
            offers: [
              { test: "ksd", options: { model: "normal", fit: true } },
              { test: "fssd", options: { model: "normal", fit: true } },
            ],
          },
          "use a random sample of the rows",
        ),
      },
    );
  },

  run(data, given, context) {
    const { rows: n, columns: dimension } = data.pooled;
    const settings = withCovariance(given, dimension);
    const stated = readStated(settings, dimension, context);
    const { points, embeddingBandwidth } = pointsOf(data, settings, context);
    requireUsableBandwidth(settings.bandwidth, points);
    const bandwidth = distanceScale(settings.bandwidth, points, context.geometry);
    const axes = findAxes(points, stated, { name: settings.kernel, bandwidth }, context);
    if (settings.kernel === "exponential") checkExponential(axes, bandwidth, context);
    warnIfSpectrumIsFlat(axes, context);

    const tests = testRanks(axes, settings, context);
    const result = tests[tests.length - 1];
    const { rank, statistic, discrepancy, nullMean, witness } = result;
    const rankTests = tests.flatMap(({ rank, statistic, pValue }) => (rank ? { rank, statistic, pValue } : []));
    const isSelected = settings.rank === "select";
    const eigenvalues = axes.variances.subarray(0, stated.covariance ? dimension : Math.min(n, points.columns));
    return {
      statistic,
      pValue: countedPValue(result, context),
      claim: claimOf(settings, rank),
      finding:
        isSelected && result.pValue > context.alpha ? `The lowest rank that is not rejected is ${rank}.` : undefined,
      effect: {
        name: "MMD",
        value: Math.sqrt(Math.max(0, discrepancy.mmd2)),
        help: "The distance between the rows and the normal law. Chance alone keeps it above 0.",
      },
      details: {
        ...discrepancy,
        bandwidth,
        embeddingBandwidth,
        eigenvalues: eigenvalues.map((value) => value * bandwidth ** 2),
        n,
        dimension,
        calibration: settings.calibration,
        resamples: resamplesOf(settings),
        nullMean,
        ...(isSelected && { selectedRank: rank, rankTests }),
      },
      diagnostics: () => [
        ...normalityCharts({ data, axes, bandwidth, witness, rankTests, alpha: context.alpha }),
        nullHistogram(result, "Rows × squared MMD"),
      ],
    };
  },
});
