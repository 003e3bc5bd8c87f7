// What becomes of a tile of rows against landmarks. The results are in 64 bits, whatever the tile's type T.
import { loadPair, pitch, VECTOR } from "./layout";

/** Adds the rows from `first` up to `end` to `sums`, which has room for the columns rounded up to 8. */
export function addRows<T>(tile: usize, first: usize, end: usize, columns: usize, sums: usize): void {
  const pair = 2 * sizeof<T>();
  for (let j: usize = 0; j < columns; j += 8) {
    const to = sums + 8 * j;
    let a = v128.load(to),
      b = v128.load(to, 16),
      c = v128.load(to, 32),
      d = v128.load(to, 48);
    const column = tile + j * sizeof<T>();
    for (let at = column + first * pitch<T>(), stop = column + end * pitch<T>(); at < stop; at += pitch<T>()) {
      a = f64x2.add(a, loadPair<T>(at));
      b = f64x2.add(b, loadPair<T>(at + pair));
      c = f64x2.add(c, loadPair<T>(at + 2 * pair));
      d = f64x2.add(d, loadPair<T>(at + 3 * pair));
    }
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
}

/** The 4-point transform of pairs of entries that lie `fromStep` bytes apart. */
@inline
function transformFour<T>(from: usize, fromStep: usize, to: usize, toStep: usize): void {
  const a = loadPair<T>(from),
    b = loadPair<T>(from + fromStep),
    c = loadPair<T>(from + 2 * fromStep),
    d = loadPair<T>(from + 3 * fromStep);
  const lowSum = f64x2.add(a, b),
    lowGap = f64x2.sub(a, b),
    highSum = f64x2.add(c, d),
    highGap = f64x2.sub(c, d);
  v128.store(to, f64x2.add(lowSum, highSum));
  v128.store(to + toStep, f64x2.add(lowGap, highGap));
  v128.store(to + 2 * toStep, f64x2.sub(lowSum, highSum));
  v128.store(to + 3 * toStep, f64x2.sub(lowGap, highGap));
}

/**
 * The Walsh-Hadamard transform of 16 rows of an even number of columns: row u of the result is the sum over i of row i
 * times (-1)^(bits set in u AND i). The rows lie `fromStep` bytes apart, and those of the result `toStep`.
 */
export function transformSixteen<T>(from: usize, fromStep: usize, columns: usize, to: usize, toStep: usize): void {
  for (let four: usize = 0; four < 16; four += 4) {
    for (let j: usize = 0; j < columns; j += 2)
      transformFour<T>(from + four * fromStep + j * sizeof<T>(), fromStep, to + four * toStep + 8 * j, toStep);
  }
  for (let row: usize = 0; row < 4; row++) {
    for (let at = to + row * toStep, end = at + 8 * columns; at < end; at += VECTOR)
      transformFour<f64>(at, 4 * toStep, at, 4 * toStep);
  }
}
