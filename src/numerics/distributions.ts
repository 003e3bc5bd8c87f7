// Upper tails, computed as such: 1 - cdf would round to 0 below 1e-16.
import betainc from "@stdlib/math-base-special-betainc";
import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
// Held at 0.2.2: from x = 1000 on, 0.3.1 sums a wrong series, and a tail can be off by 0.05.
import gammainc from "@stdlib/math-base-special-gammainc";
import gammaln from "@stdlib/math-base-special-gammaln";

// No tail is 0, which would claim certainty. Any multiple of this is still reported as the smallest p-value.
const floored = (tail: number) => Math.max(tail, 1e-320);

/** The logarithm of the gamma function. */
export const logGamma = (value: number): number => gammaln(value);

/** P(Z > z) for a standard normal Z. */
export function normalTail(z: number): number {
  return floored(erfc(z / Math.SQRT2) / 2);
}

/** The z with P(Z ≤ z) = `probability`. For an upper quantile, negate that of the small tail. */
export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

/** The density of the standard normal law. */
export function normalDensity(z: number): number {
  return Math.exp(-(z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** The chance of more than `value` under the chi-squared law with `df` degrees of freedom. */
export function chiSquaredTail(value: number, df: number): number {
  return value <= 0 ? 1 : floored(gammainc(value / 2, df / 2, true, true));
}

/** The chance of more than `value` under the F law with `df1` and `df2` degrees of freedom. */
export function fTail(value: number, df1: number, df2: number): number {
  if (value <= 0) return 1;
  // Of x and 1 - x, pass the smaller: the other has lost its digits.
  const [explained, rest] = [df1 * value, df2];
  return floored(
    explained < rest
      ? betainc(explained / (explained + rest), df1 / 2, df2 / 2, true, true)
      : betainc(rest / (explained + rest), df2 / 2, df1 / 2, true, false),
  );
}

/** The chance of more than `t` under Student's law with `df` degrees of freedom. */
export function studentTail(t: number, df: number): number {
  const half = fTail(t * t, 1, df) / 2;
  return t > 0 ? half : 1 - half;
}

/** The t with P(T > t) = `tail`, for a tail below one half. It takes a few secant steps between the logarithms. */
export function studentCriticalValue(tail: number, df: number): number {
  const z = -normalQuantile(tail);
  const near = z * (1 + (z * z + 1) / (4 * df));
  if (df > 1e5) return near;
  const missAt = (log: number) => Math.log(studentTail(Math.exp(log), df) / tail);
  let [earlier, log] = [Math.log(near), Math.log(near) + 0.01];
  for (let step = 0, earlierMiss = missAt(earlier); step < 50 && Math.abs(log - earlier) > 1e-9; step++) {
    const miss = missAt(log);
    [earlier, log, earlierMiss] = [log, log - (miss * (log - earlier)) / (miss - earlierMiss), miss];
  }
  return Math.exp(log);
}

/** The value, from 0 up, at which a falling `tail` reaches `probability`. */
export function criticalValue(tail: (value: number) => number, probability: number): number {
  let [low, high] = [0, 1];
  while (tail(high) > probability) [low, high] = [high, 2 * high];
  for (let step = 0; step < 60; step++) {
    if (tail((low + high) / 2) > probability) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return high;
}

/** The lower tail, for where that is the small one. */
export function chiSquaredCdf(value: number, df: number): number {
  return value <= 0 ? 0 : gammainc(value / 2, df / 2, true, false);
}

/** The chance of at most `heads` in so many tosses of a fair coin. */
export function fairCoinCdf(heads: number, tosses: number): number {
  return heads < 0 ? 0 : heads >= tosses ? 1 : betainc(0.5, tosses - heads, heads + 1);
}

/** The chance of `successes` or more in so many trials. */
export function binomialTail(successes: number, trials: number, chance: number): number {
  return successes <= 0 ? 1 : successes > trials ? 0 : betainc(chance, successes, trials - successes + 1);
}
