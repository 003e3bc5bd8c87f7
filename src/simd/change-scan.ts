// The energy scan for a change, on tiles whose rows are the last pieces of Y and whose columns are the last pieces of X.
import { pitch, VECTOR } from "./layout";

/** Writes the running sums along each row of a tile, which start from that row's entry in `totals` and end in it. */
export function accumulateRows(tile: usize, sums: usize, rows: usize, columns: usize, totals: usize): void {
  const zero = f64x2.splat(0);
  for (let row: usize = 0; row < rows; row++) {
    let before = v128.load64_splat(totals + row * 8);
    for (let at = row * pitch<f64>(), end = at + columns * 8; at < end; at += VECTOR) {
      const pair = v128.load(tile + at);
      const own = f64x2.add(pair, v128.shuffle<f64>(zero, pair, 0, 2));
      v128.store(sums + at, f64x2.add(before, own));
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

/**
 * Scores the candidates of one tile of running sums. `ends` and `cuts` are the records of its first row and its first
 * column. A later end must beat an earlier one by more than `rounding` times the sum over its pairs.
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
  const one = f64x2.splat(1);
  const fewest = f64x2.splat(minSize);
  for (let row: usize = 0; row < rows; row++) {
    const own = ends + (row >> 1) * RECORD + (row & 1) * 8;
    const count = v128.load64_splat(own, COUNT);
    const within = v128.load64_splat(own, WITHIN);
    const weight = f64x2.div(f64x2.splat(2), count);
    const slack = f64x2.mul(within, f64x2.splat(rounding));
    let cut = cuts;
    for (let at = sums + row * pitch<f64>(), end = at + columns * 8; at < end; at += VECTOR, cut += RECORD) {
      const a = v128.load(cut, COUNT);
      const b = f64x2.sub(count, a);
      const between = f64x2.add(v128.load(cut, BETWEEN), v128.and(v128.load(at), f64x2.gt(b, zero)));
      v128.store(cut, between, BETWEEN);
      // Q = 2/(a + b) · (between - b · withinX/(a - 1) - a · withinY/(b - 1))
      const withinY = f64x2.sub(f64x2.sub(within, v128.load(cut, WITHIN)), between);
      const spreads = f64x2.add(
        f64x2.mul(b, v128.load(cut, SPREAD)),
        f64x2.div(f64x2.mul(a, withinY), f64x2.sub(b, one)),
      );
      const score = f64x2.mul(weight, f64x2.sub(between, spreads));
      const best = v128.load(cut, SCORE);
      const isBetter = v128.and(f64x2.gt(score, f64x2.add(best, slack)), f64x2.ge(b, fewest));
      if (!v128.any_true(isBetter)) continue;
      v128.store(cut, v128.bitselect(score, best, isBetter), SCORE);
      v128.store(cut, v128.bitselect(count, v128.load(cut, END), isBetter), END);
      v128.store(cut, v128.bitselect(between, v128.load(cut, BETWEEN_AT_END), isBetter), BETWEEN_AT_END);
    }
  }
}
