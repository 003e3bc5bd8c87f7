import {
  addCosts,
  countedPValue,
  defineTest,
  mean,
  medianDistanceCost,
  normalNullChart,
  normalTail,
  nullHistogram,
  options,
  type OptionValues,
  type Outcome,
  permutationPValue,
  Refusal,
  remedied,
  type RunContext,
  waysOut,
} from "nullbench/plugin";
import { bootstrapOf, bootstrapWeights, signFlipsOf, signsOf } from "nullbench/unstable";
import { widthCost } from "../../reference-model/cost.js";
import { referenceModel } from "../../reference-model/index.js";
import type { ModelledSample } from "../../reference-model/resolve.js";
import { stein } from "../../stein/index.js";
import { about } from "./about.js";
import { warnIfFewRows, warnIfOneRowDominates, warnOfRepeats } from "./cautions.js";
import { drawFromModel, LINEAR_MEDIAN_ROWS, linearEstimate, type Method, quadraticEstimate } from "./estimators.js";

const RESAMPLES = 999;

const declared = {
  ...referenceModel.options,
  estimator: options.choice(["quadratic", "linear"], {
    default: "quadratic",
    label: "Pairs of rows to use",
    help: "Whether to use all pairs of rows, or only a few for speed. quadratic uses all pairs of rows. linear uses each row once, which is far quicker and far weaker.",
  }),
  kernel: options.kernel(["gaussian", "imq"]),
  bandwidth: options.bandwidth(),
  ...referenceModel.calibrationOptions(
    ["wild-bootstrap", "weighted-bootstrap", "asymptotic"],
    "For the quadratic estimator, auto is wild-bootstrap, which gives the rows random signs; weighted-bootstrap draws them with replacement. For the linear one, auto is asymptotic.",
    RESAMPLES,
  ),
  shuffle: options.shuffle({ when: { estimator: ["linear"] } }),
  standardize: options.standardize(),
};

function planOf(settings: OptionValues<typeof declared>) {
  const { estimator, kernel, bandwidth, shuffle } = settings;
  const usual = estimator === "linear" ? "asymptotic" : "wild-bootstrap";
  const { calibration, resamples } = referenceModel.calibration(settings, { calibration: usual, resamples: RESAMPLES });
  const fromModel = calibration === "parametric-bootstrap";
  if (!fromModel && (calibration === "asymptotic") !== (estimator === "linear")) {
    throw new Refusal(
      remedied(`calibration=${calibration} does not suit estimator=${estimator}.`, {
        words: `leave it out, or set it to ${usual}`,
        offers: [{ options: { calibration: usual } }],
      }),
    );
  }
  const method: Method = { estimator, kernel, bandwidth, shuffle };
  const weights = calibration === "weighted-bootstrap" ? "counts" : "signs";
  return {
    method,
    calibration,
    resamples,
    fromModel,
    draws: { weights, resamples: fromModel ? 0 : resamples },
  } as const;
}

type Plan = ReturnType<typeof planOf>;

const CONDITIONS = "kernel, bandwidth and units";

/** The draws of either bootstrap that weighs the rows. The parametric one has none. */
function weighing({ draws: { weights, resamples } }: Plan, { design, random }: RunContext) {
  const bySigns = weights === "signs";
  const draws = (bySigns ? signFlipsOf : bootstrapOf)(design, resamples, random.fork("weights"));
  return { draws, drawn: bySigns ? { signs: signsOf(draws) } : { weights: bootstrapWeights(draws) } };
}

