// HSIC, its gamma law under independence, and the criterion J that learning climbs (equation 17).
import { chiSquaredTail, criticalValue, type Matrix, rowOf, sum } from "nullbench/plugin";

/** HKH in place of K. `gap` is 1 - μ, with μ the mean of K off its diagonal. */
export interface Centred {
  readonly matrix: Matrix;
  readonly gap: number;
}

export type Criterion = Readonly<ReturnType<typeof criterionOf>>;

/** Doubly centres a symmetric matrix, and returns the mean that it had. */
function centreInPlace(matrix: Matrix): number {
  const { rows, values } = matrix;
  const means = new Float64Array(rows).map((_, i) => sum(rowOf(matrix, i)) / rows);
  const grandMean = sum(means) / rows;
  for (let i = 0; i < rows; i++) {
    const own = means[i] - grandMean;
    for (let j = 0; j < rows; j++) values[i * rows + j] -= own + means[j];
  }
  return grandMean;
}

export function centre(matrix: Matrix): Centred {
  return { matrix, gap: ((1 - centreInPlace(matrix)) * matrix.rows) / (matrix.rows - 1) };
}

/** P(G > value) for G from the gamma law of this shape and scale 1. */
export const gammaTail = (value: number, shape: number): number => chiSquaredTail(2 * value, 2 * shape);

const gammaQuantile = (shape: number, alpha: number) =>
  shape > 0 && shape < Infinity ? criticalValue((value) => gammaTail(value, shape), alpha) : NaN;

/** A */
const varianceFactor = (m: number) => (2 * (m - 4) * (m - 5)) / ((m - 1) ** 2 * (m - 2) * (m - 3));

export function criterionOf(x: Centred, y: Centred, alpha: number) {
  const { rows, values: k } = x.matrix;
  const l = y.matrix.values;
  const byRow = new Float64Array(rows); // r
  let squares = 0;
  for (let i = 0; i < rows; i++) {
    let total = 0;
    for (let j = 0; j < rows; j++) {
      const product = k[i * rows + j] * l[i * rows + j];
      total += product;
      if (j !== i) squares += product * product;
    }
    byRow[i] = total / rows;
  }
  const statistic = sum(byRow); // T
  const spread = Math.sqrt((4 / rows) * sum(byRow.map((part) => (part - statistic / rows) ** 2)) + 1e-10); // σ
  const nullMean = x.gap * y.gap; // E
  const scale = (varianceFactor(rows) * squares) / nullMean; // β
  const shape = nullMean / scale; // γ
  const threshold = scale * gammaQuantile(shape, alpha); // c
  return { byRow, statistic, spread, nullMean, shape, scale, threshold, objective: (statistic - threshold) / spread };
}

/** Makes the function that overwrites `target` with Γ, the derivative of J by each entry of one block's K. */
export function slopesOf(
  criterion: Criterion,
  alpha: number,
): (own: Centred, other: Centred, target: Matrix) => Matrix {
  const { byRow, statistic, spread, nullMean, shape, scale, threshold, objective } = criterion;
  const rows = byRow.length;
  const quantile = threshold / scale;
  const step = 1e-6 * Math.max(1, shape);
  const rise = (gammaQuantile(shape + step, alpha) - quantile) / step; // q'
  const byMean = 2 * rise - quantile / shape; // c_E
  const byVariance = (quantile - shape * rise) / nullMean; // c_V
  const ofSquares = (-2 * varianceFactor(rows) * byVariance) / spread;
  const ofSpread = (-2 * objective) / (spread * rows) ** 2;
  const deviations = byRow.map((part) => ofSpread * (part - statistic / rows));
  const ofStatistic = 1 / (rows * spread);

  return ({ matrix: { values: k } }, { matrix: { values: l }, gap }, target) => {
    const slopes = target.values;
    for (let i = 0; i < rows; i++) {
      for (let j = 0, at = i * rows; j < rows; j++, at++)
        slopes[at] = l[at] * (ofStatistic + deviations[i] + deviations[j] + (j === i ? 0 : ofSquares * k[at] * l[at]));
    }
    centreInPlace(target);
    const ofMean = (byMean * gap) / (rows * (rows - 1) * spread);
    for (let at = 0; at < slopes.length; at++) slopes[at] += ofMean;
    return target;
  };
}
