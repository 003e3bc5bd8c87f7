// With many columns a tile of distances takes longer to make than to read back, so the pass that finds the median keeps
// its tiles for the pass that sums the kernel.
import type { Measure } from "../kernels.js";
import { createBuffer, type Matrix } from "../matrix.js";
import { packPanels, panelCount, type Panels, SIDE } from "./panels.js";
import type { Packing } from "./precision.js";

const FEWEST_COLUMNS = 40;
const MOST_BYTES = 1 << 28;
const TILE_BYTES = 4 * SIDE * SIDE;

/** The memory that the kept tiles take, which is 0 if they are not worth keeping. */
export function keptBytes({ rows, columns }: Pick<Matrix, "rows" | "columns">): number {
  const bytes = ((panelCount(rows) * (panelCount(rows) + 1)) / 2) * TILE_BYTES;
  return columns >= FEWEST_COLUMNS && bytes <= MOST_BYTES ? bytes : 0;
}

const known = new WeakMap<Matrix, Panels>();

/** Panels of `points` whose tiles are kept as they are made, for `keptPanels` to find. Nothing, if that would not pay. */
export function panelsThatKeep(points: Matrix, { frame, precision }: Packing, measure: Measure): Panels | undefined {
  const bytes = precision === 32 ? keptBytes(points) : 0;
  if (bytes === 0) return undefined;
  const [tiles, isMade] = [bytes, bytes / TILE_BYTES].map((length) => new Uint8Array(createBuffer(length)));
  const panels = { ...packPanels(points, frame, precision), kept: { measure, tiles, isMade } };
  known.set(points, panels);
  return panels;
}

/** They serve one further pass, and are then let go. */
export function keptPanels(points: Matrix, { precision }: Packing, measure: Measure): Panels | undefined {
  const panels = known.get(points);
  known.delete(points);
  return panels?.precision === precision && panels.kept!.measure === measure ? panels : undefined;
}
