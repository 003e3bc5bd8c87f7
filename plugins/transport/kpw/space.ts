// The functions among which the map is sought: weighted sums of the kernel about the training rows.
import {
  type Context,
  extent,
  factorInPlace,
  type Kernel,
  kernelDiagonal,
  kernelMatrix,
  type Matrix,
  range,
  Refusal,
  remedied,
  rowOf,
  solveLower,
} from "nullbench/plugin";

// Equal rows make the kernel matrix singular.
const RIDGE = 1e-4;
const ROWS_AT_A_TIME = 32;

/** Vectors over the same rows, one for each of the map's outputs. */
export type Outputs = readonly Float64Array[];

export interface Space {
  /** L, in its lower triangle: K + ridge · I = LLᵀ. */
  readonly factor: Matrix;
  /** Φ = K L⁻ᵀ: the training rows in coordinates in which a function's norm is that of its weights. */
  readonly features: Matrix;
}

export function spanSpace(kernel: Kernel, points: Matrix, progress: Context["progress"]): Space {
  const { rows } = points;
  const features = kernelMatrix(kernel, points);
  const factor = { ...features, values: features.values.slice() };
  for (let i = 0; i < rows; i++) factor.values[i * rows + i] += RIDGE;
  const rounding = rows * Number.EPSILON * extent(kernelDiagonal(kernel, points))[1];
  if (!(rounding < RIDGE) || !factorInPlace(factor)) {
    throw new Refusal(
      remedied(`The values are too large for kernel=${kernel.name} to compute with.`, {
        options: { standardize: true },
      }),
    );
  }
  for (let start = 0; start < rows; start += ROWS_AT_A_TIME) {
    progress("Factorizing the kernel", start / rows);
    const run = Array.from(range(Math.min(ROWS_AT_A_TIME, rows - start)), (i) => rowOf(features, start + i));
    solveLower(factor, run).forEach((solution, i) => run[i].set(solution));
  }
  return { factor, features };
}

/** Φv for each v. */
export function timesFeatures({ features: { rows, values } }: Space, vectors: Outputs): Float64Array[] {
  return vectors.map((vector) => {
    const product = new Float64Array(rows);
    for (let i = 0; i < rows; i++) {
      // Two running sums, so that no addition waits for the last.
      let even = rows % 2 ? values[i * rows + rows - 1] * vector[rows - 1] : 0;
      let odd = 0;
      for (let j = 0, at = i * rows; j + 1 < rows; j += 2, at += 2) {
        even += values[at] * vector[j];
        odd += values[at + 1] * vector[j + 1];
      }
      product[i] = even + odd;
    }
    return product;
  });
}

/** Φᵀv for each v. */
export function timesTransposedFeatures({ features: { rows, values } }: Space, vectors: Outputs): Float64Array[] {
  return vectors.map((vector) => {
    const product = new Float64Array(rows);
    for (let i = 0, at = 0; i < rows; i++) {
      const weight = vector[i];
      for (let j = 0; j < rows; j++) product[j] += weight * values[at++];
    }
    return product;
  });
}
