import {
  bandwidthOf,
  chiSquaredTail,
  columnScales,
  counted,
  defineTest,
  type Draws,
  everyDesign,
  inputs,
  listedInQuotes,
  type Matrix,
  type Outcome,
  permutationPValue,
  Refusal,
  remedied,
  requireVariation,
  type RunContext,
  SMALLEST_P_VALUE,
  standardizeColumns,
  type TwoSamples,
  warnWithRemedy,
} from "nullbench/plugin";
import { isTooWide, MISSED_GAP, missesGap, seesNoLikeness, TOO_WIDE, warnOfCalibration } from "./cautions.js";
import { discriminantCharts } from "./charts.js";
import { kfdaCost } from "./cost.js";
import { gapOf, statisticOf } from "./directions.js";
import { discriminate, type Discrimination, drawsFor } from "./discriminate.js";
import { checkOptions, kfdaOptions, type Plan, planFor } from "./options.js";
import { testEachColumn } from "./per-variable.js";
import type { Pooled } from "./space.js";

function pointsOf(samples: TwoSamples, plan: Plan, { design, geometry }: RunContext): Matrix {
  const { pooled } = samples;
  if (plan.kernel === "zero-inflated" && design.structure?.aligned)
    throw new Refusal(
      remedied("--align moves the zeros, by which the zero-inflated kernel goes.", "leave it out", {
        options: { kernel: "gaussian" },
      }),
    );
  if (plan.kernel === "zero-inflated" && plan.standardize) {
    // Centring would move the zeros, by which this kernel goes.
    const { means, deviations } = columnScales(pooled);
    return standardizeColumns(pooled, { means: means.fill(0), deviations });
  }
  // Columns that are tested apart cannot drown one another.
  return geometry.space(samples, { ignoresUnits: plan.perVariable }).points;
}

function truncationDetails({ directions, space }: Discrimination, { design }: Draws) {
  const statistics = directions.map((_, t) => statisticOf(directions.slice(0, t + 1)));
  return {
    truncation: directions.length,
    eigenvalues: directions.map(({ variance }) => space.varianceScale * variance),
    contributions: directions.map(({ contribution }) => contribution),
    statistics,
    // The chi-squared law needs independent rows.
    pValues: design.structure
      ? undefined
      : statistics.map((statistic, t) => Math.max(SMALLEST_P_VALUE, chiSquaredTail(statistic, t + 1))),
  };
}

function testTogether(plan: Plan, samples: TwoSamples, pooled: Pooled, draws: Draws, context: RunContext): Outcome {
  const { warn } = context;
  const tested = discriminate(plan, pooled, draws, context);
  if (!tested) {
    const [subject, advice] =
      plan.landmarks > 0 ? ["rows, or the landmarks,", "Set more landmarks"] : ["rows", "Narrow the bandwidth"];
    throw new Refusal(
      `The ${subject} show no variation within the groups in ${listedInQuotes(samples.columns)}, and this test measures ` +
        `the difference against that variation. ${advice} if they do vary; otherwise use mmd.`,
    );
  }
  const { statistic, directions, positions, permuted, space } = tested;
  const used = directions.length;
  if (plan.ridge === 0 && used < plan.truncation)
    warn(
      `The rows vary within the groups in only ${counted(used, "direction")}, so the truncation was lowered from ${plan.truncation} to ${used}.`,
    );
  if (plan.ridge === 0 && plan.chartDirection !== "auto" && plan.chartDirection > used)
    warn(`chartDirection is beyond the truncation, so the charts show direction ${used}.`);
  if (seesNoLikeness(tested))
    warnWithRemedy(
      warn,
      "The bandwidth is so narrow that no two rows look alike, and the test can see nothing.",
      "widen it",
      { words: "leave it at median", offers: [{ options: { bandwidth: "median" } }] },
    );
  if (missesGap(plan, tested)) warn(`Here ${MISSED_GAP}`);
  if (isTooWide(plan, pooled, used) && tested.pValue > context.alpha) warnWithRemedy(warn, TOO_WIDE);
  else warnOfCalibration(plan, pooled.sizes, { used, pValue: tested.pValue }, context);

  return {
    statistic,
    pValue: permuted ? permutationPValue(permuted, draws, context, permuted.tolerance) : tested.pValue,
    claim: plan.kernel === "linear" ? "the means differ" : undefined,
    effect: {
      name: "Separation",
      value: gapOf(positions, pooled.sizes),
      help: "The gap between the groups along the fitted axis, in standard deviations within them. Fitting makes it somewhat too large.",
    },
    details: {
      bandwidth: bandwidthOf(space.kernel),
      calibration: plan.calibration,
      ...(plan.ridge === 0 && truncationDetails(tested, draws)),
      projection: Float64Array.from(samples.fileOrder(), (row) => positions[row]),
    },
    diagnostics: () => discriminantCharts(samples, tested, plan, context),
  };
}

