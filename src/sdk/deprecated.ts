// Names of "nullbench/plugin" that keep working, but that a new test should not use.

// Deprecated. They keep working, but know nothing of the study's design or of the geometry that the engine settles.
export {
  /** @deprecated Use `context.geometry.space`. */
  scaleColumns,
} from "../geometry/scale.js";
export {
  /** @deprecated Use `kernel` of a `Space`, or `context.geometry.kernelOn`. */
  resolveKernel,
  /** @deprecated Use `context.geometry.kernelOnFirstRows`. */
  resolveKernelOnFirstRows,
  /** @deprecated Use `kernelOnSubset` of a `Space`. */
  resolveKernelOnSubset,
} from "../geometry/kernel.js";
export { permutedProducts, permutedSplits, rowDealer, visitGroupSums } from "./independent-draws.js";
