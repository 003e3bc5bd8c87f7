import { byColumn, createMatrix, type Matrix, rowOf, takeRows } from "./matrix.js";
import { type Random, range } from "./random.js";

/** Each column's mean and standard deviation (divisor n - 1). */
export interface ColumnScales {
  readonly means: Float64Array;
  readonly deviations: Float64Array;
}

/** Each column's mean and standard deviation, with the divisor n - 1. */
export function columnScales(points: Matrix): ColumnScales {
  const { rows, columns, values } = points;
  const means = new Float64Array(columns);
  const deviations = new Float64Array(columns);
  const rests = new Float64Array(columns);
  const lows = new Float64Array(columns).fill(Infinity);
  const highs = new Float64Array(columns).fill(-Infinity);
  // The arithmetic of `mean` and `standardDeviation`, for all columns at once.
  byColumn(points, (column, from, to) => {
    let total = means[column];
    let low = lows[column];
    let high = highs[column];
    for (let at = from; at < to; at += columns) {
      const value = values[at];
      total += value;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    means[column] = total;
    lows[column] = low;
    highs[column] = high;
  });
  byColumn(points, (column, from, to) => {
    const rough = means[column] / rows;
    let rest = rests[column];
    for (let at = from; at < to; at += columns) rest += values[at] - rough;
    rests[column] = rest;
  });
  means.forEach((total, column) => (means[column] = total / rows + rests[column] / rows));
  byColumn(points, (column, from, to) => {
    const centre = means[column];
    const width = highs[column] - lows[column];
    let squares = deviations[column];
    for (let at = from; at < to; at += columns) {
      const share = (values[at] - centre) / width;
      squares += share * share;
    }
    deviations[column] = squares;
  });
  deviations.forEach((squares, column) => {
    const width = highs[column] - lows[column];
    deviations[column] = highs[column] === lows[column] ? 0 : width * Math.sqrt(squares / (rows - 1));
  });
  return { means, deviations };
}

/** Each column less its mean. */
export function centreColumns(points: Matrix, { means } = columnScales(points)): Matrix {
  return createMatrix(points.rows, points.columns, (i, k) => points.values[i * points.columns + k] - means[k]);
}

/** Each column less its mean, over its standard deviation. A constant column becomes 0. */
export function standardizeColumns(points: Matrix, { means, deviations } = columnScales(points)): Matrix {
  return createMatrix(points.rows, points.columns, (i, k) =>
    deviations[k] === 0 ? 0 : (points.values[i * points.columns + k] - means[k]) / deviations[k],
  );
}

/** Whether every row equals the first. */
export function rowsAreIdentical({ columns, values }: Matrix): boolean {
  return values.every((value, at) => value === values[at % columns]);
}

const RARE_ROWS = 100;

/** So many random rows, or all. They vary if the rows do, however rare those that differ. */
export function varyingRows(points: Matrix, count: number, random: Random): Int32Array {
  const chosen = random.sample(points.rows, count);
  if (count < 2 || !rowsAreIdentical(takeRows(points, chosen))) return chosen;
  const common = rowOf(points, chosen[0]);
  const rare = range(points.rows).filter((row) => rowOf(points, row).some((value, k) => value !== common[k]));
  chosen.set(random.sample(rare.length, Math.min(RARE_ROWS, count >> 1)).map((index) => rare[index]));
  return chosen;
}
