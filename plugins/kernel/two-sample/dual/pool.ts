// The pool of kernels, and the parameters by which they are trained.
import {
  createMatrix,
  dot,
  evenlySpaced,
  type Matrix,
  PairDistances,
  type RadialKernel,
  rowOf,
  type Threads,
} from "nullbench/plugin";

export const FAMILIES = ["gaussian", "mahalanobis", "laplace"] as const;

export type Family = (typeof FAMILIES)[number];

export interface PoolKernel {
  readonly family: Family;
  readonly startingBandwidth: number;
  /** The log of the factor by which the bandwidth has grown; then, for mahalanobis, Aᵀ row after row. */
  readonly parameters: Float64Array;
}

interface StartingSettings {
  readonly kernels: readonly Family[];
  readonly bandwidthCount: number;
  readonly bandwidths: readonly number[] | "auto";
}

/** Evenly spaced from the 5% to the 95% point of the positive distances. */
function startingScales(points: Matrix, count: number, threads: Threads): number[] {
  const distances = new PairDistances(points, { threads, precision: 64 });
  const zeros = distances.zeros();
  const [low, high] = distances.atRanks(
    [0.05, 0.95].map((level) => zeros + Math.floor(level * (distances.count - zeros))),
  );
  return evenlySpaced(low, high, count);
}

export function startingPool(
  { kernels, bandwidthCount, bandwidths }: StartingSettings,
  training: Matrix,
  threads: Threads,
): PoolKernel[] {
  const { columns } = training;
  const scales = bandwidths === "auto" ? startingScales(training, bandwidthCount, threads) : bandwidths;
  return kernels.flatMap((family) =>
    scales.map((scale) => {
      const parameters = new Float64Array(family === "mahalanobis" ? 1 + columns * columns : 1);
      for (let diagonal = 1; diagonal < parameters.length; diagonal += columns + 1) parameters[diagonal] = 1;
      const startingBandwidth = bandwidths === "auto" && family !== "laplace" ? scale / Math.SQRT2 : scale;
      return { family, startingBandwidth, parameters };
    }),
  );
}

/** A mahalanobis kernel is a Gaussian one of the rows that `seenBy` gives. */
export function radialKernelOf({ family, startingBandwidth, parameters }: PoolKernel): RadialKernel {
  return { name: family === "laplace" ? family : "gaussian", bandwidth: startingBandwidth * Math.exp(parameters[0]) };
}

/** The rows as this kernel sees them: Aᵀz for mahalanobis, and unchanged for the others. */
export function seenBy({ family, parameters }: PoolKernel, points: Matrix): Matrix {
  if (family !== "mahalanobis") return points;
  const { rows, columns } = points;
  const map = { rows: columns, columns, values: parameters.subarray(1) };
  const directions = Array.from({ length: columns }, (_, direction) => rowOf(map, direction));
  const seen = createMatrix(rows, columns);
  for (let i = 0; i < rows; i++) {
    const row = rowOf(points, i);
    for (let k = 0; k < columns; k++) seen.values[i * columns + k] = dot(directions[k], row);
  }
  return seen;
}

/** A·Aᵀ, for a mahalanobis kernel. */
export function metricOf({ parameters }: PoolKernel, columns: number): Matrix {
  return createMatrix(columns, columns, (a, b) => {
    let total = 0;
    for (let start = 1; start < parameters.length; start += columns)
      total += parameters[start + a] * parameters[start + b];
    return total;
  });
}
