// Where the test looks, and at which rows.
import {
  columnScales,
  type Context,
  createMatrix,
  dot,
  type Matrix,
  type Random,
  Refusal,
  remedied,
  rowOrder,
  rowsAreIdentical,
  type ScoredPoints,
  takeRows,
} from "nullbench/plugin";
import type { Measures } from "nullbench/unstable";
import { requireUsableBandwidth } from "../../reference-model/range.js";
import type { ModelledSample } from "../../reference-model/resolve.js";
import { stein } from "../../stein/index.js";
import type { Probe } from "./features.js";
import type { Method } from "./options.js";
import { Region } from "./region.js";
import { tune, type Tuning } from "./tuning.js";

export const MEDIAN_ROWS = 1000;
const RIDGES = { random: 1e-7, optimized: 1e-6 };

export interface Design {
  readonly probe: Probe;
  readonly tested: ScoredPoints;
  /** With optimized locations: how they were found, and the training rows' median distance. */
  readonly tuning?: Tuning & { readonly median: number };
}

export const trainSizeOf = (rows: number, { locations, trainFraction }: Method) =>
  locations === "optimized" ? Math.floor(trainFraction * rows + 1e-9) : 0;

export const partOf = ({ points, scores }: ScoredPoints, rows: Int32Array): ScoredPoints => ({
  points: takeRows(points, rows),
  scores: takeRows(scores, rows),
});

/** From the normal law with the rows' mean and covariance, as a random sum of the centred rows: no factor is needed. */
function drawLocations(points: Matrix, count: number, ridge: number, random: Random): Matrix {
  const { rows, columns, values } = points;
  const { means, deviations } = columnScales(points);
  // In tiny units, a fixed ridge would throw the locations far from every row.
  const jitter = Math.sqrt(ridge * Math.min(1, dot(deviations, deviations) / columns));
  const drawn = createMatrix(count, columns, (_, k) => means[k] + jitter * random.normal());
  for (let j = 0; j < count; j++) {
    for (let i = 0; i < rows; i++) {
      const weight = random.normal() / Math.sqrt(rows - 1);
      for (let k = 0; k < columns; k++) drawn.values[j * columns + k] += weight * (values[i * columns + k] - means[k]);
    }
  }
  return drawn;
}

export function chooseLocations(
  sample: ScoredPoints & Pick<ModelledSample, "rescale">,
  method: Method,
  tools: Omit<Context, "alpha"> & { readonly geometry: Measures },
): Design {
  const { random } = tools;
  requireUsableBandwidth(method.bandwidth, sample.points);
  const subset = { rows: MEDIAN_ROWS, atRandom: method.shuffle };
  const startAmong = (points: Matrix, ridge: number) =>
    method.table
      ? sample.rescale(method.table)
      : drawLocations(points, method.locationCount, ridge, random.fork("locations"));

  if (method.locations !== "optimized") {
    const kernel = stein.kernel(method, sample.points, tools, subset);
    const drawn = startAmong(sample.points, RIDGES.random);
    const locations = method.table ? drawn : new Region(sample.points).confine(drawn);
    return { probe: { ...kernel, locations }, tested: sample };
  }
  const { rows } = sample.points;
  const order = rowOrder(rows, method.shuffle, tools);
  const trainSize = trainSizeOf(rows, method);
  const train = partOf(sample, order.subarray(0, trainSize));
  if (rowsAreIdentical(train.points))
    throw new Refusal(
      remedied("The rows that tune the locations are all identical.", "raise trainFraction", { test: "ksd" }),
    );
  const kernel = stein.kernel({ kernel: method.kernel, bandwidth: "median" }, train.points, tools, subset);
  const start = { ...kernel, locations: startAmong(train.points, RIDGES.optimized) };
  const tuning = tune(train, start, method, tools);
  const tested = partOf(sample, order.subarray(trainSize));
  return { probe: tuning.probe, tested, tuning: { ...tuning, median: kernel.bandwidth } };
}
