import { Random } from "nullbench/plugin";

export const MOST_PAIRS = 2000;
const OWN_PAIRS = 20;

export interface WeightedPair {
  readonly first: number;
  readonly second: number;
  readonly weight: number;
}

/**
 * Pairs whose weighted sum stands in for the mean over all pairs, each row with itself included. They are the same each
 * time, so that what a margin means does not change with the seed.
 */
export function somePairs(rows: number): WeightedPair[] {
  const order = Random.fromSeed(rows).sample(rows, Math.min(rows, MOST_PAIRS));
  const used = order.length;
  const lags = Math.min(used - 1, Math.floor(MOST_PAIRS / used));
  const own = Array.from(order.subarray(0, OWN_PAIRS), (row) => ({
    first: row,
    second: row,
    weight: 1 / rows / Math.min(used, OWN_PAIRS),
  }));
  const others = Array.from({ length: lags * used }, (_, at) => ({
    first: order[at % used],
    second: order[(at + 1 + Math.floor(at / used)) % used],
    weight: (1 - 1 / rows) / (lags * used),
  }));
  return [...own, ...others];
}
