// Kernel functions of a few landmarks, evaluated on the same many rows again and again.
import type { Kernel } from "../kernels.js";
import { type Matrix, unshared } from "../matrix.js";
import { withMachine } from "../tiles/machine.js";
import { packPanels, panelBytes, panelCount, SIDE } from "../tiles/panels.js";
import { choosePacking } from "../tiles/precision.js";
import { Tile } from "../tiles/tile.js";

/** Σ_j w_j k(landmarks_j, t) at each row t, for each vector w of `weights`. */
export type LandmarkSums = (landmarks: Matrix, weights: readonly Float64Array[]) => Float64Array[];

/** The memory of `landmarkSums`. It packs whole panels, however few rows there are, which counts on a wide table. */
export const landmarkSumsBytes = ({ rows, columns }: Pick<Matrix, "rows" | "columns">, landmarks: number): number =>
  (panelCount(rows) + panelCount(landmarks) + 2) * panelBytes(columns, 64);

/** Packs `points` once, for any number of sets of landmarks. In 64 bits, on this thread. */
export function landmarkSums(kernel: Kernel, points: Matrix): LandmarkSums {
  const { frame } = choosePacking(points, [kernel], 64);
  const panels = packPanels(points, frame, 64);
  return (landmarks, weights) =>
    withMachine((machine) => {
      const { addScaledVector } = machine.loops;
      const sums = weights.map(() => machine.floats(points.rows));
      const tile = new Tile(
        machine,
        unshared(() => packPanels(landmarks, frame, 64)),
        panels,
      );
      for (let rowPanel = 0; rowPanel < panelCount(landmarks.rows); rowPanel++) {
        for (let columnPanel = 0; columnPanel < panelCount(points.rows); columnPanel++) {
          const address = tile.moveTo(rowPanel, columnPanel).evaluate(kernel);
          const { rows, columns, firstRow, firstColumn } = tile;
          for (let index = 0; index < sums.length; index++) {
            const target = sums[index].byteOffset + 8 * firstColumn;
            for (let j = 0; j < rows; j++)
              addScaledVector(target, address + 8 * SIDE * j, weights[index][firstRow + j], columns);
          }
        }
      }
      return sums.map((vector) => vector.slice());
    });
}
