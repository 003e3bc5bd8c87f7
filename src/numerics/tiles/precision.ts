// When 32 bits are enough. They halve the time, and are used only where their rounding cannot move a p-value visibly.
import { type Kernel, kernelAt, type Measure, measureBetween, measureOf } from "../kernels.js";
import { type Matrix, rowOf } from "../matrix.js";
import { Random } from "../random.js";
import { mean, quantile } from "../vectors.js";
import { centredFrame, type Frame, packPanels, type Panels, plainFrame, type Precision } from "./panels.js";

// Smaller jobs take milliseconds in 64 bits anyway; longer rows pile up too much rounding in one sum.
const FEWEST_ROWS = 1024;
const MOST_VARIABLES = 2048;

// How many times larger than the detail that matters the whole may be: 8 of the 24 bits.
const HEADROOM = 256;

// Kernel values beyond these sizes would leave the range of a 32-bit float.
const UNIT_RANGE = [2 ** -40, 2 ** 40];

const SAMPLED_PAIRS = 512;

/** `auto` takes 32 bits for large, well-scaled data. Ask for 64 where order, ties or small eigenvalues decide. */
export type PrecisionChoice = "auto" | 64;

interface Geometry {
  /** No two rows are farther apart. */
  readonly diameter: number;
  readonly sampled: Float64Array;
}

function surveyGeometry(points: Matrix, { centre }: Frame, measure: Measure): Geometry {
  let radius = 0;
  for (let i = 0; i < points.rows; i++) radius = Math.max(radius, measureBetween(measure, rowOf(points, i), centre));
  const random = Random.fromSeed(0);
  const anyRow = () => rowOf(points, random.integer(points.rows));
  const sampled = new Float64Array(SAMPLED_PAIRS).map(() => measureBetween(measure, anyRow(), anyRow()));
  return { diameter: 2 * radius, sampled };
}

/** Rounding the coordinates must not blur close rows, as it does beside an outlier or in far-apart clusters. */
function resolvesCloseRows({ diameter, sampled }: Geometry): boolean {
  const positive = sampled.filter((distance) => distance > 0);
  return positive.length > 0 && diameter <= 2 * HEADROOM * quantile(positive, 0.1);
}

function ceilingOf(kernel: Kernel, { diameter }: Geometry): number {
  return kernel.name === "distance" ? kernelAt(kernel, diameter) : 1;
}

/** Rounding the kernel's values must not blur their differences, as it does under a very wide or narrow bandwidth. */
function resolvesValues(kernel: Kernel, geometry: Geometry): boolean {
  if ("bandwidth" in kernel && geometry.diameter > 2 * HEADROOM * kernel.bandwidth) return false;
  const values = geometry.sampled.filter((distance) => distance > 0).map((distance) => kernelAt(kernel, distance));
  const typical = quantile(values, 0.5);
  return ceilingOf(kernel, geometry) <= HEADROOM * mean(values.map((value) => Math.abs(value - typical)));
}

export interface Packing {
  readonly frame: Frame;
  readonly precision: Precision;
  /** In 32 bits: for each kernel, a number that its values, which are never negative, do not exceed. */
  readonly ceilings?: readonly number[];
}

/** How to pack `points` for these measures and kernels, which must be all of inner products or all of distances. */
export function choosePacking(
  points: Matrix,
  kernels: readonly Kernel[],
  choice: PrecisionChoice,
  measures: readonly Measure[] = kernels.map(measureOf),
): Packing {
  if (measures.includes("inner-product")) return { frame: plainFrame(points), precision: 64 };
  const frame = centredFrame(points);
  const inRange = frame.unit > UNIT_RANGE[0] && frame.unit < UNIT_RANGE[1];
  const highPowers = measures.some((measure) => typeof measure === "number");
  if (choice === 64 || highPowers || points.rows < FEWEST_ROWS || points.columns > MOST_VARIABLES || !inRange) {
    return { frame, precision: 64 };
  }
  const geometries = new Map(
    [...new Set(measures)].map((measure) => [measure, surveyGeometry(points, frame, measure)]),
  );
  const geometryOf = (kernel: Kernel) => geometries.get(measureOf(kernel))!;
  const enough =
    [...geometries.values()].every(resolvesCloseRows) &&
    kernels.every((kernel) => resolvesValues(kernel, geometryOf(kernel)));
  if (!enough) return { frame, precision: 64 };
  return { frame, precision: 32, ceilings: kernels.map((kernel) => ceilingOf(kernel, geometryOf(kernel))) };
}

/** `points` packed in 64 bits for one kernel. */
export function packExactly(points: Matrix, kernel: Kernel): Panels {
  return packPanels(points, choosePacking(points, [kernel], 64).frame, 64);
}
