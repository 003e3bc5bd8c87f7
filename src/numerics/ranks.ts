import { radixOrder } from "./radix-sort.js";
import type { Random } from "./random.js";

/** Ranks from 1, upwards. Equal values share the mean of their ranks. */
export function midRanks(values: ArrayLike<number>): Float64Array {
  const order = radixOrder(values);
  const ranks = new Float64Array(values.length);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let place = start; place < end; place++) ranks[order[place]] = (start + 1 + end) / 2;
  }
  return ranks;
}

/** Ranks from 1, upwards. Equal values are ordered at random, never by their places, which may follow the groups. */
export function randomRanks(values: ArrayLike<number>, random: Random): Int32Array {
  const ranks = new Int32Array(values.length);
  random
    .permutation(values.length)
    .sort((a, b) => values[a] - values[b])
    .forEach((index, place) => (ranks[index] = place + 1));
  return ranks;
}
