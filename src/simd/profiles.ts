// From a tile of distances or inner products, s, to a tile of kernel values.
import { every, pitch, VECTOR } from "./layout";

const EXPONENTIAL = 0; // exp(-scale s)
const ROOT_EXPONENTIAL = 1; // exp(-scale √s)
const INVERSE_ROOT = 2; // 1 / √(1 + scale s)
const ROOT = 3; // scale √s
const PROPORTIONAL = 4; // scale s
const POLYNOMIAL = 5; // (1 + scale s)^power
const POWER = 6; // scale ((shift + s)^power - shift^power)
const SQUARE = 7; // (scale s)²


@inline
export function step<T>(sum: v128, x: v128, coefficient: f64): v128 {
  return v128.add<T>(v128.mul<T>(sum, x), every<T>(coefficient));
}

/** exp(x) for x ≤ 0, within two units of the last place: 2^n times a Taylor series of the remainder. */
@inline
export function exponential<T>(x: v128): v128 {
  const single = sizeof<T>() == 4;
  const inRange = v128.gt<T>(x, every<T>(single ? -87 : -708));
  // Adding 1.5 * 2^mantissa rounds to a whole number, and leaves it with the exponent's bias in the low bits.
  const rounder = every<T>(single ? 12582912.0 + 127 : 6755399441055744.0 + 1023);
  const biased = v128.add<T>(v128.mul<T>(x, every<T>(Math.LOG2E)), rounder);
  const n = v128.sub<T>(biased, rounder);
  // ln 2 in two parts, of which the first multiplies exactly.
  let rest = v128.sub<T>(x, v128.mul<T>(n, every<T>(single ? 0.693359375 : 0.6931471803691238)));
  rest = v128.sub<T>(rest, v128.mul<T>(n, every<T>(single ? -2.1219444005469057e-4 : 1.9082149292705877e-10)));

  // The even and the odd terms are summed apart, which halves the chain of dependent operations.
  const square = v128.mul<T>(rest, rest);
  let even = every<T>(1.0 / 720);
  let odd = every<T>(1.0 / 5040);
  if (!single) {
    even = step<T>(
      step<T>(step<T>(every<T>(1.0 / 479001600), square, 1.0 / 3628800), square, 1.0 / 40320),
      square,
      1.0 / 720,
    );
    odd = step<T>(step<T>(every<T>(1.0 / 39916800), square, 1.0 / 362880), square, 1.0 / 5040);
  }
  even = step<T>(step<T>(even, square, 1.0 / 24), square, 0.5);
  odd = step<T>(step<T>(odd, square, 1.0 / 120), square, 1.0 / 6);
  const tail = v128.mul<T>(v128.add<T>(even, v128.mul<T>(odd, rest)), square);
  const series = v128.add<T>(v128.add<T>(tail, rest), every<T>(1));

  const twoToTheN = single ? i32x4.shl(biased, 23) : i64x2.shl(biased, 52);
  return v128.and(v128.mul<T>(series, twoToTheN), inRange);
}


@inline
export function wholePower<T>(base: v128, power: i32): v128 {
  let product = base;
  for (let k = 1; k < power; k++) product = v128.mul<T>(product, base);
  return product;
}


@inline
function mapVectors<T>(
  profile: i32,
  from: usize,
  to: usize,
  rows: usize,
  columns: usize,
  scale: f64,
  power: i32,
): void {
  const factor = every<T>(profile <= ROOT_EXPONENTIAL ? -scale : scale);
  const one = every<T>(1);
  for (let row: usize = 0; row < rows * pitch<T>(); row += pitch<T>()) {
    for (let at = row, end = row + columns * sizeof<T>(); at < end; at += VECTOR) {
      let value = v128.load(from + at);
      if (profile == ROOT_EXPONENTIAL || profile == ROOT) value = v128.sqrt<T>(value);
      value = v128.mul<T>(value, factor);
      if (profile <= ROOT_EXPONENTIAL) value = exponential<T>(value);
      if (profile == INVERSE_ROOT) value = v128.div<T>(one, v128.sqrt<T>(v128.add<T>(one, value)));
      if (profile == SQUARE) value = v128.mul<T>(value, value);
      if (profile == POLYNOMIAL) value = wholePower<T>(v128.add<T>(one, value), power);
      v128.store(to + at, value);
    }
  }
}

function mapPowers<T>(from: usize, to: usize, rows: usize, columns: usize, scale: f64, power: f64, shift: f64): void {
  const shifted = Math.pow(shift, power);
  for (let row: usize = 0; row < rows * pitch<T>(); row += pitch<T>()) {
    for (let at = row, end = row + columns * sizeof<T>(); at < end; at += sizeof<T>()) {
      const s = <f64>load<T>(from + at);
      // Under a large shift the plain difference would cancel.
      const value =
        s < shift ? shifted * Math.expm1(power * Math.log1p(s / shift)) : Math.pow(shift + s, power) - shifted;
      store<T>(to + at, <T>(scale * value));
    }
  }
}

export function applyProfile<T>(
  profile: i32,
  from: usize,
  to: usize,
  rows: usize,
  columns: usize,
  scale: f64,
  power: f64,
  shift: f64,
): void {
  // Naming the profile in each call lets the compiler make one loop for each, without branches.
  if (profile == EXPONENTIAL) mapVectors<T>(EXPONENTIAL, from, to, rows, columns, scale, 0);
  else if (profile == ROOT_EXPONENTIAL) mapVectors<T>(ROOT_EXPONENTIAL, from, to, rows, columns, scale, 0);
  else if (profile == INVERSE_ROOT) mapVectors<T>(INVERSE_ROOT, from, to, rows, columns, scale, 0);
  else if (profile == ROOT) mapVectors<T>(ROOT, from, to, rows, columns, scale, 0);
  else if (profile == PROPORTIONAL) mapVectors<T>(PROPORTIONAL, from, to, rows, columns, scale, 0);
  else if (profile == POLYNOMIAL) mapVectors<T>(POLYNOMIAL, from, to, rows, columns, scale, <i32>power);
  else if (profile == SQUARE) mapVectors<T>(SQUARE, from, to, rows, columns, scale, 0);
  else if (profile == POWER) mapPowers<T>(from, to, rows, columns, scale, power, shift);
}
