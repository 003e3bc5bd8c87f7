import {
  addCosts,
  defineTest,
  entropicTransportCost,
  everyDesign,
  inputs,
  options,
  requireVariation,
  waysOut,
} from "nullbench/plugin";
import { exactTransportCost } from "../solvers/exact.js";
import { areaUnderCurve, sortedGroups } from "./curves.js";
import { compareByPlan } from "./many-columns.js";
import { isLineMethod, methodFor, METHODS, resolveMethod } from "./method.js";
import { compareOnLine } from "./one-column.js";
import { quantileCharts } from "./quantile-charts.js";

export default defineTest({
  id: "wasserstein",
  title: "Wasserstein distance (optimal transport)",
  method: "a test of the Wasserstein distance",
  family: "transport",
  question: "two-sample",
  summary:
    "Do two groups differ, and how far must the values move to turn one into the other? On one column it answers in that column's units, and is sensitive to the tails.",
  citation: {
    authors: "Ramdas",
    year: 2015,
    title: "Computational and Statistical Advances in Testing and Learning",
  },
  guide: {
    use: "Pick it for one column, when the difference may lie in a tail, or when you want to see which quantiles differ and by how much. `odc` uses ranks only, so outliers cannot sway it, and `cdf` with `order=inf` is the Kolmogorov-Smirnov test. For several columns it shows which rows move where, but each permutation solves a transport problem: beyond some hundreds of rows `energy`, which is `smoothed` at a small `lambda`, is far faster.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "Several columns are in comparable units, or `standardize` is on.",
      "`calibration=asymptotic` needs some dozens of rows in each group, and no tied values.",
    ],
    statistic:
      "With `quantile` and `transport`, the Wasserstein distance of the given order. With `odc` and `cdf`, the squared or the largest gap between two curves, scaled for the groups' sizes; `odc` depends on which group comes first. With `smoothed`, twice the cost between the groups less the cost within each, which can be slightly negative. On several columns even two samples of one distribution are far apart, so read the statistic against its permutations, not as the size of an effect.",
    details: {
      "method, order": "As used.",
      "nX, nY": "The rows in each group.",
      auc: "For one column: the share of pairs in which the first group's value is the larger, a tie counting half.",
      "costXY, costXX, costYY":
        "With `smoothed`: the mean cost of the transport between the groups, and from each to itself.",
      costScale: "With `smoothed`: the median cost between two rows, by which `lambda` is divided.",
      resamples: "How many permutations were drawn.",
    },
    charts: [
      "**Quantile against quantile** (one column) is the QQ plot. It follows the diagonal if the groups do not differ.",
      "**How far each quantile moves** (one column) is the shift function, with a band that holds 95% of 399 permutations at each level.",
      "**Rank against rank** (one column) is the ordinal dominance curve, a mirror image of the ROC curve. Without a design it has a 95% band for the whole curve.",
      "**How one group turns into the other** (several columns) joins each row of the first group to its mean destination in the second.",
      "**Which columns move most** (several columns) shows the mean squared movement along each.",
      "**The statistic against chance** shows the statistic with the group labels shuffled.",
    ],
  },
  example: {
    files: ["clinic-waits.csv"],
    roles: { group: "rota" },
    shows:
      "Waiting times at a clinic under two rotas. Most patients wait as long as before, but under the new rota about one in ten waits far longer. The Kolmogorov-Smirnov test (`method=cdf`, `order=inf`) finds nothing. The Wasserstein distance finds the difference, and the charts place it in the highest quantiles.",
  },
  input: inputs.twoSamples({ minRows: 2 }),
  designs: everyDesign({ calibration: ["permutation"] }),
  options: {
    method: options.choice(METHODS, {
      default: "auto",
      label: "How the distance is measured",
      help: "How the distance between the two distributions is measured. For one column: quantile compares values, odc ranks, and cdf the distribution functions. For any number: transport is exact and slow, and smoothed blurs the transport. auto is quantile for one column and smoothed for more.",
    }),
    order: options.number({
      default: "auto",
      words: ["auto", "inf"],
      min: 1,
      label: "Power of the gaps",
      help: "How much large gaps count against small ones. It is the power to which they are raised: a higher one stresses the largest, and inf (one-column methods only) takes it alone. odc and cdf take 2 or inf. auto is 1 for transport and smoothed, and 2 for the others.",
    }),
    lambda: options.number({
      default: 5,
      above: 0,
      max: 1e9,
      when: { method: ["auto", "smoothed"] },
      label: "Sharpness of the matching",
      help: "How closely the smoothed method matches the rows of the two groups. Near 0 it gives the energy distance; a larger one is closer to exact transport, and slower.",
    }),
    calibration: options.calibration(["permutation", "asymptotic"], {
      default: "permutation",
      help: "permutation is exact. asymptotic needs no resamples, and exists for odc, and for cdf with order inf.",
    }),
    resamples: options.resamplesOrAuto(),
    standardize: options.standardize(),
  },
  advice: ({ columns }) =>
    columns === 1
      ? { score: 0.88, reason: "With one column, it says how far the values move, in their own units. Exact." }
      : undefined,

  cost({ rows, columns, groups: [sizeX, sizeY] }, settings) {
    const method = methodFor(settings.method, columns);
    const draws = 1 + settings.resamples;
    if (isLineMethod(method)) {
      return { operations: rows * (50_000 + 500 * draws), bytes: 48 * rows + 16 * draws, bytesPerThread: 40 * rows };
    }
    const rounds = Math.min(2000, 25 * Math.sqrt(1 + settings.lambda));
    const solves =
      method === "transport"
        ? exactTransportCost(sizeX, sizeY)
        : addCosts(
            entropicTransportCost(sizeX, sizeY, rounds),
            { bytesPerThread: 16 * rows * rows },
            ...[sizeX, sizeY].map((size) => entropicTransportCost(size, size, 15)),
          );
    return addCosts(
      { operations: rows * rows * (10 * columns + 1000), bytes: 36 * rows * rows + 64 * draws },
      { ...solves, operations: draws * solves.operations },
      {
        advice:
          columns === 1
            ? waysOut({ options: { method: "quantile" } })
            : waysOut({ test: "energy", note: "which needs no transport" }, "use fewer rows"),
      },
    );
  },

  run(samples, settings, context) {
    const { pooled, columns, x, y } = samples;
    const resolved = resolveMethod(settings, columns.length);
    const { method, order } = resolved;
    requireVariation(pooled, columns);
    const { points } = context.geometry.space(samples);
    const { statistic, pValue, draws, details, charts } = isLineMethod(method)
      ? compareOnLine(samples, points, { ...resolved, method }, context)
      : compareByPlan(samples, points, resolved, context);

    const auc = columns.length === 1 ? areaUnderCurve(...sortedGroups(pooled.values, x.data.rows)) : undefined;
    function effect() {
      if (auc === undefined && method === "smoothed") {
        const help =
          "How far the rows must move, beyond what each group's own spread needs. Near 0 for groups that are alike.";
        return { name: "Smoothed Wasserstein distance", value: (Math.max(0, statistic) / 2) ** (1 / order), help };
      }
      if (method === "quantile" || method === "transport") {
        const units = settings.standardize ? "standard deviations" : "the data's units";
        const help = `How far the values must move, in ${units}. Chance alone keeps it above 0.`;
        return { name: "Wasserstein distance", value: statistic, help };
      }
      const help = "How often a value of the first group exceeds one of the second: 0.5 if neither tends to be larger.";
      return { name: "AUC", value: auc!, help };
    }
    return {
      statistic,
      pValue,
      draws,
      effect: effect(),
      details: {
        method,
        order: order === Infinity ? "inf" : order,
        nX: x.data.rows,
        nY: y.data.rows,
        auc,
        ...details,
        resamples: draws?.count,
      },
      diagnostics: () => [...(columns.length === 1 ? quantileCharts(samples, context) : []), ...charts()],
    };
  },
});
