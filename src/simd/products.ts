// A tile times a vector, and tiles entry by entry. Sums are in 64 bits, and the tile's unused entries must be 0.
import { loadPair, pitch, sumOfPair, VECTOR } from "./layout";

/** rowSums += tile · columnWeights, and columnSums += tileᵀ · rowWeights. */
export function addWeightedSums<T>(
  tile: usize,
  rows: usize,
  columns: usize,
  rowWeights: usize,
  columnWeights: usize,
  rowSums: usize,
  columnSums: usize,
): void {
  for (let i: usize = 0; i < rows; i += 2) {
    const upperWeight = v128.load64_splat(rowWeights + i * 8);
    const lowerWeight = v128.load64_splat(rowWeights + i * 8, 8);
    let upperSum = f64x2.splat(0),
      lowerSum = upperSum;
    let at = tile + i * pitch<T>();
    for (let j: usize = 0; j < columns * 8; j += VECTOR) {
      const upper = loadPair<T>(at);
      const lower = loadPair<T>(at + pitch<T>());
      const weights = v128.load(columnWeights + j);
      upperSum = f64x2.add(upperSum, f64x2.mul(upper, weights));
      lowerSum = f64x2.add(lowerSum, f64x2.mul(lower, weights));
      const both = f64x2.add(f64x2.mul(upper, upperWeight), f64x2.mul(lower, lowerWeight));
      v128.store(columnSums + j, f64x2.add(v128.load(columnSums + j), both));
      at += 2 * sizeof<T>();
    }
    const sums = f64x2(sumOfPair(upperSum), sumOfPair(lowerSum));
    v128.store(rowSums + i * 8, f64x2.add(v128.load(rowSums + i * 8), sums));
  }
}

/** The sum of the squared entries. */
export function sumSquares<T>(tile: usize, rows: usize, columns: usize): f64 {
  let even = f64x2.splat(0),
    odd = even;
  for (let row = tile; row < tile + rows * pitch<T>(); row += pitch<T>()) {
    for (let at = row, end = row + columns * sizeof<T>(); at < end; at += 4 * sizeof<T>()) {
      const first = loadPair<T>(at);
      const second = loadPair<T>(at + 2 * sizeof<T>());
      even = f64x2.add(even, f64x2.mul(first, first));
      odd = f64x2.add(odd, f64x2.mul(second, second));
    }
  }
  return sumOfPair(f64x2.add(even, odd));
}

/** to = a * b, entry by entry, over whole rows of 64-bit tiles. */
export function multiplyEntries(a: usize, b: usize, to: usize, rows: usize): void {
  for (let at: usize = 0; at < rows * pitch<f64>(); at += VECTOR) {
    v128.store(to + at, f64x2.mul(v128.load(a + at), v128.load(b + at)));
  }
}

/** to[i][j] = tile[i][j] - (rowShifts[i] + columnShifts[j]), where the rows of `to` are `toPitch` bytes apart. */
export function subtractShifts(
  tile: usize,
  rows: usize,
  columns: usize,
  rowShifts: usize,
  columnShifts: usize,
  to: usize,
  toPitch: usize,
): void {
  for (let i: usize = 0; i < rows; i++) {
    const rowShift = v128.load64_splat(rowShifts + i * 8);
    for (let j: usize = 0; j < columns * 8; j += VECTOR) {
      const shifts = f64x2.add(rowShift, v128.load(columnShifts + j));
      v128.store(to + i * toPitch + j, f64x2.sub(v128.load(tile + i * pitch<f64>() + j), shifts));
    }
  }
}

/** Σ weights_ij (down_i - across_j)², or the same with the gaps' absolute values. The weights' rows follow one another. */
export function sumWeightedGaps(
  weights: usize,
  rows: usize,
  columns: usize,
  down: usize,
  across: usize,
  squared: bool,
): f64 {
  let even = f64x2.splat(0),
    odd = even;
  for (let i: usize = 0; i < rows; i++) {
    const own = v128.load64_splat(down + 8 * i);
    const row = weights + 8 * columns * i;
    let at: usize = 0;
    for (; at + 2 * VECTOR <= 8 * columns; at += 2 * VECTOR) {
      const low = f64x2.sub(own, v128.load(across + at));
      const high = f64x2.sub(own, v128.load(across + at, 16));
      even = f64x2.add(even, f64x2.mul(v128.load(row + at), squared ? f64x2.mul(low, low) : f64x2.abs(low)));
      odd = f64x2.add(odd, f64x2.mul(v128.load(row + at, 16), squared ? f64x2.mul(high, high) : f64x2.abs(high)));
    }
    for (; at < 8 * columns; at += 8) {
      const gap = f64x2.extract_lane(own, 0) - load<f64>(across + at);
      even = f64x2.add(even, f64x2(load<f64>(row + at) * (squared ? gap * gap : abs(gap)), 0));
    }
  }
  return sumOfPair(f64x2.add(even, odd));
}
