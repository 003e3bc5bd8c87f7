// P-values from only as many draws as it takes: Besag and Clifford (1991), "Sequential Monte Carlo p-values".
import { countsAsExtreme, type Resampled } from "../numerics/resampling.js";

/** When to stop drawing. */
export interface StoppingRule {
  /** h: stop at the draw that is the h-th to reach the statistic. */
  readonly exceedances: number;
  /** B: stop after so many draws in any case. */
  readonly most: number;
  /** Only the decision of a test with `most` resamples is wanted, and h exceedances rule out a rejection. */
  readonly curtails?: boolean;
}

/** What some first draws show. */
export interface Count {
  /** Until it is settled, the largest that it can still become. */
  readonly pValue: number;
  readonly isSettled: boolean;
  /** The draws that were used, and how many of them reached the statistic. */
  readonly draws: number;
  readonly reached: number;
}

/** The draws are read in their order, so the answer does not depend on how many were made beyond the stop. */
export function countUntilSettled(resampled: Resampled, rule: StoppingRule, tolerance?: number): Count {
  const { exceedances, most, curtails } = rule;
  const [isExtreme, { nullDraws }] = [countsAsExtreme(resampled, tolerance), resampled];
  let [draws, reached] = [0, 0];
  while (draws < nullDraws.length && reached < exceedances) if (isExtreme(nullDraws[draws++])) reached++;
  if (reached === exceedances && !curtails) return { pValue: reached / draws, isSettled: true, draws, reached };
  if (reached === exceedances || draws >= most)
    return { pValue: (reached + 1) / (draws + 1), isSettled: true, draws, reached };
  // At worst, all the next draws reach it.
  return { pValue: exceedances / (draws + exceedances - reached), isSettled: false, draws, reached };
}

/** What the host lends to a run whose draws may stop early. The functions that count p-values use it. */
export interface Stopping {
  readonly most: number;
  pValue(resampled: Resampled, tolerance?: number): number;
}
