// From S, the sums of distances by pair of groups, to energy distances and the dispersion table.
import type { Matrix } from "nullbench/plugin";

export type Estimator = "biased" | "unbiased" | "paired";

export interface GroupPair {
  readonly a: number;
  readonly b: number;
  /** n_a n_b / (n_a + n_b) */
  readonly weight: number;
}

/** In the order (1,2), (1,3), …, (2,3), … */
export function groupPairs(sizes: readonly number[]): GroupPair[] {
  return sizes.flatMap((sizeA, a) =>
    sizes.slice(a + 1).map((sizeB, after) => ({ a, b: a + 1 + after, weight: (sizeA * sizeB) / (sizeA + sizeB) })),
  );
}

/** E_ab. `matched` is Σ_i ρ(x_i, y_i), which only the paired estimator (eq. 10.4) leaves out. */
export function energyDistance(
  { columns, values }: Matrix,
  sizes: readonly number[],
  { a, b }: GroupPair,
  estimator: Estimator,
  matched = 0,
): number {
  const [withinA, withinB, across] = [values[a * columns + a], values[b * columns + b], values[a * columns + b]];
  const [m, n] = [sizes[a], sizes[b]];
  if (estimator === "paired") return (2 * (across - matched) - withinA - withinB) / (n * (n - 1));
  if (estimator === "unbiased" && Math.min(m, n) < 2) return NaN;
  if (estimator === "unbiased") return (2 * across) / (m * n) - withinA / (m * (m - 1)) - withinB / (n * (n - 1));
  return Math.max(0, (2 * across) / (m * n) - withinA / (m * m) - withinB / (n * n));
}

/** The dispersion between the groups: the total less that within them, summed here without the cancellation. */
export function betweenDispersion(
  sums: Matrix,
  sizes: readonly number[],
  pairs: readonly GroupPair[],
  rows: number,
): number {
  let between = 0;
  for (const pair of pairs) between += sizes[pair.a] * sizes[pair.b] * energyDistance(sums, sizes, pair, "biased");
  return between / (2 * rows);
}

export function withinDispersion({ columns, values }: Matrix, sizes: readonly number[]): number {
  return sizes.reduce((within, size, a) => within + values[a * columns + a] / (2 * size), 0);
}

export function fRatio(between: number, within: number, groups: number, rows: number): number {
  return between / (groups - 1) / (within / (rows - groups));
}
