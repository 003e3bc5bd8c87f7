import type { Metric, RadialKernelName, Space } from "nullbench/plugin";

/** A kernel that has a bandwidth. */
export interface RadialKernel {
  readonly name: RadialKernelName;
  readonly bandwidth: number;
}

/**
 * A kernel for each family and length scale, family after family. `scalesOf` is asked once for each distance that the
 * families use, and `bandwidthAt` turns one of its scales into a family's bandwidth.
 */
export function kernelGrid(
  families: readonly RadialKernelName[],
  space: Pick<Space, "metric">,
  scalesOf: (metric: Metric) => readonly number[],
  bandwidthAt: (scale: number, family: RadialKernelName) => number,
): RadialKernel[] {
  const known: Partial<Record<Metric, readonly number[]>> = {};
  return families.flatMap((name) => {
    const metric = name === "laplace-l1" ? "city-block" : space.metric;
    const scales = (known[metric] ??= scalesOf(metric));
    return scales.map((scale) => ({ name, bandwidth: bandwidthAt(scale, name) }));
  });
}
