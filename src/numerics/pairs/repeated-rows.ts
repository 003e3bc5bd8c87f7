// Ratings, counts and yes/no outcomes have few distinct rows. Sums over all pairs are then sums over those, with counts.
import { type Matrix, takeRows } from "../matrix.js";

// From here on the matrix of the distinct rows is quicker than the tiles over all of them.
const [FEWEST_ROWS, FEWEST_COPIES, MOST_DISTINCT] = [1024, 32, 1024];
const SLOTS = 4 * MOST_DISTINCT;

export interface RepeatedRows {
  /** Each distinct row once. */
  readonly distinct: Matrix;
  /** For each row, its place among those. */
  readonly kindOf: Int32Array;
  readonly counts: Float64Array;
}

/** Nothing, unless the rows repeat enough to gain from it. Measurements show that within their first thousand rows. */
export function repeatedRowsOf(points: Matrix): RepeatedRows | undefined {
  const { rows, columns, values } = points;
  if (rows < FEWEST_ROWS) return undefined;
  const most = Math.min(MOST_DISTINCT, rows / FEWEST_COPIES);
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * rows * columns);
  const [slots, kindOf, firsts] = [new Int32Array(SLOTS).fill(-1), new Int32Array(rows), [] as number[]];
  const areEqual = (a: number, b: number) => {
    for (let k = 0; k < columns; k++) if (values[a * columns + k] !== values[b * columns + k]) return false;
    return true;
  };
  for (let row = 0; row < rows; row++) {
    let hash = 0;
    for (let at = 2 * row * columns; at < 2 * (row + 1) * columns; at++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ words[at] ^ (words[at] >>> 16), 0x9e3779b1);
    let slot = hash >>> 20;
    while (slots[slot] >= 0 && !areEqual(row, firsts[slots[slot]])) slot = (slot + 1) % SLOTS;
    if (slots[slot] < 0) slots[slot] = firsts.push(row) - 1;
    if (firsts.length > most) return undefined;
    kindOf[row] = slots[slot];
  }
  const counts = new Float64Array(firsts.length);
  for (let row = 0; row < rows; row++) counts[kindOf[row]]++;
  return { distinct: takeRows(points, Int32Array.from(firsts)), kindOf, counts };
}

/** From a value for each row to their total for each distinct row. */
export function totalsByKind({ kindOf, counts }: RepeatedRows, values: Float64Array): Float64Array {
  const totals = new Float64Array(counts.length);
  for (let row = 0; row < kindOf.length; row++) totals[kindOf[row]] += values[row];
  return totals;
}

/** From a value for each distinct row to one for each row. */
export const spreadOverRows = ({ kindOf }: RepeatedRows, values: Float64Array): Float64Array =>
  new Float64Array(kindOf.length).map((_, row) => values[kindOf[row]]);
