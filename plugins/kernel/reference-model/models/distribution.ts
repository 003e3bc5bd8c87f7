import type { Matrix } from "nullbench/plugin";
import type { Formula } from "nullbench/unstable";

/** A centre, and a positive definite matrix. Independent columns need only their variances, however many they are. */
export interface Ellipsoid {
  readonly mean: Float64Array;
  readonly covariance: Matrix | Float64Array;
}

export const variancesOf = ({ mean, covariance }: Ellipsoid): Float64Array =>
  "rows" in covariance ? mean.map((_, k) => covariance.values[k * (mean.length + 1)]) : covariance;

export const isDiagonal = ({ mean, covariance }: Ellipsoid): boolean =>
  !("rows" in covariance) || covariance.values.every((entry, at) => entry === 0 || at % (mean.length + 1) === 0);

export interface Mixture {
  readonly family: "gaussian-mixture";
  readonly weights: Float64Array;
  readonly components: readonly Ellipsoid[];
}

/** p(x, u) ∝ exp(½ xᵀBu + bᵀx + cᵀu - ½|x|²), where each hidden unit u is -1 or 1. */
export interface BoltzmannMachine {
  readonly family: "rbm";
  /** B: a row for each visible unit. */
  readonly couplings: Matrix;
  /** b. */
  readonly visibleBias: Float64Array;
  /** c. */
  readonly hiddenBias: Float64Array;
}

/** A law of rows on the whole line, as plain data, so that another thread can receive it. */
export type Distribution =
  | ({ readonly family: "normal" } & Ellipsoid)
  | { readonly family: "laplace"; readonly mean: Float64Array; readonly scale: Float64Array }
  | ({ readonly family: "student-t"; readonly df: number } & Ellipsoid)
  | { readonly family: "log-gamma"; readonly shape: Float64Array; readonly rate: Float64Array }
  | { readonly family: "logit-beta"; readonly shape1: Float64Array; readonly shape2: Float64Array }
  | Mixture
  | BoltzmannMachine
  | { readonly family: "expression"; readonly formula: Formula };
