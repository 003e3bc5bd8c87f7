// The sums of distances within and between two groups of values on a line, in time linear in the rows for each split.
import { SIDE } from "../tiles/panels.js";
import { sortOrder, sum } from "../vectors.js";
import { type Splits, sumOverMarked } from "./splits.js";

/** Each row's total distance to all others. */
function rowTotals(gaps: Float64Array, order: Int32Array): Float64Array {
  const totals = new Float64Array(order.length);
  for (let place = 1, below = 0; place < order.length; place++) totals[order[place]] = below += place * gaps[place - 1];
  for (let place = order.length - 2, above = 0; place >= 0; place--)
    totals[order[place]] += above += (order.length - 1 - place) * gaps[place];
  return totals;
}

/** The gap between two neighbouring values is crossed once by every pair that has one row on each side of it. */
function sumWithin(
  words: Int32Array,
  first: number,
  wordOf: Int32Array,
  order: Int32Array,
  gaps: Float64Array,
  size: number,
) {
  let passed = 0;
  let total = 0;
  for (let place = 0; place < gaps.length; place++) {
    passed = (passed + ((words[(wordOf[place] + first) | 0] >>> order[place]) & 1)) | 0;
    total += gaps[place] * Math.imul(passed, size - passed);
  }
  return 2 * total;
}

/** For each draw, the sums over ordered pairs within X and within Y, and over the pairs between them. For under 90,000 rows. */
export function splitSumsOnLine(values: Float64Array, splits: Splits) {
  const { rows, draws, words, marked, size, sizes } = splits;
  const order = sortOrder(values);
  const gaps = new Float64Array(rows - 1).map((_, place) => values[order[place + 1]] - values[order[place]]);
  const wordOf = order.map((row) => Math.floor(row / SIDE) * draws * (SIDE / 32) + ((row % SIDE) >> 5));
  const totals = rowTotals(gaps, order);
  const [all, between] = [sum(totals), sumOverMarked(splits, totals)];
  const [ofMarked, ofOthers] = [new Float64Array(draws), new Float64Array(draws)];
  for (let draw = 0; draw < draws; draw++) {
    const sizeX = sizes ? sizes[draw] : size;
    ofMarked[draw] = sumWithin(words, draw * (SIDE / 32), wordOf, order, gaps, marked === "x" ? sizeX : rows - sizeX);
    between[draw] -= ofMarked[draw];
    ofOthers[draw] = all - ofMarked[draw] - 2 * between[draw];
  }
  return marked === "x"
    ? { withinX: ofMarked, withinY: ofOthers, between }
    : { withinX: ofOthers, withinY: ofMarked, between };
}
