import {
  addCosts,
  bandwidthOf,
  type Context,
  counted,
  defineTest,
  formatNumber,
  inputs,
  mean,
  medianDistanceCost,
  noDesign,
  type Samples,
  type ScaledColumns,
  sliceRows,
  sum,
  symmetricEigenCost,
  waysOut,
} from "nullbench/plugin";
import { about } from "./about.js";
import { checkRequest, warnOfMeans } from "./cautions.js";
import { shrinkageCharts } from "./charts.js";
import { classify } from "./classify.js";
import { density } from "./density.js";
import { compareGroups } from "./groups.js";
import { averageOf, estimateMeans, type Expansion, type KernelMean, needsSpectrum, valuesOf } from "./means.js";
import { K_MEANS_STARTS, MOST_STEPS } from "./mixture.js";
import { shrinkageOptions } from "./options.js";
import { riskOf } from "./uniform.js";
import { percent, type Use } from "./use.js";

const meanShrinkageOf = (means: readonly KernelMean[]) => mean(means.map(({ chosen }) => chosen.shrinkage));

const estimate: Use = ({ samples, means }, { estimator }) => {
  const [subject, amount] =
    means.length === 1
      ? [`The kernel mean of ${counted(samples.pooled.rows, "row")} is`, percent(meanShrinkageOf(means))]
      : [`The kernel means of ${means.length} groups are`, `${percent(meanShrinkageOf(means))} on average`];
  const how =
    estimator === "empirical"
      ? "left unshrunk"
      : `shrunk${samples.tables.target ? " towards the target" : ""} by ${amount}`;
  return { finding: `${subject} ${how}.`, details: {}, diagnostics: () => [] };
};

const USES = { estimate, classify, density, groups: compareGroups };

function targetOf(
  { tables: { target }, columns }: Samples,
  { rescale }: ScaledColumns,
  { warn }: Context,
): Expansion | undefined {
  if (!target) return undefined;
  const points = rescale(target.points);
  if (!target.has("weight")) return averageOf(points);
  if (columns.some((name) => name.toLowerCase() === "weight")) {
    warn(
      `"weight" is a variable of the data, so the rows of ${target.name} count equally. Rename the variable to give them weights.`,
    );
    return averageOf(points);
  }
  const weights = target.numbers("weight");
  if (Math.abs(sum(weights) - 1) > 0.01)
    warn(`The weights in ${target.name} sum to ${formatNumber(sum(weights))}, not 1. They are used as they are.`);
  return { points, weights };
}

export default defineTest({
  ...about,
  designs: noDesign("No other estimator stands in for it."),
  input: inputs.samples({
    minGroups: 1,
    minRows: 2,
    tables: {
      query: {
        help: "New rows, with the data's variables: to evaluate the means at, to classify, or to score a density on.",
      },
      target: {
        help: "Rows whose kernel mean the bound estimator shrinks towards, in place of 0. A column weight may weigh them.",
      },
    },
    labels: {
      label: {
        label: "Label",
        help: "With use=groups: a column of two values, constant within each group, to predict.",
      },
    },
  }),
  options: shrinkageOptions,

  cost(size, { kernel, bandwidth, estimator, use, components }) {
    const { rows, columns } = size;
    const groups = size.groups.length > 0 ? size.groups : [rows];
    const overPairs = (count: number) => count ** 2 * (2 * columns + 40);
    const decomposed = groups.filter((count) => needsSpectrum(count, estimator));
    const { bytes } = symmetricEigenCost(decomposed.reduce((most, count) => Math.max(most, count), 0));
    return addCosts(
      bandwidth === "median" && (kernel === "gaussian" || kernel === "laplace") ? medianDistanceCost(size) : {},
      { operations: sum(decomposed.map((count) => symmetricEigenCost(count).operations + 6000 * count ** 2)) },
      use === "density"
        ? { operations: rows * components * (columns + 10) * (300 * K_MEANS_STARTS + 60 * MOST_STEPS) }
        : {},
      use === "groups"
        ? { operations: overPairs(rows) / 2 + 50 * groups.length ** 3, bytes: 100 * groups.length ** 2 }
        : {},
      {
        operations: sum(groups.map(overPairs)),
        bytes: bytes + 64 * rows * columns,
        bytesPerThread: Math.min(bytes, symmetricEigenCost(1000).bytes),
        advice: waysOut({ options: { estimator: "regularized" }, note: "which needs no matrix" }),
      },
    );
  },

  run(samples, settings, context) {
    const { threads } = context;
    checkRequest(samples, settings);
    const scaled = context.geometry.space(samples);
    const kernel = scaled.kernel(settings);
    const groups = samples.groups.map(({ name, start, data }) => ({
      name,
      points: sliceRows(scaled.points, start, start + data.rows),
    }));
    const means = estimateMeans({ kernel, settings, target: targetOf(samples, scaled, context) }, groups, context);
    warnOfMeans(means, settings, context.warn);

    const points = samples.tables.query && scaled.rescale(samples.tables.query.points);
    const query = points && { points, values: means.map((found) => valuesOf(kernel, found, points, threads)) };
    const estimates = { samples, scaled, kernel, means, query };
    const used = USES[settings.use](estimates, settings, context);

    return {
      statistic: meanShrinkageOf(means),
      finding: used.finding,
      details: {
        estimator: settings.estimator,
        bandwidth: bandwidthOf(kernel),
        groups: means.map(({ name, chosen, weights, squaredNorm, moments, candidates }, index) => ({
          name,
          n: moments.size,
          ...chosen,
          weights,
          squaredNorm,
          risk: riskOf(moments),
          values: query?.values[index],
          candidates,
        })),
        ...used.details,
      },
      diagnostics: () => [
        ...used.diagnostics(),
        ...shrinkageCharts(estimates, settings.estimator === "spectral", threads),
      ],
    };
  },
});
