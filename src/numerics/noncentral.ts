// Intervals for the size of an effect, from the noncentral F and chi-squared laws.
import { chiSquaredCdf, chiSquaredTail, fTail } from "./distributions.js";
import { rootOf } from "./root.js";

const NEGLIGIBLE = 1e-18;
const REACH_IN_SPREADS = 9;
// From this mean on, the terms change so slowly that every so many stand for all, and Stirling's series gives the weights.
const STRIDES_FROM = 200;

/** The mean of `term` over a Poisson count. */
function poissonMixture(mean: number, term: (count: number) => number): number {
  const spread = Math.sqrt(mean);
  const last = mean + REACH_IN_SPREADS * spread + 20;
  let [total, weights] = [0, 0];
  const add = (count: number, weight: number) => {
    weights += weight;
    if (weight > NEGLIGIBLE) total += weight * term(count);
  };
  if (mean < STRIDES_FROM) {
    for (let count = 0, weight = Math.exp(-mean); count < last; weight *= mean / ++count) add(count, weight);
  } else {
    for (let count = mean - REACH_IN_SPREADS * spread; count < last; count += spread / 2) {
      const deviance = count * Math.log1p((count - mean) / mean) - (count - mean);
      add(count, Math.exp(-deviance - 1 / (12 * count)) * Math.sqrt(mean / count));
    }
  }
  return total / weights;
}

/** The chances of at most and of more than the observed statistic, given the noncentrality. */
export interface NoncentralLaw {
  below(noncentrality: number): number;
  above(noncentrality: number): number;
  /** About the noncentrality that would put the statistic in the middle. */
  readonly centre: number;
}

export const noncentralChiSquared = (value: number, df: number): NoncentralLaw => ({
  below: (lambda) => poissonMixture(lambda / 2, (count) => chiSquaredCdf(value, df + 2 * count)),
  above: (lambda) => poissonMixture(lambda / 2, (count) => chiSquaredTail(value, df + 2 * count)),
  centre: value,
});

export function noncentralF(value: number, df1: number, df2: number): NoncentralLaw {
  const centre = value * df1;
  // So large a numerator hardly varies, and only the denominator's law is left.
  if (centre > 1e8 * df2) {
    const denominator = (lambda: number) => (df2 * (df1 + lambda)) / centre;
    return {
      below: (lambda) => chiSquaredTail(denominator(lambda), df2),
      above: (lambda) => chiSquaredCdf(denominator(lambda), df2),
      centre,
    };
  }
  const mixture = (lambda: number, term: (df: number) => number) =>
    poissonMixture(lambda / 2, (count) => term(df1 + 2 * count));
  return {
    below: (lambda) => (value > 0 ? mixture(lambda, (df) => fTail(df / centre, df2, df)) : 0),
    above: (lambda) => mixture(lambda, (df) => fTail(centre / df, df, df2)),
    centre,
  };
}

/** The noncentralities that the statistic does not rule out, turned into an effect from 0 to `most` and widened to hold its estimate. */
export function noncentralInterval(
  law: NoncentralLaw,
  alpha: number,
  effectOf: (noncentrality: number) => number,
  estimate: number,
  most = 1,
): [number, number] {
  const start = Math.log(1 + law.centre);
  const endOf = (falling: (lambda: number) => number) =>
    falling(0) > 0 ? Math.exp(rootOf((log) => falling(Math.exp(log)), start, 1 / Math.sqrt(1 + law.centre))) : 0;
  const ends = [endOf((lambda) => alpha / 2 - law.above(lambda)), endOf((lambda) => law.below(lambda) - alpha / 2)];
  const [low, high] = ends.map((lambda) => Math.min(most, effectOf(lambda)));
  return [Math.min(low, estimate), Math.max(high, estimate)];
}
