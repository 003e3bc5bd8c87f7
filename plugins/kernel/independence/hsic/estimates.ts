// HSIC as observed and permuted: from all pairs of rows, or from landmarks.
import {
  type Blocks,
  centreColumns,
  type Draws,
  type KernelOptions,
  listedInQuotes,
  type Matrix,
  observedAndNull,
  type Outcome,
  permutationPValue,
  permutationsOf,
  Refusal,
  remedied,
  type Resampled,
  type RunContext,
} from "nullbench/plugin";
import { dependenceByLandmarks, isEuclidean, productsOf } from "nullbench/unstable";
import { type KernelBlock, leastProduct, measureDependence } from "../dependence/measure.js";
import { checkFcoseSize, shrink } from "./shrinkage.js";

interface Settings extends Omit<Parameters<typeof shrink>[3], "draws"> {
  readonly kernel: KernelOptions["kernel"];
  readonly bandwidth: readonly number[] | "median";
  readonly landmarks: number;
  readonly resamples: number;
}

export interface Estimates {
  readonly resampled: Resampled;
  readonly rho?: number;
  readonly penalty?: number;
  readonly blocks: readonly KernelBlock[];
  /** Without shrinkage. */
  readonly plain: Resampled;
  readonly draws: Draws;
  readonly pValue: number;
  readonly cosine: number;
  /** These rows' shares of HSIC. */
  readonly sharesAt: (rows: Int32Array) => Float64Array;
  readonly details?: Outcome["details"];
}

const kernelOptionsOf = ({ kernel, bandwidth }: Settings, side: number): KernelOptions => ({
  kernel,
  bandwidth: bandwidth === "median" ? "median" : (bandwidth[side] ?? bandwidth[0]),
});

export function fromAllPairs(input: Blocks, settings: Settings, context: RunContext): Estimates {
  const { shrinkage } = settings;
  const n = input.rows;
  if (shrinkage === "fcose") checkFcoseSize(n, context);
  const blocks = input.blocks.map((block, side): KernelBlock => {
    const space = context.geometry.space(block);
    return { ...block, ...space, kernel: space.kernel(kernelOptionsOf(settings, side)) };
  });
  if (shrinkage !== "none" && !blocks.every(isEuclidean)) {
    throw new Refusal(
      remedied(`shrinkage=${shrinkage} needs a positive definite kernel, and so distance=euclidean.`, {
        options: { shrinkage: "none" },
      }),
    );
  }

  const dependence = measureDependence(blocks, context);
  const draws = permutationsOf(context.design, settings.resamples, context.random);
  const { total, diagonal } = productsOf(dependence.a, dependence.b, draws, context.threads);
  const hsic = total.map((sum) => Math.max(leastProduct(blocks), sum) / n ** 2);
  const shrunk = shrink(blocks, hsic, diagonal, { ...settings, draws }, context);
  const tolerance = dependence.tolerance / n ** 2 + 1e-10 * Math.abs(shrunk.resampled.statistic);
  return {
    ...shrunk,
    blocks,
    plain: observedAndNull(hsic),
    draws,
    pValue: permutationPValue(shrunk.resampled, draws, context, tolerance),
    cosine: dependence.cosine,
    sharesAt: (rows) => Float64Array.from(rows, (row) => dependence.byRow[row] / n ** 2),
  };
}

export function fromLandmarks(input: Blocks, settings: Settings, context: RunContext): Estimates {
  if (settings.shrinkage !== "none")
    throw new Refusal(
      remedied(
        `shrinkage=${settings.shrinkage} needs all pairs of rows.`,
        { options: { shrinkage: "none" } },
        { options: { landmarks: 0 } },
      ),
    );
  const placed = input.blocks.map((block) => ({ ...block, ...context.geometry.space(block) }));
  const surveyed = placed.map((block, side) => ({
    columns: block.columns,
    points: settings.kernel === "linear" ? centreColumns(block.points) : block.points,
    kernelsOn: (survey: Matrix) => [
      block.kernelOn(survey, kernelOptionsOf(settings, side), `the rows of ${listedInQuotes(block.columns)}`),
    ],
  }));
  const found = dependenceByLandmarks(surveyed, settings, context);
  const blocks = placed.map((block, side) => ({ ...block, kernel: found.kernels[side] }));
  return { ...found, blocks, plain: found.resampled };
}
