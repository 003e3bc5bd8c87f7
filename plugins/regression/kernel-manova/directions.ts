// The leading directions of the residual covariance in feature space, and the rows' whitened coordinates along them.
import {
  type Basis,
  centreColumns,
  columnOf,
  combineFeatures,
  dot,
  type Kernel,
  kernelProduct,
  leadingEigenpairs,
  type Matrix,
  momentEigenpairs,
  pivotedCholesky,
  residualOf,
  type RunContext,
  sum,
  type Threads,
} from "nullbench/plugin";
import type { Settings } from "./options.js";

export interface Space {
  readonly kernel: Kernel;
  readonly points: Matrix;
  /** The rows' coordinates, if they are few enough to hold. Without them, all goes through products with K. */
  readonly features?: readonly Float64Array[];
}

export interface Directions {
  /** λ_t */
  readonly variances: Float64Array;
  /** w_t, with a residual variance of 1. */
  readonly coordinates: readonly Float64Array[];
}

/** Up to this rank, features are quicker than products with K, and more exact in the small directions. */
export const LOW_RANK = 120;
const LEAST_VARIANCE_SHARE = 1e-9;

/** Centred for the linear kernel, which would otherwise lose its digits far from 0. */
export const pointsFor = ({ kernel }: Settings, points: Matrix): Matrix =>
  kernel === "linear" ? centreColumns(points) : points;

export function exactSpace(points: Matrix, settings: Settings, { geometry }: RunContext): Space {
  const kernel = geometry.kernelOn(points, settings);
  if (kernel.name === "linear" && points.columns <= points.rows)
    return { kernel, points, features: Array.from({ length: points.columns }, (_, k) => columnOf(points, k)) };
  const needsFeatures = settings.calibration === "permutation" || kernel.name === "linear";
  return { kernel, points, features: pivotedCholesky(kernel, points, needsFeatures ? Infinity : LOW_RANK) };
}

/** A variance below this is rounding. */
export function roundingFloor({ kernel, points: { rows, values } }: Space): number {
  return 1e-13 * (kernel.name === "linear" ? dot(values, values) / rows : 1);
}

/** How many of the first `count` variances are more than rounding. */
export function keptCount(variances: Float64Array, count: number, floor: number): number {
  return variances.slice(0, count).filter((value) => value > Math.max(floor, LEAST_VARIANCE_SHARE * variances[0]))
    .length;
}

export function leadingDirections(space: Space, basis: Basis, count: number, threads: Threads): Directions {
  const { kernel, points, features } = space;
  if (features?.length === 0) return { variances: new Float64Array(0), coordinates: [] };
  const residuals = (vectors: readonly Float64Array[]) => vectors.map((vector) => residualOf(vector, basis));
  let passes = 0;
  const timesKernel = (vectors: readonly Float64Array[]) =>
    kernelProduct(kernel, points, residuals(vectors), { threads, stage: `Finding directions (pass ${++passes})` });
  const multiply = (vectors: readonly Float64Array[]) =>
    residuals(timesKernel(vectors)).map((product) => product.map((entry) => entry / points.rows));

  const { values, vectors } = features
    ? momentEigenpairs(residuals(features))
    : leadingEigenpairs({ size: points.rows, multiply }, count, 1e-11);
  const variances = values.slice(0, keptCount(values, count, roundingFloor(space)));
  const kept = vectors.slice(0, variances.length);
  const scores = features ? combineFeatures(features, kept) : timesKernel(kept);
  const coordinates = scores.map((score, t) => {
    const unit = features ? Math.sqrt(variances[t]) : variances[t] * Math.sqrt(points.rows);
    return score.map((entry) => entry / unit);
  });
  return { variances, coordinates };
}

/** vᵀDv, for the projector D on a basis. */
export const explainedSquares = (vector: Float64Array, basis: Basis): number =>
  sum(basis.map((direction) => dot(direction, vector) ** 2));
