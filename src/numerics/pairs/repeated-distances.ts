// The distances between all pairs of rows that repeat, as a list of values with how often each occurs.
import { measureBetween, type Metric } from "../kernels.js";
import { rowOf } from "../matrix.js";
import { sortOrder } from "../vectors.js";
import type { RepeatedRows } from "./repeated-rows.js";

export function countedDistances({ distinct, counts }: RepeatedRows, metric: Metric) {
  const [values, pairs]: number[][] = [[], []];
  for (let a = 0; a < distinct.rows; a++) {
    for (let b = 0; b <= a; b++) {
      values.push(measureBetween(metric, rowOf(distinct, a), rowOf(distinct, b)));
      pairs.push(a === b ? (counts[a] * (counts[a] - 1)) / 2 : counts[a] * counts[b]);
    }
  }
  const order = sortOrder(values);
  return {
    zeros: values.reduce((total, value, at) => total + (value === 0 ? pairs[at] : 0), 0),
    atRank(rank: number): number {
      let passed = 0;
      return values[order.find((at) => (passed += pairs[at]) > rank)!];
    },
  };
}
