// The exact moments of the edge counts under random relabelling, and the four statistics made from them.
import { normalTail, Refusal, remedied, SMALLEST_P_VALUE, sum } from "nullbench/plugin";
import { maxScoreTail } from "../graphs/max-score.js";
import type { WeightedGraph, WithinSums } from "../graphs/weighted-graph.js";

export const FORMS = ["generalized", "original", "weighted", "maxType"] as const;
export type Form = (typeof FORMS)[number];

const NO_VARIANCE = 1e-10;

/** (a)_r = a (a - 1) … (a - r + 1) */
const falling = (a: number, r: number): number => (r === 0 ? 1 : a * falling(a - 1, r - 1));

export function countMoments({ partners, rowSums: degrees }: WeightedGraph, m: number, n: number) {
  const edges = partners.length;
  // Ordered pairs of edges that share a row (C), and that share none (Q).
  const touching = sum(degrees.map((degree) => degree * (degree - 1)));
  const apart = edges * (edges - 1) - touching;
  const [[meanX, varianceX], [meanY, varianceY]] = [m, n].map((size) => {
    const allWithin = (rows: number) => falling(size, rows) / falling(m + n, rows);
    const mean = edges * allWithin(2);
    return [mean, mean + touching * allWithin(3) + apart * allWithin(4) - mean ** 2];
  });
  const covariance = (apart * falling(m, 2) * falling(n, 2)) / falling(m + n, 4) - meanX * meanY;
  return { m, n, edges, meanX, meanY, varianceX, varianceY, covariance };
}

export type CountMoments = ReturnType<typeof countMoments>;

/** Each form's statistic, and Zd. One is undefined when the graph's shape leaves it no variance. */
export function statistics(moments: CountMoments, { withinX, withinY }: WithinSums, kappa: number) {
  const { m, n, meanX, meanY, varianceX, varianceY, covariance } = moments;
  // The sums are over ordered pairs, so they count each edge twice.
  const [a, b] = [withinX / 2 - meanX, withinY / 2 - meanY];
  const standardized = (u: number, v: number) => {
    const variance = u * u * varianceX + v * v * varianceY + 2 * u * v * covariance;
    return variance > NO_VARIANCE * (u * u * (varianceX + meanX) + v * v * (varianceY + meanY))
      ? (u * a + v * b) / Math.sqrt(variance)
      : undefined;
  };
  const [original, weighted, difference] = [standardized(-1, -1), standardized(n, m), standardized(1, -1)];
  const determinant = varianceX * varianceY - covariance ** 2;
  const regular = difference !== undefined && determinant > NO_VARIANCE * varianceX * varianceY;
  return {
    original,
    weighted,
    difference,
    generalized: regular ? (a * a * varianceY - 2 * a * b * covariance + b * b * varianceX) / determinant : undefined,
    maxType:
      weighted === undefined || difference === undefined ? undefined : Math.max(kappa * weighted, Math.abs(difference)),
  };
}

type Statistics = ReturnType<typeof statistics>;

function asymptoticPValue(form: Form, statistic: number, kappa: number): number {
  if (form === "generalized") return Math.exp(-Math.max(0, statistic) / 2);
  if (form === "maxType") return maxScoreTail(statistic, kappa);
  return normalTail(form === "original" ? -statistic : statistic);
}

/** The form's statistic, which the graph must leave some variance. */
export function requireForm(observed: Statistics, form: Form): number {
  const statistic = observed[form];
  if (statistic !== undefined) return statistic;
  const other = FORMS.find((name) => observed[name] !== undefined);
  throw new Refusal(
    remedied(
      `form=${form} has no variance on this graph, whose rows all have equally many edges or form a star.`,
      ...(other ? [{ options: { form: other } }, "change k"] : ["lower k"]),
    ),
  );
}

/** The form's statistic, turned so that it grows with the evidence, and its tail. */
export function evidenceOf(form: Form, kappa: number) {
  const sign = form === "original" ? -1 : 1;
  return {
    of: (draw: Statistics) => sign * draw[form]!,
    tail: (evidence: number) => asymptoticPValue(form, sign * evidence, kappa),
  };
}

/** The asymptotic test of each form that has a statistic, by its name. Its p-value needs independent rows. */
export function testEachForm(observed: Statistics, kappa: number, withPValue: boolean) {
  const tests: Partial<Record<Form, { statistic: number; pValue?: number }>> = {};
  for (const form of FORMS) {
    const statistic = observed[form];
    if (statistic === undefined) continue;
    const pValue = withPValue ? Math.max(SMALLEST_P_VALUE, asymptoticPValue(form, statistic, kappa)) : undefined;
    tests[form] = { statistic, pValue };
  }
  return tests;
}
