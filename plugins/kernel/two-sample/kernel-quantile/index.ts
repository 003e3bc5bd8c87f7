import {
  addCosts,
  bandwidthOf,
  type Context,
  counted,
  defineTest,
  type Draws,
  everyDesign,
  extent,
  inputs,
  type Kernel,
  kernelMatrix,
  kernelMeanGaps,
  landmarkSums,
  largestIndices,
  type Matrix,
  nullHistogram,
  permutationPValue,
  permutationsOf,
  quoted,
  range,
  Refusal,
  remedied,
  requireVariation,
  type RunContext,
  type ScaledColumns,
  type Splits,
  splitsOf,
  splitSumsCost,
  subsetMedianCost,
  takeRows,
  type TwoSamples,
  waysOut,
} from "nullbench/plugin";
import { independentRows, landmarkSumsBytes, splitsAmong } from "nullbench/unstable";
import { about } from "./about.js";
import { cellCutter } from "./cells.js";
import { type GroupScores, quantileCharts } from "./charts.js";
import { cloudLandmarks, type Directions, directionsFromTable, drawDirections, pooledLandmarks } from "./directions.js";
import { aggregated, directionDistance } from "./discrepancy.js";
import { countFor, quantileOptions, type Settings } from "./options.js";
import { listRows, permuteRows, permuteScores, sortScores } from "./permute.js";
import { isStored, rowKernel } from "./row-kernel.js";

function chooseDirections(
  samples: TwoSamples,
  scaled: ScaledColumns,
  kernel: Kernel,
  settings: Settings,
  context: Context,
): Directions {
  const table = samples.tables.directions;
  if (table) {
    for (const name of ["projections", "landmarks", "reference", "setAside"] as const) {
      if (settings[name] !== quantileOptions[name].default)
        context.warn(`The option ${name} has no effect here: the directions come from ${table.name}.`);
    }
    return directionsFromTable(table, samples.columns, kernel, scaled);
  }
  const sizes = samples.groups.map(({ data }) => data.rows);
  const count = countFor(settings.landmarks, sizes);
  const pickLandmarks =
    settings.reference === "pooled"
      ? pooledLandmarks(scaled.points, count)
      : cloudLandmarks(scaled.points, count, settings.reference);
  return drawDirections<Omit<Directions, "coefficients">>(
    countFor(settings.projections, sizes),
    context.random.fork("directions"),
    pickLandmarks,
    ({ landmarks }) => kernelMatrix(kernel, landmarks),
  );
}

/** The rows to compare: all but those that are set `aside`. */
function rowsToCompare({ groups }: TwoSamples, all: Matrix, aside: Int32Array = new Int32Array()) {
  const [nX, nY] = groups.map(({ name, data, start }) => {
    const left = data.rows - aside.filter((row) => row >= start && row < start + data.rows).length;
    if (left >= 2) return left;
    throw new Refusal(
      remedied(
        `Setting the landmarks aside leaves ${quoted(name)} with ${counted(left, "row")}, and it needs at least 2.`,
        "use fewer landmarks",
        { words: "use setAside=false", offers: [{ options: { setAside: false } }] },
      ),
    );
  });
  const taken = new Set(aside);
  const kept = range(all.rows).filter((row) => !taken.has(row));
  return { points: taken.size === 0 ? all : takeRows(all, kept), kept, nX, nY };
}

/** The permutations of the rows that are compared. */
function splitsOfKept(
  { kept, nX, nY }: ReturnType<typeof rowsToCompare>,
  resamples: number,
  { design, random }: RunContext,
): { draws: Draws; splits: Splits } {
  // Under a design the rows set aside still move with the others, since a pair that lost a row is no unpaired subject.
  const moving = design.structure ? design : independentRows([nX, nY]);
  const draws = permutationsOf(moving, resamples, random.fork("splits"));
  const splits = splitsOf(draws);
  return { draws, splits: splits.rows === kept.length ? splits : splitsAmong(splits, kept) };
}

/**
 * Each row's place in the observed list. Under a design the border between the groups moves, so a landmark's place in
 * its group matters, and must be as random as it is in a permutation.
 */
function observedPlaces(splits: Splits, { design, random }: RunContext): Int32Array {
  return design.structure ? listRows(splits, 0, random.fork("places")) : range(splits.rows);
}

/** How far rounding may move the statistic, through the scores and through M. */
function roundingOf(statistic: number, scores: readonly Float64Array[], ofSquaredMmd = 0): number {
  const [, largestScore] = extent(scores.flatMap(extent).map(Math.abs));
  return 1e-11 * statistic + 2 ** -48 * largestScore + Math.sqrt(ofSquaredMmd);
}

