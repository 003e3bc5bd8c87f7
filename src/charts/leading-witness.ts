import type { TwoSamples } from "../input/types.js";
import type { Kernel } from "../numerics/kernels.js";
import { type Matrix, stackRows } from "../numerics/matrix.js";
import { witnessFunction } from "../numerics/pairs/discrepancy.js";
import { centreColumns, columnScales } from "../numerics/scaling.js";
import { thisThread } from "../numerics/threads.js";
import type { Lines, Scatter } from "../plugin/diagnostics.js";
import type { Scaled } from "../steps/scale.js";
import { formatCount } from "../wording.js";
import { witnessChart } from "./witness.js";

/** `witnessChart` for a test that has no witness of its own: that of `leading`, a few hundred rows of X and of Y. */
export function leadingWitnessChart(
  samples: TwoSamples,
  scaled: Scaled,
  kernel: Kernel,
  leading: readonly Matrix[],
): Lines | Scatter {
  const pooled = stackRows(...leading);
  const scales = columnScales(pooled);
  // The linear kernel's witness changes sign at the centre.
  const place = (rows: Matrix) => (kernel.name === "linear" ? centreColumns(rows, scales) : rows);
  const witness = witnessFunction(kernel, place(pooled), leading[0].rows, thisThread);
  const note =
    pooled.rows < samples.pooled.rows ? `The witness is estimated from ${formatCount(pooled.rows)} rows.` : "";
  return witnessChart(samples, scaled, (at) => witness(place(at)), note);
}
