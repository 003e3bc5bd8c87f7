import type { Matrix } from "../matrix.js";
import { withMachine } from "../tiles/machine.js";

/** For each column c: Σ weights_ij (c[top + i] - c[left + j])², or the same with the gaps' absolute values. */
export function weightedGapSums(
  { rows: height, columns: width, values }: Matrix,
  columns: readonly Float64Array[],
  { top, left, squared }: { top: number; left: number; squared: boolean },
): number[] {
  return withMachine((machine) => {
    const [weights, down, across] = [height * width, height, width].map((count) =>
      machine.floatsAt(machine.uncleared(8 * count).byteOffset, count),
    );
    weights.set(values.subarray(0, height * width));
    return columns.map((column) => {
      down.set(column.subarray(top, top + height));
      across.set(column.subarray(left, left + width));
      return machine.loops.sumWeightedGaps(
        weights.byteOffset,
        height,
        width,
        down.byteOffset,
        across.byteOffset,
        Number(squared),
      );
    });
  });
}
