import { CholeskyDecomposition, Matrix as DenseMatrix } from "ml-matrix";
import { type Matrix, toNested } from "./matrix.js";

/** The x with `matrix` · x = `vector`, for a small symmetric matrix; undefined if it is not positive definite. */
export function solvePositiveDefinite(matrix: Matrix, vector: ArrayLike<number>): Float64Array | undefined {
  const factor = new CholeskyDecomposition(new DenseMatrix(toNested(matrix)));
  if (!factor.isPositiveDefinite()) return undefined;
  return Float64Array.from(factor.solve(DenseMatrix.columnVector(Array.from(vector))).to1DArray());
}
