// Loops over vectors of 64-bit floats, of any length, from which decompositions are built.
import { sumOfPair, VECTOR } from "./layout";

export function dotVectors(a: usize, b: usize, length: usize): f64 {
  let even = f64x2.splat(0),
    odd = even;
  let at: usize = 0;
  for (; at + 2 * VECTOR <= length * 8; at += 2 * VECTOR) {
    even = f64x2.add(even, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  let total = sumOfPair(f64x2.add(even, odd));
  for (; at < length * 8; at += 8) total += load<f64>(a + at) * load<f64>(b + at);
  return total;
}

/** target += factor · values. */
export function addScaledVector(target: usize, values: usize, factor: f64, length: usize): void {
  const factors = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + 2 * VECTOR <= length * 8; at += 2 * VECTOR) {
    v128.store(target + at, f64x2.add(v128.load(target + at), f64x2.mul(factors, v128.load(values + at))));
    v128.store(target + at, f64x2.add(v128.load(target + at, 16), f64x2.mul(factors, v128.load(values + at, 16))), 16);
  }
  for (; at < length * 8; at += 8) store<f64>(target + at, load<f64>(target + at) + factor * load<f64>(values + at));
}

/** (a, b) becomes (cosine · a - sine · b, sine · a + cosine · b). */
export function rotateVectors(a: usize, b: usize, cosine: f64, sine: f64, length: usize): void {
  const cosines = f64x2.splat(cosine);
  const sines = f64x2.splat(sine);
  let at: usize = 0;
  for (; at + VECTOR <= length * 8; at += VECTOR) {
    const first = v128.load(a + at);
    const second = v128.load(b + at);
    v128.store(a + at, f64x2.sub(f64x2.mul(cosines, first), f64x2.mul(sines, second)));
    v128.store(b + at, f64x2.add(f64x2.mul(sines, first), f64x2.mul(cosines, second)));
  }
  if (at < length * 8) {
    const first = load<f64>(a + at);
    const second = load<f64>(b + at);
    store<f64>(a + at, cosine * first - sine * second);
    store<f64>(b + at, sine * first + cosine * second);
  }
}
