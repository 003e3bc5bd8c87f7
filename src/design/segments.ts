// Where the order of the rows is what is tested: a draw puts the rows, or the runs, of a segment in another order.
import { Random, range } from "../numerics/random.js";
import { defineResampler } from "../numerics/resampling.js";
import type { Threads } from "../numerics/threads.js";
import { type Design, rowsIn } from "./design.js";
import type { Draws } from "./draws.js";
import { runSizes } from "./series.js";

/** A stretch of the ordered rows, from `start` up to `end`. */
export interface Segment {
  readonly start: number;
  readonly end: number;
}

/** The rows from the first to the last: in time for a series, and otherwise as they stand. */
export const rowsInOrder = (design: Design): Int32Array => design.structure?.series?.order ?? range(rowsIn(design));

/** They are never enumerated, since each segment has another number of orders. */
export const reorderingsOf = (design: Design, resamples: number, { key }: Random): Draws => ({
  design,
  count: resamples,
  enumerated: false,
  key,
});

/**
 * Makes a function that finds a statistic for each order of a segment's `pieces`, over all threads. Each segment has its
 * own stream, so draw b of them all together reorders within every one. Call this at the top level of a module.
 */
export function defineReordered<Data>(name: string, prepare: (data: Data) => (order: Int32Array) => number) {
  const each = defineResampler(name, ({ data, pieces }: { data: Data; pieces: number }) => {
    const statisticOf = prepare(data);
    return (random) => statisticOf(random.permutation(pieces));
  });
  return (data: Data, { start, end, pieces }: Segment & { readonly pieces: number }, draws: Draws, threads: Threads) =>
    each({ data, pieces }, { resamples: draws.count, random: new Random(draws.key).fork(start).fork(end), threads });
}

/** For each row, the row that takes its place when all the rows, or all the runs of a series, are put in a random order. */
export function reorderedRows(design: Design, random: Random): Int32Array {
  const order = rowsInOrder(design);
  let end = 0;
  const runs = runSizes(order.length, design.structure?.series?.runs?.length ?? 1).map((size) =>
    Array.from(order.subarray(end, (end += size))),
  );
  const rows = new Int32Array(order.length);
  random
    .shuffle(runs)
    .flat()
    .forEach((row, place) => (rows[order[place]] = row));
  return rows;
}
