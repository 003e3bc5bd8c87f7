// The MMD between rows like the groups' and a shifted copy of them: MMD² = 2 E[k(X, X′) − k(X, X′ + shift)].
import {
  columnScales,
  type Kernel,
  kernelAt,
  type Matrix,
  measureBetween,
  type RadialKernelName,
  rowOf,
  sliceRows,
  type TwoSamples,
} from "nullbench/plugin";
import { somePairs } from "../margin/pairs.js";
import { liesApart, type Yardstick } from "../margin/yardstick.js";

export type RadialKernel = Extract<Kernel, { name: RadialKernelName }>;

/** `points` are the pooled rows as the test sees them. */
export function mmdYardstick(
  { x, y, pooled, columns }: TwoSamples,
  points: Matrix,
  kernel: RadialKernel,
  settings: { readonly bandwidth: number | "median"; readonly standardize: boolean },
): Yardstick {
  const [n, m] = [x.data.rows, y.data.rows];
  const unitKernel = { ...kernel, bandwidth: 1 };
  const pairs = [sliceRows(points, 0, n), sliceRows(points, n)].flatMap((group) =>
    somePairs(group.rows).map(({ first, second, weight }) => {
      const [a, b] = [rowOf(group, first), rowOf(group, second)];
      const distance = measureBetween("euclidean", a, b) / kernel.bandwidth;
      return { a, b, weight, square: distance ** 2, likeness: kernelAt(unitKernel, distance) };
    }),
  );
  const scales = settings.standardize ? columnScales(pooled).deviations : new Float64Array(columns.length).fill(1);
  const units = scales.map((scale) => scale * kernel.bandwidth);
  const [ofX, ofY] = [x, y].map(({ data }) => columnScales(data));
  const spreads = ofX.deviations.map((deviation, k) => Math.hypot(deviation, ofY.deviations[k]) / Math.SQRT2);
  // If most pairs cross the groups, a huge shift becomes the median itself.
  const followsShift = settings.bandwidth === "median" && 4 * n * m > (n + m) * (n + m - 1);

  return {
    columns,
    units,
    spreads,
    isApart: liesApart(
      ofX.means.map((centre, k) => centre - ofY.means[k]),
      spreads,
      units,
    ),
    farDistance: followsShift ? Math.sqrt(2 - 2 * kernelAt(unitKernel, 1)) : undefined,
    distanceAt(column, shift) {
      const step = shift / units[column];
      const likenessAt = (square: number) => kernelAt(unitKernel, Math.sqrt(Math.max(0, square + step * step)));
      let squared = 0;
      for (const { a, b, weight, square, likeness } of pairs) {
        const cross = (2 * step * (a[column] - b[column])) / kernel.bandwidth;
        squared += weight * (likeness - (likenessAt(square + cross) + likenessAt(square - cross)) / 2);
      }
      return Math.sqrt(Math.max(0, squared));
    },
  };
}
