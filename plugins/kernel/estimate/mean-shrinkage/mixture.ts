// A mixture of round normals whose kernel mean is as near as can be to an estimated one.
import {
  addScaled,
  columnScales,
  type Context,
  dot,
  extent,
  type Kernel,
  mean,
  Refusal,
  remedied,
  rowOf,
  sum,
} from "nullbench/plugin";
import { kMeans } from "../../fitting/k-means.js";
import { minimize } from "../../fitting/lbfgs.js";
import type { KernelMean } from "./means.js";
import { type Normal, overlapOf } from "./overlap.js";

export interface Component extends Normal {
  readonly weight: number;
}

export const K_MEANS_STARTS = 50;
export const MOST_STEPS = 500;

// As a share of the columns' mean variance. Without it, a component could collapse onto one row.
const LEAST_VARIANCE = 1e-3;

export function logDensity(mixture: readonly Component[], point: ArrayLike<number>): number {
  const logs = mixture.map(({ weight, mean: centre, variance }) => {
    const square = sum(centre.map((value, k) => (point[k] - value) ** 2));
    return Math.log(weight) - (centre.length * Math.log(2 * Math.PI * variance) + square / variance) / 2;
  });
  const [, largest] = extent(logs);
  return largest + Math.log(sum(logs.map((value) => Math.exp(value - largest))));
}

/** The squared distance between the two kernel means, and its derivatives in each component's parameters. */
function misfit(kernel: Kernel, { points, weights, squaredNorm }: KernelMean, mixture: readonly Component[]) {
  let value = squaredNorm;
  const slopes = mixture.map((own) => {
    const byMean = new Float64Array(points.columns);
    let [byWeight, byVariance, alongOwn] = [0, 0, 0];
    const add = (other: Normal, weight: number) => {
      const overlap = overlapOf(kernel, own, other);
      byWeight += 2 * weight * overlap.value;
      byVariance += 2 * own.weight * weight * overlap.byVariance;
      alongOwn += 2 * own.weight * weight * overlap.alongOwn;
      addScaled(byMean, other.mean, 2 * own.weight * weight * overlap.alongOther);
    };
    weights.forEach((weight, row) => add({ mean: rowOf(points, row), variance: 0 }, -weight));
    const withRows = byWeight;
    for (const other of mixture) add(other, other.weight);
    // A pair of components is met from both sides.
    value += (own.weight * (withRows + byWeight)) / 2;
    addScaled(byMean, own.mean, alongOwn);
    return { byWeight, byVariance, byMean };
  });
  return { value, slopes };
}

function startingMixture({ points }: KernelMean, count: number, floor: number, { random }: Context): Component[] {
  const { centres, sizes, scatter } = kMeans(points, count, {
    random: random.fork("clusters"),
    starts: K_MEANS_STARTS,
  });
  if (centres.rows < count)
    throw new Refusal(
      remedied(`The rows form only ${centres.rows} distinct clusters.`, {
        words: "set components to that or fewer",
        offers: [{ options: { components: centres.rows } }],
      }),
    );
  return Array.from(sizes, (size, cluster) => ({
    weight: size / points.rows,
    mean: rowOf(centres, cluster),
    variance: Math.max(floor, scatter[cluster] / size / points.columns),
  }));
}

export function fitMixture(kernel: Kernel, estimate: KernelMean, count: number, context: Context) {
  const { rows, columns } = estimate.points;
  const meanVariance =
    (mean(columnScales(estimate.points).deviations.map((deviation) => deviation ** 2)) * (rows - 1)) / rows;
  const [unit, floor] = [Math.sqrt(meanVariance), LEAST_VARIANCE * meanVariance];
  const start = startingMixture(estimate, count, floor, context);
  const initialObjective = misfit(kernel, estimate, start).value;

  // Each component has a logit, the logarithm of its variance above the floor, and its move in units of the data's spread.
  const width = 2 + columns;
  const mixtureAt = (parameters: Float64Array): Component[] => {
    const logits = start.map((_, j) => parameters[j * width]);
    const odds = logits.map((logit) => Math.exp(logit - Math.max(...logits)));
    return start.map((from, j) => ({
      weight: odds[j] / sum(odds),
      variance: floor + meanVariance * Math.exp(parameters[j * width + 1]),
      mean: from.mean.map((value, k) => value + unit * parameters[j * width + 2 + k]),
    }));
  };
  const objective = (parameters: Float64Array) => {
    const mixture = mixtureAt(parameters);
    const { value, slopes } = misfit(kernel, estimate, mixture);
    const meanSlope = dot(
      mixture.map(({ weight }) => weight),
      slopes.map(({ byWeight }) => byWeight),
    );
    const gradient = slopes.flatMap(({ byWeight, byVariance, byMean }, j) => [
      mixture[j].weight * (byWeight - meanSlope),
      byVariance * (mixture[j].variance - floor),
      ...byMean.map((slope) => unit * slope),
    ]);
    return { value, gradient: Float64Array.from(gradient) };
  };
  const first = new Float64Array(count * width);
  // One that starts on the floor is lifted a little, or it could never leave.
  start.forEach(({ weight, variance }, j) =>
    first.set([Math.log(weight), Math.log(Math.max(variance - floor, floor / 10) / meanVariance)], j * width),
  );
  const progress = (fraction: number) => context.progress("Fitting the mixture", fraction);
  const { point, value } = minimize(objective, first, { mostSteps: MOST_STEPS, progress });
  return {
    mixture: value < initialObjective ? mixtureAt(point) : start,
    initialObjective: Math.max(0, initialObjective),
    objective: Math.max(0, Math.min(value, initialObjective)),
  };
}
