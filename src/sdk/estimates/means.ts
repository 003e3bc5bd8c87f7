// Differences and ratios of two groups' means, with intervals that follow the design.
import { SHARES } from "../../contract/effect-text.js";
import type { Estimate } from "../../contract/result.js";
import type { Comparison, Uncertainty } from "../../design/comparison.js";
import { normalQuantile, studentCriticalValue } from "../../numerics/distributions.js";
import { clamp } from "../../numerics/vectors.js";

/** One column of two groups: the first group's `sizes[0]` values, and then the second's. */
export interface Compared {
  readonly values: Float64Array;
  readonly sizes: readonly number[];
  readonly comparison: Comparison;
  readonly alpha: number;
}

export type Measured = Omit<Estimate, "column" | "pickedFrom">;

export const openIfInfinite = ([low, high]: readonly number[]): Estimate["interval"] => [
  Number.isFinite(low) ? low : null,
  Number.isFinite(high) ? high : null,
];

/**
 * Student's interval, made longer on the side that the estimate is skewed to, by the first term of the Cornish-Fisher
 * expansion (Johnson, 1978). The other side is left alone, because a small sample's skewness is itself uncertain.
 */
export function intervalAround(
  value: number,
  { standardError, df, skewness }: Omit<Uncertainty, "tailDf">,
  alpha: number,
): number[] {
  const t = studentCriticalValue(alpha / 2, df);
  const lean = (skewness * (2 * normalQuantile(alpha / 2) ** 2 + 1)) / 6;
  return [value - standardError * (t + Math.max(0, -lean)), value + standardError * (t + Math.max(0, lean))];
}

export function differenceOfMeans({ values, comparison, alpha }: Compared): Measured {
  const [x, y] = comparison.means(values);
  const interval = openIfInfinite(intervalAround(x - y, comparison.uncertainty(values, [1, -1]), alpha));
  return { name: "Difference of means", value: x - y, interval, groups: [x, y] };
}

/** On the scale of logarithms. Nothing, unless no value is negative and both means are positive. */
export function ratioOfMeans({ values, comparison, alpha }: Compared): Measured | undefined {
  const [x, y] = comparison.means(values);
  if (!(x > 0 && y > 0) || values.some((value) => value < 0)) return undefined;
  const uncertainty = comparison.uncertainty(values, [1 / x, -1 / y]);
  // A long tail inflates a mean along with its error, which makes the relative error look smaller than it is.
  const logs = intervalAround(Math.log(x / y), { ...uncertainty, df: uncertainty.tailDf }, alpha);
  return { name: "Ratio of means", value: x / y, interval: openIfInfinite(logs.map(Math.exp)), groups: [x, y] };
}

/**
 * Each group is given one more row of each kind, so that a rare outcome still has an interval. That is the method of
 * Agresti and Caffo (2000) for independent rows, and close to that of Bonett and Price (2012) for pairs.
 */
export function differenceOfShares({ values, sizes, comparison, alpha }: Compared): Measured {
  const [x, y] = comparison.means(values);
  const [keptX, keptY] = sizes.map((size) => size / (size + 2));
  const centre = keptX * (x - 0.5) - keptY * (y - 0.5);
  const { standardError, df } = comparison.uncertainty(values, [keptX, -keptY]);
  const half = studentCriticalValue(alpha / 2, df) * Math.hypot(standardError, ...sizes.map((size) => 1 / (size + 2)));
  const ends = [Math.min(x - y, centre - half), Math.max(x - y, centre + half)];
  const interval = openIfInfinite(Number.isFinite(half) ? ends.map((end) => clamp(end, -1, 1)) : ends);
  return { name: SHARES, value: x - y, interval, groups: [x, y] };
}
