// The draws of two groups as bits, which is how the fast sums over pairs of rows take them.
import { packSplits, type Splits } from "../numerics/pairs/splits.js";
import { Random } from "../numerics/random.js";
import { itemGrouper } from "./arrangements.js";
import { drawSubset } from "./combinations.js";
import { isStructured, rowsIn } from "./design.js";
import type { Draws } from "./draws.js";
import { unitsOf } from "./units.js";

/** The observed split of two groups' pooled rows, and one for each draw. */
export function splitsOf(draws: Draws): Splits {
  const { design, count } = draws;
  const [rows, [size], streams] = [rowsIn(design), design.sizes, new Random(draws.key)];
  if (!isStructured(design))
    return packSplits(rows, size, count, (bits, draw) => drawSubset(bits, rows, size, streams.fork(draw)));

  const { itemOfRow, items } = unitsOf(design);
  const groupItems = itemGrouper(design, draws);
  const splits = packSplits(rows, size, count, (bits, draw) =>
    markFirstGroup(bits, groupItems(draw, streams.fork(draw)), itemOfRow),
  );
  return { ...splits, items: { of: itemOfRow, count: items } };
}

const MOST_RECENT_BYTES = 1 << 24;
const recent = new Map<string, Splits>();
let recentBytes = 0;

/** The same, and not to be changed. The rows of a screen share their seed, so most ask for splits that were just made. */
export function recentSplitsOf(draws: Draws): Splits {
  if (isStructured(draws.design)) return splitsOf(draws);
  const key = [draws.key, draws.design.sizes, draws.count].join();
  const known = recent.get(key);
  if (known) return known;
  const splits = splitsOf(draws);
  if ((recentBytes += splits.words.byteLength) > MOST_RECENT_BYTES) {
    recent.clear();
    recentBytes = 0;
  } else recent.set(key, splits);
  return splits;
}

function markFirstGroup(bits: Int32Array, groups: Uint16Array, itemOfRow: Int32Array): void {
  for (let word = 0, row = 0; word < bits.length; word++) {
    let inX = 0;
    for (const end = Math.min(row + 32, itemOfRow.length); row < end; row++) inX |= (groups[itemOfRow[row]] ^ 1) << row;
    bits[word] = inX;
  }
}

/** The wild bootstrap of two samples of `pairs` rows: a fair sign for each i says whether x_i and y_i change sides. */
export function swappedPairSplits(pairs: number, resamples: number, random: Random): Splits {
  return packSplits(2 * pairs, pairs, resamples, (bits, draw) => {
    const stream = random.fork(draw);
    for (let pair = 0, signs = 0; pair < pairs; pair++) {
      if (pair % 32 === 0) signs = stream.bits();
      const row = (signs >>> pair) & 1 ? pair : pairs + pair;
      bits[row >> 5] |= 1 << row;
    }
  });
}
