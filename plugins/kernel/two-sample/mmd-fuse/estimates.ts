// Each kernel's unbiased squared MMD, as observed and in each draw: from all pairs of rows, or from landmarks.
import {
  type Diagnostic,
  type Draws,
  type Outcome,
  permutationsOf,
  type RunContext,
  type Space,
  splitsOf,
  splitSums,
  type TwoSamples,
  unbiasedMmd,
  witnessChart,
} from "nullbench/plugin";
import { permuteByLandmarks, sizesOfSplit, typicalSampledRows } from "nullbench/unstable";
import { pickedKernelCharts, pickedKernelNote } from "../../kernel-grid/charts.js";
import type { RadialKernel } from "../../kernel-grid/grid.js";

export interface Estimates {
  readonly draws: Draws;
  /** The rows of the smaller group in each draw. */
  readonly smaller: Float64Array;
  readonly kernels: readonly {
    readonly kernel: RadialKernel;
    readonly mmd2: Float64Array;
    /** Σ k² over the pairs of different rows. */
    readonly squares: number;
    readonly tolerance: number;
    readonly charts: () => Diagnostic[];
  }[];
  readonly details?: Outcome["details"];
}

export interface Settings {
  readonly gridOn: (space: Space) => RadialKernel[];
  readonly landmarks: number;
  readonly resamples: number;
}

export function fromAllPairs(samples: TwoSamples, scaled: Space, settings: Settings, context: RunContext): Estimates {
  const grid = settings.gridOn(scaled);
  const draws = permutationsOf(context.design, settings.resamples, context.random);
  const splits = splitsOf(draws);
  return {
    draws,
    smaller: new Float64Array(splits.draws).map((_, draw) => Math.min(...sizesOfSplit(splits, draw))),
    kernels: splitSums(grid, scaled.points, splits, context).map((sums, index) => ({
      kernel: grid[index],
      mmd2: unbiasedMmd(sums),
      squares: sums.squares,
      tolerance: sums.tolerance,
      charts: () => pickedKernelCharts(samples, scaled, { kernel: grid[index], sums }, context.threads),
    })),
  };
}

export function fromLandmarks(samples: TwoSamples, scaled: Space, settings: Settings, context: RunContext): Estimates {
  const { points } = scaled;
  const { draws, sizes, kernels, details } = permuteByLandmarks(
    samples,
    { ...settings, points, kernelsOn: (survey) => settings.gridOn({ ...scaled, points: survey }) },
    context,
  );
  const inverseWeights = Float64Array.from(sizes, ([m, n]) => 1 / m + 1 / n);
  return {
    draws,
    details,
    smaller: Float64Array.from(sizes, (own) => Math.min(...own)),
    kernels: kernels.map(({ totals, featureVariance, meanSquare, tolerance, witness, ...found }) => {
      const kernel = found.kernel as RadialKernel;
      return {
        kernel,
        // The bias is (1/m + 1/n) times the features' variance, and would favour the narrow kernels.
        mmd2: totals.map((total, draw) => (total - featureVariance) * inverseWeights[draw]),
        squares: meanSquare * points.rows * (points.rows - 1),
        tolerance: tolerance * inverseWeights[0],
        charts: () => [
          witnessChart(samples, scaled, witness, pickedKernelNote(kernel)),
          ...typicalSampledRows(samples, points, witness),
        ],
      };
    }),
  };
}
