// With few effective dimensions |δ|² is far from normal: on one column it is a squared t, whose tail the normal limit
// understates by orders of magnitude. There the p-value comes from an F law with the same first two moments, as in Box
// (1954), "Some theorems on quadratic forms applied in the study of analysis of variance problems".
import { clamp, fTail, sum, type Threads } from "nullbench/plugin";
import { type Deviations, type Moments, momentsOf } from "./moments.js";
import { gapPrecision, inOwnDeviations, type Method, pooledTraces } from "./statistics.js";

export const FEW_DIMENSIONS = 10;

/** (tr S)² / A: how many independent columns of equal variance would behave like these. Nothing, if A is only rounding. */
export function effectiveDimensionOf(moments: Moments): number | undefined {
  const { trace, traceOfSquare } = pooledTraces(moments);
  return traceOfSquare > 1e-13 * trace ** 2 ? trace ** 2 / traceOfSquare : undefined;
}

/** On one column this is Welch's test. */
function unpooledTail({ squaredGap, groups }: Moments, dimension: number): number {
  const parts = groups.map(({ lengths }) => ({
    df: lengths.length - 1,
    noise: sum(lengths) / (lengths.length - 1) / lengths.length,
  }));
  const noise = sum(parts.map((part) => part.noise));
  const df = noise ** 2 / sum(parts.map((part) => part.noise ** 2 / part.df));
  return fTail(squaredGap / noise, dimension, dimension * df);
}

/** The p-value from the F law, or nothing if there are dimensions enough for the normal limit. */
export function fewDimensionsPValue(
  deviations: Deviations,
  plain: Moments,
  { method, equalCovariance }: Method,
  threads: Threads,
): number | undefined {
  const moments =
    method === "srivastava-du" ? momentsOf({ ...deviations, ...inOwnDeviations(deviations) }, threads) : plain;
  const dimension = clamp(effectiveDimensionOf(moments) ?? Infinity, 1, deviations.gap.length);
  if (dimension >= FEW_DIMENSIONS) return undefined;
  const { df, trace } = pooledTraces(moments);
  // On one column this is Student's test, and Hotelling's.
  const pooled = fTail((gapPrecision(deviations.sizes) * moments.squaredGap) / trace, dimension, dimension * df);
  // Welch's test alone is misled by a small group that happens not to vary, as in a rare yes or no.
  return method === "chen-qin" && !equalCovariance ? Math.max(pooled, unpooledTail(moments, dimension)) : pooled;
}
