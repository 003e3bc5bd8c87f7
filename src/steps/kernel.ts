import { type Kernel, measureOf, type RadialKernelName } from "../numerics/kernels.js";
import type { Matrix } from "../numerics/matrix.js";
import { medianDistance } from "../numerics/pairs/distances.js";
import type { Context } from "../plugin/define.js";
import { Refusal } from "../refusal.js";
import { formatNumber } from "../wording.js";

/** The shared options that choose a kernel. */
export interface KernelOptions {
  readonly kernel: RadialKernelName | "linear" | "quadratic" | "polynomial";
  readonly bandwidth: number | "median";
  /** For `polynomial`. Default: 2. */
  readonly degree?: number;
}

/** The kernel that the options name, with a `median` bandwidth taken from `points`. Messages call those `subject`. */
export function resolveKernel(
  { kernel: name, bandwidth, degree = 2 }: KernelOptions,
  points: Matrix,
  { threads, warn }: Pick<Context, "threads" | "warn">,
  subject = "the rows",
): Kernel {
  if (name === "linear") return { name };
  if (name === "quadratic" || name === "polynomial")
    return { name: "polynomial", degree: name === "quadratic" ? 2 : degree };
  if (bandwidth !== "median") return { name, bandwidth };

  const metric = measureOf({ name }) === "city-block" ? "city-block" : "euclidean";
  const { value, ofPositive } = medianDistance(points, { threads, metric });
  if (value === 0) {
    throw new Refusal(
      `The bandwidth cannot be a median distance, because ${subject} are all identical. Choose columns that vary.`,
    );
  }
  if (ofPositive) {
    warn(
      `Most pairs of ${subject} are identical, so the bandwidth is the median of the positive distances, ${formatNumber(value)}.`,
    );
  }
  return { name, bandwidth: value };
}

/** For `details`: undefined, and so left out, for a kernel that has none. */
export function bandwidthOf(kernel: Kernel): number | undefined {
  return "bandwidth" in kernel ? kernel.bandwidth : undefined;
}
