// Files that list each meeting twice, once from either side.

/** Rows that join the same two ends and agree in all else, by their direction. */
export interface Directions {
  /** How many rows have a partner that runs the other way. */
  readonly mirrored: number;
  /** Whether that is plainly more than chance gives, where rows that agree would run the same way as often. */
  readonly beyondChance: boolean;
}

// Fewer pairs of rows than this can all be mirrored by chance.
const FEWEST_PAIRS = 10;
const STANDARD_ERRORS = 4;

/** `compareRest` orders rows by all but their ends, and gives 0 for two that agree. */
export function directionsOf(
  from: Int32Array,
  to: Int32Array,
  compareRest: (row: number, other: number) => number,
): Directions {
  const low = from.map((end, row) => Math.min(end, to[row]));
  const high = from.map((end, row) => Math.max(end, to[row]));
  const compare = (a: number, b: number) => compareRest(a, b) || low[a] - low[b] || high[a] - high[b];
  const order = Array.from(from.keys()).sort(compare);
  let [mirrored, opposed, parallel] = [0, 0, 0];
  for (let start = 0, end = 0; start < order.length; start = end) {
    let upwards = 0;
    for (; end < order.length && compare(order[start], order[end]) === 0; end++)
      upwards += Number(from[order[end]] === low[order[end]]);
    const downwards = end - start - upwards;
    mirrored += 2 * Math.min(upwards, downwards);
    opposed += upwards * downwards;
    parallel += (upwards * (upwards - 1) + downwards * (downwards - 1)) / 2;
  }
  const beyondChance =
    mirrored === order.length
      ? mirrored >= 2 * FEWEST_PAIRS
      : opposed - parallel > STANDARD_ERRORS * Math.sqrt(opposed + parallel);
  return { mirrored, beyondChance };
}
