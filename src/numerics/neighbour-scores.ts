// The scores of Roy's (2020) nearest-neighbour test, summed over all anchors on the SIMD loops.
import { withMachine } from "./tiles/machine.js";

/** A table of n x n whose row i belongs to row i of a block, and the block's row for each row of the whole. */
export interface AnchorTable {
  readonly table: Int32Array;
  readonly rows: Int32Array;
}

/**
 * For each k, the sum over the anchors of the k-th neighbour's score. `neighbours` lists each anchor's neighbours in one
 * block from near to far, and `ranks` has each row's rank from the anchor in another. The score of the rank R among the m
 * that remain is φ((2R - m - 1) / m), with φ(t) = -sign(t) ln(1 - |t|).
 */
export function neighbourScoreSums(neighbours: AnchorTable, ranks: AnchorTable): Float64Array {
  const n = neighbours.rows.length;
  return withMachine((machine) => {
    const [order, rank, partners] = [0, 1, 2].map(() => machine.integers(n));
    for (let row = 0; row < n; row++) partners[neighbours.rows[row]] = ranks.rows[row];
    const [logs, sums, bits] = [n, n, n / 64 + 1].map((count) => machine.floats(Math.ceil(count)));
    for (let whole = 1; whole < n; whole++) logs[whole] = Math.log(whole);
    // Two 16-bit numbers to an entry.
    const half = Math.ceil(n / 128) + 8;
    const [below, steps] = [machine.integers(half), machine.integers(2 * half).fill(0x10001, half)];
    const scratch = [bits.byteOffset, below.byteOffset, steps.byteOffset + 4 * half, logs.byteOffset, sums.byteOffset];
    const rowOf = ({ table, rows }: AnchorTable, anchor: number) =>
      table.subarray(rows[anchor] * n, (rows[anchor] + 1) * n);
    for (let anchor = 0; anchor < n; anchor++) {
      order.set(rowOf(neighbours, anchor));
      rank.set(rowOf(ranks, anchor));
      machine.loops.addNeighbourScores(order.byteOffset, partners.byteOffset, rank.byteOffset, n - 1, ...scratch);
    }
    return sums.slice(0, n - 2);
  });
}
