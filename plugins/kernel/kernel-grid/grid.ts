import type { Metric, RadialKernelName, Space } from "nullbench/plugin";
import { isEuclidean } from "nullbench/unstable";

/** A kernel that has a bandwidth. */
export interface RadialKernel {
  readonly name: RadialKernelName;
  readonly bandwidth: number;
  readonly metric?: Metric;
}

/**
 * A kernel for each family and length scale, family after family. `scalesOf` is asked once for each distance that the
 * families use, and `bandwidthAt` turns one of its scales into a family's bandwidth.
 */
export function kernelGrid(
  families: readonly RadialKernelName[],
  space: Pick<Space, "metric" | "distanceName">,
  scalesOf: (metric: Metric) => readonly number[],
  bandwidthAt: (scale: number, family: RadialKernelName) => number,
): RadialKernel[] {
  const known = new Map<Metric, readonly number[]>();
  const chosen = isEuclidean(space) ? undefined : { metric: space.metric };
  return families.flatMap((name) => {
    const metric = name === "laplace-l1" && !chosen ? "city-block" : space.metric;
    const scales = known.get(metric) ?? scalesOf(metric);
    known.set(metric, scales);
    return scales.map((scale) => ({ name, bandwidth: bandwidthAt(scale, name), ...chosen }));
  });
}
