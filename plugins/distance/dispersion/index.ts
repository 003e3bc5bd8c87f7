import {
  addCosts,
  counted,
  definePermutedStatistic,
  defineTest,
  dot,
  extent,
  formatNumber,
  inputs,
  listedInQuotes,
  mean,
  nullHistogram,
  options,
  permutationPValue,
  permutationsOf,
  quoted,
  Refusal,
  remedied,
  requireVariation,
  type RunContext,
  sum,
  symmetricEigenCost,
  waysOut,
} from "nullbench/plugin";
import { groupCoordinatesChart, groupLabels } from "nullbench/unstable";
import { about } from "./about.js";
import { squaresFromCentroids, squaresFromMedians } from "./centres.js";
import { distancesByGroup } from "./charts.js";

const FEW_ROWS = 10;

/** The ordinary one-way F. Permuting within strata keeps the groups' sizes. */
function oneWayF(values: Float64Array, labels: Uint16Array, sizes: readonly number[]): number {
  const means = new Float64Array(sizes.length);
  for (let row = 0; row < values.length; row++) means[labels[row]] += values[row] / sizes[labels[row]];
  let within = 0;
  for (let row = 0; row < values.length; row++) within += (values[row] - means[labels[row]]) ** 2;
  const grand = dot(means, sizes) / values.length;
  const between = sum(means.map((own, group) => sizes[group] * (own - grand) ** 2));
  return between / (sizes.length - 1) / (within / (values.length - sizes.length));
}

const permuteResiduals = definePermutedStatistic(
  "dispersion/permute",
  ({ residuals, sizes }: { residuals: Float64Array; sizes: readonly number[] }) =>
    (arrangement) =>
      oneWayF(residuals, arrangement.labels(), sizes),
);

function rootsOf(squares: readonly Float64Array[], biasAdjust: boolean, { warn }: RunContext): Float64Array[] {
  const negative = sum(squares.map((own) => own.filter((square) => square < 0).length));
  if (negative > 0)
    warn(
      `For ${counted(negative, "row")} the squared distance from the centre is negative, as it can be when the distance is not Euclidean. It was taken as 0.`,
    );
  return squares.map((own) =>
    own.map((square) => Math.sqrt(Math.max(0, square) * (biasAdjust ? own.length / (own.length - 1) : 1))),
  );
}

function checkSpread(
  names: readonly string[],
  means: readonly number[],
  distances: Float64Array,
  residuals: Float64Array,
): void {
  const [least, most] = extent(means);
  if (least <= 1e-12 * most) {
    throw new Refusal(
      remedied(
        `The rows of ${quoted(names[means.indexOf(least)])} are all at their centre, so that group has no spread to compare.`,
        "leave it out with --levels",
        { test: "energy" },
      ),
    );
  }
  if (dot(residuals, residuals) <= 1e-20 * dot(distances, distances))
    throw new Refusal(
      remedied(
        "Within each group, all rows are equally far from the centre, so there is no F ratio.",
        "add rows or columns",
        { test: "energy" },
      ),
    );
}

export default defineTest({
  ...about,
  input: inputs.samples({ minGroups: 2, minRows: 3 }),
  designs: {
    takes: ["strata"],
    instead: waysOut({ test: "energy", note: "which takes it and also sees a difference in spread" }),
  },
  options: {
    distance: options.distance(),
    centre: options.choice(["centroid", "median"], {
      default: "centroid",
      label: "Centre of a group",
      help: "Where each group's distances are measured from. The spatial median resists outliers, but takes long with thousands of rows.",
    }),
    biasAdjust: options.boolean({
      default: true,
      label: "Correct for small groups",
      help: "Make up for a small group lying closer to its own centre. Without it, groups of unequal size raise too many false alarms.",
    }),
    resamples: { ...options.resamplesOrAuto(), label: "Permutations" },
    standardize: options.standardize(),
  },
  advice: ({ distance, groups }) =>
    distance === "bray-curtis" && Math.min(...groups) >= 3
      ? {
          score: 0.96,
          reason: "Says whether one group is more varied, which PERMANOVA cannot tell from a difference in place.",
        }
      : undefined,

  cost: ({ rows, columns, groups }, { centre, resamples }) =>
    addCosts(
      { operations: 100 * resamples * rows, bytes: 16 * rows * columns + 16 * resamples },
      centre === "median"
        ? addCosts(symmetricEigenCost(rows), { operations: rows ** 2 * (columns + 5000), bytes: 24 * rows ** 2 })
        : { operations: dot(groups, groups) * (columns + 10) },
      {
        advice:
          centre === "median"
            ? waysOut({ options: { centre: "centroid" } })
            : "Use fewer resamples, or a random sample of the rows.",
      },
    ),

  run(samples, { centre, biasAdjust, resamples }, context) {
    const { groups } = samples;
    const { sizes } = context.design;
    const names = groups.map(({ name }) => name);
    requireVariation(samples.pooled, samples.columns);
    const space = context.geometry.space(samples);
    const small = names.filter((_, group) => sizes[group] < FEW_ROWS);
    if (small.length > 0)
      context.warn(
        `With fewer than ${FEW_ROWS} rows in ${listedInQuotes(small)}, the centre is uncertain and the p-value can be too small.`,
      );

    const squares =
      centre === "median" ? squaresFromMedians(space, groups) : squaresFromCentroids(space, groups, context.threads);
    const byGroup = rootsOf(squares, biasAdjust, context);
    const means = byGroup.map((own) => mean(own));
    const labels = groupLabels(sizes);
    const distances = Float64Array.from(byGroup.flatMap((own) => Array.from(own)));
    const residuals = distances.map((distance, row) => distance - means[labels[row]]);
    checkSpread(names, means, distances, residuals);

    const draws = permutationsOf(context.design, resamples, context.random);
    const statistic = oneWayF(distances, labels, sizes);
    const resampled = { statistic, nullDraws: permuteResiduals({ residuals, sizes }, draws, context.threads) };
    const pValue = permutationPValue(resampled, draws, context, 1e-9 * (1 + statistic));

    const [least, most] = extent(means);
    const [tightest, widest] = [least, most].map((own) => quoted(names[means.indexOf(own)]));
    return {
      statistic,
      pValue,
      draws,
      claim: "the spread differs",
      finding:
        pValue <= context.alpha
          ? `The rows of ${widest} lie ${formatNumber(most / least, 3)} times as far from their centre as those of ${tightest}.`
          : undefined,
      effect: {
        name: "Ratio of dispersions",
        value: most / least,
        help: "The largest mean distance from a group's centre over the smallest. It is 1 for groups that are equally varied.",
      },
      details: {
        groups: names,
        sizes,
        df: [sizes.length - 1, distances.length - sizes.length],
        meanDistances: means,
        resamples: draws.count,
      },
      diagnostics: () => [
        distancesByGroup(samples, distances, means, centre),
        groupCoordinatesChart(samples, space),
        nullHistogram(resampled, "F ratio"),
      ],
    };
  },
});
