// How far apart two rows are. The engine settles it once, from the options, and hands it to a test.
import type { Kernel, Metric } from "../numerics/kernels.js";
import type { Matrix } from "../numerics/matrix.js";
import type { Random } from "../numerics/random.js";
import { listedInQuotes } from "../wording.js";
import { type ChosenDistance, type DistanceName, distanceOfSet, metricOf } from "./distances.js";
import {
  type KernelOptions,
  type MedianTools,
  resolveKernel,
  resolveKernelOnFirstRows,
  resolveKernelOnSubset,
} from "./kernel.js";
import { placeRows } from "./place-rows.js";
import type { ScaledColumns } from "./scale.js";

/** How rows are compared, once they are scaled. */
export interface Measures {
  /** The user's choice. Unless it is `euclidean`, a kernel need not be positive definite, nor a biased estimate positive. */
  readonly distanceName: DistanceName | "ready-made";
  /** For the functions that take a metric, such as those of graphs. */
  readonly metric: Metric;
  /** The distance, for the functions that take a kernel: plain, or as (offset + d²)^(exponent/2). */
  distance(power?: { readonly exponent: number; readonly offset?: number }): Kernel;
  /** The kernel that the options name, with a `median` bandwidth taken from `points`. Messages call those `subject`. */
  kernelOn(points: Matrix, options: KernelOptions, subject?: string): Kernel;
  /** The same for a test that may look only at the first rows of each group. */
  kernelOnFirstRows(leading: readonly Matrix[], options: KernelOptions): Kernel;
}

/** Rows as a test sees them, with their distances and kernels. */
export interface Space extends ScaledColumns, Measures {
  /** The kernel that the options name, with a `median` bandwidth taken from all these rows. */
  kernel(options: KernelOptions): Kernel;
  /** The same for a test that is cheaper than a pass over all pairs: above 4,000 rows, from a `random` 2,000 of them. */
  kernelOnSubset(options: KernelOptions, random: Random): Kernel;
}

/** The groups' pooled rows, or one block or part of the rows, with their columns' names. */
export type Variables = { readonly columns: readonly string[] } & (
  { readonly pooled: Matrix } | { readonly data: Matrix }
);

/** How far apart two rows are: the columns' scaling, the distance, and the kernels made from it. Each block may have its own distance, so take a block's measures from its `space`. */
export interface Geometry extends Measures {
  /**
   * The rows as the distance needs them, scaled if the test's option `standardize` is on. If it is off, a column that would drown out others draws
   * a warning, unless the method `ignoresUnits`.
   */
  space(variables: Variables, method?: { readonly ignoresUnits?: boolean }): Space;
}

/** The measures alone, for rows that are scaled already. A task, which has no context, makes its own with this. */
export function measuresOf(lent: MedianTools, chosen?: ChosenDistance): Measures {
  const metric = metricOf(chosen);
  const tools = { ...lent, kernelMetric: metric };
  return {
    distanceName: chosen?.name ?? "euclidean",
    metric: metric ?? "euclidean",
    distance: ({ exponent, offset = 0 } = { exponent: 1 }) => ({
      name: "distance",
      exponent,
      offset,
      ...(metric && { metric }),
    }),
    kernelOn: (points, options, subject) => resolveKernel(options, points, tools, subject),
    kernelOnFirstRows: (leading, options) => resolveKernelOnFirstRows(options, leading, tools),
  };
}

/** `options` are the test's. `hasBlocks` has messages name the columns, since there are several sets of them. `distances` has one for each set, or none if all are Euclidean. */
export function geometryOf(
  options: Readonly<Record<string, unknown>>,
  tools: MedianTools,
  hasBlocks = false,
  distances: readonly ChosenDistance[] = [],
): Geometry {
  return {
    ...measuresOf(tools, distances.at(0)),
    space(variables, { ignoresUnits = false } = {}) {
      const { columns } = variables;
      const data = "pooled" in variables ? variables.pooled : variables.data;
      const distance = distanceOfSet(distances, columns);
      const measures = measuresOf(tools, distance);
      const scaled = placeRows(data, distance, options.standardize === true, ignoresUnits ? { warn() {} } : tools);
      const subject = hasBlocks ? `the rows of ${listedInQuotes(columns)}` : undefined;
      return {
        ...measures,
        ...scaled,
        kernel: (chosen) => measures.kernelOn(scaled.points, chosen, subject),
        kernelOnSubset: (chosen, random) =>
          resolveKernelOnSubset(chosen, scaled.points, { ...tools, random, kernelMetric: metricOf(distance) }, subject),
      };
    },
  };
}
