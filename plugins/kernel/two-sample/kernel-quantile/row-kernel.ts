// The kernel between a few rows and all rows, for landmarks that are other rows in every permutation.
import {
  addScaled,
  createMatrix,
  type Kernel,
  kernelMatrix,
  landmarkSums,
  type Matrix,
  rowOf,
  takeRows,
} from "nullbench/plugin";

/** The rows and their kernel, or else its values for all pairs of them. */
export type RowKernel = { readonly kernel: Kernel; readonly points: Matrix } | { readonly stored: Matrix };

/** Whether to store it: on a wide table that takes less memory than the data, and less time than `visits` landmarks. */
export const isStored = ({ rows, columns }: Pick<Matrix, "rows" | "columns">, visits: number): boolean =>
  rows <= Math.min(columns, visits);

export function rowKernel(kernel: Kernel, points: Matrix, visits: number): RowKernel {
  return isStored(points, visits) ? { stored: kernelMatrix(kernel, points) } : { kernel, points };
}

interface RowLandmarks {
  readonly gram: Matrix;
  /** Every row's score in each direction. */
  scores(coefficients: readonly Float64Array[]): Float64Array[];
}

/** Makes a function that takes some of the rows as landmarks. */
export function rowLandmarks(source: RowKernel): (rows: Int32Array) => RowLandmarks {
  if ("stored" in source) {
    const { stored } = source;
    return (rows) => ({
      gram: createMatrix(rows.length, rows.length, (i, j) => stored.values[rows[i] * stored.columns + rows[j]]),
      scores: (coefficients) =>
        coefficients.map((lambda) => {
          const scores = new Float64Array(stored.columns);
          rows.forEach((row, j) => addScaled(scores, rowOf(stored, row), lambda[j]));
          return scores;
        }),
    });
  }
  const { kernel, points } = source;
  const sumsFrom = landmarkSums(kernel, points);
  return (rows) => {
    const landmarks = takeRows(points, rows);
    return { gram: kernelMatrix(kernel, landmarks), scores: (coefficients) => sumsFrom(landmarks, coefficients) };
  };
}
