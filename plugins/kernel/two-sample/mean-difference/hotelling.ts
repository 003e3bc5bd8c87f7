import {
  addScaled,
  counted,
  crossProducts,
  dot,
  factorInPlace,
  fTail,
  type Matrix,
  quoted,
  range,
  Refusal,
  remedied,
  rowOf,
  solveLower,
  standardizeColumns,
  takeColumns,
  thisThread,
  type Threads,
  type TwoSamples,
} from "nullbench/plugin";
import { noncentralF, noncentralInterval } from "nullbench/unstable";
import { type Deviations, deviationsOf } from "./moments.js";
import { gapPrecision, inOwnDeviations } from "./statistics.js";

// A column of which the earlier ones leave less than this share of the variance unexplained adds only rounding.
const LEAST_OWN_VARIANCE = 1e-11;

/** The 0/1 columns of k labels add up to 1, so they have k - 1 degrees of freedom. T² is the same whichever is left out. */
export function withoutImpliedColumns({ columns, impliedColumns = [], x }: TwoSamples, all: Matrix, ofAll: Deviations) {
  if (impliedColumns.length === 0) return { columns, points: all, deviations: ofAll };
  const kept = [...columns.keys()].filter((place) => !impliedColumns.includes(place));
  const points = takeColumns(all, kept);
  const deviations = deviationsOf(points, range(points.rows), x.data.rows);
  return { columns: kept.map((place) => columns[place]), points, deviations };
}

/** T² with its F test. `columns` are the names. */
export function hotelling(deviations: Deviations, columns: readonly string[], threads: Threads) {
  const df = deviations.residuals.rows - 2;
  if (columns.length > df) {
    throw new Refusal(
      remedied(
        `Hotelling's test needs at least 2 more rows than columns, but there are ${counted(df + 2, "row")} and ` +
          `${counted(columns.length, "column")}.`,
        { options: { method: "chen-qin" } },
        "choose fewer columns",
      ),
    );
  }
  const { gap, residuals } = inOwnDeviations(deviations);
  const factor = crossProducts(residuals, threads);
  const factored = factorInPlace(factor);
  const redundant = columns.find((_, k) => factored && rowOf(factor, k)[k] ** 2 < LEAST_OWN_VARIANCE * df);
  if (!factored || redundant !== undefined) {
    throw new Refusal(
      remedied(
        `The covariance matrix is singular: within the groups, ${redundant === undefined ? "some column" : quoted(redundant)} ` +
          "follows exactly from others, as a total does from its parts.",
        "leave it out",
        { options: { method: "chen-qin" } },
      ),
    );
  }
  const [whitened] = solveLower(factor, [gap]);
  const squaredMahalanobis = df * dot(whitened, whitened);
  const statistic = gapPrecision(deviations.sizes) * squaredMahalanobis;
  const [df1, df2] = [columns.length, df - columns.length + 1];
  const f = (statistic * df2) / (df * df1);
  return {
    statistic,
    pValue: fTail(f, df1, df2),
    factor,
    mahalanobis: Math.sqrt(squaredMahalanobis),
    /** For independent rows with one covariance. The estimate is too large, and the interval is widened to hold it. */
    intervalAt: (alpha: number) =>
      noncentralInterval(
        noncentralF(f, df1, df2),
        alpha,
        (lambda) => Math.sqrt(lambda / gapPrecision(deviations.sizes)),
        Math.sqrt(squaredMahalanobis),
        Infinity,
      ),
    details: { f, df1, df2 },
  };
}

/**
 * T² for any order of the rows. No order changes their total scatter matrix, and T² is ν v / (1 - v), where v is
 * τ δᵀ(that matrix)⁻¹δ. So one factor serves all orders.
 */
export function hotellingByOrder(points: Matrix): (order: Int32Array, sizeX: number) => number {
  const standardized = standardizeColumns(points);
  const { rows, columns } = standardized;
  const factor = crossProducts(standardized, thisThread);
  if (!factorInPlace(factor)) return () => NaN;
  return (order, sizeX) => {
    const precision = gapPrecision([sizeX, rows - sizeX]);
    const gap = new Float64Array(columns);
    for (let j = 0; j < sizeX; j++) addScaled(gap, rowOf(standardized, order[j]), 1 / precision);
    const [whitened] = solveLower(factor, [gap]);
    const explained = precision * dot(whitened, whitened);
    return explained < 1 ? ((rows - 2) * explained) / (1 - explained) : NaN;
  };
}