function quadraticTest(sample: ModelledSample, plan: Plan, context: RunContext): Outcome {
  const { method, fromModel } = plan;
  const { draws, drawn } = weighing(plan, context);
  const resamples = fromModel ? plan.resamples : draws.count;
  const { kernel, sums, statistic, vStatistic, uStatistic } = quadraticEstimate(sample, method, context, drawn);
  if (!fromModel) warnIfOneRowDominates(sample, sums.diagonal, context);
  const nullDraws = fromModel
    ? drawFromModel(sample, method, { ...context, resamples })
    : sums.forms.map((form) => form / sample.points.rows);
  const tolerance = 1e-12 * (statistic + mean(sums.diagonal));
  const pValue = permutationPValue({ statistic, nullDraws }, draws, context, tolerance);
  return {
    statistic,
    pValue,
    draws: fromModel ? undefined : draws,
    effect: stein.effect("KSD", { unbiased: uStatistic, biased: vStatistic }, pValue <= context.alpha, CONDITIONS),
    details: { bandwidth: kernel.bandwidth, vStatistic, uStatistic, resamples },
    diagnostics: () => [
      ...stein.charts(sample, kernel, context.threads, sums),
      nullHistogram({ statistic, nullDraws }, "Rows × squared KSD"),
    ],
  };
}

function linearTest(sample: ModelledSample, { method, resamples, fromModel }: Plan, context: RunContext): Outcome {
  const { kernel, statistic, ...details } = linearEstimate(sample, method, context);
  const { z, variance, estimate } = details;
  const resampled = fromModel && { statistic: z, nullDraws: drawFromModel(sample, method, { ...context, resamples }) };
  if (variance === 0)
    context.warn("The kernel is 0 on every pair of rows, so the test can see nothing. Widen the bandwidth.");
  const pValue = variance === 0 ? 1 : resampled ? countedPValue(resampled, context) : normalTail(z);
  return {
    statistic,
    pValue,
    effect: stein.effect("KSD", { unbiased: estimate }, pValue <= context.alpha, CONDITIONS),
    details: { bandwidth: kernel.bandwidth, ...details, resamples: fromModel ? resamples : undefined },
    diagnostics: () => [
      ...stein.charts(sample, kernel, context.threads),
      resampled ? nullHistogram(resampled, "z") : normalNullChart(z, "z", context.alpha),
    ],
  };
}

export default defineTest({
  ...about,
  input: referenceModel.input({ minRows: 4 }),
  designs: {
    takes: ["subject", "series"],
    options: { estimator: ["quadratic"], fit: [false], calibration: ["wild-bootstrap", "auto"] },
    instead: "No test of fit takes strata. Test each stratum on its own, with --where.",
  },
  options: declared,

  cost(size, settings) {
    const { rows, columns } = size;
    const { fromModel, resamples, draws } = planOf(settings);
    const isLinear = settings.estimator === "linear";
    const measured = { rows: isLinear ? Math.min(rows, LINEAR_MEDIAN_ROWS) : rows, columns };
    const once = addCosts(
      settings.bandwidth === "median" ? medianDistanceCost(measured) : {},
      isLinear ? { operations: rows * (100 * columns + 2000), bytes: 24 * rows } : stein.cost(size, draws),
    );
    const repeats = fromModel ? resamples : 0;
    return addCosts(once, widthCost(size, 6), referenceModel.cost(size, settings, repeats * rows), {
      operations: repeats * once.operations,
      bytesPerThread: fromModel ? once.bytes : 0,
      advice: waysOut({ test: "fssd", note: "whose time grows only in step with the rows" }),
    });
  },

  nullData: referenceModel.nullData,

  run(data, settings, context) {
    const { rows: n, columns: dimension } = data.pooled;
    const { estimator } = settings;
    const plan = planOf(settings);
    const sample = referenceModel.resolve(data, settings, context);
    if (!plan.fromModel) warnIfFewRows(n, estimator, context);
    if (!context.design.structure) warnOfRepeats(data.pooled, context);

    const outcome = (estimator === "linear" ? linearTest : quadraticTest)(sample, plan, context);
    const details = { n, dimension, estimator, calibration: plan.calibration, ...outcome.details };
    return { ...outcome, claim: sample.misfit, details: { ...details, model: sample.details } };
  },
});
