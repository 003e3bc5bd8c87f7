// β = (K + nλI)⁻¹ K·1/n, with λ chosen by leaving out one row at a time. One decomposition of K serves every λ.
import { addScaled, type Eigenpairs, type Matrix, sum, symmetricEigen } from "nullbench/plugin";
import type { Candidate, Moments } from "./uniform.js";

export interface SpectralFit extends Candidate {
  readonly lambda: number;
  readonly loo: number;
  readonly weights: Float64Array;
  readonly squaredNorm: number;
  /** γ */
  readonly eigenvalues: Float64Array;
  /** The leave-one-out error over the grid that was searched. */
  readonly curve: { readonly lambdas: number[]; readonly errors: number[] };
  /** Which end of the grid was best, if either. */
  readonly end?: "lowest" | "highest";
}

interface Spectrum extends Eigenpairs {
  /** o = Uᵀ1 */
  readonly totals: Float64Array;
}

function leaveOneOut({ values, vectors, totals }: Spectrum, lambda: number): number {
  const size = values.length;
  const ridge = (size - 1) * lambda;
  // g and D, both times the ridge, which keeps them in range for any λ.
  const [solved, diagonal] = [new Float64Array(size), new Float64Array(size)];
  vectors.forEach((vector, a) => {
    const removed = ridge / (values[a] + ridge);
    for (let i = 0; i < size; i++) {
      solved[i] += vector[i] * removed * totals[a];
      diagonal[i] += vector[i] * vector[i] * removed;
    }
  });
  const ratios = solved.map((value, i) => value / diagonal[i]);
  let error = 0;
  vectors.forEach((vector, a) => {
    const removed = ridge / (values[a] + ridge);
    const fitted = (1 - removed) * totals[a];
    let squares = 0;
    for (let i = 0; i < size; i++) squares += (vector[i] * (size - ratios[i] * removed) - fitted) ** 2;
    error += values[a] * squares;
  });
  return error / (size * (size - 1) ** 2);
}

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;
const FINAL_WIDTH = 1e-4;

function goldenSection(valueAt: (point: number) => number, low: number, high: number): number {
  const probe = (from: number, to: number) => {
    const point = from + GOLDEN_SHARE * (to - from);
    return { point, value: valueAt(point) };
  };
  let [left, right] = [probe(high, low), probe(low, high)];
  while (high - low > FINAL_WIDTH) {
    if (left.value <= right.value) [high, right, left] = [right.point, left, probe(right.point, low)];
    else [low, left, right] = [left.point, right, probe(left.point, high)];
  }
  return (low + high) / 2;
}

/** The logarithms of λ/ϱ that are tried first. */
const GRID = Array.from({ length: 81 }, (_, step) => step / 10 - 6);

export function fitSpectral(
  gram: Matrix,
  { size, overall, own }: Moments,
  given: number | "auto",
  progress: (fraction: number) => void,
): SpectralFit {
  const { values, vectors } = symmetricEigen(gram, progress);
  const eigenvalues = values.map((value) => Math.max(0, value));
  const spectrum = { values: eigenvalues, vectors, totals: Float64Array.from(vectors, sum) };

  const errorAt = (exponent: number) => leaveOneOut(spectrum, own * 10 ** exponent);
  const errors = GRID.map(errorAt);
  const best = errors.indexOf(Math.min(...errors));
  const neighbours = [GRID[Math.max(0, best - 1)], GRID[Math.min(GRID.length - 1, best + 1)]] as const;
  const lambda = given === "auto" ? own * 10 ** goldenSection(errorAt, ...neighbours) : given;

  const coordinates = eigenvalues.map((value, a) => ((value / (value + size * lambda)) * spectrum.totals[a]) / size);
  const weights = new Float64Array(size);
  vectors.forEach((vector, a) => addScaled(weights, vector, coordinates[a]));
  const squaredNorm = sum(coordinates.map((coordinate, a) => eigenvalues[a] * coordinate ** 2));
  return {
    lambda,
    loo: leaveOneOut(spectrum, lambda),
    // A plain average of 0 counts as wholly shrunk, as it does for the other estimators.
    shrinkage: overall > 0 ? Math.max(0, 1 - Math.sqrt(squaredNorm / overall)) : 1,
    weights,
    squaredNorm,
    eigenvalues,
    curve: { lambdas: GRID.map((exponent) => own * 10 ** exponent), errors },
    end: given !== "auto" ? undefined : best === 0 ? "lowest" : best === GRID.length - 1 ? "highest" : undefined,
  };
}
