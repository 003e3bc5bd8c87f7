// Coifman and Lafon's diffusion map (2006), with a width for each row.
import {
  addScaled,
  clamp,
  createMatrix,
  dot,
  type Kernel,
  kernelMatrix,
  leadingEigenpairs,
  type Matrix,
  rowOf,
  sum,
} from "nullbench/plugin";

// Clusters that are not joined at all have an eigenvalue of 1.
const LEAST_GAP = 1e-6;

/** `count` coordinates in which rows are close if a random walk passes easily between them. For a few hundred rows. */
export function diffusionMap(measure: Kernel, points: Matrix, count: number): Float64Array[] {
  const { rows } = points;
  const distances = kernelMatrix(measure, points);
  const neighbour = clamp(Math.floor(rows / 4), 1, 50);
  const widths = new Float64Array(rows).map(
    (_, row) =>
      rowOf(distances, row)
        .toSorted()
        .find((distance, rank) => rank >= neighbour && distance > 0) ?? Infinity,
  );
  const weights = createMatrix(rows, rows, (i, j) => {
    const distance = distances.values[i * rows + j];
    return Math.exp(-(distance / widths[i]) * (distance / widths[j]));
  });
  // The walk's matrix is similar to a symmetric one, whose first eigenvector is these roots.
  const roots = widths.map((_, row) => Math.sqrt(sum(rowOf(weights, row))));
  const multiply = (vector: Float64Array) => {
    const scaled = vector.map((entry, row) => entry / roots[row]);
    const product = roots.map((root, row) => dot(rowOf(weights, row), scaled) / root);
    addScaled(product, roots, -dot(roots, vector) / dot(roots, roots));
    return product;
  };
  const { values, vectors } = leadingEigenpairs({ size: rows, multiply: (all) => all.map(multiply) }, count, 1e-4);
  return vectors.map((vector, t) =>
    vector.map((entry, row) => ((entry / roots[row]) * values[t]) / Math.max(LEAST_GAP, 1 - values[t])),
  );
}
