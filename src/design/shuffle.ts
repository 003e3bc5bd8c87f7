import { type Matrix, sliceRows, takeRows } from "../numerics/matrix.js";
import { type Random, range } from "../numerics/random.js";

/** Rows in the order in which a test takes them. */
export interface OrderedRows {
  readonly points: Matrix;
  /** Where each stands in `samples.pooled`, for `samples.origin` and the charts. */
  readonly rows: Int32Array;
}

/** All rows, still group after group. */
export interface ShuffledGroups extends OrderedRows {
  /** Each group's part, as views. */
  readonly groups: readonly OrderedRows[];
}

/** The `shuffle` option for rows that have no groups: a seeded random order if it is on, and otherwise the file's. */
export function rowOrder(rows: number, shuffle: boolean, { random }: { readonly random: Random }): Int32Array {
  return shuffle ? random.fork("shuffle").permutation(rows) : range(rows);
}

/**
 * The `shuffle` option: puts each group's rows in a seeded random order if it is on, and otherwise leaves them in file
 * order, without a copy. `points` is `samples.pooled`, or those rows scaled.
 */
export function shuffleWithinGroups(
  samples: { readonly groups: readonly { readonly start: number; readonly data: Matrix }[] },
  points: Matrix,
  shuffle: boolean,
  { random }: { readonly random: Random },
): ShuffledGroups {
  const rows = range(points.rows);
  const rowsByGroup = samples.groups.map(({ start, data }) => rows.subarray(start, start + data.rows));
  if (shuffle) rowsByGroup.forEach((own, group) => random.fork("shuffle").fork(group).shuffle(own));
  const ordered = shuffle ? takeRows(points, rows) : points;
  const groups = samples.groups.map(({ start, data }, group) => ({
    points: sliceRows(ordered, start, start + data.rows),
    rows: rowsByGroup[group],
  }));
  return { points: ordered, rows, groups };
}
