import type { Matrix } from "../matrix.js";
import { withMachine } from "../tiles/machine.js";

/**
 * Σ k(i - j) Π k(ranks[i] - ranks[j]) over the pairs j < i of n rows, with the product over `others`; then the sums of
 * its fourth and sixteenth powers, which for a Gaussian are those at a half and a quarter of the bandwidth.
 * `values[n + t]` is k(t), and ranks go from 0 to n - 1.
 */
export function rankProductSums(values: Float64Array, others: readonly Int32Array[]): number[] {
  const n = others[0].length;
  return withMachine((machine) => {
    const table = machine.floatsAt(machine.uncleared(8 * values.length).byteOffset, values.length);
    table.set(values);
    const offsets = machine.integers(n * others.length);
    others.forEach((ranks, column) => {
      for (let row = 0; row < n; row++) offsets[column * n + row] = 8 * ranks[row];
    });
    const scratch = machine.floatsAt(machine.uncleared(8 * (n + 3)).byteOffset, 3);
    const [middle, sums] = [table.byteOffset + 8 * n, scratch.byteOffset];
    machine.loops.sumRankProducts(middle, offsets.byteOffset, 4 * n, others.length, n, sums + 24, sums);
    return [scratch[0], scratch[1], scratch[2]];
  });
}

const ROWS_AT_A_TIME = 128;

/**
 * Σ k(i, j) k(ranks[i], ranks[j]) over all i and j, for a kernel that is the inner product of the rows of `features`. That
 * is the sum of the squares of FᵀPF, which takes time linear in the rows.
 */
export function lowRankProductSum({ rows, columns, values }: Matrix, ranks: Int32Array): number {
  return withMachine((machine) => {
    const [first, second] = [0, 1].map(() => machine.floats(ROWS_AT_A_TIME * columns));
    const [part, total] = [0, 1].map(() => machine.floats(columns * columns));
    const { multiplyMatrices, addScaledVector, dotVectors } = machine.loops;
    for (let start = 0; start < rows; start += ROWS_AT_A_TIME) {
      const count = Math.min(ROWS_AT_A_TIME, rows - start);
      first.set(values.subarray(start * columns, (start + count) * columns));
      for (let i = 0, at = 0; i < count; i++)
        for (let from = ranks[start + i] * columns, end = from + columns; from < end; from++)
          second[at++] = values[from];
      multiplyMatrices(
        first.byteOffset,
        8,
        8 * columns,
        second.byteOffset,
        0,
        part.byteOffset,
        columns,
        count,
        columns,
      );
      addScaledVector(total.byteOffset, part.byteOffset, 1, total.length);
    }
    return dotVectors(total.byteOffset, total.byteOffset, total.length);
  });
}
