// Released ways of permuting and resampling, which take the rows as independent whatever the design.
import { sideDealer } from "../design/arrangements.js";
import { bootstrapOf, bootstrapWeights, normalWeights } from "../design/bootstrap.js";
import { independentRows } from "../design/design.js";
import { permutationsOf } from "../design/draws.js";
import { visitPermutedSums } from "../design/group-sums.js";
import { productsOf } from "../design/products.js";
import { signFlipsOf, signsOf } from "../design/signs.js";
import { splitsOf } from "../design/splits.js";
import { formsUnder } from "../numerics/forms/weighted-forms.js";
import type { Kernel } from "../numerics/kernels.js";
import type { Matrix } from "../numerics/matrix.js";
import type { CentredKernel } from "../numerics/pairs/centred-kernel.js";
import type { PermutedProducts } from "../numerics/pairs/permuted-products.js";
import type { Splits } from "../numerics/pairs/splits.js";
import type { Random } from "../numerics/random.js";
import type { ResamplingSettings } from "../numerics/resampling.js";
import { type SteinSettings, type SteinSums, steinSumsUnder } from "../numerics/stein/discrepancy.js";
import type { ScoredPoints, SteinKernel } from "../numerics/stein/panels.js";

/**
 * The observed split of `sizeX + sizeY` pooled rows, and `resamples` random ones of the same sizes.
 * @deprecated Use `splitsOf`, which follows the design.
 */
export function permutedSplits(sizeX: number, sizeY: number, resamples: number, random: Random): Splits {
  return splitsOf(permutationsOf(independentRows([sizeX, sizeY]), resamples, random));
}

/**
 * Makes a function that deals the pooled rows at random into X and Y, for use in a loop over resamples. Both lists go
 * upwards, so rows that were sorted stay sorted. Each call overwrites the last one's result.
 * @deprecated Use `definePermutedStatistic` and the arrangement's `sides`, which follow the design.
 */
export function rowDealer(sizeX: number, sizeY: number): (random: Random) => readonly [Int32Array, Int32Array] {
  return sideDealer(sizeX, sizeY);
}

/**
 * Calls `visit` with the matrix S, where S[a][b] is Σ k(z_i, z_j) over i ≠ j with i in group a and j in group b: first
 * for the groups as they stand in `pooled` (draw 0), then for each random deal into groups of the same sizes.
 * Returns the rounding to allow in a contrast of the means over pairs, as `SplitSums.tolerance` is.
 * @deprecated It takes the rows as independent. For two groups, use `splitSums` with `splitsOf`.
 */
export function visitGroupSums(
  kernel: Kernel,
  pooled: Matrix,
  sizes: readonly number[],
  { resamples, random, threads }: ResamplingSettings,
  visit: (sums: Matrix, draw: number) => void,
): number {
  const draws = permutationsOf(independentRows(sizes), resamples, random);
  return visitPermutedSums(kernel, pooled, draws, threads, (sums, draw) => visit(sums, draw));
}

/**
 * The sum of products of two centred kernels' entries, as observed and with one block's rows permuted.
 * @deprecated It takes the rows as independent. Use `definePermutedStatistic` and the arrangement's `partners`.
 */
export function permutedProducts(
  a: CentredKernel,
  b: CentredKernel,
  { resamples, random, threads }: ResamplingSettings,
): PermutedProducts {
  return productsOf(a, b, permutationsOf(independentRows([a.panels.rows], 2), resamples, random), threads);
}

/**
 * A bootstrap of wᵀHw for independent rows, to about five digits: one value for each resample. H is a symmetric matrix,
 * or a kernel's matrix on some rows, which is then never held. The weights w add up to 0, and are `counts` (how often
 * each row comes up in a draw with replacement, less 1) or `normal` (standard normals less their mean).
 */
export function bootstrapForms(
  matrix: Matrix | { readonly kernel: Kernel; readonly points: Matrix },
  weights: "counts" | "normal",
  settings: ResamplingSettings,
): Float64Array {
  const { rows } = "kernel" in matrix ? matrix.points : matrix;
  const draws = bootstrapOf(independentRows([rows]), settings.resamples, settings.random);
  return formsUnder(matrix, weights === "counts" ? bootstrapWeights(draws) : normalWeights(draws), settings.threads);
}

/** The sums of the Stein kernel over all pairs of independent rows, plain and under random weights, in memory linear in the rows. */
export function steinSums(kernel: SteinKernel, sample: ScoredPoints, settings: SteinSettings): SteinSums {
  const { weights, resamples, random, threads } = settings;
  const design = independentRows([sample.points.rows]);
  const drawn =
    weights === "signs"
      ? { signs: signsOf(signFlipsOf(design, resamples, random)) }
      : { weights: bootstrapWeights(bootstrapOf(design, resamples, random)) };
  return steinSumsUnder(kernel, sample, threads, drawn);
}
