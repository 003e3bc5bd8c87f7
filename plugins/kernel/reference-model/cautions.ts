// What a test of scores cannot see for itself.
import {
  addScaled,
  type Bars,
  chiSquaredCdf,
  columnScales,
  type Context,
  formatNumber,
  listedInQuotes,
  type Matrix,
  type Samples,
  warnWithRemedy,
} from "nullbench/plugin";
import type { Ellipsoid, Mixture } from "./models/distribution.js";
import { componentShares } from "./models/scores.js";
import { Shape } from "./models/shape.js";

type Warn = Context["warn"];

const FEWEST_VALUES = 10;
const JUDGED_FROM_ROWS = 50;
const TOO_CLOSE = 0.001;
const MOST_STANDARD_ERRORS = 4;

export function warnIfDiscrete({ pooled, columns }: Samples, warn: Warn): void {
  if (pooled.rows < JUDGED_FROM_ROWS) return;
  const discrete = columns.filter((_, column) => {
    const seen = new Set<number>();
    for (let at = column; at < pooled.values.length && seen.size < FEWEST_VALUES; at += pooled.columns)
      seen.add(pooled.values[at]);
    return seen.size < FEWEST_VALUES;
  });
  if (discrete.length === 0) return;
  warn(
    `There are fewer than ${FEWEST_VALUES} distinct values in ${listedInQuotes(discrete)}. The models are for continuous ` +
      "data, so the test may react to that alone. Leave discrete columns out.",
  );
}

export function warnIfMeanWasFitted(normal: Ellipsoid, points: Matrix, warn: Warn): void {
  const distance = points.rows * new Shape(normal).whiten(columnScales(points).means, 0);
  if (chiSquaredCdf(distance, points.columns) >= TOO_CLOSE) return;
  warnWithRemedy(
    warn,
    "The rows' mean is closer to the model's than chance would leave it. If the parameters came from these rows, or the " +
      "rows were centred, the fit looks better than it is:",
    { options: { fit: true } },
  );
}

/** The share of the rows that each component explains. */
function sharesOfRows(mixture: Mixture, points: Matrix): Float64Array {
  const { shares, weigh } = componentShares(mixture);
  const means = new Float64Array(shares.length);
  for (let row = 0; row < points.rows; row++) {
    weigh(points, row);
    addScaled(means, shares, 1 / points.rows);
  }
  return means;
}

/** `subjects` is how many independent parts the rows come in. */
export function warnIfWeightsAreOff(mixture: Mixture, points: Matrix, subjects: number, warn: Warn): void {
  const shares = sharesOfRows(mixture, points);
  const off = mixture.weights.findIndex((weight, k) => {
    const error = Math.sqrt(Math.max(0, weight * (1 - weight)) / subjects);
    return Math.abs(shares[k] - weight) > MOST_STANDARD_ERRORS * error + 1 / subjects;
  });
  if (off < 0) return;
  warn(
    `Component ${off + 1} has a weight of ${formatNumber(mixture.weights[off], 2)}, but explains a share of ` +
      `${formatNumber(shares[off], 2)} of the rows. This test hardly sees wrong weights, so do not take it as support for them.`,
  );
}

export function weightsChart(mixture: Mixture, points: Matrix): Bars {
  const shares = sharesOfRows(mixture, points);
  return {
    kind: "bars",
    title: "The components' weights",
    caption:
      "Each component's weight in the model, beside the share of the rows that it explains. Compare them yourself: " +
      "the test hardly sees wrong weights when the components lie far apart.",
    x: { label: "Share" },
    y: { label: "Component" },
    bars: [...mixture.weights].flatMap((weight, k) => [
      { label: `${k + 1}, weight`, value: weight, group: "Model" },
      { label: `${k + 1}, rows`, value: shares[k], group: "Rows" },
    ]),
  };
}
