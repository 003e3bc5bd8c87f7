import { createMatrix, factorInPlace, type Random } from "nullbench/plugin";
import { type Ellipsoid, variancesOf } from "./distribution.js";

// A column of which the others leave less than this share of the variance is theirs but for rounding.
const LEAST_OWN_SHARE = 1e-13;

/** Thrown for a covariance that is not positive definite. */
export class FlatShape extends Error {}

/** L, whose entry (i, j) is at `i * stride + j`. With a stride of 0 only its diagonal is held. */
function factorOf(covariance: Ellipsoid["covariance"]): { factor: Float64Array; stride: number } {
  if (!("rows" in covariance)) return { factor: covariance.map(Math.sqrt), stride: 0 };
  const factor = createMatrix(covariance.rows, covariance.rows);
  factor.values.set(covariance.values);
  if (!factorInPlace(factor)) throw new FlatShape();
  return { factor: factor.values, stride: covariance.rows };
}

/** An ellipsoid with its Cholesky factor L, for work on one row at a time. `at` is where a row starts in its array. */
export class Shape {
  /** ½ log det Σ. */
  readonly logVolume: number = 0;

  private readonly held: Float64Array;
  private readonly size: number;
  private readonly mean: Float64Array;
  private readonly factor: Float64Array;
  private readonly stride: number;
  /** Where the entries that are not 0 begin in each row of L, which makes a banded covariance cheap. */
  private readonly starts: Int32Array;

  constructor(ellipsoid: Ellipsoid) {
    const { factor, stride } = factorOf(ellipsoid.covariance);
    variancesOf(ellipsoid).forEach((variance, i) => {
      if (!(factor[i * stride + i] ** 2 > LEAST_OWN_SHARE * variance)) throw new FlatShape();
    });
    this.size = ellipsoid.mean.length;
    for (let i = 0; i < this.size; i++) this.logVolume += Math.log(factor[i * stride + i]);
    this.mean = ellipsoid.mean;
    this.factor = factor;
    this.stride = stride;
    this.held = new Float64Array(this.size);
    this.starts = new Int32Array(this.size).map((_, i) =>
      stride === 0 ? i : factor.subarray(i * stride).findIndex((value) => value !== 0),
    );
  }

  /** Holds L⁻¹(x - mean), and returns its squared length: the squared Mahalanobis distance. */
  whiten(rows: Float64Array, at: number): number {
    const { size, mean, factor, stride, starts, held } = this;
    let square = 0;
    for (let i = 0; i < size; i++) {
      let rest = rows[at + i] - mean[i];
      for (let j = starts[i]; j < i; j++) rest -= factor[i * stride + j] * held[j];
      held[i] = rest / factor[i * stride + i];
      square += held[i] * held[i];
    }
    return square;
  }

  /** After `whiten`: adds `weight` · Σ⁻¹(x - mean) to a row of `target`. */
  addPull(target: Float64Array, at: number, weight: number): void {
    const { size, factor, stride, starts, held } = this;
    for (let i = size - 1; i >= 0; i--) {
      const solved = held[i] / factor[i * stride + i];
      for (let j = starts[i]; j < i; j++) held[j] -= factor[i * stride + j] * solved;
      target[at + i] += weight * solved;
    }
  }

  /** Writes mean + stretch · Lε to a row of `target`, for a standard normal ε. */
  draw(target: Float64Array, at: number, random: Random, stretch = 1): void {
    const { size, mean, factor, stride, starts, held } = this;
    for (let i = 0; i < size; i++) {
      held[i] = random.normal();
      let total = 0;
      for (let j = starts[i]; j <= i; j++) total += factor[i * stride + j] * held[j];
      target[at + i] = mean[i] + stretch * total;
    }
  }
}

/** Turns logarithms into shares that add up to 1, in place. Returns the logarithm of their total. */
export function softmaxInPlace(values: Float64Array): number {
  let largest = -Infinity;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, values[k]);
  let total = 0;
  for (let k = 0; k < values.length; k++) total += values[k] = Math.exp(values[k] - largest);
  for (let k = 0; k < values.length; k++) values[k] /= total;
  return largest + Math.log(total);
}
