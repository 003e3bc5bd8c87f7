// From each direction's sorted scores to the statistic.
import { extent, mean } from "nullbench/plugin";
import type { Cells } from "./cells.js";
import type { Settings } from "./options.js";

export interface Comparison extends Pick<Settings, "power" | "aggregate"> {
  readonly cells: Cells;
}

/**
 * τ^(1/p) for one direction. `squaredMmd` makes it the centred one. The root is taken here, since τ itself would leave
 * the range of a float at a high power.
 */
export function directionDistance(
  { cells, power }: Comparison,
  x: Float64Array,
  y: Float64Array,
  squaredMmd?: number,
): number {
  const { rankX, rankY, weights } = cells;
  // M - δ²: the part of the gap between the kernel means that this direction does not see.
  const unseen = squaredMmd === undefined ? 0 : Math.max(0, squaredMmd - (mean(x) - mean(y)) ** 2);
  let total = 0;
  if (power === 2) {
    for (let cell = 0; cell < weights.length; cell++) total += weights[cell] * (x[rankX[cell]] - y[rankY[cell]]) ** 2;
    return Math.sqrt(total + unseen);
  }
  const gapAt = (cell: number) => {
    const gap = x[rankX[cell]] - y[rankY[cell]];
    return unseen === 0 ? Math.abs(gap) : Math.sqrt(gap * gap + unseen);
  };
  if (power === 1) {
    for (let cell = 0; cell < weights.length; cell++) total += weights[cell] * gapAt(cell);
    return total;
  }
  let widest = 0;
  for (let cell = 0; cell < weights.length; cell++) if (weights[cell] > 0) widest = Math.max(widest, gapAt(cell));
  if (widest === 0) return 0;
  for (let cell = 0; cell < weights.length; cell++)
    if (weights[cell] > 0) total += weights[cell] * (gapAt(cell) / widest) ** power;
  return widest * total ** (1 / power);
}

/** T, from each direction's distance. */
export function aggregated({ power, aggregate }: Comparison, distances: readonly number[]): number {
  const [, largest] = extent(distances);
  if (aggregate === "supremum" || largest === 0) return largest;
  return largest * mean(distances.map((distance) => (distance / largest) ** power)) ** (1 / power);
}
