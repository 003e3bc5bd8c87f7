// Each row in turn as an anchor, from which the other rows are ranked.
import {
  type Block,
  type Context,
  createBuffer,
  createMatrix,
  extent,
  listedInQuotes,
  type Matrix,
  measureBetween,
  type Metric,
  type Random,
  range,
  rowOf,
} from "nullbench/plugin";

/** Two tables of n x n, as plain data. */
export interface AnchorRanks {
  readonly rows: number;
  /** `ranks[i * n + j]` is row j's rank, from 0, as seen from row i. The anchor itself has n - 1. */
  readonly ranks: Int32Array;
  /** `order[i * n + rank]` is the row that has this rank. */
  readonly order: Int32Array;
}

/** The distances or inner products of all rows, by the plain 64-bit sums, in units of the largest value's power of two. */
export function anchorMeasures(points: Matrix, measure: Metric | "inner-product"): { measures: Matrix; unit: number } {
  const [lowest, highest] = extent(points.values);
  const unit = 2 ** Math.floor(Math.log2(Math.max(-lowest, highest) || 1));
  const scaled = { ...points, values: points.values.map((value) => value / unit) };
  const rows = Array.from(range(points.rows), (row) => rowOf(scaled, row));
  return {
    unit,
    measures: createMatrix(points.rows, points.rows, (i, j) => measureBetween(measure, rows[i], rows[j])),
  };
}

/** Equal values are ordered at random, once and with a warning: by the rows' order, every block would break them alike. */
export function rankFromAnchors(
  { rows, values }: Matrix,
  { columns }: Block,
  random: Random,
  { warn, progress }: Pick<Context, "warn" | "progress">,
): AnchorRanks {
  const [ranks, order] = [0, 1].map(() => new Int32Array(createBuffer(4 * rows * rows)));
  let tied = false;
  for (let anchor = 0; anchor < rows; anchor++) {
    progress("Ranking", anchor / rows);
    const own = values.subarray(anchor * rows, (anchor + 1) * rows);
    // eslint-disable-next-line no-restricted-syntax -- This breaks ties, once. The ranks then travel with their rows.
    const others = Array.from(random.permutation(rows)).filter((row) => row !== anchor);
    others.sort((a, b) => own[a] - own[b]);
    tied ||= others.some((row, rank) => rank > 0 && own[row] === own[others[rank - 1]]);
    [...others, anchor].forEach((row, rank) => {
      order[anchor * rows + rank] = row;
      ranks[anchor * rows + row] = rank;
    });
  }
  if (tied)
    warn(
      `Seen from some rows, others tie in ${listedInQuotes(columns)}. They were ordered at random, so the result depends on the seed.`,
    );
  return { rows, ranks, order };
}

/** An order of the rows for each block: the first as it is, and the others as their `partners` say. */
export const blockOrders = (partners: readonly Int32Array[]): Int32Array[] => [range(partners[0].length), ...partners];

/** The same for the data as observed. */
export const observedOrders = (blocks: number, rows: number): Int32Array[] =>
  Array.from({ length: blocks }, () => range(rows));

/** What ranking so many blocks takes. */
export function anchorCost({ rows, columns }: { rows: number; columns: number }, blocks: number) {
  return { operations: rows * rows * (20 * columns + 3000 * blocks), bytes: 16 * rows * rows * blocks };
}