export default defineTest({
  id: "kfda",
  title: "Kernel Fisher discriminant",
  method: "the kernel Fisher discriminant test",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two groups differ, and which rows or columns carry the difference? Places each row on an axis between the groups, which exposes sub-populations.",
  citation: {
    authors: "Ozier-Lafontaine",
    year: 2023,
    title: "Kernel-based testing and their application to single-cell data",
  },
  guide: {
    use: "Pick it to learn which rows make two groups differ, or with `perVariable` which columns, as in single-cell data. It is Hotelling's test in a kernel's feature space, on the few directions along which the rows vary most within the groups. From some hundreds of rows it needs no resampling. It is blind to a difference outside those directions, which `mmd` is not. For tens of thousands of rows, set `landmarks`.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not. Under a design the p-value is found by permutation, landmarks need `shuffle`, and the zero-inflated kernel cannot be aligned.",
      "The columns are in comparable units, or `standardize` is on.",
      "The truncation was chosen before seeing the p-values.",
      "For the asymptotic p-value, there are about 40 rows for each direction, and 8 of them in the smaller group. With fewer it is too small, and the result warns. Up to ten times as many it still errs a little low, and the result warns when it is near alpha.",
      "With more columns than directions, it also needs about 20 rows for each column. With fewer it can be far too large, and the result warns.",
    ],
    statistic:
      "D², the sum over the directions of the squared gap between the groups' means over the variance within them, times n₁n₂/N. With `perVariable`, the largest of the columns' values. Above 800 rows, permutations and the observed labels alike are scored from the leading 3T + 30 directions of the pooled rows, with the rest taken as one: the level stays exact, and the histogram's line may lie off D², by a tenth or so when there are hundreds of columns.",
    details: {
      truncation: "How many directions were used; absent with a ridge.",
      bandwidth: "As used; absent for the linear kernel.",
      calibration: "How the p-value was found.",
      projection:
        "Each row's position on the discriminant axis, in file order. The second group is on the positive side, and the variance within the groups is 1.",
      eigenvalues: "The variance within the groups along each direction.",
      contributions: "What each direction adds to D².",
      "statistics, pValues":
        "D² and its asymptotic p-value at each truncation up to the one used. Under a design the p-values are left out.",
      resamples: "How many permutations were drawn, if any.",
      discoveries: "With `perVariable`: how many adjusted p-values are at most alpha.",
      variables:
        "With `perVariable`: each column's `name`, `statistic`, `truncation`, `bandwidth`, `pValue` and `pAdjusted`. They are null for a column that was left out.",
    },
    charts: [
      "**The rows along the discriminant axis** shows how far the groups overlap. A hump that one group alone has is a sub-population.",
      "**Where the groups differ** colours the rows by their position on that axis.",
      "**The statistic against chance** appears when the labels were permuted.",
      "**The axis against direction t** and **Which rows drive direction t** show the direction that `chartDirection` names, and how much each row adds to its evidence.",
      "**The p-value at each truncation**, **How well each direction separates the groups** and **What each direction holds** show whether the truncation reaches the difference. The first is left out under a design.",
      "**Most typical of** lists the ten rows of each group that lie farthest towards its own end of the axis.",
      "With `perVariable`, **Which columns differ** sets each column's evidence against its shift in mean, and the six strongest are drawn by group.",
    ],
  },
  example: {
    files: ["cells.csv"],
    roles: { group: "culture" },
    shows:
      "Four markers were measured on control and treated cells. Most treated cells are just like the controls, but a fifth of them responded, with more of the first two markers. They form a hump of their own on the discriminant axis, and the table of typical rows names them.",
  },
  input: inputs.twoSamples({ minRows: 3 }),
  // A group's first rows may be one subject's, unlike the landmarks of any permutation.
  designs: everyDesign({ calibration: ["permutation"], shuffle: [true] }),
  options: kfdaOptions,
  cost: (size, settings) => kfdaCost(size, planFor(settings, size)),

  run(samples, settings, context) {
    checkOptions(settings, samples.columns.length, context.warn);
    requireVariation(samples.pooled, samples.columns);
    const plan = planFor(settings, samples.pooled);
    const pooled: Pooled = {
      points: pointsOf(samples, plan, context),
      sizes: [samples.x.data.rows, samples.y.data.rows],
    };
    const draws = drawsFor(plan, context);
    const outcome = (plan.perVariable ? testEachColumn : testTogether)(plan, samples, pooled, draws, context);
    if (plan.calibration === "asymptotic") return outcome;
    return { ...outcome, draws, details: { ...outcome.details, resamples: draws.count } };
  },
});
