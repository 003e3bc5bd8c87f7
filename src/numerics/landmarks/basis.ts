// Nyström's features. With the landmarks' kernel matrix factored as CCᵀ, a row's features are C⁻¹ times its kernel
// values against the landmarks. That map is linear, so rows are summed first and each sum is whitened once.
import { factorInPlace, solveLower, solveUpper } from "../cholesky.js";
import { isShareOfTotals, type Kernel, measureOf } from "../kernels.js";
import { columnOf, createMatrix, type Matrix, rowOf, sliceRows, stackRows, takeRows } from "../matrix.js";
import { kernelMatrix } from "../pairs/kernel-products.js";
import { centredFrame } from "../tiles/panels.js";
import { choosePacking, type Packing } from "../tiles/precision.js";
import { dot, mean, quantile } from "../vectors.js";

/** A distance ρ stands for the kernel ρ(x, c) + ρ(y, c) - ρ(x, y), with c a central point. */
export interface Basis {
  readonly kernel: Kernel;
  /** The rows that the kernel is evaluated against: the landmarks and then, for a distance, c. */
  readonly anchors: Matrix;
  /** C, in the lower triangle. */
  readonly factor: Matrix;
  /** For a distance: each landmark's from c. */
  readonly toCentre?: Float64Array;
}

/** The columns' medians, or a row where those would be no point that the metric can measure. */
function centreOf(kernel: Kernel, survey: Matrix): Matrix {
  const measure = measureOf(kernel);
  if (typeof measure === "object" || isShareOfTotals(measure)) return sliceRows(survey, 0, 1);
  return createMatrix(1, survey.columns, (_, column) => quantile(columnOf(survey, column), 0.5));
}

/** `ridge` times its mean is added to the diagonal. Gives nothing if the kernel is not positive definite on the landmarks. */
export function basisOf(kernel: Kernel, landmarks: Matrix, survey: Matrix, ridge: number): Basis | undefined {
  const count = landmarks.rows;
  const anchors = kernel.name === "distance" ? stackRows(landmarks, centreOf(kernel, survey)) : landmarks;
  const all = kernelMatrix(kernel, anchors);
  const toCentre = kernel.name === "distance" ? rowOf(all, count).slice(0, count) : undefined;
  const factor = toCentre
    ? createMatrix(count, count, (i, j) => toCentre[i] + toCentre[j] - all.values[i * anchors.rows + j])
    : all;
  const added = ridge * (mean(new Float64Array(count).map((_, i) => factor.values[i * count + i])) || 1);
  for (let i = 0; i < count; i++) factor.values[i * count + i] += added;
  return factorInPlace(factor) ? { kernel, anchors, factor, toCentre } : undefined;
}

/** From sums of values against the anchors to those against the landmarks. `count` rows are in the sum. */
function againstLandmarks({ toCentre }: Basis, sum: Float64Array, count: number): Float64Array {
  return toCentre?.map((own, at) => sum[toCentre.length] + count * own - sum[at]) ?? sum;
}

/** The sums of rows' features, from the sums of their values against the anchors. `rowsIn` counts each sum's rows. */
export function whiten(basis: Basis, sums: readonly Float64Array[], rowsIn: (place: number) => number): Float64Array[] {
  return solveLower(
    basis.factor,
    sums.map((sum, place) => againstLandmarks(basis, sum, rowsIn(place))),
  );
}

function valuesAt({ kernel, anchors }: Basis, points: Matrix): Float64Array[] {
  const values = kernelMatrix(kernel, points, anchors);
  return Array.from({ length: points.rows }, (_, row) => rowOf(values, row));
}

/** Each row's features. For a few rows, since each costs the square of the landmarks. */
export const featuresOf = (basis: Basis, points: Matrix): Float64Array[] =>
  whiten(basis, valuesAt(basis, points), () => 1);

/** The inner product of each row's features with `direction`. */
export function featuresAlong(basis: Basis, points: Matrix, direction: Float64Array): Float64Array {
  const weights = solveUpper(basis.factor, direction);
  return Float64Array.from(valuesAt(basis, points), (values) => dot(weights, againstLandmarks(basis, values, 1)));
}

function farthestRow({ rows, columns, values }: Matrix, centre: Float64Array): number {
  let farthest = 0;
  let most = 0;
  for (let row = 0; row < rows; row++) {
    let distance = 0;
    for (let k = 0; k < columns; k++) distance += Math.abs(values[row * columns + k] - centre[k]);
    if (distance <= most) continue;
    farthest = row;
    most = distance;
  }
  return farthest;
}

/** How to pack all rows. The survey decides it, with the one row that tells how far they reach. */
export function packingFor(points: Matrix, survey: Matrix, kernels: readonly Kernel[]): Packing {
  const farthest = takeRows(points, [farthestRow(points, centredFrame(survey).centre)]);
  return choosePacking(stackRows(survey, farthest), kernels, "auto");
}
