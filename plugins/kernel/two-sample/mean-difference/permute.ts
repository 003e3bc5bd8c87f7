import {
  type Context,
  countedPValue,
  defineResampler,
  type InputSize,
  type Matrix,
  type Resampled,
  thisThread,
} from "nullbench/plugin";
import { hotellingByOrder } from "./hotelling.js";
import { deviationsOf, momentsByInnerProducts, momentsOf } from "./moments.js";
import { distanceStatistic, type Method, srivastavaDu } from "./statistics.js";

interface Pooled extends Method {
  /** Centred, with the rows of X first. */
  readonly points: Matrix;
  readonly sizeX: number;
}

type Shape = Pick<InputSize, "rows" | "columns">;

/** Whether a pass over the rows' inner products is quicker than one over the columns, and they fit in 128 MB. */
const isWide = ({ rows, columns }: Shape) => rows <= Math.min(4000, 16 * columns);

function statisticByOrder({ points, sizeX, ...method }: Pooled): (order: Int32Array) => number {
  if (method.method === "hotelling") return hotellingByOrder(points, sizeX);
  if (method.method === "srivastava-du") return (order) => srivastavaDu(deviationsOf(points, order, sizeX), thisThread);
  const momentsIn = isWide(points)
    ? momentsByInnerProducts(points, sizeX)
    : (order: Int32Array) => momentsOf(deviationsOf(points, order, sizeX), thisThread);
  return (order) => distanceStatistic(momentsIn(order), method);
}

const drawStatistics = defineResampler("mean-difference/permutations", (pooled: Pooled) => {
  const statisticOf = statisticByOrder(pooled);
  return (random) => {
    const statistic = statisticOf(random.permutation(pooled.points.rows));
    // A deal that has no statistic counts against the finding.
    return Number.isNaN(statistic) ? Infinity : statistic;
  };
});

export function permute(pooled: Pooled, statistic: number, resamples: number, context: Context) {
  const nullDraws = drawStatistics(pooled, {
    resamples,
    random: context.random.fork("permutations"),
    threads: context.threads,
  });
  const resampled: Resampled = { statistic, nullDraws };
  // The draws come by subtractions that lose more digits the farther apart the groups are.
  const size = Math.max(1, Math.abs(statistic));
  const tolerance = size * Math.min(0.5, 1e-9 * size);
  const sizes = [pooled.sizeX, pooled.points.rows - pooled.sizeX];
  return { resampled, pValue: countedPValue(resampled, context, { tolerance, sizes }) };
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
