// The heights that a walk with no drift is unlikely ever to pass.

/** q_n, from the sum of squared increments V_n and the `surprise`, ln(1/α). It rises with both. */
export type Boundary = (variance: number, surprise: number) => number;

/** ln ln v, but at least 1. */
const iteratedLog = (value: number) => Math.log(Math.max(Math.E, Math.log(value)));

/** The law of the iterated logarithm, with the variance counted in units of `scale` squared. */
export function lilBoundary(constant: number, scale: number): Boundary {
  return (variance, surprise) => Math.sqrt(constant * variance * (iteratedLog(variance / scale ** 2) + surprise));
}

export const practicalBoundary: Boundary = (variance, surprise) => {
  const logarithms = Math.log(Math.log(Math.max(2, variance))) + surprise;
  return 1.1 * (surprise + Math.sqrt(2 * variance * Math.max(0, logarithms)));
};

const C1 = 6 * (Math.E - 2);
const C3 = (1 + Math.sqrt(8 * C1)) ** 2;

/** The empirical Bernstein bound of Theorem 41, with ξ = α/2, for increments no larger than `bound`. */
export function bernsteinBoundary(bound: number): Boundary {
  return (variance, surprise) => {
    const c0 = 3 * (Math.E - 2) * Math.E ** 2 + 2 * (1 + Math.sqrt(1 / 3)) * (Math.log(16) + surprise);
    const inflated = C3 * (variance / bound ** 2 + c0);
    return bound * (c0 + Math.sqrt(C1 * inflated * (2 * iteratedLog(inflated) + Math.log(8) + surprise)));
  };
}

/** The largest surprise at which `total` is above the boundary, or `known` if that is larger. */
export function greatestSurprise(boundary: Boundary, total: number, variance: number, known: number): number {
  const crosses = (surprise: number) => total > boundary(variance, surprise);
  if (!crosses(known)) return known;
  let [low, high] = [known, known + 1];
  while (crosses(high)) [low, high] = [high, 2 * high];
  while (high - low > 1e-14 * Math.max(1, high)) {
    const middle = (low + high) / 2;
    if (crosses(middle)) low = middle;
    else high = middle;
  }
  return low;
}
