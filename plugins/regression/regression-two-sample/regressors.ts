// The four regressors behind one face, each prepared once for all labellings.
import {
  clamp,
  type Context,
  formatCount,
  type Random,
  Refusal,
  remedied,
  type RunContext,
  type Threads,
} from "nullbench/plugin";
import { type Discriminant, discriminantShares, linearDiscriminant } from "./discriminant.js";
import { fitForest, type Forest, prepareForest } from "./forest.js";
import type { Layout } from "./layout.js";
import { neighbourCount, neighboursFor, type Plan, triedColumns } from "./options.js";
import {
  kernelSmoother,
  type KernelSmoother,
  neighbourSmoother,
  type NeighbourSmoother,
  smoothByKernel,
  smoothByNeighbours,
} from "./smoothers.js";

export type Regressor =
  | ({ readonly name: "knn" } & NeighbourSmoother)
  | ({ readonly name: "kernel" } & KernelSmoother)
  | ({ readonly name: "forest" } & Forest)
  | ({ readonly name: "lda" } & Discriminant);

export function prepareRegressor({ training, at, distance }: Layout, plan: Plan, context: RunContext): Regressor {
  const { rows, columns } = training;
  switch (plan.regressor) {
    case "knn": {
      const k = neighbourCount(plan, rows, columns);
      if (k >= rows)
        throw new Refusal(
          remedied(`k is ${k}, but only ${formatCount(rows)} rows train.`, { options: { k: rows - 1 }, or: "less" }),
        );
      return { name: "knn", ...neighbourSmoother(distance, training, at, k, context.threads) };
    }
    case "kernel": {
      const kernel = context.geometry.kernelOn(training, plan) as KernelSmoother["kernel"];
      return { name: "kernel", ...kernelSmoother(kernel, training, at, context.threads) };
    }
    case "forest": {
      const mtry = triedColumns(plan, columns);
      if (mtry > columns)
        throw new Refusal(
          remedied(`mtry is ${mtry}, more than the columns.`, {
            words: `set it to ${columns} or less`,
            offers: [{ options: { mtry: columns } }],
          }),
        );
      const settings = { trees: plan.trees, mtry, nodeSize: plan.nodeSize, outOfBag: plan.outOfBag && !plan.split };
      return { name: "forest", ...prepareForest(training, at, settings) };
    }
    case "lda": {
      const discriminant = linearDiscriminant(training, at);
      if (discriminant) return { name: "lda", ...discriminant };
      throw new Refusal(
        "The covariance of the columns is singular: one is constant or follows from the others, or the rows are too " +
          "few. Leave such columns out, or choose another regressor than lda.",
      );
    }
  }
}

/** The smoother again for each dimension that the data might have (section 4.3). Each is made when it is needed. */
export function adaptiveRegressors(
  regressor: Regressor,
  { training, at, distance }: Layout,
  threads: Threads,
): (() => Regressor)[] {
  const { rows, columns } = training;
  const dimensions = Array.from({ length: columns }, (_, index) => index + 1);
  if (regressor.name === "kernel") {
    const { name, bandwidth } = regressor.kernel;
    return dimensions.map((dimension) => () => {
      const kernel = { name, bandwidth: bandwidth * rows ** (-1 / (2 + dimension)) };
      return { name: "kernel", ...kernelSmoother(kernel, training, at, threads) };
    });
  }
  const counts = new Set(dimensions.map((dimension) => clamp(neighboursFor(rows, dimension), 1, rows - 1)));
  return [...counts].map((k) => () => ({ name: "knn", ...neighbourSmoother(distance, training, at, k, threads) }));
}

/** m at every point, for each labelling. `randoms` has a stream for each. */
export function fitAll(
  regressor: Regressor,
  labellings: readonly Float64Array[],
  randoms: readonly Random[],
): Float64Array[] {
  switch (regressor.name) {
    case "knn":
      return labellings.map((labels) => smoothByNeighbours(regressor, labels));
    case "kernel":
      return smoothByKernel(regressor, labellings);
    case "forest":
      return labellings.map((labels, index) => fitForest(regressor, labels, randoms[index]).fitted);
    case "lda":
      return labellings.map((labels) => discriminantShares(regressor, labels));
  }
}

export interface Fit {
  readonly regressor: Regressor;
  readonly fitted: Float64Array;
  readonly importance?: Float64Array;
}

export function fitObserved(regressor: Regressor, { labels }: Layout, { random, progress }: Context): Fit {
  if (regressor.name !== "forest") return { regressor, fitted: fitAll(regressor, [labels], [])[0] };
  const report = (fraction: number) => progress("Growing the forest", fraction);
  return { regressor, ...fitForest(regressor, labels, random.fork("forest"), report) };
}
