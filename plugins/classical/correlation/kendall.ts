// Kendall's tau-b, by Knight's method: sort by one column, and count the inversions of the other in a merge sort.
import { clamp, Refusal, remedied, sum } from "nullbench/plugin";
import { inOrder, radixOrder } from "nullbench/unstable";
import { chooseCalibration, exactIf, requireQuickExact } from "../laws/calibration.js";
import { normalPValue, sidedPValue } from "../laws/sides.js";
import { type Coefficient, fisherInterval, type Settings } from "./coefficient.js";

const EXACT_BELOW_ROWS = 50;

function mergeCounting(from: Int32Array, to: Int32Array, start: number, middle: number, end: number): number {
  let [i, j, at, inversions] = [start, middle, start, 0];
  // Without a branch, which would be mispredicted half of the time. The mask is -1 if the right value is the smaller.
  while (i < middle && j < end) {
    const gap = from[j] - from[i];
    const mask = gap >> 31;
    to[at++] = from[i] + (gap & mask);
    inversions += (middle - i) & mask;
    i += 1 + mask;
    j -= mask;
  }
  while (i < middle) to[at++] = from[i++];
  while (j < end) to[at++] = from[j++];
  return inversions;
}

/** How many pairs stand in falling order. It overwrites the list. */
function countInversions(ranks: Int32Array): number {
  const { length } = ranks;
  let [from, to]: Int32Array[] = [ranks, new Int32Array(length)];
  let inversions = 0;
  for (let width = 1; width < length; width *= 2, [from, to] = [to, from]) {
    for (let start = 0; start < length; start += 2 * width)
      inversions += mergeCounting(
        from,
        to,
        start,
        Math.min(start + width, length),
        Math.min(start + 2 * width, length),
      );
  }
  return inversions;
}

/** The sums over the sets of ties, of t (t - 1) and of that times t - 2. `tie` says whether a place ties with the one before. */
function tiesOf(length: number, tie: (place: number) => boolean) {
  let [pairs, triples] = [0, 0];
  for (let start = 0, end = 1; start < length; start = end++) {
    while (end < length && tie(end)) end++;
    const t = end - start;
    pairs += t * (t - 1);
    triples += t * (t - 1) * (t - 2);
  }
  return { pairs, triples };
}

function countPairs(x: Float64Array, y: Float64Array) {
  const { length } = x;
  const byY = radixOrder(y);
  const [sortedY, xByY] = [inOrder(y, byY), inOrder(x, byY)];
  const rankOfY = new Int32Array(length);
  for (let at = 1; at < length; at++) rankOfY[at] = sortedY[at] === sortedY[at - 1] ? rankOfY[at - 1] : at;
  // The sort keeps ties in their order, so those of x stay sorted by y and make no inversion.
  const byX = radixOrder(xByY);
  const [sortedX, ranks] = [inOrder(xByY, byX), new Int32Array(length)];
  for (let at = 0; at < length; at++) ranks[at] = rankOfY[byX[at]];
  return {
    inX: tiesOf(length, (at) => sortedX[at] === sortedX[at - 1]),
    inY: tiesOf(length, (at) => sortedY[at] === sortedY[at - 1]),
    inBoth: tiesOf(length, (at) => sortedX[at] === sortedX[at - 1] && ranks[at] === ranks[at - 1]),
    discordant: countInversions(ranks),
  };
}

/** The chance that a random order of so many values has at most this many inversions. */
function inversionCdf(most: number, rows: number): number {
  let chances = Float64Array.from({ length: most + 1 }, (_, count) => Number(count === 0));
  for (let size = 2; size <= rows; size++) {
    const before = chances;
    chances = before.map((_, count) => sum(before.subarray(Math.max(0, count - size + 1), count + 1)) / size);
  }
  return sum(chances);
}

export function kendall(x: Float64Array, y: Float64Array, settings: Settings): Coefficient {
  const n = x.length;
  const { inX, inY, inBoth, discordant } = countPairs(x, y);
  // Ordered pairs and triples, as in `tiesOf`.
  const [pairs, triples] = [n * (n - 1), n * (n - 1) * (n - 2)];
  const score = (pairs - inX.pairs - inY.pairs + inBoth.pairs) / 2 - 2 * discordant;
  const value = clamp((2 * score) / Math.sqrt((pairs - inX.pairs) * (pairs - inY.pairs)), -1, 1);
  // Fieller, Hartley and Pearson's variance.
  const interval = n > 4 ? fisherInterval(value, 0.437 / (n - 4), settings) : undefined;

  const hasTies = inX.pairs + inY.pairs > 0;
  const calibration = chooseCalibration(
    settings.calibration,
    exactIf(n < EXACT_BELOW_ROWS && !hasTies),
    "Kendall's tau",
  );
  if (calibration === "asymptotic") {
    const variance =
      ((triples - inX.triples) * (triples - inY.triples)) / (9 * triples) +
      ((pairs - inX.pairs) * (pairs - inY.pairs)) / (2 * pairs);
    return { value, interval, calibration, pValue: normalPValue(score / Math.sqrt(variance), settings.alternative) };
  }
  if (hasTies)
    throw new Refusal(
      remedied("Kendall's tau has no exact p-value when values tie.", { options: { calibration: "asymptotic" } }),
    );
  requireQuickExact(n ** 4);
  const tails = { greater: inversionCdf(discordant, n), less: inversionCdf(pairs / 2 - discordant, n) };
  return { value, interval, calibration, pValue: sidedPValue(settings.alternative, tails) };
}
