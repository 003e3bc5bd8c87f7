// When 32 bits are enough. They halve the time, and are used only where their rounding cannot move a p-value visibly.
import { isShareOfTotals, type Kernel, kernelAt, type Measure, measureBetween, measureOf } from "../kernels.js";
import { type Matrix, rowOf } from "../matrix.js";
import { Random } from "../random.js";
import { mean, quantile, sum } from "../vectors.js";
import { type Frame, frameFor, packPanels, type Panels, plainFrame, type Precision } from "./panels.js";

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

function diameterOf(points: Matrix, { centre }: Frame, measure: Measure): number {
  if (isShareOfTotals(measure)) return 1;
  let radius = 0;
  for (let i = 0; i < points.rows; i++) radius = Math.max(radius, measureBetween(measure, rowOf(points, i), centre));
  return (measure === "squared-euclidean" ? 4 : 2) * radius;
}

const isInRange = (size: number) => size > UNIT_RANGE[0] && size < UNIT_RANGE[1];

/** Whether the sizes that the loops meet stay in range. Where the frame has no unit, those are the rows' own. */
function staysInRange(points: Matrix, frame: Frame, measure: Measure): boolean {
  if (measure === "squared-euclidean") return isInRange(diameterOf(points, frame, measure));
  if (!frame.totals) return isInRange(frame.unit);
  for (let i = 0; i < points.rows; i++) if (!isInRange(sum(rowOf(points, i)))) return false;
  return true;
}

function surveyGeometry(points: Matrix, frame: Frame, measure: Measure): Geometry {
  const random = Random.fromSeed(0);
  const anyRow = () => rowOf(points, random.integer(points.rows));
  const sampled = new Float64Array(SAMPLED_PAIRS).map(() => measureBetween(measure, anyRow(), anyRow()));
  return { diameter: diameterOf(points, frame, measure), sampled };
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

/** How to pack `points` for these measures and kernels, which must be all of inner products or all of distances with one frame. */
export function choosePacking(
  points: Matrix,
  kernels: readonly Kernel[],
  choice: PrecisionChoice,
  measures: readonly Measure[] = kernels.map(measureOf),
): Packing {
  if (measures.includes("inner-product")) return { frame: plainFrame(points), precision: 64 };
  const frame = frameFor(points, measures[0]);
  // High powers need the range of 64 bits, and listed distances are held in them.
  const only64 = choice === 64 || measures.some((measure) => typeof measure !== "string");
  if (
    only64 ||
    points.rows < FEWEST_ROWS ||
    points.columns > MOST_VARIABLES ||
    !staysInRange(points, frame, measures[0])
  ) {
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
