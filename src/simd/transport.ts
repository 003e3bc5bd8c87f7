// The loops of entropic transport on a block of a larger matrix. `offsets` holds 8 times the block's columns.
import { sumOfPair, VECTOR } from "./layout";
import { gatherPair } from "./permuted-products";

export function gatherEntries(row: usize, offsets: usize, count: usize, to: usize): void {
  for (let pair: usize = 0; pair < count / 2; pair++) v128.store(to + VECTOR * pair, gatherPair(row, offsets, pair));
  if (count & 1) store<f64>(to + 8 * (count - 1), load<f64>(row + <usize>load<u32>(offsets + 4 * (count - 1))));
}

/** Σ row[offsets_j] · a_j · b_j */
export function sumGatheredProducts(row: usize, offsets: usize, count: usize, a: usize, b: usize): f64 {
  let sums = f64x2.splat(0);
  for (let pair: usize = 0; pair < count / 2; pair++) {
    const product = f64x2.mul(v128.load(a + VECTOR * pair), v128.load(b + VECTOR * pair));
    sums = f64x2.add(sums, f64x2.mul(product, gatherPair(row, offsets, pair)));
  }
  if (!(count & 1)) return sumOfPair(sums);
  const last = count - 1;
  return (
    sumOfPair(sums) +
    load<f64>(row + <usize>load<u32>(offsets + 4 * last)) * load<f64>(a + 8 * last) * load<f64>(b + 8 * last)
  );
}

/** to = matrix · vector, for a symmetric matrix of which only the part below the diagonal is held, and whose diagonal is 1. */
export function multiplySymmetric(matrix: usize, size: usize, vector: usize, to: usize): void {
  memory.copy(to, vector, 8 * size);
  for (let i: usize = 1; i < size; i++) {
    const row = matrix + 8 * size * i;
    const own = v128.load64_splat(vector + 8 * i);
    let even = f64x2.splat(0),
      odd = even;
    let at: usize = 0;
    for (; at + 2 * VECTOR <= 8 * i; at += 2 * VECTOR) {
      const low = v128.load(row + at);
      const high = v128.load(row + at, 16);
      even = f64x2.add(even, f64x2.mul(low, v128.load(vector + at)));
      odd = f64x2.add(odd, f64x2.mul(high, v128.load(vector + at, 16)));
      v128.store(to + at, f64x2.add(v128.load(to + at), f64x2.mul(low, own)));
      v128.store(to + at, f64x2.add(v128.load(to + at, 16), f64x2.mul(high, own)), 16);
    }
    let total = sumOfPair(f64x2.add(even, odd));
    for (; at < 8 * i; at += 8) {
      total += load<f64>(row + at) * load<f64>(vector + at);
      store<f64>(to + at, load<f64>(to + at) + load<f64>(row + at) * f64x2.extract_lane(own, 0));
    }
    store<f64>(to + 8 * i, load<f64>(to + 8 * i) + total);
  }
}
