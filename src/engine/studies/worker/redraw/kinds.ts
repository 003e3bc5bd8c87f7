import type { Events, Interactions, Networks } from "../../../../input/networks/types.js";
import type { Comparisons, Rankings } from "../../../../input/preferences/types.js";
import type { Blocks, Samples } from "../../../../input/types.js";

/** What the built-in inputs give. An input of a plugin's own making may give anything else. */
export type KnownData = Samples | Blocks | Comparisons | Rankings | Networks | Interactions;

export const isEvents = (samples: Samples): samples is Events => "clock" in samples;

/** Above this many, the outcomes that weighted rows stand for are not listed one by one. */
export const MOST_OUTCOMES = 1e7;

/** For each outcome that the rows from `start` up to `end` stand for, its row. */
export function outcomeRows(weights: Float64Array, start: number, end: number): Int32Array | undefined {
  const total = weights.subarray(start, end).reduce((sum, weight) => sum + weight, 0);
  if (total > MOST_OUTCOMES) return undefined;
  const rows = new Int32Array(total);
  for (let row = start, next = 0; row < end; row++) rows.fill(row, next, (next += weights[row]));
  return rows;
}
