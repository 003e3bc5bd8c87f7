// The core of "nullbench/plugin": what most tests are written with.

// Declaring a test. What a plugin exports, and what its `run` receives and returns.
export {
  addCosts,
  API_VERSION,
  type Context,
  type Cost,
  defineTest,
  type Outcome,
  type RunContext,
  SMALLEST_P_VALUE,
  type Test,
} from "../contract/define.js";
export type { Advice } from "../contract/advice.js";
export { definePermutationTest, type PermutationTest } from "./permutation-test.js";
export { options, type OptionValues } from "../contract/options.js";
export { Refusal } from "../refusal.js";
export { remedied, warnWithRemedy, waysOut } from "../remedy.js";

// Inputs. The kinds of data that a test can ask for.
export { inputs } from "../input/index.js";
export type { Blocks, Samples, TwoSamples } from "../input/types.js";

// Designs and geometry. Which rows may change places, and how far apart two rows are.
export { everyDesign, noDesign } from "../contract/designs.js";
export type { Design } from "../design/design.js";
export { type Draws, permutationsOf } from "../design/draws.js";
export { type Arrangement, definePermutedStatistic } from "../design/arrangements.js";
export { permutationPValue } from "../design/p-value.js";
export type { Geometry, Space } from "../geometry/geometry.js";

// Shared steps. What many tests do, with the same warnings and refusals in each.
export { requireVariation } from "../geometry/scale.js";

// Charts. Diagnostics are data. This is their shape, and two ready-made ones.
export type { Diagnostic } from "../contract/diagnostics.js";
export { nullHistogram } from "./charts/histograms.js";
export { columnBars } from "./charts/column-bars.js";

// Wording. Numbers and names, as every message spells them.
export { counted, formatNumber, quoted } from "../wording.js";

// Chance and threads. Seeded streams, and work whose result is the same on any number of threads.
export { Random, range } from "../numerics/random.js";
export { defineResampler, resamplingPValue } from "../numerics/resampling.js";
export { defineTask, mapTask } from "../numerics/threads.js";

// Distributions. Tails that stay accurate far out, and corrections for several p-values.
export { chiSquaredTail, fairCoinCdf, fTail, normalTail, studentTail } from "../numerics/distributions.js";
export { holm } from "../numerics/multiplicity.js";

// Vectors and matrices. Plain arithmetic, in 64 bits.
export { dot, mean, quantile, standardDeviation, sum } from "../numerics/vectors.js";
export { midRanks } from "../numerics/ranks.js";
export { columnOf, createMatrix, type Matrix, rowOf, takeRows } from "../numerics/matrix.js";

// Kernels. A kernel, and its matrix.
export type { Kernel } from "../numerics/kernels.js";
export { kernelMatrix } from "../numerics/pairs/kernel-products.js";
