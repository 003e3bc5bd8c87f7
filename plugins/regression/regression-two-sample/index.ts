import {
  addCosts,
  chiSquaredTail,
  type Context,
  type Cost,
  defineTest,
  everyDesign,
  inputs,
  type InputSize,
  medianDistanceCost,
  nullHistogram,
  permutationPValue,
  requireVariation,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import { example, guide } from "./about.js";
import { importanceBars, localCharts } from "./charts.js";
import { type Layout, layOut } from "./layout.js";
import { describeMarks, testLocally } from "./local.js";
import {
  checkPlan,
  declaredOptions,
  neighbourCount,
  neighboursFor,
  type Plan,
  planOf,
  triedColumns,
} from "./options.js";
import { globalStatistic, permuteLabels, TIE } from "./permute.js";
import { fitObserved, prepareRegressor } from "./regressors.js";

function costOf({ rows: all, columns }: InputSize, plan: Plan): Cost {
  const rows = plan.split ? all / 2 : all;
  const adapts = plan.local && plan.adaptive;
  const smoothers = adapts ? 1 + columns : 1;
  const fits = plan.resamples * (plan.localCalibration === "permutation" ? smoothers : 1);
  const shared = { operations: 300 * rows * fits, bytes: 32 * all * columns + 300 * all, bytesPerThread: 2600 * rows };
  switch (plan.regressor) {
    case "knn": {
      const k = Math.max(neighbourCount(plan, rows, columns), adapts ? neighboursFor(rows, 1) : 1);
      const operations = smoothers * rows * rows * (3 * columns + 300) + 20 * rows * k * fits;
      // The distances are dropped strip by strip, but the collector lets up to 64 MB of them wait.
      const bytesPerThread = Math.min(16 * rows * rows, 6.4e7);
      return addCosts(shared, {
        operations,
        bytesPerThread,
        bytes: 8 * rows * k,
        advice: waysOut("lower k", { options: { regressor: "lda" } }),
      });
    }
    case "kernel": {
      const operations = rows * rows * (smoothers * (3 * columns + 100) + fits * (4 + columns / 10));
      return addCosts(shared, medianDistanceCost({ rows, columns }), {
        operations,
        advice: waysOut({ options: { regressor: "knn" } }),
      });
    }
    case "forest": {
      const perTree = 60 * rows * Math.log2(rows) * (columns + 2 * triedColumns(plan, columns) + 4);
      const advice = waysOut("lower trees or resamples", { options: { regressor: "knn" } });
      return addCosts(shared, { operations: fits * plan.trees * perTree, bytesPerThread: 16 * rows * columns, advice });
    }
    case "lda":
      return addCosts(shared, { operations: 30 * columns * (rows * (columns + fits) + columns ** 2) });
  }
}

/** Theorem 3.1. */
function asymptoticPValue(
  statistic: number,
  { training: { rows, columns }, share }: Layout,
  { warn }: Context,
): number {
  // The fitted share must stay close to a straight line, which takes many rows of the smaller group.
  const needed = Math.max(50, 20 * columns);
  if (rows * Math.min(share, 1 - share) < needed)
    warnWithRemedy(warn, `The asymptotic p-value is rough with fewer than ${needed} rows in a group.`, {
      options: { calibration: "permutation" },
    });
  return chiSquaredTail((rows * statistic) / (share * (1 - share)), columns);
}

export default defineTest({
  id: "regression-two-sample",
  title: "Regression two-sample test",
  method: "the regression two-sample test",
  family: "regression",
  question: "two-sample",
  summary: "Do two groups differ, and where? Marks the points around which one group is denser than the other.",
  citation: { authors: "Kim, Lee and Lei", year: 2019, title: "Global and local two-sample tests via regression" },
  guide,
  example,
  input: inputs.twoSamples({
    minRows: 2,
    tables: { points: { help: "The places for the local tests, with the same columns. Default: every row." } },
  }),
  designs: everyDesign({ calibration: ["permutation"], localCalibration: ["permutation"] }),
  options: declaredOptions,
  cost: (size, settings) => costOf(size, planOf(settings)),

  run(samples, settings, context) {
    const plan = planOf(settings);
    checkPlan(plan);
    requireVariation(samples.pooled, samples.columns);
    const layout = layOut(samples, plan, context);
    const regressor = prepareRegressor(layout, plan, context);
    const fit = fitObserved(regressor, layout, context);
    const statistic = globalStatistic(fit.fitted, layout);

    const permuted =
      plan.calibration === "permutation" ? permuteLabels(fit, layout, plan.resamples, context) : undefined;
    const resampled = permuted && { statistic, nullDraws: permuted.nullDraws };
    // A wide kernel makes T tiny, and a fixed tolerance would then tie every draw.
    const tolerance = TIE * (Math.sqrt(statistic) + TIE);
    const pValue = resampled
      ? permutationPValue(resampled, permuted.draws, context, tolerance)
      : asymptoticPValue(statistic, layout, context);
    const local = plan.local ? testLocally(fit, layout, plan, context, permuted) : undefined;

    return {
      statistic,
      pValue,
      draws: permuted?.draws,
      claim: plan.regressor === "lda" ? "the means differ" : undefined,
      finding: local && describeMarks(local, samples, layout.share, plan),
      effect: {
        name: "Typical shift in share",
        value: Math.sqrt(statistic),
        help: "How far the second group's fitted share at a row is from its overall share. Chance alone keeps it above 0.",
      },
      details: {
        share: layout.share,
        k: regressor.name === "knn" ? regressor.k : undefined,
        bandwidth: regressor.name === "kernel" ? regressor.kernel.bandwidth : undefined,
        resamples: permuted?.draws.count,
        significantCount: local?.filter(({ significant }) => significant).length,
        local,
        importance: fit.importance,
      },
      diagnostics: () => [
        ...(local ? localCharts(samples, layout, local, fit.importance) : []),
        ...(fit.importance ? [importanceBars(samples.columns, fit.importance)] : []),
        ...(resampled ? [nullHistogram(resampled, "Mean squared gap in the share")] : []),
      ],
    };
  },
});
