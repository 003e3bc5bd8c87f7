// From S, the sums of distances by pair of groups, to energy distances and the dispersion table.
import type { Matrix } from "nullbench/plugin";
import type { GroupPair } from "nullbench/unstable";

export type Estimator = "biased" | "unbiased" | "paired";

export interface Estimation {
  readonly estimator: Estimator;
  /** Where the biased estimate is cut off: at 0 for the Euclidean distance, under which only rounding takes it lower. */
  readonly least: number;
}

/** E_ab. `matched` is Σ_i ρ(x_i, y_i), which only the paired estimator (eq. 10.4) leaves out. */
export function energyDistance(
  { columns, values }: Matrix,
  sizes: readonly number[],
  { a, b }: GroupPair,
  { estimator, least }: Estimation,
  matched = 0,
): number {
  const [withinA, withinB, across] = [values[a * columns + a], values[b * columns + b], values[a * columns + b]];
  const [m, n] = [sizes[a], sizes[b]];
  if (estimator === "paired") return (2 * (across - matched) - withinA - withinB) / (n * (n - 1));
  if (estimator === "unbiased" && Math.min(m, n) < 2) return NaN;
  if (estimator === "unbiased") return (2 * across) / (m * n) - withinA / (m * (m - 1)) - withinB / (n * (n - 1));
  return Math.max(least, (2 * across) / (m * n) - withinA / (m * m) - withinB / (n * n));
}

/** The dispersion between the groups: the total less that within them, summed here without the cancellation. */
export function betweenDispersion(
  sums: Matrix,
  sizes: readonly number[],
  pairs: readonly GroupPair[],
  rows: number,
  { least }: Estimation,
): number {
  const biased = { estimator: "biased", least } as const;
  let between = 0;
  for (const pair of pairs) between += sizes[pair.a] * sizes[pair.b] * energyDistance(sums, sizes, pair, biased);
  return between / (2 * rows);
}

export function withinDispersion({ columns, values }: Matrix, sizes: readonly number[]): number {
  return sizes.reduce((within, size, a) => within + values[a * columns + a] / (2 * size), 0);
}

export function fRatio(between: number, within: number, groups: number, rows: number): number {
  return between / (groups - 1) / (within / (rows - groups));
}
