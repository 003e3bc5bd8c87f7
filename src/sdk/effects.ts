import type { Effect } from "../contract/result.js";
import { comparisonOf } from "../design/comparison.js";
import { type Design, isStructured } from "../design/design.js";
import type { Kernel } from "../numerics/kernels.js";
import type { Resampled } from "../numerics/resampling.js";
import { standardDeviation } from "../numerics/vectors.js";
import { intervalAround } from "./estimates/means.js";

const FEWEST_DRAWS = 19;

const rootOf = (squared: number) => Math.sqrt(Math.max(0, squared));

/** The `effect` of a two-sample test, from its estimate of the squared MMD and, if it has a sound one, that estimate's interval. */
export function mmdEffect(kernel: Kernel, squared: number, interval?: readonly number[]): Effect {
  const scale = "bandwidth" in kernel ? "0 for groups that are alike; at most 1.41." : "0 for groups that are alike.";
  const help = kernel.name === "linear" ? "The distance between the groups' means." : scale;
  const isKnown = interval?.every(Number.isFinite);
  return {
    name: "MMD",
    value: rootOf(squared),
    help,
    ...(isKnown && { interval: [rootOf(interval![0]), rootOf(interval![1])] }),
  };
}

/** For a test that tries several kernels, or learns one. `which` ends the effect's name, such as "at the best kernel". */
export function chosenKernelEffect(measure: "MMD" | "HSIC", which: string, squared: number): Effect {
  const none = measure === "MMD" ? "groups that are alike" : "columns that are unrelated";
  return {
    name: `${measure} ${which}`,
    value: measure === "MMD" ? rootOf(squared) : Math.max(0, squared),
    help: `Near 0 for ${none}. Compare it only with runs that chose the same kernel.`,
  };
}

/**
 * For the unbiased estimate on independent rows. Away from 0 its error is that of the witness's means, and near 0 that of
 * its permutations. Both variances are counted in full, so the interval errs on the long side.
 */
export function squaredMmdInterval(
  { statistic, nullDraws }: Resampled,
  witness: Float64Array,
  design: Design,
  alpha: number,
) {
  if (isStructured(design) || nullDraws.length < FEWEST_DRAWS) return undefined;
  const linear = comparisonOf(design)!.uncertainty(witness, [2, -2]);
  const standardError = Math.hypot(linear.standardError, Math.SQRT2 * standardDeviation(nullDraws));
  return intervalAround(statistic, { ...linear, standardError }, alpha);
}
