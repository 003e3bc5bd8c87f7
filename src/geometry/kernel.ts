import { type Kernel, measureOf, type Metric, type RadialKernelName } from "../numerics/kernels.js";
import { type Matrix, stackRows, takeRows } from "../numerics/matrix.js";
import { medianDistance, medianDistanceCost } from "../numerics/pairs/distances.js";
import type { Random } from "../numerics/random.js";
import { rowsAreIdentical, varyingRows } from "../numerics/scaling.js";
import type { Threads } from "../numerics/threads.js";
import { Refusal } from "../refusal.js";
import { remedied } from "../remedy.js";
import type { Warner } from "../warn.js";
import { formatCount, formatNumber } from "../wording.js";

/** What finding a median distance needs. A run's `Context` has it. */
export interface MedianTools extends Warner {
  readonly threads: Threads;
  /** The distance that every kernel is a function of, if the user chose one. */
  readonly kernelMetric?: Metric;
}

/** The shared options that choose a kernel. */
export interface KernelOptions {
  readonly kernel: RadialKernelName | "linear" | "quadratic" | "polynomial";
  readonly bandwidth: number | "median";
  /** For `polynomial`. Default: 2. */
  readonly degree?: number;
  /** `splitSums` will follow on the same rows. The median's distances are then kept for it, in up to 256 MB, if there are many columns. */
  readonly keepsDistances?: boolean;
}

/** The kernel that the options name, with a `median` bandwidth taken from `points`. Messages call those `subject`. */
export function resolveKernel(
  { kernel: name, bandwidth, degree = 2, keepsDistances }: KernelOptions,
  points: Matrix,
  { threads, warn, kernelMetric }: MedianTools,
  subject = "the rows",
): Kernel {
  if (kernelMetric && measureOf({ name: name === "quadratic" ? "polynomial" : name }) === "inner-product") {
    throw new Refusal(
      remedied(`kernel=${name} is no function of a distance, so it works only on columns with distance=euclidean.`, {
        options: { kernel: "gaussian" },
      }),
    );
  }
  if (name === "linear") return { name };
  if (name === "quadratic" || name === "polynomial")
    return { name: "polynomial", degree: name === "quadratic" ? 2 : degree };
  const chosen = kernelMetric && { metric: kernelMetric };
  if (bandwidth !== "median") return { name, bandwidth, ...chosen };

  const metric = kernelMetric ?? (name === "laplace-l1" ? "city-block" : "euclidean");
  const { value, ofPositive } = medianDistance(points, { threads, metric, keeps: keepsDistances });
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
  return { name, bandwidth: value, ...chosen };
}

const SUBSET_ABOVE_ROWS = 4000;
const SUBSET_ROWS = 2000;

/**
 * `resolveKernel` for a test that is cheaper than a pass over all pairs. Above 4,000 rows a `median` comes from a seeded
 * 2,000 of them, drawn without regard to the groups, and a warning says so.
 */
export function resolveKernelOnSubset(
  options: KernelOptions,
  points: Matrix,
  context: MedianTools & { readonly random: Random },
  subject = "the rows",
): Kernel {
  if (options.bandwidth !== "median" || points.rows <= SUBSET_ABOVE_ROWS)
    return resolveKernel(options, points, context, subject);
  const subset = takeRows(points, varyingRows(points, SUBSET_ROWS, context.random.fork("bandwidth")));
  const kernel = resolveKernel(options, subset, context, subject);
  if ("bandwidth" in kernel) {
    context.warn(
      `To save time, the median bandwidth was taken from a random subset of ${formatCount(SUBSET_ROWS)} of the ` +
        `${formatCount(points.rows)} rows. It depends a little on the seed; give bandwidth a number to fix it.`,
    );
  }
  return kernel;
}

/** `resolveKernel` for a test that may look only at `leading`, the first rows of each group, to find a `median`. */
export function resolveKernelOnFirstRows(
  options: KernelOptions,
  leading: readonly Matrix[],
  context: MedianTools,
): Kernel {
  const points = stackRows(...leading);
  const subject = `the first ${formatCount(points.rows)} rows taken`;
  const needsMedian = options.bandwidth === "median" && !["linear", "quadratic", "polynomial"].includes(options.kernel);
  if (needsMedian && rowsAreIdentical(points)) {
    throw new Refusal(
      `The bandwidth cannot be a median distance, because ${subject} are all identical. Give bandwidth a number, ` +
        "such as the usual distance between two rows that differ.",
    );
  }
  return resolveKernel(options, points, context, subject);
}

/** What a `median` takes in `resolveKernelOnSubset`. */
export function subsetMedianCost({ rows, columns }: { rows: number; columns: number }) {
  return medianDistanceCost({ rows: rows > SUBSET_ABOVE_ROWS ? SUBSET_ROWS : rows, columns });
}

/** For `details`: undefined, and so left out, for a kernel that has none. */
export function bandwidthOf(kernel: Kernel): number | undefined {
  return "bandwidth" in kernel ? kernel.bandwidth : undefined;
}
