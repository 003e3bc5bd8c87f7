// κ: the kernel's mean over a pair of rows drawn from two round normals, with its derivatives.
import { dot, type Kernel } from "nullbench/plugin";

/** N(θ, s²I). A row of the data is one with no variance. */
export interface Normal {
  readonly mean: Float64Array;
  readonly variance: number;
}

export interface Overlap {
  readonly value: number;
  /** The gradient in the first mean is `alongOwn` times that mean plus `alongOther` times the second. */
  readonly alongOwn: number;
  readonly alongOther: number;
  /** The derivative in the first variance. */
  readonly byVariance: number;
}

function gaussianOverlap(bandwidth: number, own: Normal, other: Normal): Overlap {
  const columns = own.mean.length;
  const spread = bandwidth ** 2 + own.variance + other.variance;
  let square = 0;
  for (let k = 0; k < columns; k++) square += (own.mean[k] - other.mean[k]) ** 2;
  const value = Math.exp((columns * Math.log(bandwidth ** 2 / spread) - square / spread) / 2);
  const slope = value / spread;
  return { value, alongOwn: -slope, alongOther: slope, byVariance: (slope * (square / spread - columns)) / 2 };
}

function polynomialOverlap(degree: number, own: Normal, other: Normal): Overlap {
  const product = dot(own.mean, other.mean);
  const base = product + 1;
  // v, the variance of the two rows' inner product, and its derivative in the first variance.
  const growth = dot(other.mean, other.mean) + own.mean.length * other.variance;
  const spread = own.variance * growth + other.variance * dot(own.mean, own.mean);
  if (degree === 2)
    return { value: base ** 2 + spread, alongOwn: 2 * other.variance, alongOther: 2 * base, byVariance: growth };
  const skew = 6 * own.variance * other.variance;
  return {
    value: base ** 3 + 3 * base * spread + skew * product,
    alongOwn: 6 * base * other.variance,
    alongOther: 3 * base ** 2 + 3 * spread + skew,
    byVariance: 3 * base * growth + 6 * other.variance * product,
  };
}

/** For the Gaussian, the polynomial and the linear kernel. */
export function overlapOf(kernel: Kernel, own: Normal, other: Normal): Overlap {
  if (kernel.name === "gaussian") return gaussianOverlap(kernel.bandwidth, own, other);
  if (kernel.name === "polynomial") return polynomialOverlap(kernel.degree, own, other);
  return { value: dot(own.mean, other.mean), alongOwn: 0, alongOther: 1, byVariance: 0 };
}
