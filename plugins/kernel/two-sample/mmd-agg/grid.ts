import {
  type Context,
  createMatrix,
  evenlySpaced,
  extent,
  formatNumber,
  kernelMatrix,
  type Matrix,
  measureBetween,
  type Metric,
  type RadialKernelName,
  rowOf,
  selectInPlace,
  sliceRows,
  type Space,
  sum,
  warnWithRemedy,
} from "nullbench/plugin";
import { kernelGrid, type RadialKernel } from "../../kernel-grid/grid.js";

/** The grid looks at no more rows of each group than these, the first ones. */
export const GRID_ROWS = 500;

// The authors' floors, which are in the data's own units.
const SHORTEST = 0.1;
const LEAST_LONGEST = 0.3;

function distancesAcross(x: Matrix, y: Matrix, metric: Metric, space: Space): Float64Array {
  if (metric === space.metric) return kernelMatrix(space.distance(), x, y).values;
  const [left, right] = [x, y].map((group) => Array.from({ length: group.rows }, (_, row) => rowOf(group, row)));
  return createMatrix(x.rows, y.rows, (i, j) => measureBetween(metric, left[i], right[j])).values;
}

function geometricScales(distances: Float64Array, count: number): number[] {
  const [smallest, largest] = extent(distances);
  const short =
    smallest >= SHORTEST ? smallest : Math.max(SHORTEST, selectInPlace(distances, Math.floor(0.05 * distances.length)));
  const [low, high] = [short / 2, 2 * Math.max(LEAST_LONGEST, largest)];
  return evenlySpaced(0, 1, count).map((power) => low * (high / low) ** power);
}

/** For each family, `count` bandwidths in equal ratios that span the distances from one group to the other. */
export function geometricGrid(
  settings: {
    readonly kernels: readonly RadialKernelName[];
    readonly bandwidthCount: number;
    readonly standardize: boolean;
  },
  space: Space,
  sizeX: number,
  { warn }: Pick<Context, "warn">,
): RadialKernel[] {
  const { points } = space;
  const [x, y] = [sliceRows(points, 0, Math.min(sizeX, GRID_ROWS)), sliceRows(points, sizeX, sizeX + GRID_ROWS)];
  let reach = Infinity;
  const kernels = kernelGrid(
    settings.kernels,
    space,
    (metric) => {
      const distances = distancesAcross(x, y, metric, space);
      reach = Math.min(reach, extent(distances)[1]);
      return geometricScales(distances, settings.bandwidthCount);
    },
    (scale, family) => (family === "gaussian" ? scale / Math.SQRT2 : scale),
  );
  if (reach < 1) {
    const remedy = settings.standardize
      ? { test: "mmd-fuse", note: "whose grid follows all the rows" }
      : { options: { standardize: true } };
    warnWithRemedy(
      warn,
      `The rows that set the bandwidths are at most ${formatNumber(reach, 2)} apart, but the grid never starts below ` +
        `${SHORTEST / 2}, so it can miss fine detail.`,
      remedy,
    );
  }
  return kernels;
}

/** The weight of the i-th narrowest of `count` bandwidths, from 1, up to a factor. */
const WEIGHTINGS = {
  uniform: () => 1,
  decreasing: (i: number) => 1 / i,
  increasing: (i: number, count: number) => 1 / (count + 1 - i),
  centred: (i: number, count: number) => 1 / (Math.abs((count + 1) / 2 - i) + (count % 2 === 1 ? 1 : 0.5)),
};

/** Each kernel's share of alpha. The families get equal parts. */
export function gridWeights(weighting: keyof typeof WEIGHTINGS, count: number, families: number): number[] {
  const shape = Array.from({ length: count }, (_, i) => WEIGHTINGS[weighting](i + 1, count));
  const total = families * sum(shape);
  return Array.from({ length: families * count }, (_, index) => shape[index % count] / total);
}
