// Permutes what the model without the tested term leaves over. In the eigenbasis of that remainder, a permuted
// residual covariance is a diagonal matrix less one square for each coefficient, so no draw touches a kernel matrix.
import {
  addScaled,
  type Arrangement,
  type Basis,
  combineFeatures,
  type Context,
  createMatrix,
  definePermuted,
  type Design,
  dot,
  type Draws,
  type Eigenpairs,
  fromColumns,
  leadingEigenpairs,
  type Matrix,
  momentEigenpairs,
  orthonormalBasis,
  residualOf,
  rowOf,
  symmetricEigen,
} from "nullbench/plugin";
import { explainedSquares, keptCount, roundingFloor, type Space } from "./directions.js";
import type { Hypothesis, ModelMatrix } from "./model-matrix.js";

interface Remainder {
  /** Uncorrelated features of K₀, and their sums of squares. */
  readonly features: Matrix;
  readonly squares: Float64Array;
  /** Of the whole model. The first `tested` vectors are those of the hypothesis. */
  readonly basis: Basis;
  readonly tested: number;
  readonly truncation: number;
  readonly floor: number;
  readonly design: Design;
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

/** The permuted features' coefficients on the model's basis, and those of them that are tested. */
function fitPermuted({ features, basis, tested, design }: Remainder, arrangement: Arrangement) {
  const fits = basis.map(() => new Float64Array(features.columns));
  let row = 0;
  for (const sources of design.blocks > 1 ? arrangement.partners() : arrangement.groups()) {
    for (const source of sources) {
      const moved = rowOf(features, source);
      fits.forEach((fit, index) => addScaled(fit, moved, basis[index][row]));
      row++;
    }
  }
  return { fits, effects: fits.slice(0, tested) };
}

/**
 * The same for a lone factor whose groups' sizes vary from draw to draw, on the basis of the groups' indicators. The
 * features are centred, so the constant explains nothing and all of the fit is the factor's.
 */
function fitGroups({ features }: Remainder, arrangement: Arrangement) {
  const fits = arrangement.groups().map((rows) => {
    const fit = new Float64Array(features.columns);
    for (const row of rows) addScaled(fit, rowOf(features, row), 1 / Math.sqrt(rows.length));
    return fit;
  });
  return { fits, effects: fits };
}

/** Each direction's part of S. */
const drawParts = definePermuted("kernel-manova/permutations", (remainder: Remainder) => (arrangement) => {
  const { features, squares, truncation, floor, design } = remainder;
  const { fits, effects } = (design.structure && design.blocks === 1 ? fitGroups : fitPermuted)(remainder, arrangement);
  const { values, vectors } = downdatedEigenpairs(squares, fits, truncation);
  const variances = values.map((value) => value / features.rows);
  const kept = vectors.slice(0, keptCount(variances, truncation, floor));
  return kept.map((vector, t) => explainedSquares(vector, effects) / variances[t]);
});

/** For each draw, each direction's part of S. A draw that the model fits perfectly has none. */
export function permuteRemainder(
  space: Space,
  modelMatrix: ModelMatrix,
  hypothesis: Hypothesis,
  { truncation, draws }: { readonly truncation: number; readonly draws: Draws },
  { threads, progress }: Context,
): number[][] {
  const reduced = orthonormalBasis(modelMatrix.basis, hypothesis.basis);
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
    design: draws.design,
  };
  return drawParts(remainder, draws, threads);
}