export default defineTest({
  ...about,
  input: inputs.twoSamples({
    minRows: 2,
    tables: {
      directions: {
        help: "Directions of your own. Each row is a landmark, with the data's variables and its coefficient in each direction, in columns c1, c2 and so on.",
      },
    },
  }),
  designs: everyDesign(),
  options: quantileOptions,

  cost(size, settings) {
    const { rows, columns, groups } = size;
    const { resamples, kernel } = settings;
    const [projections, asked] = [settings.projections, settings.landmarks].map((given) => countFor(given, groups));
    const landmarks = settings.reference === "pooled" ? Math.min(rows, asked) : asked;
    const moving = settings.reference === "pooled" && !settings.setAside;
    const scoring = (width: number) =>
      (rows + landmarks) * landmarks * (4 * width + 40 + 8 * projections) + 300 * rows * projections;
    const stored = moving && isStored(size, resamples * landmarks);
    const comparing = rows * projections * ([1, 2].includes(settings.power) ? 80 : 600);
    const working = (width: number) =>
      landmarkSumsBytes({ rows, columns: width }, landmarks) + 8 * rows * (2 * projections + 8) + 8 * landmarks ** 2;
    const widthInDraws = stored ? 0 : columns;
    return addCosts(
      settings.bandwidth === "median" && (kernel === "gaussian" || kernel === "laplace") ? subsetMedianCost(size) : {},
      stored ? { operations: 2 * rows ** 2 * columns, bytes: 8 * rows ** 2 } : {},
      settings.centred ? splitSumsCost(size, 2 * resamples) : {},
      {
        operations: 20 * scoring(columns) + resamples * (comparing + (moving ? scoring(widthInDraws) : 0)),
        bytes: working(columns) + rows * (resamples / 8 + 8 * columns + 20 * projections),
        bytesPerThread: (moving ? working(widthInDraws) : 0) + 33 * rows,
        advice: waysOut({
          words: "use fewer resamples, with setAside=true and centred=false",
          offers: [{ options: { setAside: true, centred: false } }],
        }),
      },
    );
  },

  run(samples, settings, context) {
    const { resamples, power, aggregate, weighting, weightRatio } = settings;
    const { random, threads } = context;
    requireVariation(samples.pooled, samples.columns);
    const scaled = context.geometry.space(samples);
    const kernel = scaled.kernelOnSubset(settings, random);
    const { landmarks, coefficients, rows } = chooseDirections(samples, scaled, kernel, settings, context);
    const compared = rowsToCompare(samples, scaled.points, settings.setAside ? rows : undefined);
    const { points, nX, nY } = compared;

    const { draws, splits } = splitsOfKept(compared, resamples, context);
    const mmd = settings.centred ? kernelMeanGaps(kernel, points, splits, { threads, precision: 64 }) : undefined;
    const cells = cellCutter(nX + nY, settings)(nX);
    if (!cells) throw new Refusal("With so few rows this weighting leaves no quantile any weight. Raise weightRatio.");
    const comparison = { cells, power, aggregate };
    const scores = landmarkSums(kernel, points)(landmarks, coefficients);
    const directions = scores.map((all): GroupScores => [all.slice(0, nX).sort(), all.slice(nX).sort()]);
    const distances = directions.map(([x, y]) => directionDistance(comparison, x, y, mmd?.squaredGaps[0]));
    const statistic = aggregated(comparison, distances);
    const [best] = largestIndices(distances, 1);

    const permutations = {
      settings: { power, aggregate, weighting, weightRatio },
      splits,
      squaredMmds: mmd?.squaredGaps,
    };
    const resampling = { resamples: draws.count, random: random.fork("order"), threads };
    const counts = { landmarks: landmarks.rows, projections: coefficients.length };
    const nullDraws =
      rows && !settings.setAside
        ? permuteRows(
            {
              ...permutations,
              ...counts,
              source: rowKernel(kernel, points, draws.count * landmarks.rows),
              places: observedPlaces(splits, context),
              key: random.fork("directions").key,
            },
            resampling,
          )
        : permuteScores({ ...permutations, sorted: scores.map(sortScores) }, resampling);
    const tolerance = roundingOf(statistic, scores, mmd?.tolerance);

    return {
      statistic,
      pValue: permutationPValue({ statistic, nullDraws }, draws, context, tolerance),
      draws,
      effect: {
        name: "Gap between the quantiles",
        value: statistic,
        help: "In the kernel's units. Chance alone keeps it above 0.",
      },
      details: {
        nX,
        nY,
        bandwidth: bandwidthOf(kernel),
        ...counts,
        directionValues: distances.map((distance) => distance ** power),
        bestDirection: best,
        mmd2Biased: mmd?.squaredGaps[0],
        resamples: draws.count,
      },
      diagnostics: () => [
        ...quantileCharts(
          samples,
          scaled.points,
          { directions, best },
          (shown) => landmarkSums(kernel, shown)(landmarks, [coefficients[best]])[0],
        ),
        nullHistogram({ statistic, nullDraws }, "Kernel quantile discrepancy"),
      ],
    };
  },
});
