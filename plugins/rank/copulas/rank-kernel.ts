// How far a table of ranks lies from independence: the MMD between its rows and the uniform grid, under a Gaussian kernel.
import { createMatrix, fromColumns, type Matrix, mean, pivotedCholesky, rankProductSums, sum } from "nullbench/plugin";
import { lowRankProductSum } from "nullbench/unstable";
import { rankBandwidths } from "./bandwidths.js";

/** The Gaussian kernel on the ranks 0 to n - 1, with a bandwidth on the scale of ranks / n. */
export class RankKernel {
  /** The value at a difference t of ranks is `values[n + t]`. */
  readonly values: Float64Array;
  /** Each rank's mean value with all ranks. */
  readonly means: Float64Array;
  readonly grandMean: number;

  constructor(
    readonly n: number,
    bandwidth: number,
  ) {
    this.values = new Float64Array(2 * n + 1).map((_, at) => Math.exp(-0.5 * ((at - n) / n / bandwidth) ** 2));
    let running = 0;
    const upTo = this.values.slice(n).map((value) => (running += value));
    this.means = new Float64Array(n).map((_, rank) => (upTo[rank] + upTo[n - 1 - rank] - 1) / n);
    this.grandMean = mean(this.means);
  }

  /** The mean of a power of the kernel over all pairs of ranks. */
  meanOfPower(power: number): number {
    const { n, values } = this;
    return values.reduce((total, value, at) => total + (n - Math.abs(at - n)) * value ** power, 0) / n ** 2;
  }

  /** The mean over the rows of the product of their ranks' `means`. */
  meanWithGrid(columns: readonly Int32Array[]): number {
    let total = 0;
    for (let i = 0; i < columns[0].length; i++) {
      let product = 1;
      for (const ranks of columns) product *= this.means[ranks[i]];
      total += product;
    }
    return total / columns[0].length;
  }
}

/** Halving a bandwidth raises the kernel to the fourth power, so one pass serves this many in a row. */
const CHAIN = 3;

/** Below this, all pairs are quicker than even a few features. */
const FEATURES_FROM = 800;
const MOST_FEATURES = 200;

/** The features of each bandwidth's kernel on the ranks, if they are few enough to be quicker than all pairs. */
function featuresOf(n: number, bandwidths: readonly number[]): Matrix[] | undefined {
  const ranks = createMatrix(n, 1, (rank) => rank / n);
  const features: Matrix[] = [];
  for (const bandwidth of bandwidths) {
    const found = pivotedCholesky({ name: "gaussian", bandwidth }, ranks, Math.min(MOST_FEATURES, 1.5 * Math.sqrt(n)));
    if (!found) return undefined;
    features.push(fromColumns(found));
  }
  return features;
}

export class RankDependence {
  private features?: { readonly found?: readonly Matrix[] };
  readonly kernels: readonly RankKernel[];
  /** The squared MMD of columns that all rise together, at each bandwidth. */
  readonly ceilings: readonly number[];

  constructor(
    private readonly n: number,
    private readonly variables: number,
    private readonly bandwidths: readonly number[],
  ) {
    this.kernels = bandwidths.map((bandwidth) => new RankKernel(n, bandwidth));
    this.ceilings = this.kernels.map(
      (kernel) =>
        kernel.meanOfPower(variables) -
        2 * mean(kernel.means.map((value) => value ** variables)) +
        kernel.grandMean ** variables,
    );
  }

  /** At each bandwidth, the product of the variables' kernels summed over all pairs of rows, each with itself too. */
  private sumsOverPairs(others: readonly Int32Array[]): number[] {
    const { n, bandwidths } = this;
    this.features ??= { found: others.length === 1 && n >= FEATURES_FROM ? featuresOf(n, bandwidths) : undefined };
    if (this.features.found) return this.features.found.map((own) => lowRankProductSum(own, others[0]));
    let [chainStart, sums] = [0, [0]];
    return this.kernels.map((kernel, scale) => {
      const halved = scale > 0 && scale - chainStart < CHAIN && bandwidths[scale] === bandwidths[scale - 1] / 2;
      if (!halved) [chainStart, sums] = [scale, rankProductSums(kernel.values, others)];
      return n + 2 * sums[scale - chainStart];
    });
  }

  /** At each bandwidth. The rows stand in the order of the first variable, so `others` holds the ranks, from 0, of the rest. */
  squaredMmd(others: readonly Int32Array[]): number[] {
    const { n, variables } = this;
    const overPairs = this.sumsOverPairs(others);
    return this.kernels.map((kernel, scale) => {
      let withGrid = 0;
      for (let i = 0; i < n; i++) {
        let product = kernel.means[i];
        for (const ranks of others) product *= kernel.means[ranks[i]];
        withGrid += product;
      }
      return Math.max(0, overPairs[scale] / n ** 2 - (2 * withGrid) / n + kernel.grandMean ** variables);
    });
  }

  /** The MMD as a share of the most that monotone columns reach: near 0 for independence. */
  dependence(others: readonly Int32Array[]): number[] {
    return this.squaredMmd(others).map((squared, scale) => Math.sqrt(squared / this.ceilings[scale]));
  }
}

/** From each column's ranks, from 0, to the others' in the order of the first. */
export function inOrderOfFirst([first, ...others]: readonly Int32Array[]): Int32Array[] {
  return others.map((ranks) => {
    const ordered = new Int32Array(ranks.length);
    for (let row = 0; row < ranks.length; row++) ordered[first[row]] = ranks[row];
    return ordered;
  });
}

/** In the multiply-adds of a `cost`: one call of `squaredMmd`. */
export function rankDependenceOperations(
  rows: number,
  variables: number,
  bandwidths: readonly number[] | "auto" | "median",
): number {
  // A Gaussian kernel of bandwidth h on the unit interval has about 6 + 2.4/h features.
  const features = rankBandwidths(bandwidths, variables).map((bandwidth) => 6 + 2.4 / bandwidth);
  if (
    variables === 2 &&
    rows >= FEATURES_FROM &&
    Math.max(...features) <= Math.min(MOST_FEATURES, 1.5 * Math.sqrt(rows))
  )
    return rows * (300 + sum(features.map((count) => 4 * count * (count + 10))));
  return rows * (300 + 4 * rows * variables) * (typeof bandwidths === "string" ? 1 : bandwidths.length);
}
