// Distances between two sorted samples. F and G are the distribution functions of x and y, and κ = nm / (n + m).
import { type Design, sortOrder } from "nullbench/plugin";
import { lineTransport } from "../solvers/line.js";
import type { LineMethod } from "./method.js";

export const effectiveSize = (n: number, m: number): number => (n * m) / (n + m);

/** How far the ordinal dominance curve G(F⁻¹(t)) lies from the diagonal. */
function dominanceDistance(x: Float64Array, y: Float64Array, order: number): number {
  const [n, m] = [x.length, y.length];
  let squares = 0;
  let largest = 0;
  for (let i = 0, below = 0; i < n; i++) {
    while (below < m && y[below] <= x[i]) below++;
    // From the middle of the step, in units of 1 / nm, where it is exact.
    const gap = Math.abs(below * n - (i + 0.5) * m);
    squares += gap * gap;
    if (gap > largest) largest = gap;
  }
  const kappa = effectiveSize(n, m);
  if (order === Infinity) return (Math.sqrt(kappa) * (largest + m / 2)) / (n * m);
  return kappa * (squares / (n * m) ** 2 / n + 1 / (12 * n * n));
}

/** How far F lies from G. They are compared only past all equal values, so no tie is ever broken. */
function distributionDistance(x: Float64Array, y: Float64Array, order: number): number {
  const [n, m] = [x.length, y.length];
  let integral = 0;
  let largest = 0;
  for (let i = 0, j = 0, previous = Math.min(x[0], y[0]); i < n || j < m;) {
    const gap = Math.abs(i * m - j * n) / (n * m);
    const value = j === m || (i < n && x[i] <= y[j]) ? x[i++] : y[j++];
    if (value === previous) continue;
    integral += gap * gap * (value - previous);
    if (gap > largest) largest = gap;
    previous = value;
  }
  return order === Infinity ? Math.sqrt(effectiveSize(n, m)) * largest : effectiveSize(n, m) * integral;
}

export function distanceFor(
  method: LineMethod,
  order: number,
  rows: number,
): (x: Float64Array, y: Float64Array) => number {
  if (method === "quantile") return lineTransport(rows, order);
  const distance = method === "odc" ? dominanceDistance : distributionDistance;
  return (x, y) => distance(x, y, order);
}

/** The share of pairs with y < x, a tie counting half. */
export function areaUnderCurve(x: Float64Array, y: Float64Array): number {
  let halves = 0;
  for (let i = 0, below = 0, upTo = 0; i < x.length; i++) {
    while (below < y.length && y[below] < x[i]) below++;
    while (upTo < y.length && y[upTo] <= x[i]) upTo++;
    halves += below + upTo;
  }
  return halves / (2 * x.length * y.length);
}

/** One column's values in either group, sorted. */
export function sortedGroups(values: Float64Array, sizeX: number): [Float64Array, Float64Array] {
  return [values.slice(0, sizeX).sort(), values.slice(sizeX).sort()];
}

export interface SortedValues {
  readonly sorted: Float64Array;
  /** The row that each came from. It is slow to find, and independent rows are dealt without it. */
  readonly sortedRows?: Int32Array;
}

export const sortPooled = (values: Float64Array, { structure }: Design): SortedValues => ({
  sorted: values.toSorted(),
  sortedRows: structure && sortOrder(values),
});
