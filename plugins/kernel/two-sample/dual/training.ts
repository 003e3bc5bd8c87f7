import { Adam, type Context, type Matrix, takeRows } from "nullbench/plugin";
import { BatchObjective } from "./objective.js";
import type { PoolKernel } from "./pool.js";
import type { CovarianceSettings } from "./whitening.js";

/** The most pairs that one step looks at. */
export const BATCH_PAIRS = 128;

interface TrainingSettings extends CovarianceSettings {
  readonly steps: number;
  readonly learningRate: number;
}

/** Moves the pool's parameters up the objective, in place. Returns the objective that each step started from. */
export function train(
  pool: readonly PoolKernel[],
  training: Matrix,
  settings: TrainingSettings,
  { random, progress }: Context,
): number[] {
  const pairs = training.rows / 2;
  const objective = new BatchObjective(pool, Math.min(pairs, BATCH_PAIRS), settings);
  const optimisers = pool.map(({ parameters }) => new Adam(parameters, settings.learningRate));
  const history: number[] = [];
  for (let step = 0; step < settings.steps; step++) {
    progress("Training the kernels", step / settings.steps);
    const stream = random.fork("training").fork(step);
    let batch = training;
    if (pairs > BATCH_PAIRS) {
      const chosen = stream.sample(pairs, BATCH_PAIRS);
      batch = takeRows(training, [...chosen, ...chosen.map((pair) => pairs + pair)]);
    }
    const nullOrder = settings.covariance === "resampled" ? stream.permutation(batch.rows) : undefined;
    const { value, gradients } = objective.at(batch, nullOrder);
    optimisers.forEach((optimiser, k) => optimiser.ascend(gradients[k]));
    history.push(value);
  }
  return history;
}
