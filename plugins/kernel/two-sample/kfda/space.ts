// The feature space in which the groups are compared.
import {
  centreColumns,
  columnOf,
  type Context,
  createMatrix,
  formatCount,
  type Kernel,
  kernelDiagonal,
  type Matrix,
  mean,
  pivotedCholesky,
  type Random,
  Refusal,
  remedied,
  rowsAreIdentical,
  thisThread,
} from "nullbench/plugin";
import { type Measures, measuresOf } from "nullbench/unstable";
import type { Plan } from "./options.js";

/** The pooled rows, those of X first. */
export interface Pooled {
  readonly points: Matrix;
  readonly sizes: readonly [number, number];
}

export interface Space extends Pooled {
  readonly kernel: Kernel;
  /** The rows' coordinates, if there are few enough to hold. Without them, all goes through products with K. */
  readonly features?: readonly Float64Array[];
  /** A variance below this is rounding. */
  readonly floor: number;
  /** Times this, a variance here is one under the kernel that the options name. */
  readonly varianceScale: number;
}

/** What one test needs. A run's context has it. */
export interface Tools extends Pick<Context, "random" | "threads" | "warn" | "progress"> {
  readonly geometry: Measures;
}

/** For a test inside a task. */
export function toolsInTask(random: Random, warn: Tools["warn"] = () => {}): Tools {
  return { random, warn, threads: thisThread, progress() {}, geometry: measuresOf({ threads: thisThread, warn }) };
}

/** The kernel, with a median from `rows`. The zero-inflated one stands on a Gaussian, which is what this returns. */
export function kernelFor({ kernel, bandwidth }: Plan, rows: Matrix, context: Tools, subject?: string): Kernel {
  if (kernel !== "zero-inflated") return context.geometry.kernelOn(rows, { kernel, bandwidth }, subject);
  const present = rows.values.filter((value) => value !== 0);
  const nonZero = createMatrix(present.length, 1, (i) => present[i]);
  const usable = !rowsAreIdentical(nonZero);
  if (!usable && bandwidth === "median")
    context.warn("The values other than 0 do not vary, so the median bandwidth is taken from all values.");
  return context.geometry.kernelOn(usable ? nonZero : rows, { kernel: "gaussian", bandwidth }, subject);
}

/** w, which is 0 for any kernel but the zero-inflated one. */
export function dropoutOf({ kernel, dropout }: Plan, { values }: Matrix): number {
  if (kernel !== "zero-inflated") return 0;
  return dropout === "auto" ? values.filter((value) => value === 0).length / values.length : dropout;
}

export function roundingFloor(kernel: Kernel, points: Matrix): number {
  return 1e-13 * (kernel.name === "linear" ? mean(kernelDiagonal(kernel, points)) : 1);
}

/** Up to this many rows, a full set of features is quicker than products with K; permuting gains from them for longer. */
export const fewRows = ({ calibration }: Plan): number => (calibration === "permutation" ? 800 : 100);

/** Whether K is likely to have a low rank, however many the rows. */
export const isSmooth = ({ kernel }: Plan, columns: number): boolean => columns === 1 && kernel !== "laplace";

const MOST_SMOOTH_FEATURES = 200;
const MOST_ROWS_FOR_FALLING_BACK = 50_000;

function featuresOf(plan: Plan, kernel: Kernel, points: Matrix): Float64Array[] | undefined {
  const { rows, columns } = points;
  if (kernel.name === "linear" && columns <= rows)
    return Array.from({ length: columns }, (_, k) => columnOf(points, k));
  if (kernel.name === "linear" || rows <= fewRows(plan)) return pivotedCholesky(kernel, points);
  if (!isSmooth(plan, columns)) return undefined;
  const features = pivotedCholesky(kernel, points, MOST_SMOOTH_FEATURES);
  // The cost that let this run start was that of a low rank.
  if (!features && rows > (plan.ridge > 0 ? MOST_ROWS_FOR_FALLING_BACK / 5 : MOST_ROWS_FOR_FALLING_BACK)) {
    throw new Refusal(
      remedied(
        `A column spreads over too many bandwidths to test ${formatCount(rows)} rows exactly.`,
        "take its logarithm",
        "widen the bandwidth",
        { options: { landmarks: 200 } },
      ),
    );
  }
  return features;
}

export function exactSpace(plan: Plan, pooled: Pooled, context: Tools): Space {
  const kernel = kernelFor(plan, pooled.points, context);
  const points = kernel.name === "linear" ? centreColumns(pooled.points) : pooled.points;
  return {
    kernel,
    points,
    sizes: pooled.sizes,
    features: featuresOf(plan, kernel, points),
    floor: roundingFloor(kernel, points),
    // Centring removes every term of the zero-inflated kernel but (1 - w)² times the Gaussian.
    varianceScale: (1 - dropoutOf(plan, points)) ** 2,
  };
}
