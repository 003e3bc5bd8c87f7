// The leading directions of the covariance within the groups, and the gap between the groups' means along each.
import {
  addScaled,
  centreWithin,
  combineFeatures,
  dot,
  kernelProduct,
  leadingEigenpairs,
  mean,
  momentEigenpairs,
  sum,
  type Threads,
} from "nullbench/plugin";
import type { Pooled, Space } from "./space.js";

export interface Direction {
  /** λ: the variance within the groups along it. */
  readonly variance: number;
  /** z: each row's coordinate. */
  readonly scores: Float64Array;
  /** δ: the mean coordinate of Y less that of X. */
  readonly gap: number;
  /** c: what it adds to the statistic. */
  readonly contribution: number;
}

/** Over all of the feature space. */
export interface Totals {
  /** Each group's variance. */
  readonly variances: readonly number[];
  /** ωᵀKω: the squared distance between the groups' means. */
  readonly squaredGap: number;
}

/** A direction with less than this share of the first one's variance is dropped. */
export const LEAST_VARIANCE_SHARE = 1e-9;

/** n₁n₂/N */
export const effectiveSize = ([sizeX, sizeY]: Pooled["sizes"]): number => (sizeX * sizeY) / (sizeX + sizeY);

export const byGroup = (values: Float64Array, [sizeX]: Pooled["sizes"]): Float64Array[] => [
  values.subarray(0, sizeX),
  values.subarray(sizeX),
];

export function gapOf(values: Float64Array, sizes: Pooled["sizes"]): number {
  const [inX, inY] = byGroup(values, sizes);
  return mean(inY) - mean(inX);
}

export function groupVariances(values: Float64Array, sizes: Pooled["sizes"]): number[] {
  return byGroup(centreWithin(values, sizes), sizes).map((part) => dot(part, part) / part.length);
}

/** The eigenpairs of K/N after centring runs of rows of these lengths, from products with K alone. */
export function centredEigenpairs(
  space: Space,
  runs: readonly number[],
  count: number,
  tolerance: number,
  threads: Threads,
) {
  const { kernel, points } = space;
  let passes = 0;
  const multiply = (vectors: readonly Float64Array[]) => {
    const centred = vectors.map((vector) => centreWithin(vector, runs));
    const products = kernelProduct(kernel, points, centred, {
      threads,
      stage: `Finding directions (pass ${++passes})`,
    });
    return products.map((product) => centreWithin(product, runs).map((entry) => entry / points.rows));
  };
  return leadingEigenpairs({ size: points.rows, multiply }, count, tolerance);
}

function leadingCoordinates(space: Space, count: number, threads: Threads) {
  const { kernel, points, sizes, features, floor } = space;
  if (features?.length === 0) return { values: [], scores: [] };
  const { values, vectors } = features
    ? momentEigenpairs(features.map((feature) => centreWithin(feature, sizes)))
    : centredEigenpairs(space, sizes, count, 1e-10, threads);
  const kept = vectors.filter((_, t) => t < count && values[t] > Math.max(floor, LEAST_VARIANCE_SHARE * values[0]));
  if (features) return { values, scores: combineFeatures(features, kept) };
  const weights = kept.map((vector, t) =>
    centreWithin(vector, sizes).map((entry) => entry / Math.sqrt(points.rows * values[t])),
  );
  return { values, scores: kernelProduct(kernel, points, weights, { threads }) };
}

/** The first `count` directions, or as many as have any variance. */
export function leadingDirections(space: Space, count: number, threads: Threads): Direction[] {
  const { values, scores } = leadingCoordinates(space, count, threads);
  return scores.map((coordinates, t) => {
    const gap = gapOf(coordinates, space.sizes);
    const contribution = (effectiveSize(space.sizes) * gap ** 2) / values[t];
    return { variance: values[t], scores: coordinates, gap, contribution };
  });
}

/** D² */
export const statisticOf = (directions: readonly Direction[]): number =>
  sum(directions.map(({ contribution }) => contribution));

/** Centres scores, and scales them to a variance of 1 within the groups. */
export function asAxis(scores: Float64Array, sizes: Pooled["sizes"]): Float64Array {
  const within = centreWithin(scores, sizes);
  const spread = Math.sqrt(dot(within, within) / scores.length);
  return centreWithin(scores, [scores.length]).map((score) => score / (spread || 1));
}

/** Each row's position on the axis that best tells the groups apart within these directions. */
export function discriminantAxis(directions: readonly Direction[], sizes: Pooled["sizes"]): Float64Array {
  const positions = new Float64Array(sizes[0] + sizes[1]);
  for (const { scores, gap, variance } of directions) addScaled(positions, scores, gap / variance);
  return asAxis(positions, sizes);
}

export function totalsOf({ kernel, points, sizes, features }: Space, threads: Threads): Totals {
  if (features) {
    const variances = features.map((feature) => groupVariances(feature, sizes));
    return {
      variances: sizes.map((_, side) => sum(variances.map((pair) => pair[side]))),
      squaredGap: sum(features.map((feature) => gapOf(feature, sizes) ** 2)),
    };
  }
  const blank = () => new Float64Array(points.rows);
  const averages = [blank().fill(1 / sizes[0], 0, sizes[0]), blank().fill(1 / sizes[1], sizes[0])];
  const products = kernelProduct(kernel, points, averages, { threads, stage: "Drawing" });
  const squaredNorms = averages.map((average, side) => dot(average, products[side]));
  // Only the linear kernel has k(x, x) other than 1, and it always has features.
  return {
    variances: squaredNorms.map((squaredNorm) => 1 - squaredNorm),
    squaredGap: sum(squaredNorms) - 2 * dot(averages[0], products[1]),
  };
}

/** For each row, how fast direction `index`'s contribution grows as weight moves to that row (section 4.2 of the thesis). */
export function influences(directions: readonly Direction[], index: number, sizes: Pooled["sizes"]): Float64Array {
  const { variance, gap, scores } = directions[index];
  const rows = scores.length;
  // All the terms W_ts are the row's own residual times one mixture of its residuals.
  const mixture = new Float64Array(rows);
  directions.forEach((other, s) => {
    const apart = variance - other.variance;
    if (s === index) addScaled(mixture, scores, -gap / variance);
    else if (Math.abs(apart) > LEAST_VARIANCE_SHARE * variance)
      addScaled(mixture, other.scores, (2 * other.gap) / apart);
  });
  const residuals = centreWithin(scores, sizes);
  const products = centreWithin(mixture, sizes).map((mixed, row) => mixed * residuals[row]);
  return centreWithin(products, sizes).map((product, row) => {
    const [sign, size] = row < sizes[0] ? [-1, sizes[0]] : [1, sizes[1]];
    return ((effectiveSize(sizes) * gap) / variance) * (2 * sign * residuals[row] + (size / rows) * product);
  });
}
