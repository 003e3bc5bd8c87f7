// From the views' sums to one statistic, and its chi-square.
import {
  chiSquaredTail,
  type Context,
  Refusal,
  resamplingPValue,
  SMALLEST_P_VALUE,
  type TwoSamples,
  warnIfNarrow,
} from "nullbench/plugin";
import { warnOfFewRows } from "../graphs/calibration.js";
import { GraphMoments, type GraphScores } from "../graphs/moments.js";
import type { WithinSums } from "../graphs/weighted-graph.js";
import type { BuiltView } from "./views.js";

// On one or two columns, or on rounded data, a few directions rule the views' differences and the chi-square rejects
// 8 to 10% of true null hypotheses at the 5% level. Elsewhere it rejects about 6 to 7%.
const FEWEST_COLUMNS = 3;

const MOST_TIED = 0.05;

export function degreesOfFreedom({ weighted, difference }: GraphMoments, views: number, { warn }: Context): number {
  const df = weighted.df + difference.df;
  if (df === 0) throw new Refusal("In these views the statistic cannot vary. Add an odd order, or change k or weight.");
  if (df < 2 * views)
    warn(`Some views repeat others or cannot vary, so the test has ${df} degrees of freedom, not ${2 * views}.`);
  return df;
}

/** Each view's two scores, and their quadratic form over all views. */
export function poolViews(moments: GraphMoments, sums: readonly WithinSums[]) {
  const scores = sums.map((ofView, view) => moments.scores(ofView, view));
  const weightedPart = moments.weighted.quadraticForm(scores.map(({ weighted }) => weighted));
  const diffPart = moments.difference.quadraticForm(scores.map(({ difference }) => difference));
  return { scores, weightedPart, diffPart, statistic: weightedPart + diffPart };
}

export function trustsChiSquare(views: readonly BuiltView[], columns: number): boolean {
  return columns >= FEWEST_COLUMNS && views.every(({ tiedShare }) => tiedShare <= MOST_TIED);
}

export function asymptoticPValue(statistic: number, df: number, samples: TwoSamples, context: Context): number {
  const pValue = chiSquaredTail(statistic, df);
  warnOfFewRows(samples, context);
  warnIfNarrow(pValue, context);
  return pValue;
}

/** One view's own test. */
export function testAlone({ weighted, difference }: GraphScores) {
  const present = [weighted, difference].filter((score) => score !== undefined);
  const statistic = present.reduce((total, score) => total + score ** 2, 0);
  const pValue = present.length > 0 ? Math.max(SMALLEST_P_VALUE, chiSquaredTail(statistic, present.length)) : 1;
  return { zWeighted: weighted, zDiff: difference, statistic, pValue };
}

/** One view's own p-value, from its scores in a design's draws. A draw in which it has none counts as extreme. */
export function permutedAlone(statistic: number, permuted: readonly GraphScores[]): number {
  const nullDraws = Float64Array.from(permuted, ({ weighted = 0, difference = 0 }) => weighted ** 2 + difference ** 2);
  return resamplingPValue(
    { statistic, nullDraws: nullDraws.map((draw) => (Number.isNaN(draw) ? Infinity : draw)) },
    1e-8 * (1 + statistic),
  );
}
