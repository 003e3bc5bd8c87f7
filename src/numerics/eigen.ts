import { createMatrix, type Matrix } from "./matrix.js";
import { Random } from "./random.js";
import { unorderedEigenpairs } from "./tridiagonal.js";
import { addScaled, dot, extent } from "./vectors.js";

/** Largest eigenvalue first. Each vector has length 1, and its largest entry is positive. */
export interface Eigenpairs {
  readonly values: Float64Array;
  readonly vectors: readonly Float64Array[];
}

function withPositivePeak(vector: Float64Array): Float64Array {
  const [lowest, highest] = extent(vector);
  return -lowest > highest ? vector.map((entry) => -entry) : vector;
}

/** All eigenpairs of a symmetric matrix, of which the upper triangle is read. The time grows as the cube of its side. */
export function symmetricEigen(matrix: Matrix, progress: (fraction: number) => void = () => {}): Eigenpairs {
  if (!matrix.values.every(Number.isFinite))
    throw new RangeError("A matrix to decompose holds a value that is not finite.");
  const pairs = unorderedEigenpairs(matrix, progress).sort((a, b) => b.value - a.value);
  return {
    values: Float64Array.from(pairs, ({ value }) => value),
    vectors: pairs.map(({ vector }) => withPositivePeak(vector)),
  };
}

/** What `symmetricEigen` takes. */
export function symmetricEigenCost(size: number) {
  return { operations: 30 * size ** 3, bytes: 24 * size ** 2 };
}

/** Takes the basis out of `vector`, twice since once leaves rounding behind. Returns the length that is left. */
function orthogonalize(vector: Float64Array, basis: readonly Float64Array[]): number {
  for (let pass = 0; pass < 2; pass++) for (const known of basis) addScaled(vector, known, -dot(known, vector));
  return Math.sqrt(dot(vector, vector));
}

function combine(vectors: readonly Float64Array[], weights: Float64Array): Float64Array {
  const combined = new Float64Array(vectors[0].length);
  vectors.forEach((vector, index) => addScaled(combined, vector, weights[index]));
  return combined;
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
export function leadingEigenpairs({ size, multiply }: Operator, count: number, tolerance = 1e-10): Eigenpairs {
  const wanted = Math.min(count, size);
  // The answer does not depend on the start, so it needs no seed from the user.
  const random = Random.fromSeed(0);
  const basis: Float64Array[] = [];
  const images: Float64Array[] = [];
  const projected: number[][] = [];
  let candidates: Float64Array[] = Array.from({ length: wanted }, () =>
    new Float64Array(size).map(() => random.normal()),
  );
  for (;;) {
    for (const candidate of candidates) {
      const before = Math.sqrt(dot(candidate, candidate));
      const length = orthogonalize(candidate, basis);
      if (basis.length < size && length > 1e-8 * before) basis.push(candidate.map((entry) => entry / length));
    }
    const grew = basis.length > images.length;
    if (grew) images.push(...multiply(basis.slice(images.length)));
    for (let i = projected.length; i < basis.length; i++)
      projected.push(basis.slice(0, i + 1).map((v) => dot(v, images[i])));

    const small = symmetricEigen(
      createMatrix(basis.length, basis.length, (i, j) => projected[Math.max(i, j)][Math.min(i, j)]),
    );
    const weights = small.vectors.slice(0, wanted);
    const vectors = weights.map((weight) => combine(basis, weight));
    candidates = weights
      .map((weight, index) => {
        const residual = combine(images, weight);
        addScaled(residual, vectors[index], -small.values[index]);
        return residual;
      })
      .filter((residual) => Math.sqrt(dot(residual, residual)) > tolerance * Math.abs(small.values[0]));
    if (candidates.length === 0 || !grew)
      return { values: small.values.slice(0, wanted), vectors: vectors.map(withPositivePeak) };
  }
}
