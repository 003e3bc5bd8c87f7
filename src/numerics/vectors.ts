import quickselect from "quickselect";
import { range } from "./random.js";

/** The total of the values. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The arithmetic mean. Equal values have exactly their own. */
export function mean(values: ArrayLike<number>): number {
  // The second pass removes the first one's rounding, so equal values have exactly their own mean.
  const rough = sum(values) / values.length;
  let rest = 0;
  for (let i = 0; i < values.length; i++) rest += values[i] - rough;
  return rough + rest / values.length;
}

/** With the divisor n - 1, unless another is given. */
export function standardDeviation(values: ArrayLike<number>, divisor = values.length - 1): number {
  const centre = mean(values);
  const [low, high] = extent(values);
  if (low === high) return 0;
  // In units of the range, so that squares neither overflow nor vanish.
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += ((values[i] - centre) / (high - low)) ** 2;
  return (high - low) * Math.sqrt(squares / divisor);
}

/** The inner product of two vectors of one length. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Pearson's. It is NaN if either has no spread. */
export function correlation(a: Float64Array, b: Float64Array): number {
  const [x, y] = [a, b].map((values) => {
    const centre = mean(values);
    const [low, high] = extent(values);
    // In units of the range, so that the squares neither overflow nor vanish.
    return values.map((value) => (value - centre) / (high - low));
  });
  return clamp(dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y)), -1, 1);
}

/** `target += factor * values`, in place. */
export function addScaled(target: Float64Array, values: ArrayLike<number>, factor = 1): void {
  for (let i = 0; i < values.length; i++) target[i] += factor * values[i];
}

/** The smallest and the largest value. */
export function extent(values: ArrayLike<number>): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/** The value that would stand at `rank`, from 0, after sorting. It reorders `values`. */
export function selectInPlace(values: Float64Array, rank: number): number {
  quickselect(values as unknown as number[], rank);
  return values[rank];
}

/** Interpolated between the two nearest values, as R and NumPy do by default. */
export function quantile(values: ArrayLike<number>, level: number): number {
  const copy = Float64Array.from(values);
  const position = level * (copy.length - 1);
  const below = selectInPlace(copy, Math.floor(position));
  return Number.isInteger(position)
    ? below
    : below + (position % 1) * (selectInPlace(copy, Math.ceil(position)) - below);
}

/** The indices that sort the values upwards. Ties keep their order. */
export function sortOrder(values: ArrayLike<number>): Int32Array {
  return range(values.length).sort((a, b) => values[a] - values[b] || a - b);
}

/** The indices of the `count` largest values, largest first. Ties keep their order. */
export function largestIndices(values: ArrayLike<number>, count: number): number[] {
  const best: number[] = [];
  for (let i = 0; i < values.length; i++) {
    let place = best.length;
    while (place > 0 && values[i] > values[best[place - 1]]) place--;
    if (place < count) best.splice(place, 0, i);
    if (best.length > count) best.pop();
  }
  return best;
}

/** `count` evenly spaced numbers that include both ends; `low` alone if the count is 1. */
export function evenlySpaced(low: number, high: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => (i === 0 ? low : low + ((high - low) * i) / (count - 1)));
}

/** The number from `low` to `high` that is nearest to `value`. */
export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}
