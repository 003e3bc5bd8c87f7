// One tile's part in finding order statistics: count what lies below a bracket, and collect what lies inside it.
import { every, pitch, VECTOR } from "./layout";

/**
 * Adds to the three 64-bit floats at `counts` how many entries are below `low`, equal to it, and equal to `high`.
 * Writes those strictly between to `inside` as 64-bit floats, and returns their number. Ties at the ends are only
 * counted, since in rounded data they can be most of the entries. The tile's unused entries must be NaN.
 */
export function collectBetween<T>(
  tile: usize,
  rows: usize,
  columns: usize,
  low: f64,
  high: f64,
  counts: usize,
  inside: usize,
): usize {
  const lows = every<T>(low),
    highs = every<T>(high);
  let below = i32x4.splat(0),
    atLow = below,
    atHigh = below;
  let next = inside;
  for (let row = tile; row < tile + rows * pitch<T>(); row += pitch<T>()) {
    for (let at = row, end = row + columns * sizeof<T>(); at < end; at += VECTOR) {
      const values = v128.load(at);
      below = i32x4.sub(below, v128.lt<T>(values, lows));
      atLow = i32x4.sub(atLow, v128.eq<T>(values, lows));
      atHigh = i32x4.sub(atHigh, v128.eq<T>(values, highs));
      const between = v128.and(v128.gt<T>(values, lows), v128.lt<T>(values, highs));
      for (let lanes = sizeof<T>() == 4 ? i32x4.bitmask(between) : i64x2.bitmask(between); lanes; lanes &= lanes - 1) {
        store<f64>(next, <f64>load<T>(at + <usize>ctz(lanes) * sizeof<T>()));
        next += 8;
      }
    }
  }
  addCount<T>(counts, below);
  addCount<T>(counts + 8, atLow);
  if (high > low) addCount<T>(counts + 16, atHigh);
  return (next - inside) / 8;
}

function addCount<T>(total: usize, lanes: v128): void {
  // A 64-bit comparison has counted in both halves of its lane.
  let count = i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 2);
  if (sizeof<T>() == 4) count += i32x4.extract_lane(lanes, 1) + i32x4.extract_lane(lanes, 3);
  store<f64>(total, load<f64>(total) + <f64>count);
}
