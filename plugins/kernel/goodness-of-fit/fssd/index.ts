import {
  addCosts,
  countedPValue,
  defineTest,
  dot,
  medianDistanceCost,
  noDesign,
  nullHistogram,
  symmetricEigenCost,
  toNested,
  warnIfOrdered,
  waysOut,
} from "nullbench/plugin";
import { widthCost } from "../../reference-model/cost.js";
import { referenceModel } from "../../reference-model/index.js";
import { stein } from "../../stein/index.js";
import { about } from "./about.js";
import { checkRequest, FEWEST_ROWS, requireSupportedTable, warnIfLimitIsRough, warnOfUnits } from "./cautions.js";
import { describePlace, locationCharts, mapOperations, rankLocations } from "./charts.js";
import { estimateOf, spreadOf } from "./estimate.js";
import { CHUNK_ENTRIES, featuresOf } from "./features.js";
import { chooseLocations, MEDIAN_ROWS, trainSizeOf } from "./locations.js";
import { drawFromLimit, drawFromModel, MODEL_ROWS, spectrumOf } from "./null-law.js";
import { declared, RESAMPLES, type Settings } from "./options.js";

const calibrationOf = (settings: Settings) =>
  referenceModel.calibration(settings, { calibration: "asymptotic", resamples: RESAMPLES });

export default defineTest({
  ...about,
  designs: noDesign(
    waysOut({ words: "use ksd with a stated model, which takes --subject and --series", offers: [{ test: "ksd" }] }),
  ),
  input: referenceModel.input({
    minRows: FEWEST_ROWS,
    tables: {
      locations: {
        help: "Places to probe, or to start the tuning from: one in each row, with the data's columns and units.",
      },
    },
  }),
  options: declared,

  cost(size, settings) {
    const { rows, columns } = size;
    const { calibration, resamples } = calibrationOf(settings);
    const repeats = calibration === "parametric-bootstrap" ? resamples : 0;
    const modelRows = calibration === "model-covariance" ? MODEL_ROWS : 0;
    const features = columns * settings.locationCount;
    const side = Math.min(features, modelRows || rows);
    const passes = 3 * rows + trainSizeOf(rows, settings) * (14 + 4 * Math.min(settings.maxIterations, 40));
    const once = addCosts(medianDistanceCost({ rows: Math.min(rows, MEDIAN_ROWS), columns }), {
      operations: passes * (120 * features + 600 * settings.locationCount),
      bytes: 16 * rows * (columns + 1) + 32 * Math.min(rows * features, CHUNK_ENTRIES),
    });
    const drawing = addCosts(widthCost(size, 5), { operations: mapOperations(size) });
    return addCosts(
      once,
      drawing,
      referenceModel.cost(size, settings, repeats * rows + modelRows),
      symmetricEigenCost(side),
      {
        operations: repeats * once.operations + 3 * (modelRows || rows) * features * side + 1000 * resamples * side,
        bytes: 24 * features * side + 24 * resamples,
        bytesPerThread: repeats > 0 ? once.bytes : 0,
        advice: "Use fewer locations or fewer columns.",
      },
    );
  },

  nullData: referenceModel.nullData,

  run(data, settings, context) {
    const { random, threads, warn, alpha } = context;
    const { calibration, resamples } = calibrationOf(settings);
    const method = { ...settings, table: data.tables.locations?.points };
    checkRequest(data.pooled.rows, method);
    const sample = referenceModel.resolve(data, settings, context);
    requireSupportedTable(sample, method);
    if (settings.locations === "optimized" && !settings.shuffle) warnIfOrdered(data, context);

    const design = chooseLocations(sample, method, context);
    const { probe, tested, tuning } = design;
    warnOfUnits(design, context);
    const testSize = tested.points.rows;
    const features = featuresOf(tested, probe);
    const pass = { threads, stage: "Testing the rows" };
    const estimate = estimateOf(features, pass);
    const { fssd2 } = estimate;
    const statistic = testSize * fssd2;

    const eigenvalues =
      calibration === "model-covariance"
        ? spectrumOf(sample.draw(MODEL_ROWS, random.fork("model"), "calibration=model-covariance"), probe, context)
        : spectrumOf(tested, probe, context, estimate.means);
    const isRefitted = calibration === "parametric-bootstrap";
    const nullDraws = isRefitted
      ? drawFromModel(sample, method, { resamples, random, threads })
      : drawFromLimit(eigenvalues, { resamples, random: random.fork("limit"), threads });
    const isBlind = estimate.meanSquare === 0;
    if (isBlind)
      warn("The locations are so far from the rows that the test can see nothing. Move them, or widen the bandwidth.");
    else if (!isRefitted) warnIfLimitIsRough(design, estimate, context);
    const pValue = isBlind ? 1 : countedPValue({ statistic, nullDraws }, context);

    const places = sample.restore(probe.locations);
    const ranked = rankLocations(places, estimate);
    return {
      statistic,
      pValue,
      claim: sample.misfit,
      finding: pValue <= alpha ? describePlace(data, ranked[0], settings.locations === "given") : undefined,
      effect: stein.effect(
        "FSSD",
        { unbiased: fssd2, biased: dot(estimate.means, estimate.means) },
        pValue <= alpha,
        "locations, kernel, bandwidth and units",
      ),
      details: {
        fssd2,
        varianceH1: spreadOf(features, estimate, pass).variance,
        eigenvalues,
        bandwidth: probe.bandwidth,
        locations: toNested(places),
        trainSize: data.pooled.rows - testSize,
        testSize,
        ...(tuning && {
          initialBandwidth: tuning.initialBandwidth,
          initialCriterion: tuning.path[0],
          criterion: tuning.path.at(-1),
          iterations: tuning.path.length - 1,
        }),
        calibration,
        resamples,
        model: sample.details,
      },
      diagnostics: () => [
        ...locationCharts(sample, design, ranked, settings.regularizer),
        ...sample.charts(),
        nullHistogram({ statistic, nullDraws }, "Tested rows × squared FSSD"),
      ],
    };
  },
});
