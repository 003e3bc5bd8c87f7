// All that the statistics need to know of two groups, whose pooled mean is 0.
import {
  addScaled,
  createMatrix,
  dot,
  kernelMatrix,
  type Matrix,
  rowOf,
  sliceRows,
  squaredCrossProducts,
  sum,
  type Threads,
} from "nullbench/plugin";

/** Two groups about their own means. */
export interface Deviations {
  readonly sizes: readonly number[];
  /** δ: the mean of X less that of Y. */
  readonly gap: Float64Array;
  /** Each row less its group's mean, u_j: first those of X, then those of Y. */
  readonly residuals: Matrix;
  /** For X and for Y, each column's sum of squared residuals. */
  readonly columnSquares: readonly Float64Array[];
}

/** With the rows taken in this `order`, of which the first `sizeX` are X. */
export function deviationsOf({ rows, columns, values }: Matrix, order: Int32Array, sizeX: number): Deviations {
  const residuals = createMatrix(rows, columns);
  const groups = [
    [0, sizeX],
    [sizeX, rows],
  ].map(([start, end]) => {
    const [offsets, squares] = [new Float64Array(columns), new Float64Array(columns)];
    // Measured from the group's first row, a constant column has residuals of exactly 0.
    const origin = values.slice(order[start] * columns, (order[start] + 1) * columns);
    for (let i = start; i < end; i++) {
      for (let k = 0, from = order[i] * columns; k < columns; k++) offsets[k] += values[from + k] - origin[k];
    }
    for (let k = 0; k < columns; k++) offsets[k] /= end - start;
    for (let i = start; i < end; i++) {
      for (let k = 0, from = order[i] * columns; k < columns; k++) {
        const residual = values[from + k] - origin[k] - offsets[k];
        residuals.values[i * columns + k] = residual;
        squares[k] += residual * residual;
      }
    }
    addScaled(origin, offsets);
    return { means: origin, squares };
  });
  const gap = groups[0].means.map((mean, k) => mean - groups[1].means[k]);
  return { sizes: [sizeX, rows - sizeX], gap, residuals, columnSquares: groups.map(({ squares }) => squares) };
}

export interface GroupMoments {
  /** |u_j|² for each row. */
  readonly lengths: Float64Array;
  /** u_j·δ for each row. */
  readonly alongGap: Float64Array;
  /** Σ (u_j·u_k)² over all j and k of the group. */
  readonly squares: number;
}

export interface Moments {
  /** |δ|² */
  readonly squaredGap: number;
  readonly groups: readonly GroupMoments[];
  /** Σ (u_j·u_k)² over all j and k of both groups: ν² tr(S²). */
  readonly pooledSquares: number;
}

export function momentsOf({ sizes, gap, residuals }: Deviations, threads: Threads): Moments {
  const groups = [sliceRows(residuals, 0, sizes[0]), sliceRows(residuals, sizes[0])].map((own) => {
    const [lengths, alongGap] = [new Float64Array(own.rows), new Float64Array(own.rows)];
    for (let j = 0; j < own.rows; j++) {
      const row = rowOf(own, j);
      lengths[j] = dot(row, row);
      alongGap[j] = dot(row, gap);
    }
    return { lengths, alongGap, squares: squaredCrossProducts(own, threads) };
  });
  return { squaredGap: dot(gap, gap), groups, pooledSquares: squaredCrossProducts(residuals, threads) };
}

/** Each group's mean as a multiple of δ. */
export const meanWeights = ([sizeX, sizeY]: readonly number[]) => [sizeY / (sizeX + sizeY), -sizeX / (sizeX + sizeY)];

/** The same moments for any order of the rows, from their inner products alone: the columns cost nothing more. */
export function momentsByInnerProducts(points: Matrix): (order: Int32Array, sizeX: number) => Moments {
  const gram = kernelMatrix({ name: "linear" }, points);
  const { rows, values } = gram;
  return (order, sizeX) => {
    const sizeY = rows - sizeX;
    const weights = meanWeights([sizeX, sizeY]);
    const contrast = new Float64Array(rows).fill(-1 / sizeY);
    for (let j = 0; j < sizeX; j++) contrast[order[j]] = 1 / sizeX;
    const projections = Float64Array.from(order, (row) => dot(rowOf(gram, row), contrast));
    const squaredGap = sum(projections.map((projection, j) => projection * contrast[order[j]]));
    const alongGap = projections.map((projection, j) => projection - weights[j < sizeX ? 0 : 1] * squaredGap);

    const lengths = new Float64Array(rows);
    // Σ (u_j·u_k)² over k < j: within X, across the groups and within Y.
    const below = [0, 0, 0];
    for (let j = 0; j < rows; j++) {
      const [side, first] = [j < sizeX ? 0 : 1, order[j] * rows];
      const weight = weights[side];
      for (let other = 0; other <= side; other++) {
        const shift = weights[other] * alongGap[j];
        let squares = 0;
        for (let k = other * sizeX, end = other < side ? sizeX : j; k < end; k++) {
          const product = values[first + order[k]] - weight * projections[k] - shift;
          squares += product * product;
        }
        below[side + other] += squares;
      }
      lengths[j] = values[first + order[j]] - weight * (projections[j] + alongGap[j]);
    }
    const groups = [
      [0, sizeX],
      [sizeX, rows],
    ].map(([start, end], side) => {
      const own = lengths.subarray(start, end);
      return { lengths: own, alongGap: alongGap.subarray(start, end), squares: 2 * below[2 * side] + dot(own, own) };
    });
    return { squaredGap, groups, pooledSquares: groups[0].squares + groups[1].squares + 2 * below[1] };
  };
}
