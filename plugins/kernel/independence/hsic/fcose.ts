// Flexible covariance shrinkage (§13.2), which damps the weak directions of M = Kc ∘ Lc.
import {
  createMatrix,
  definePermutedStatistic,
  dot,
  type Eigenpairs,
  type Matrix,
  range,
  rowOf,
  solvePositiveDefinite,
  sum,
  symmetricEigen,
} from "nullbench/plugin";

export interface FcoseData {
  /** Kc and Lc. */
  readonly first: Matrix;
  readonly second: Matrix;
  /** g, where γ = g·D. */
  readonly penalty: number | "auto";
}

const PENALTIES = Array.from({ length: 25 }, (_, j) => 10 ** ((j - 16) / 4));

/** M in its eigenbasis: `values` are μ, and `loads` are a = Uᵀ1. */
interface Spectrum extends Eigenpairs {
  readonly loads: readonly number[];
}

/** The mean squared error of predicting each row's feature vector from a fit to the others, up to a constant. */
function leaveOneOutScore({ values, vectors, loads }: Spectrum, tau: number): number {
  const n = values.length;
  // With G = (M + τI)⁻¹ and w = 1 - τG1: three vectors, and three diagonals.
  const [g1, mw, gmw, g, mg, gmg] = Array.from({ length: 6 }, () => new Float64Array(n));
  let wmw = 0;
  vectors.forEach((vector, t) => {
    const inverse = 1 / (values[t] + tau);
    const kept = values[t] * inverse;
    wmw += values[t] * (kept * loads[t]) ** 2;
    for (let i = 0; i < n; i++) {
      const along = vector[i] * loads[t];
      const square = vector[i] * vector[i];
      g1[i] += along * inverse;
      mw[i] += along * kept * values[t];
      gmw[i] += along * kept * kept;
      g[i] += square * inverse;
      mg[i] += square * kept;
      gmg[i] += square * kept * inverse;
    }
  });
  return range(n).reduce((score, i) => {
    const c = (tau * g1[i]) / g[i];
    return score + wmw + c * c * gmg[i] - 2 * n * (mw[i] + c * mg[i]) + 2 * c * gmw[i];
  }, 0);
}

function withBestPenalty(m: Matrix, d: number) {
  const n = m.rows;
  const { values, vectors } = symmetricEigen(m);
  const spectrum = { values: values.map((value) => Math.max(0, value)), vectors, loads: vectors.map(sum) };
  const scores = PENALTIES.map((g) => leaveOneOutScore(spectrum, (n - 1) * g * d));
  const penalty = PENALTIES[scores.indexOf(Math.min(...scores))];
  const terms = spectrum.values.map((mu, t) => mu * ((spectrum.loads[t] * mu) / (mu + n * penalty * d)) ** 2);
  return { statistic: sum(terms) / n ** 2, penalty };
}

/** βᵀMβ / n², with β = (M + nγI)⁻¹ M1. */
function withPenalty(m: Matrix, d: number, penalty: number): number {
  const n = m.rows;
  const ridged = createMatrix(n, n, (i, j) => m.values[i * n + j] + (i === j ? n * penalty * d : 0));
  const beta = solvePositiveDefinite(
    ridged,
    Array.from(range(n), (i) => sum(rowOf(m, i))),
  );
  // A penalty too small to lift M above its rounding shrinks nothing.
  return (
    (beta
      ? dot(
          beta,
          beta.map((_, i) => dot(rowOf(m, i), beta)),
        )
      : sum(m.values)) /
    n ** 2
  );
}

/** The statistic, and the penalty used, with the second block's rows in this order. */
export function fcose({ first, second, penalty }: FcoseData, order = range(first.rows)) {
  const n = first.rows;
  const m = createMatrix(n, n, (i, j) => first.values[i * n + j] * second.values[order[i] * n + order[j]]);
  const d = range(n).reduce((trace, i) => trace + m.values[i * n + i], 0) / n;
  if (d <= 0) return { statistic: 0, penalty: penalty === "auto" ? PENALTIES[0] : penalty };
  return penalty === "auto" ? withBestPenalty(m, d) : { statistic: withPenalty(m, d, penalty), penalty };
}

/** The penalty is chosen afresh each time: keeping the observed one would break the level. */
export const permuteFcose = definePermutedStatistic(
  "hsic/fcose",
  (data: FcoseData) => (arrangement) => fcose(data, arrangement.partners()[0]).statistic,
);
