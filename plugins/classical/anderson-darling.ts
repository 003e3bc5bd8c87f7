import {
  definePermutedStatistic,
  defineTest,
  extent,
  formatNumber,
  nullHistogram,
  permutationPValue,
  permutationsOf,
  quantile,
  quoted,
  waysOut,
} from "nullbench/plugin";
import { groupLabels, radixOrder } from "nullbench/unstable";
import { calibrationOption, resamplesOption } from "./laws/calibration.js";
import { designUsed } from "./layout/subjects.js";
import { LAYOUT_GUIDE, layoutDetails, oneVariable, type Variable, variableOf } from "./layout/variable.js";
import { adviceForOneOutcome } from "./reporting/advice.js";
import { distributionChart } from "./reporting/distribution-chart.js";

/** What no permutation changes: the order of the values, and for each distinct one where its run ends and its weight. */
interface Pooled {
  readonly order: Int32Array;
  readonly ends: Int32Array;
  readonly weights: Float64Array;
  readonly sizes: readonly number[];
}

function pooledOf({ values, sizes }: Variable): Pooled {
  const [order, all] = [radixOrder(values), values.length];
  const [ends, weights]: number[][] = [[], []];
  for (let start = 0, end = 1; start < all; start = end++) {
    while (end < all && values[order[end]] === values[order[start]]) end++;
    const [tied, below] = [end - start, (start + end) / 2];
    ends.push(end);
    weights.push(tied / (below * (all - below) - (all * tied) / 4));
  }
  return { order, ends: Int32Array.from(ends), weights: Float64Array.from(weights), sizes };
}

/** The most by which two groups' shares below one value differ. */
function largestGap({ order, ends, sizes }: Pooled, labels: Uint16Array): number {
  const below = sizes.map(() => 0);
  let [gap, place] = [0, 0];
  for (const end of ends) {
    while (place < end) below[labels[order[place++]]]++;
    const [least, most] = extent(below.map((count, group) => count / sizes[group]));
    gap = Math.max(gap, most - least);
  }
  return gap;
}

/** Scholz and Stephens's equation 7. */
function statisticOf({ order, ends, weights, sizes }: Pooled, labels: Uint16Array): number {
  const all = order.length;
  let total = 0;
  // Of two groups, each departs from the pooled values exactly as far as the other.
  for (let group = sizes.length === 2 ? 1 : 0; group < sizes.length; group++) {
    const size = sizes[group];
    let squares = 0;
    for (let run = 0, at = 0, seen = 0; run < ends.length; run++) {
      const [start, before] = [at, seen];
      for (; at < ends[run]; at++) seen += Number(labels[order[at]] === group);
      const excess = (all * (before + seen) - size * (start + at)) / 2;
      squares += weights[run] * excess * excess;
    }
    total += squares * (1 / size + (sizes.length === 2 ? 1 / sizes[0] : 0));
  }
  return (total * (all - 1)) / all ** 2;
}

const permute = definePermutedStatistic(
  "anderson-darling/permute",
  (pooled: Pooled) => (arrangement) => statisticOf(pooled, arrangement.labels()),
);

/** The tenth, the half or the ninth tenth: whichever lies farthest apart between two groups. */
function describeQuantiles({ name, groups, groupNames }: Variable): string {
  const spans = Object.entries({ "10th percentile": 0.1, median: 0.5, "90th percentile": 0.9 }).map(
    ([words, level]) => {
      const values = groups.map((group) => quantile(group, level));
      const [low, high] = extent(values);
      return {
        words,
        width: high - low,
        ends: [low, high].map((end) => `${formatNumber(end, 6)} in ${quoted(groupNames[values.indexOf(end)])}`),
      };
    },
  );
  const { words, width, ends } = spans.reduce((widest, span) => (span.width > widest.width ? span : widest));
  const compared = `the median and the 10th and 90th percentiles of ${name}`;
  return width > 0
    ? `Of ${compared}, the ${words} differs most: from ${ends[0]} to ${ends[1]}.`
    : `The groups agree in ${compared}.`;
}

export default defineTest({
  id: "anderson-darling",
  title: "Anderson-Darling k-sample test",
  method: "the k-sample Anderson-Darling test",
  family: "classical",
  question: "two-sample",
  summary:
    "Do the distributions of one variable differ among two or more groups, the tails included? Exact at any size, ties included.",
  otherNames: ["k-sample AD test", "Scholz-Stephens"],
  citation: { authors: "Scholz and Stephens", year: 1987, title: "K-sample Anderson-Darling tests" },
  guide: {
    use: "Pick it to compare the whole distribution of one variable among groups. It weighs the tails more than `kolmogorov-smirnov` does, so it is better at a change of spread or of rare values. It does not test normality; `shapiro-wilk` does.",
    assumptions: [
      "The rows are independent of one another, or `--subject` names clusters, whose averages are compared. There is no paired form.",
    ],
    statistic:
      "Scholz and Stephens's statistic for midranks, not standardized. With no difference it is about one less than the number of groups.",
    details: { ...LAYOUT_GUIDE, calibration: "Always permutation.", resamples: "How many permutations were drawn." },
    charts: [
      "**The distribution functions** shows the share of each group at or below each value.",
      "**The statistic against chance** shows the statistic with the labels shuffled.",
    ],
  },
  example: {
    files: ["seedlings.csv"],
    roles: { group: "soil", columns: ["height_cm"] },
    shows:
      "Seedlings in clay are both shorter and more varied than those in the other three soils, so their curve starts earlier and rises more slowly.",
  },
  input: oneVariable({ minGroups: 2 }),
  designs: {
    takes: ["subject"],
    byFormula: true,
    refuses: ["pairs"],
    instead: waysOut({ test: "energy", note: "which takes any design" }, { test: "kruskal-wallis", note: "for pairs" }),
  },
  usesRanks: true,
  options: {
    calibration: calibrationOption(["permutation"], "means the same, since there is no other way"),
    resamples: resamplesOption("auto", "permutation"),
  },
  advice: adviceForOneOutcome({
    groups: "any",
    scores: [0.55, 0.4],
    reason: "Compares the whole distributions, and sees a change of spread or in the tails.",
  }),
  cost: ({ rows, groups }, { resamples }) => ({
    operations: rows * (2000 + resamples * (150 + 60 * groups.length)),
    bytes: 96 * rows + 16 * resamples,
    advice: waysOut("use fewer resamples", { test: "kolmogorov-smirnov", note: "which needs none" }),
  }),

  run(samples, { resamples }, context) {
    const variable = variableOf(samples, context);
    const pooled = pooledOf(variable);
    const draws = permutationsOf(variable.design, resamples, context.random);
    const labels = groupLabels(variable.sizes);
    const resampled = {
      statistic: statisticOf(pooled, labels),
      nullDraws: permute(pooled, draws, context.threads),
    };
    return {
      statistic: resampled.statistic,
      pValue: permutationPValue(resampled, draws, context),
      effect: {
        name: "Largest gap",
        value: largestGap(pooled, labels),
        help: "The most by which two groups' shares below a value differ, from 0 to 1. Chance alone keeps it above 0.",
      },
      claim: "the distributions differ",
      designUsed: designUsed(variable, draws.enumerated),
      finding: describeQuantiles(variable),
      details: { ...layoutDetails(variable), calibration: "permutation", resamples: draws.count },
      diagnostics: () => [distributionChart(variable), nullHistogram(resampled, "Anderson-Darling statistic")],
    };
  },
});
