// The three statistics with a normal limit. Each is NaN if its variance estimate is not positive.
import { createMatrix, dot, type Matrix, squaredCrossProducts, sum, type Threads } from "nullbench/plugin";
import { type Deviations, type GroupMoments, meanWeights, type Moments } from "./moments.js";

export interface Method {
  readonly method: "chen-qin" | "bai-saranadasa" | "srivastava-du" | "hotelling";
  readonly equalCovariance: boolean;
}

/** A variance that is this small a part of the terms it came from may be 0. */
const ROUNDING = 1e-13;

const rootIfPositive = (variance: number, terms: number) => (variance > ROUNDING * terms ? Math.sqrt(variance) : NaN);

const sizesOf = ({ groups }: Moments) => groups.map(({ lengths }) => lengths.length);

/** τ: one over the variance of δ, for rows of variance 1. */
export const gapPrecision = ([sizeX, sizeY]: readonly number[]) => (sizeX * sizeY) / (sizeX + sizeY);

/** What chance adds to |δ|² on average. */
const gapNoise = ({ groups }: Moments) =>
  sum(groups.map(({ lengths }) => sum(lengths) / (lengths.length - 1) / lengths.length));

/** Q: the unbiased estimate of the squared distance between the means. */
export const squaredDistance = (moments: Moments) => moments.squaredGap - gapNoise(moments);

/** ν, tr S, and A: the estimate of tr(Σ²) from the pooled covariance matrix S. */
export function pooledTraces(moments: Moments) {
  const df = sum(sizesOf(moments)) - 2;
  const trace = sum(moments.groups.map(({ lengths }) => sum(lengths))) / df;
  const traceOfSquare = (moments.pooledSquares - df * trace ** 2) / ((df + 2) * (df - 1));
  return { df, trace, traceOfSquare };
}

/**
 * A_X or A_Y. With m the group's mean, x_j·(x_k - the mean without j and k) is (m + u_j)·((n-1) u_k + u_j) / (n-2).
 * Since the residuals add up to 0, the sum over pairs needs only these sums over single rows.
 */
function leaveTwoOutTrace({ lengths, alongGap, squares }: GroupMoments, meanWeight: number): number {
  const n = lengths.length;
  const alongMean = alongGap.map((along) => meanWeight * along);
  const own = lengths.map((length, j) => length + alongMean[j]);
  const overAllPairs = (n - 1) ** 2 * squares + 2 * n * (n - 1) * dot(alongMean, own) + sum(own) ** 2;
  return (overAllPairs - n * n * dot(own, own)) / (n * (n - 1) * (n - 2) ** 2);
}

/** σ: the standard error of Q when the means are equal. */
export function chenQinError(moments: Moments, equalCovariance: boolean): number {
  const { groups, pooledSquares } = moments;
  const [m, n] = sizesOf(moments);
  const [inX, inY, across] = equalCovariance
    ? new Array<number>(3).fill(pooledTraces(moments).traceOfSquare)
    : [
        ...meanWeights([m, n]).map((weight, side) => leaveTwoOutTrace(groups[side], weight)),
        (pooledSquares - groups[0].squares - groups[1].squares) / (2 * (m - 1) * (n - 1)),
      ];
  const variance = (2 * inX) / (m * (m - 1)) + (2 * inY) / (n * (n - 1)) + (4 * across) / (m * n);
  return rootIfPositive(variance, gapNoise(moments) ** 2);
}

/** Chen and Qin's Z, or Bai and Saranadasa's. */
export function distanceStatistic(moments: Moments, { method, equalCovariance }: Method): number {
  if (method === "chen-qin") return squaredDistance(moments) / chenQinError(moments, equalCovariance);
  const { df, trace, traceOfSquare } = pooledTraces(moments);
  const excess = gapPrecision(sizesOf(moments)) * moments.squaredGap - trace;
  return excess / rootIfPositive(((2 * (df + 1)) / df) * traceOfSquare, trace ** 2);
}

/** δ and the residuals, with each column in units of its standard deviation within the groups, √S_jj. */
export function inOwnDeviations({ gap, residuals, columnSquares }: Deviations): {
  gap: Float64Array;
  residuals: Matrix;
} {
  const { rows, columns, values } = residuals;
  const factors = columnSquares[0].map((inX, k) => Math.sqrt((rows - 2) / (inX + columnSquares[1][k])));
  const scaled = createMatrix(rows, columns);
  for (let first = 0; first < values.length; first += columns) {
    for (let k = 0; k < columns; k++) scaled.values[first + k] = values[first + k] * factors[k];
  }
  return { gap: gap.map((value, k) => value * factors[k]), residuals: scaled };
}

export function srivastavaDu(deviations: Deviations, threads: Threads): number {
  const { gap, residuals } = inOwnDeviations(deviations);
  const [df, columns] = [residuals.rows - 2, residuals.columns];
  // tr(R²)
  const correlations = squaredCrossProducts(residuals, threads) / df ** 2;
  const excess = gapPrecision(deviations.sizes) * dot(gap, gap) - (df * columns) / (df - 2);
  const correction = 1 + correlations / columns ** 1.5;
  return excess / rootIfPositive(2 * (correlations - columns ** 2 / df) * correction, correlations);
}
