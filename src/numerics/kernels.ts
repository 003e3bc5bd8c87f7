import { createMatrix, type Matrix, rowOf } from "./matrix.js";
import { dot, sum } from "./vectors.js";

/** With r the distance, which is Euclidean unless the kernel has a `metric`, and h the bandwidth. */
export type RadialKernelName =
  | "gaussian" // exp(-r² / (2h²))
  | "laplace" // exp(-r / h)
  | "laplace-l1" // the same with the city-block distance
  | "imq"; // (1 + r²/h²)^(-1/2)

/** A symmetric function of two rows, as plain data. */
export type Kernel =
  | { readonly name: RadialKernelName; readonly bandwidth: number; readonly metric?: Metric }
  /** x·y */
  | { readonly name: "linear" }
  /** (1 + x·y)^degree */
  | { readonly name: "polynomial"; readonly degree: number }
  /** (offset + r²)^(exponent/2) - offset^(exponent/2): the plain distance when they are 1 and 0. */
  | { readonly name: "distance"; readonly exponent: number; readonly offset: number; readonly metric?: Metric };

/** The plain distance between rows, for the functions that take a kernel. */
export const EUCLIDEAN_DISTANCE: Kernel = { name: "distance", exponent: 1, offset: 0 };

/** Distances that are looked up. A row is then one number: its place in the square matrix, from 1. */
export interface ListedDistances {
  readonly listed: Matrix;
}

/** A distance between rows. A whole number p above 2 is the Minkowski distance (Σ |x_k - y_k|^p)^(1/p). */
export type Metric =
  | "euclidean"
  | "city-block"
  | "squared-euclidean"
  | "bray-curtis" // Σ |x - y| / Σ (x + y), for rows with no negative value and a positive total
  | "jaccard" // for rows of 0 and 1, with some 1
  | ListedDistances
  | number;

/** Whether rows of so many columns lie on a line, so that their distances follow from sorting them. */
export function liesOnALine(columns: number, metric: Metric = "euclidean"): boolean {
  return columns === 1 && (metric === "euclidean" || metric === "city-block" || typeof metric === "number");
}

/** Whether the distance is a share of the two rows' totals, and so lies between 0 and 1. */
export const isShareOfTotals = (measure: Measure): boolean => measure === "bray-curtis" || measure === "jaccard";

/** The Minkowski distance of a whole order, under its name if it has one. */
export function minkowski(order: number): Metric {
  return order === 1 ? "city-block" : order === 2 ? "euclidean" : order;
}

/** A distance, from the sum of the differences' powers. */
export function distanceFromSum(metric: Metric, sum: number): number {
  return metric === "euclidean" ? Math.sqrt(sum) : typeof metric === "number" ? sum ** (1 / metric) : sum;
}

/** What a kernel is a function of. */
export type Measure = Metric | "inner-product";

/** Which distance or product of two rows a kernel is a function of. */
export function measureOf({ name, metric }: { readonly name: Kernel["name"]; readonly metric?: Metric }): Measure {
  if (name === "linear" || name === "polynomial") return "inner-product";
  return metric ?? (name === "laplace-l1" ? "city-block" : "euclidean");
}

const LEAST_SAFE_SQUARE = 1e-290;

/** The Euclidean distance, for units so small or large that its square would vanish or overflow. */
function distanceWithoutSquares(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let distance = 0;
  for (let k = 0; k < x.length; k++) if (x[k] !== y[k]) distance = Math.hypot(distance, x[k] - y[k]);
  return distance;
}

/** The distance or the inner product of two rows. */
export function measureBetween(measure: Measure, x: ArrayLike<number>, y: ArrayLike<number>): number {
  if (measure === "inner-product") return dot(x, y);
  if (typeof measure === "object") return measure.listed.values[(x[0] - 1) * measure.listed.columns + y[0] - 1];
  const squares = measure === "euclidean" || measure === "squared-euclidean";
  let total = 0;
  for (let k = 0; k < x.length; k++) {
    const gap = Math.abs(x[k] - y[k]);
    total += squares ? gap * gap : typeof measure === "number" ? gap ** measure : gap;
  }
  if (measure === "bray-curtis") return total / (sum(x) + sum(y));
  if (measure === "jaccard") return (2 * total) / (sum(x) + sum(y) + total);
  const outOfRange = total < LEAST_SAFE_SQUARE || total === Infinity;
  return measure === "euclidean" && outOfRange ? distanceWithoutSquares(x, y) : distanceFromSum(measure, total);
}

/** The kernel's value where its measure is `r`. */
export function kernelAt(kernel: Kernel, r: number): number {
  switch (kernel.name) {
    case "gaussian":
      return Math.exp(-0.5 * (r / kernel.bandwidth) ** 2);
    case "laplace":
    case "laplace-l1":
      return Math.exp(-r / kernel.bandwidth);
    case "imq":
      return 1 / Math.sqrt(1 + (r / kernel.bandwidth) ** 2);
    case "linear":
      return r;
    case "polynomial":
      return (1 + r) ** kernel.degree;
    case "distance": {
      const { exponent, offset } = kernel;
      if (offset === 0) return r ** exponent;
      return offset ** (exponent / 2) * Math.expm1((exponent / 2) * Math.log1p(r ** 2 / offset));
    }
  }
}

/** One value. For many, `kernelMatrix` and `kernelProduct` are far faster. */
export function kernelBetween(kernel: Kernel, x: ArrayLike<number>, y: ArrayLike<number>): number {
  return kernelAt(kernel, measureBetween(measureOf(kernel), x, y));
}

/** k(x, x) for each row. */
export function kernelDiagonal(kernel: Kernel, points: Matrix): Float64Array {
  return createMatrix(points.rows, 1, (i) => kernelBetween(kernel, rowOf(points, i), rowOf(points, i))).values;
}
