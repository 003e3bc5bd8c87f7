// Permutes what the model without the tested term leaves over. In the eigenbasis of that remainder, a permuted
// residual covariance is a diagonal matrix less one square for each coefficient, so no draw touches a kernel matrix.
import {
  addScaled,
  type Basis,
  combineFeatures,
  type Context,
  createMatrix,
  defineResampler,
  dot,
  type Eigenpairs,
  fromColumns,
  leadingEigenpairs,
  type Matrix,
  momentEigenpairs,
  orthonormalBasis,
  residualOf,
  rowOf,
  sum,
  symmetricEigen,
} from "nullbench/plugin";
import type { Design, Hypothesis } from "./design.js";
import { explainedSquares, keptCount, roundingFloor, type Space } from "./directions.js";

interface Remainder {
  /** Uncorrelated features of K₀, and their sums of squares. */
  readonly features: Matrix;
  readonly squares: Float64Array;
  /** Of the whole design. The first `tested` vectors are those of the hypothesis. */
  readonly basis: Basis;
  readonly tested: number;
  readonly truncation: number;
  readonly floor: number;
  readonly observed: number;
}

// Up to this size, all eigenpairs come quicker than a few by iteration.
const SMALL = 90;

function downdatedEigenpairs(diagonal: Float64Array, removed: readonly Float64Array[], count: number): Eigenpairs {
  const size = diagonal.length;
  const multiply = (vector: Float64Array) => {
    const product = vector.map((entry, i) => entry * diagonal[i]);
    for (const part of removed) addScaled(product, part, -dot(part, vector));
    return product;
  };
  if (size > SMALL) return leadingEigenpairs({ size, multiply: (vectors) => vectors.map(multiply) }, count, 1e-7);
  const matrix = createMatrix(size, size, (i, j) => (i === j ? diagonal[i] : 0));
  for (const part of removed) part.forEach((entry, i) => addScaled(rowOf(matrix, i), part, -entry));
  return symmetricEigen(matrix);
}

const drawStatistics = defineResampler("kernel-manova/permutations", (remainder: Remainder) => (random) => {
  const { features, squares, basis, tested, truncation, floor, observed } = remainder;
  const fits = basis.map(() => new Float64Array(features.columns));
  random.permutation(features.rows).forEach((source, row) => {
    const moved = rowOf(features, source);
    fits.forEach((fit, index) => addScaled(fit, moved, basis[index][row]));
  });
  const { values, vectors } = downdatedEigenpairs(squares, fits, truncation);
  const variances = values.map((value) => value / features.rows);
  const kept = vectors.slice(0, keptCount(variances, truncation, floor));
  // A draw that the model fits perfectly is as extreme as can be.
  if (kept.length === 0) return observed;
  return sum(kept.map((vector, t) => explainedSquares(vector, fits.slice(0, tested)) / variances[t]));
});

export function permuteRemainder(
  space: Space,
  design: Design,
  hypothesis: Hypothesis,
  { observed, truncation, resamples }: Readonly<Record<"observed" | "truncation" | "resamples", number>>,
  { random, threads, progress }: Context,
): Float64Array {
  const reduced = orthonormalBasis(design.basis, hypothesis.basis);
  const leftOver = (space.features ?? []).map((feature) => residualOf(feature, reduced));
  progress("Decomposing the kernel", 0);
  const { values, vectors } = momentEigenpairs(leftOver);
  const floor = roundingFloor(space);
  const rank = values.filter((value) => value > floor).length;
  const remainder = {
    features: fromColumns(combineFeatures(leftOver, vectors.slice(0, rank))),
    squares: values.slice(0, rank).map((value) => value * space.points.rows),
    basis: [...hypothesis.basis, ...reduced],
    tested: hypothesis.basis.length,
    truncation,
    floor,
    observed,
  };
  return drawStatistics(remainder, { resamples, random: random.fork("permutations"), threads });
}
