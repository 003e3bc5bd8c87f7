import {
  definePermutedStatistic,
  type InputSize,
  type Matrix,
  permutationPValue,
  permutationsOf,
  type Resampled,
  type RunContext,
  thisThread,
} from "nullbench/plugin";
import { hotellingByOrder } from "./hotelling.js";
import { deviationsOf, momentsByInnerProducts, momentsOf } from "./moments.js";
import { distanceStatistic, type Method, srivastavaDu } from "./statistics.js";

interface Pooled extends Method {
  /** Centred, with the rows of X first. */
  readonly points: Matrix;
}

type Shape = Pick<InputSize, "rows" | "columns">;

/** Whether a pass over the rows' inner products is quicker than one over the columns, and they fit in 128 MB. */
const isWide = ({ rows, columns }: Shape) => rows <= Math.min(4000, 16 * columns);

/** Makes a function that gives the statistic when the first `sizeX` rows in some order are X. */
function statisticByOrder({ points, ...method }: Pooled): (order: Int32Array, sizeX: number) => number {
  if (method.method === "hotelling") return hotellingByOrder(points);
  if (method.method === "srivastava-du")
    return (order, sizeX) => srivastavaDu(deviationsOf(points, order, sizeX), thisThread);
  const momentsIn = isWide(points)
    ? momentsByInnerProducts(points)
    : (order: Int32Array, sizeX: number) => momentsOf(deviationsOf(points, order, sizeX), thisThread);
  return (order, sizeX) => distanceStatistic(momentsIn(order, sizeX), method);
}

const drawStatistics = definePermutedStatistic("mean-difference/permutations", (pooled: Pooled) => {
  const [statisticOf, order] = [statisticByOrder(pooled), new Int32Array(pooled.points.rows)];
  // Chen and Qin's own variance leaves two rows out of a group's mean.
  const fewest = pooled.method !== "chen-qin" ? 1 : pooled.equalCovariance ? 2 : 3;
  return (arrangement) => {
    const [x, y] = arrangement.groups();
    order.set(x);
    order.set(y, x.length);
    const statistic = Math.min(x.length, y.length) < fewest ? NaN : statisticOf(order, x.length);
    // A deal that has no statistic counts against the finding.
    return Number.isNaN(statistic) ? Infinity : statistic;
  };
});

export function permute(pooled: Pooled, statistic: number, resamples: number, context: RunContext) {
  const draws = permutationsOf(context.design, resamples, context.random.fork("permutations"));
  const resampled: Resampled = { statistic, nullDraws: drawStatistics(pooled, draws, context.threads) };
  // The draws come by subtractions that lose more digits the farther apart the groups are.
  const size = Math.max(1, Math.abs(statistic));
  const tolerance = size * Math.min(0.5, 1e-9 * size);
  return { resampled, draws, pValue: permutationPValue(resampled, draws, context, tolerance) };
}

/** One statistic from the rows themselves. */
export const evaluationOperations = ({ rows, columns }: Shape) => rows * columns * (300 + 4 * Math.min(rows, columns));

export function permutationCost(size: Shape, { method }: Method, resamples: number) {
  const { rows, columns } = size;
  if (method === "hotelling") {
    return {
      operations: resamples * (rows + columns) * (10 * columns + 500),
      bytesPerThread: 16 * (rows + columns) * columns,
    };
  }
  const byInnerProducts = method !== "srivastava-du" && isWide(size);
  return {
    operations: resamples * (byInnerProducts ? 40 * rows * rows : evaluationOperations(size)),
    bytesPerThread: 32 * rows * columns + (byInnerProducts ? 8 * rows * rows : 0),
  };
}
