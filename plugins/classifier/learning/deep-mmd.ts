// The MMD test with a learned kernel: its training, and what the whole test costs.
import {
  addCosts,
  type Context,
  type Cost,
  type DeepKernel,
  type FactorPlan,
  largestIndices,
  type Matrix,
  medianDistanceCost,
  powerCriterion,
  powerCriterionCost,
  Refusal,
  remedied,
  sliceRows,
  splitSumsCost,
  stackRows,
  startDeepKernel,
  trainDeepKernel,
  trainingScales,
} from "nullbench/plugin";
import type { DeepMmdSettings } from "./deep-mmd-options.js";
import { DRAWS_AT_A_TIME } from "./deep-mmd-resampling.js";

const AUTO_MULTIPLES = [-4, -3, -2, -1, 0, 1].map((power) => 2 ** power);
const AUTO_PAIRS = 1000;

function innerPlan({ kernel, hidden, features }: DeepMmdSettings): FactorPlan | undefined {
  if (kernel === "gaussian") return undefined;
  if (!hidden.includes(0)) return { network: { hidden, outputs: features, activation: "softplus" } };
  if (hidden.length === 1) return { network: "linear" };
  throw new Refusal(
    remedied(`hidden=${hidden.join()} has a layer of width 0.`, "leave that layer out", {
      options: { hidden: 0 },
      note: "for a linear metric",
    }),
  );
}

function startingBandwidth(
  { bandwidth, regularization }: DeepMmdSettings,
  groups: readonly Matrix[],
  context: Pick<Context, "random" | "threads">,
) {
  if (bandwidth !== "auto") return bandwidth;
  const plain = startDeepKernel([{}], stackRows(...groups), context);
  const [x, y] = groups.map((rows) => sliceRows(rows, 0, AUTO_PAIRS));
  const candidates = AUTO_MULTIPLES.map((multiple) => multiple * plain.factors[0].initialBandwidth);
  const criteria = candidates.map((initialBandwidth) =>
    powerCriterion({ ...plain, factors: [{ ...plain.factors[0], initialBandwidth }] }, x, y, regularization),
  );
  return candidates[largestIndices(criteria, 1)[0]];
}

/** Trains a kernel on the training rows of two groups. `history` has the objective that each step started from. */
export function learnDeepKernel(
  groups: readonly Matrix[],
  settings: DeepMmdSettings,
  context: Omit<Context, "alpha">,
): { kernel: DeepKernel; history: number[] } {
  const pooled = stackRows(...groups);
  const kernel = startDeepKernel(
    [{ bandwidth: startingBandwidth(settings, groups, context) }, innerPlan(settings)],
    pooled,
    context,
  );
  const { epsilon, epsilonScale, searchSteps, benignWeight } = settings;
  const bounds = trainingScales(pooled).deviations.map(
    (deviation) => epsilon * (epsilonScale === "sd" ? deviation : 1),
  );
  const adversary = settings.adversarial ? { bounds, searchSteps, benignWeight } : undefined;
  const usualRate = settings.kernel === "deep" ? 0.001 : 0.02;
  const learningRate = settings.learningRate === "auto" ? usualRate : settings.learningRate;
  return { kernel, history: trainDeepKernel(kernel, groups, { ...settings, learningRate, adversary }, context) };
}

/** What `learnDeepKernel`, `resampleDeepMmd`, and J with its gradient on the test rows each take. */
export function deepMmdCosts(
  { groups, columns }: { readonly groups: readonly number[]; readonly columns: number },
  settings: DeepMmdSettings & { readonly trainFraction: number },
): Record<"learning" | "resampling" | "criterion", Cost> {
  const { trainFraction, resamples, steps, adversarial, searchSteps } = settings;
  const plans = [{}, innerPlan(settings)];
  const [rows, fewest] = [groups[0] + groups[1], Math.min(...groups)];
  const criteria = (pairs: number, evaluations: number) => powerCriterionCost(plans, { pairs, columns }, evaluations);
  const terms = plans[1] ? [columns, columns + settings.features] : [columns];
  const tested = Math.ceil((1 - trainFraction) * rows);
  const wild = { operations: resamples * tested * (4 * tested + 500), bytes: 32 * DRAWS_AT_A_TIME * tested };
  return {
    learning: addCosts(
      ...terms.map((width) => medianDistanceCost({ rows: rows - tested, columns: width })),
      criteria(Math.min(trainFraction * fewest, AUTO_PAIRS), 1),
      criteria(Math.min(trainFraction * fewest, settings.batchSize), steps * (adversarial ? 1 + searchSteps : 1)),
    ),
    resampling: addCosts(
      ...terms.map((width) =>
        settings.calibration === "permutation" ? splitSumsCost({ rows: tested, columns: width }, resamples) : wild,
      ),
    ),
    criterion: criteria((1 - trainFraction) * fewest, 1),
  };
}
