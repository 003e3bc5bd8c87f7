// From each kernel's resampled values to its own p-value, and from those to a verdict that allows for their number.
import { type Context, extent, formatCount, formatNumber, type Resampled, warnWithRemedy } from "nullbench/plugin";

/** One kernel's squared MMD: as observed, then in the first set of draws, then in a second set of the same size, unless the first is all that there are. */
export interface KernelDraws {
  readonly values: Float64Array;
  readonly tolerance: number;
  readonly weight: number;
}

/** The weighted p-values are fractions, so they tie often, and exactly but for rounding. */
export const RELATIVE_TOLERANCE = 1e-12;

const ADVISED_RESAMPLES = 500;

function countBelow(sorted: Float64Array, bound: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

export interface Aggregate extends Resampled {
  readonly pValues: readonly number[];
  /** Each p-value over its weight. The statistic is the least of them, and the null draws are sorted. */
  readonly weighted: readonly number[];
}

export function aggregate(kernels: readonly KernelDraws[], resamples: number): Aggregate {
  const nullDraws = new Float64Array(resamples).fill(Infinity);
  const pValues = kernels.map(({ values: drawn, tolerance, weight }) => {
    // A draw in which the estimate does not exist counts as extreme.
    const values = drawn.map((value) => (Number.isNaN(value) ? Infinity : value));
    const reference = values.slice(0, resamples + 1).sort();
    const pValueOf = (value: number) =>
      (reference.length - countBelow(reference, value - tolerance)) / reference.length;
    values.subarray(values.length - resamples).forEach((value, draw) => {
      nullDraws[draw] = Math.min(nullDraws[draw], pValueOf(value) / weight);
    });
    return pValueOf(values[0]);
  });
  const weighted = pValues.map((pValue, index) => pValue / kernels[index].weight);
  return { statistic: extent(weighted)[0], nullDraws: nullDraws.sort(), pValues, weighted };
}

/** The p-value that the whole test would have if this weighted p-value were the least. */
export function correctedPValue({ nullDraws }: Aggregate, weighted: number): number {
  const atMost = countBelow(nullDraws, weighted * (1 + RELATIVE_TOLERANCE));
  return (1 + atMost) / (1 + nullDraws.length);
}

/** A kernel rejects when its weighted p-value is below this. */
export function criticalValue({ nullDraws }: Aggregate, alpha: number): number {
  return nullDraws[Math.floor(alpha * (1 + nullDraws.length)) - 1] ?? 0;
}

/** Some draws get the least p-value from one kernel or another, so the overall one stays well above 1 / resamples. */
export function warnIfCoarse(
  aggregated: Aggregate,
  weights: readonly number[],
  { alpha, warn }: Pick<Context, "alpha" | "warn">,
): void {
  const resamples = aggregated.nullDraws.length;
  const smallest = correctedPValue(aggregated, 1 / (1 + resamples) / extent(weights)[1]);
  if (resamples >= ADVISED_RESAMPLES && smallest <= alpha) return;
  const advised = Math.max(ADVISED_RESAMPLES, Math.ceil((2 * weights.length) / alpha));
  warnWithRemedy(
    warn,
    `With ${formatCount(weights.length)} kernels and resamples=${resamples} the p-value is coarse, and cannot fall below ` +
      `about ${formatNumber(smallest, 2)}.`,
    { options: { resamples: advised }, or: "more" },
  );
}
