// The energy scan for a change, on tiles whose rows are the last pieces of Y and whose columns are the last pieces of X.
import { loadPair, pitch, VECTOR } from "./layout";

/** Writes the running sums along each row of a tile, in 64 bits. They start from that row's entry in `totals`, and end in it. */
export function accumulateRows<T>(tile: usize, sums: usize, rows: usize, columns: usize, totals: usize): void {
  const zero = f64x2.splat(0);
  for (let row: usize = 0; row < rows; row++) {
    let before = v128.load64_splat(totals + row * 8);
    let from = tile + row * pitch<T>();
    for (let at = sums + row * pitch<f64>(), end = at + columns * 8; at < end; at += VECTOR, from += 2 * sizeof<T>()) {
      const pair = loadPair<T>(from);
      const own = f64x2.add(pair, v128.shuffle<f64>(zero, pair, 0, 2));
      v128.store(at, f64x2.add(before, own));
      before = f64x2.add(before, v128.shuffle<f64>(own, own, 1, 1));
    }
    store<f64>(totals + row * 8, f64x2.extract_lane(before, 0));
  }
}

// The state of two neighbouring pieces is one record of vectors. src/numerics/pairs/change-scan.ts states the same layout.
const COUNT = 0; // The rows up to and with this piece.
const WITHIN = 16; // The sum over their pairs.
const SPREAD = 32; // That sum over one less than their number, or infinity if they are too few.
const BETWEEN = 48; // The sum from them to the later rows so far.
const SCORE = 64; // The largest Q with them as X,
const END = 80; // the rows of its X and Y together,
const BETWEEN_AT_END = 96; // and its sum between the two.
const RECORD: usize = 112;


@inline
function recordOf(records: usize, piece: usize): usize {
  return records + (piece >> 1) * RECORD + (piece & 1) * 8;
}

/** Q (a + b)/2 = between - b · withinX/(a - 1) - a · withinY/(b - 1). `within` is the sum over the pairs of X and Y together. */
@inline
function excess(cut: usize, a: v128, b: v128, lessOne: v128, between: v128, within: v128): v128 {
  const withinY = f64x2.sub(f64x2.sub(within, v128.load(cut, WITHIN)), between);
  const ofY = f64x2.div(f64x2.mul(a, withinY), lessOne);
  return f64x2.sub(f64x2.sub(between, f64x2.mul(b, v128.load(cut, SPREAD))), ofY);
}

/**
 * Scores the candidates of one tile of running sums, and keeps each column's best in its record. `ends` and `cuts` are
 * the records of the tile's first row and first column. A later end must beat an earlier one by more than `rounding`
 * times the sum over its pairs.
 */
export function scoreCandidates(
  sums: usize,
  rows: usize,
  columns: usize,
  ends: usize,
  cuts: usize,
  minSize: f64,
  rounding: f64,
): void {
  const zero = f64x2.splat(0);
  const fewest = f64x2.splat(minSize);
  for (let row: usize = 0; row < rows; row++) {
    const count = v128.load64_splat(recordOf(ends, row), COUNT);
    const within = v128.load64_splat(recordOf(ends, row), WITHIN);
    const lessOne = f64x2.sub(count, f64x2.splat(1));
    const weight = f64x2.div(f64x2.splat(2), count);
    const slack = f64x2.mul(within, f64x2.splat(rounding));
    let cut = cuts;
    for (let at = sums + row * pitch<f64>(), end = at + columns * 8; at < end; at += VECTOR, cut += RECORD) {
      const a = v128.load(cut, COUNT);
      const b = f64x2.sub(count, a);
      const between = f64x2.add(v128.load(cut, BETWEEN), v128.and(v128.load(at), f64x2.gt(b, zero)));
      v128.store(cut, between, BETWEEN);
      const score = f64x2.mul(weight, excess(cut, a, b, f64x2.sub(lessOne, a), between, within));
      const best = v128.load(cut, SCORE);
      const isBetter = v128.and(f64x2.gt(score, f64x2.add(best, slack)), f64x2.ge(b, fewest));
      if (!v128.any_true(isBetter)) continue;
      v128.store(cut, v128.bitselect(score, best, isBetter), SCORE);
      v128.store(cut, v128.bitselect(count, v128.load(cut, END), isBetter), END);
      v128.store(cut, v128.bitselect(between, v128.load(cut, BETWEEN_AT_END), isBetter), BETWEEN_AT_END);
    }
  }
}

/**
 * The largest Q of a whole tile in which every Y is long enough, for a draw, which need not know where it is. It takes
 * two rows at a time, so their number must be even.
 */
export function largestCandidate(sums: usize, rows: usize, ends: usize, cuts: usize): f64 {
  let largest = f64x2.splat(-Infinity);
  for (let row: usize = 0; row < rows; row += 2) {
    const own = recordOf(ends, row);
    const count0 = v128.load64_splat(own, COUNT);
    const count1 = v128.load64_splat(own + 8, COUNT);
    const within0 = v128.load64_splat(own, WITHIN);
    const within1 = v128.load64_splat(own + 8, WITHIN);
    const lessOne0 = f64x2.sub(count0, f64x2.splat(1));
    const lessOne1 = f64x2.sub(count1, f64x2.splat(1));
    let top0 = f64x2.splat(-Infinity);
    let top1 = top0;
    let cut = cuts;
    for (let at = sums + row * pitch<f64>(), end = at + pitch<f64>(); at < end; at += VECTOR, cut += RECORD) {
      const a = v128.load(cut, COUNT);
      const between0 = f64x2.add(v128.load(cut, BETWEEN), v128.load(at));
      const between1 = f64x2.add(between0, v128.load(at + pitch<f64>()));
      top0 = f64x2.pmax(top0, excess(cut, a, f64x2.sub(count0, a), f64x2.sub(lessOne0, a), between0, within0));
      top1 = f64x2.pmax(top1, excess(cut, a, f64x2.sub(count1, a), f64x2.sub(lessOne1, a), between1, within1));
      v128.store(cut, between1, BETWEEN);
    }
    largest = f64x2.pmax(largest, f64x2.pmax(f64x2.div(top0, count0), f64x2.div(top1, count1)));
  }
  return 2 * max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}
