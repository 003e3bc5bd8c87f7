import { EigenvalueDecomposition, Matrix as DenseMatrix } from "ml-matrix";
import { createMatrix, type Matrix } from "./matrix.js";
import { Random } from "./random.js";
import { type Machine, withMachine } from "./tiles/machine.js";
import { unorderedEigenpairs } from "./tridiagonal.js";
import { extent } from "./vectors.js";

/** Largest eigenvalue first. Each vector has length 1, and its largest entry is positive. */
export interface Eigenpairs {
  readonly values: Float64Array;
  readonly vectors: readonly Float64Array[];
}

function withPositivePeak(vector: Float64Array): Float64Array {
  const [lowest, highest] = extent(vector);
  return -lowest > highest ? vector.map((entry) => -entry) : vector;
}

// Up to this side ml-matrix takes well under a millisecond. Beyond it, the fast loops are far quicker.
const SMALL_SIDE = 16;

function smallEigenpairs({ rows, values }: Matrix) {
  const dense = new DenseMatrix(rows, rows);
  for (let i = 0; i < rows; i++)
    for (let j = i; j < rows; j++) dense.set(i, j, values[i * rows + j]).set(j, i, values[i * rows + j]);
  // Its sums of squares would overflow or vanish in extreme units.
  const unit = 2 ** Math.floor(Math.log2(Math.max(dense.max(), -dense.min()) || 1));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(dense.div(unit), {
    assumeSymmetric: true,
  });
  return realEigenvalues.map((value, at) => ({
    value: value * unit,
    vector: Float64Array.from(eigenvectorMatrix.getColumn(at)),
  }));
}

/** All eigenpairs of a symmetric matrix, of which the upper triangle is read. The time grows as the cube of its side. */
export function symmetricEigen(matrix: Matrix, progress: (fraction: number) => void = () => {}): Eigenpairs {
  if (!matrix.values.every(Number.isFinite))
    throw new RangeError("A matrix to decompose holds a value that is not finite.");
  const small = matrix.rows > 0 && matrix.rows <= SMALL_SIDE;
  const pairs = (small ? smallEigenpairs(matrix) : unorderedEigenpairs(matrix, progress)).sort(
    (a, b) => b.value - a.value,
  );
  return {
    values: Float64Array.from(pairs, ({ value }) => value),
    vectors: pairs.map(({ vector }) => withPositivePeak(vector)),
  };
}

/** What `symmetricEigen` takes. */
export function symmetricEigenCost(size: number) {
  return { operations: 30 * size ** 3, bytes: 24 * size ** 2 };
}

/** Arithmetic on vectors of one length that are held in the machine's memory. */
function heldVectors(machine: Machine, size: number) {
  const dot = (a: Float64Array, b: Float64Array) => machine.loops.dotVectors(a.byteOffset, b.byteOffset, size);
  const addScaled = (target: Float64Array, values: Float64Array, factor: number) =>
    machine.loops.addScaledVector(target.byteOffset, values.byteOffset, factor, size);
  const lengthOf = (vector: Float64Array) => Math.sqrt(dot(vector, vector));
  return {
    dot,
    addScaled,
    lengthOf,
    hold: (values: Float64Array): Float64Array => {
      const held = machine.floats(size);
      held.set(values);
      return held;
    },
    combine: (target: Float64Array, vectors: readonly Float64Array[], weights: Float64Array): void => {
      target.fill(0);
      vectors.forEach((vector, index) => addScaled(target, vector, weights[index]));
    },
    /** Takes the basis out of `vector`, twice since once leaves rounding behind. Returns the length that is left. */
    orthogonalize: (vector: Float64Array, basis: readonly Float64Array[]): number => {
      for (let pass = 0; pass < 2; pass++) for (const known of basis) addScaled(vector, known, -dot(known, vector));
      return lengthOf(vector);
    },
  };
}

/** A symmetric positive semi-definite matrix, known only by what it does to vectors. */
export interface Operator {
  readonly size: number;
  readonly multiply: (vectors: readonly Float64Array[]) => Float64Array[];
}

/**
 * The `count` leading eigenpairs, by block Lanczos: the best within a space that grows by `count` products at a time,
 * until each pair's residual is below `tolerance` times the largest eigenvalue. Repeated eigenvalues are all found.
 */
export function leadingEigenpairs(operator: Operator, count: number, tolerance = 1e-10): Eigenpairs {
  return withMachine((machine) => growBasis(machine, operator, Math.min(count, operator.size), tolerance));
}

function growBasis(machine: Machine, { size, multiply }: Operator, wanted: number, tolerance: number): Eigenpairs {
  const { dot, addScaled, lengthOf, hold, combine, orthogonalize } = heldVectors(machine, size);
  // The answer does not depend on the start, so it needs no seed from the user.
  const random = Random.fromSeed(0);
  const basis: Float64Array[] = [];
  const images: Float64Array[] = [];
  const projected: number[][] = [];
  const vectors = Array.from({ length: wanted }, () => machine.floats(size));
  const residuals = vectors.map((vector) => hold(vector.map(() => random.normal())));
  for (let candidates = residuals; ;) {
    for (const candidate of candidates) {
      const before = lengthOf(candidate);
      const length = orthogonalize(candidate, basis);
      if (basis.length < size && length > 1e-8 * before) basis.push(hold(candidate.map((entry) => entry / length)));
    }
    // Copies, since a view would bring all of the machine's memory with it to another thread.
    const added = basis.slice(images.length).map((vector) => vector.slice());
    if (added.length > 0) images.push(...multiply(added).map(hold));
    for (let i = projected.length; i < basis.length; i++)
      projected.push(basis.slice(0, i + 1).map((vector) => dot(vector, images[i])));

    const small = symmetricEigen(
      createMatrix(basis.length, basis.length, (i, j) => projected[Math.max(i, j)][Math.min(i, j)]),
    );
    vectors.forEach((vector, index) => {
      combine(vector, basis, small.vectors[index]);
      combine(residuals[index], images, small.vectors[index]);
      addScaled(residuals[index], vector, -small.values[index]);
    });
    candidates = residuals.filter((residual) => lengthOf(residual) > tolerance * Math.abs(small.values[0]));
    if (candidates.length === 0 || added.length === 0)
      return {
        values: small.values.slice(0, wanted),
        vectors: vectors.map((vector) => withPositivePeak(vector.slice())),
      };
  }
}
