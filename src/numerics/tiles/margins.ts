import type { Machine } from "./machine.js";
import { panelCount, type Precision, SIDE } from "./panels.js";
import type { Tile } from "./tile.js";

/** A vector in the machine's memory, padded with zeros to whole panels. */
export function paddedVector(machine: Machine, length: number, values?: ArrayLike<number>): Float64Array {
  const vector = machine.floats(panelCount(length) * SIDE).subarray(0, length);
  if (values) vector.set(values);
  return vector;
}

/**
 * `sums += K · weights` for the entries at `address`, which stand below the diagonal of a symmetric K and so count for
 * their rows and for their columns. Both vectors come from `paddedVector`.
 */
export function addSymmetricProduct(
  machine: Machine,
  { rows, columns, firstRow, firstColumn }: Tile,
  entries: { address: number; type: Precision | "Integer" },
  weights: Float64Array,
  sums: Float64Array,
): void {
  machine.loops[`addWeightedSums${entries.type}`](
    entries.address,
    rows,
    columns,
    weights.byteOffset + 8 * firstRow,
    weights.byteOffset + 8 * firstColumn,
    sums.byteOffset + 8 * firstRow,
    sums.byteOffset + 8 * firstColumn,
  );
}
