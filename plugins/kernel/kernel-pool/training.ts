import { Adam, type Context, formatCount, type Matrix, takeRows, warnWithRemedy } from "nullbench/plugin";
import { BatchObjective } from "./objective.js";
import type { Pools } from "./pool.js";
import type { CovarianceSettings } from "./whitening.js";

/** The most pairs that one step looks at. */
export const BATCH_PAIRS = 128;

export interface TrainingSettings extends CovarianceSettings {
  readonly steps: number;
  readonly learningRate: number;
}

function warnIfOverfitting(pools: Pools, pairs: number, { warn }: Context): void {
  const entries = Math.max(...pools.flat().map(({ parameters }) => parameters.length - 1));
  if (entries <= pairs) return;
  warnWithRemedy(
    warn,
    `A mahalanobis kernel learns ${formatCount(entries)} numbers from only ${formatCount(pairs)} pairs of rows, ` +
      "so it may fit noise. That costs power, but the p-value stays valid.",
    { options: { kernels: ["gaussian", "laplace"] } },
    "use fewer columns",
  );
}

/** Moves the pools' parameters up the objective, in place. Returns the objective that each step started from. */
export function train(
  pools: Pools,
  training: readonly Matrix[],
  settings: TrainingSettings,
  context: Context,
): number[] {
  const pairs = training[0].rows / 2;
  if (settings.steps > 0) warnIfOverfitting(pools, pairs, context);
  const objective = new BatchObjective(pools, Math.min(pairs, BATCH_PAIRS), settings);
  const optimisers = pools.flat().map(({ parameters }) => new Adam(parameters, settings.learningRate));
  const history: number[] = [];
  for (let step = 0; step < settings.steps; step++) {
    context.progress("Training the kernels", step / settings.steps);
    const stream = context.random.fork("training").fork(step);
    let batch = training;
    if (pairs > BATCH_PAIRS) {
      const chosen = stream.sample(pairs, BATCH_PAIRS);
      batch = training.map((rows) => takeRows(rows, [...chosen, ...chosen.map((pair) => pairs + pair)]));
    }
    const nullOrders =
      // eslint-disable-next-line no-restricted-syntax -- one copy, to find how the kernels covary; no p-value is counted from it
      settings.covariance === "resampled" ? batch.map(({ rows }) => stream.permutation(rows)) : undefined;
    const { value, gradients } = objective.at(batch, nullOrders);
    gradients.flat().forEach((gradient, at) => optimisers[at].ascend(gradient));
    history.push(value);
  }
  return history;
}
