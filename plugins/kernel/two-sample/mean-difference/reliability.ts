// Whether the data are fit for the asymptotic p-value.
import {
  type Context,
  counted,
  dot,
  joinMessages,
  type Matrix,
  normalQuantile,
  rowOf,
  solveLower,
  squaredCrossProducts,
  standardDeviation,
  takeRows,
  thinRows,
  thisThread,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import { warnIfLiberal } from "../normal-limit/cautions.js";
import { mmdSkewness, skewedTail, skewness } from "../normal-limit/skewness.js";
import type { Deviations } from "./moments.js";
import { inOwnDeviations, type Method } from "./statistics.js";

const FEW_ROWS = 10;
const SAMPLED_ROWS = 500;
const EXACT = waysOut({ options: { calibration: "permutation" }, note: "which is exact if the groups are alike" });
const UNEQUAL = "the groups are of unequal size and some rows lie far out";

/** A part of a statistic that its limiting law leaves out. The variance is relative to that law's. */
interface Neglected {
  readonly variance: number;
  readonly skew: number;
}

/**
 * The methods that pool the covariance count each row's squared length, and by more in the smaller group. That is
 * noise if the lengths vary. `limitVariance` is 2 tr(Σ²), in the lengths' units squared.
 */
function lengthNoise(lengths: Float64Array, [m, n]: readonly number[], limitVariance: number, covered = 0): Neglected {
  const imbalance = (m - n) ** 2 / (m * n * (m + n));
  const uncovered = Math.max(0, imbalance - covered);
  return {
    variance: (uncovered * standardDeviation(lengths) ** 2) / limitVariance,
    skew: skewness(lengths) * Math.sqrt(imbalance),
  };
}

/** How often a statistic of variance 1 and this skewness passes `critical`, once the neglected part is added. */
function levelWith(critical: number, skew: number, neglected: Neglected): number {
  const variance = 1 + neglected.variance;
  return skewedTail(
    critical / Math.sqrt(variance),
    (skew + neglected.skew * neglected.variance ** 1.5) / variance ** 1.5,
  );
}

const sampledRows = (points: Matrix) => takeRows(points, thinRows(points.rows, SAMPLED_ROWS));
const rowsIn = (points: Matrix) => Array.from({ length: points.rows }, (_, row) => rowOf(points, row));
const squaredLengths = (rows: readonly Float64Array[]) => Float64Array.from(rows, (row) => dot(row, row));

function pooledNoise(residuals: Matrix, sizes: readonly number[]): Neglected {
  const sampled = sampledRows(residuals);
  const lengths = squaredLengths(rowsIn(sampled));
  const betweenRows = squaredCrossProducts(sampled, thisThread) - dot(lengths, lengths);
  const traceOfSquare = betweenRows / (sampled.rows * (sampled.rows - 1));
  // The variance estimate grows with the lengths' spread too, by enough for groups whose sizes are up to about 1 to 4.
  const covered = 2 / residuals.rows;
  return traceOfSquare > 0 ? lengthNoise(lengths, sizes, 2 * traceOfSquare, covered) : { variance: 0, skew: 0 };
}

function warnIfFewRows(sizes: readonly number[], { warn }: Context): boolean {
  const fewest = Math.min(...sizes);
  if (fewest < FEW_ROWS)
    warnWithRemedy(
      warn,
      joinMessages(`With only ${counted(fewest, "row")} in a group, the p-value may be too small.`, EXACT),
    );
  return fewest < FEW_ROWS;
}

/** For the F law that stands in for the normal limit. */
export function checkFewDimensions({ sizes }: Deviations, context: Context): void {
  if (warnIfFewRows(sizes, context)) return;
  warnWithRemedy(
    context.warn,
    joinMessages(
      "The columns have too few effective dimensions for the normal limit, so the p-value comes from an F law, as in a " +
        `t-test. That needs roughly normal rows or large groups.`,
      EXACT,
    ),
  );
}

export function checkNormalLimit(deviations: Deviations, { method }: Method, pValue: number, context: Context): void {
  const { sizes } = deviations;
  if (warnIfFewRows(sizes, context)) return;
  const { residuals } = method === "srivastava-du" ? inOwnDeviations(deviations) : deviations;
  const skew = mmdSkewness({ name: "linear" }, residuals, sizes);
  const neglected = method === "chen-qin" ? { variance: 0, skew: 0 } : pooledNoise(residuals, sizes);
  const cause =
    neglected.variance > 0.1
      ? UNEQUAL
      : "a few directions or rows hold much of the variance, which skews the statistic";
  warnIfLiberal(levelWith(-normalQuantile(context.alpha), skew, neglected), { cause, advice: EXACT, pValue }, context);
}

/** `factor` is Cholesky's, of the residuals' scatter matrix in their own deviations. */
export function checkFLaw(deviations: Deviations, factor: Matrix, context: Context): void {
  if (warnIfFewRows(deviations.sizes, context)) return;
  const { residuals } = inOwnDeviations(deviations);
  const [df, columns] = [residuals.rows - 2, residuals.columns];
  const lengths = squaredLengths(solveLower(factor, rowsIn(sampledRows(residuals)))).map((length) => df * length);
  const noise = lengthNoise(lengths, deviations.sizes, 2 * columns);
  // T² is nearly chi-squared. This is its standardized quantile, after Wilson and Hilferty.
  const spread = Math.sqrt(2 / (9 * columns));
  const critical = ((1 - spread ** 2 - spread * normalQuantile(context.alpha)) ** 3 - 1) / (3 * spread);
  const skew = Math.sqrt(8 / columns);
  const excess = levelWith(critical, skew, noise) / skewedTail(critical, skew);
  warnIfLiberal(context.alpha * excess, { cause: UNEQUAL, advice: EXACT }, context);
}
