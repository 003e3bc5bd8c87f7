// Principal coordinates: the eigenvectors of G = -½ C D² C, each times the root of its eigenvalue.
import { leadingEigenpairs, symmetricEigen } from "./eigen.js";
import type { Kernel, Metric } from "./kernels.js";
import { fromColumns, type Matrix } from "./matrix.js";
import { centredKernelMatrix } from "./pairs/centred-kernel.js";
import { kernelProduct } from "./pairs/kernel-products.js";
import { thisThread } from "./threads.js";
import { extent, mean } from "./vectors.js";

export interface PrincipalAxis {
  /** It is negative for an axis that no Euclidean space has: along that one, squared distances are taken off. */
  readonly eigenvalue: number;
  /** Each row's coordinate. */
  readonly scores: Float64Array;
}

// An eigenvalue below this share of the largest is rounding.
const ROUNDING = 1e-12;

const squaredDistance = (metric: Metric): Kernel => ({ name: "distance", exponent: 2, offset: 0, metric });

const scoresOf = (vector: Float64Array, eigenvalue: number) =>
  vector.map((entry) => entry * Math.sqrt(Math.abs(eigenvalue)));

/** Every axis, from the largest eigenvalue down to the most negative. The time grows as the cube of the rows. */
export function principalAxes(points: Matrix, metric: Metric): PrincipalAxis[] {
  const centred = centredKernelMatrix(squaredDistance(metric), points);
  const [lowest, highest] = extent(centred.values);
  const unit = Math.max(-lowest, highest);
  if (!(unit > 0 && unit < Infinity)) return [];
  centred.values.forEach((value, at) => (centred.values[at] = -value / unit));
  const { values, vectors } = symmetricEigen(centred);
  return vectors.flatMap((vector, axis) => {
    const eigenvalue = (values[axis] * unit) / 2;
    return Math.abs(values[axis]) > ROUNDING * values[0] ? { eigenvalue, scores: scoresOf(vector, eigenvalue) } : [];
  });
}

function lessMean(vector: Float64Array): Float64Array {
  const centre = mean(vector);
  return vector.map((entry) => entry - centre);
}

/** The first few coordinates, roughly, in memory linear in the rows. */
export function leadingCoordinates(points: Matrix, metric: Metric, count: number): Matrix {
  const multiply = (vectors: readonly Float64Array[]) =>
    kernelProduct(squaredDistance(metric), points, vectors.map(lessMean), { threads: thisThread }).map((product) =>
      lessMean(product).map((entry) => -entry / 2),
    );
  const { values, vectors } = leadingEigenpairs({ size: points.rows, multiply }, count, 1e-2);
  const isReal = (axis: number) => axis === 0 || values[axis] > ROUNDING * values[0];
  return fromColumns(vectors.flatMap((vector, axis) => (isReal(axis) ? [scoresOf(vector, values[axis])] : [])));
}
