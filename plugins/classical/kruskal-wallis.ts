import {
  chiSquaredTail,
  definePermutedStatistic,
  defineTest,
  dot,
  type Effect,
  extent,
  formatNumber,
  holm,
  nullHistogram,
  permutationPValue,
  permutationsOf,
  quantile,
  quoted,
  Refusal,
  SMALLEST_P_VALUE,
  sum,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import {
  describePairs,
  effectText,
  groupLabels,
  noncentralChiSquared,
  noncentralInterval,
  pairCharts,
} from "nullbench/unstable";
import { calibrationOption, resamplesOption } from "./laws/calibration.js";
import { normalPValue } from "./laws/sides.js";
import { pairsAmong } from "./layout/pairs.js";
import { blocksOf, designUsed } from "./layout/subjects.js";
import { LAYOUT_GUIDE, layoutDetails, oneVariable, type Variable, variableOf } from "./layout/variable.js";
import { centredRanks, sumsByGroup } from "./ordering/rank-scores.js";
import { adviceForOneOutcome } from "./reporting/advice.js";
import { EFFECT_CHART_GUIDE, effectChart } from "./reporting/effects.js";

const FEWEST_FOR_CURVE = 5;

/** Ranks about their mean, within each subject if they are paired. Their variance allows for ties. */
interface Ranked {
  readonly ranks: Float64Array;
  readonly variance: number;
  readonly sizes: readonly number[];
}

const meanRanksOf = ({ ranks, sizes }: Ranked, labels: Uint16Array) =>
  sumsByGroup(ranks, labels, sizes.length).map((total, group) => total / sizes[group]);

/** H and Friedman's Q are one formula. */
const statisticOf = ({ sizes, variance }: Ranked, means: Float64Array) =>
  sum(means.map((rank, group) => sizes[group] * rank * rank)) / variance;

const permute = definePermutedStatistic(
  "kruskal-wallis/permute",
  (ranked: Ranked) => (arrangement) => statisticOf(ranked, meanRanksOf(ranked, arrangement.labels())),
);

/** Dunn's comparisons. */
function comparePairs({ sizes, variance }: Ranked, means: Float64Array, names: readonly string[]) {
  const pairs = pairsAmong(names.length).map(([a, b]) => {
    const statistic = (means[a] - means[b]) / Math.sqrt(variance * (1 / sizes[a] + 1 / sizes[b]));
    return {
      a: names[a],
      b: names[b],
      statistic,
      pValue: Math.max(SMALLEST_P_VALUE, normalPValue(statistic, "two-sided")),
    };
  });
  const adjusted = holm(pairs.map(({ pValue }) => pValue));
  return pairs.map((pair, at) => ({ ...pair, pAdjusted: adjusted[at] }));
}

function describeEnds({ name, groups, groupNames }: Variable, means: Float64Array): string {
  const [low, high] = extent(means).map((rank) => means.indexOf(rank));
  if (low === high) return `${name} has the same mean rank in every group.`;
  const [lowest, highest] = [low, high].map(
    (group) => `${quoted(groupNames[group])} (median ${formatNumber(quantile(groups[group], 0.5))})`,
  );
  return `${name} ranks highest in ${highest} and lowest in ${lowest}.`;
}

const FRIEDMAN = "Friedman's test";

export default defineTest({
  id: "kruskal-wallis",
  title: "Kruskal-Wallis and Friedman tests",
  method: "the Kruskal-Wallis test",
  calibration: "asymptotic",
  family: "classical",
  question: "two-sample",
  summary:
    "Do some of several groups tend to have larger values, and which? It uses only ranks, so it suits ratings and skewed data. Also for paired subjects.",
  otherNames: ["Friedman", "Dunn", "ANOVA on ranks", "Kendall's W", "paired ranks"],
  citation: { authors: "Kruskal and Wallis", year: 1952, title: "Use of ranks in one-criterion variance analysis" },
  variants: [
    {
      when: {},
      method: FRIEDMAN,
      citation: {
        authors: "Friedman",
        year: 1937,
        title: "The use of ranks to avoid the assumption of normality implicit in the analysis of variance",
      },
    },
  ],
  guide: {
    use: "Pick it for one outcome in three or more groups that is a rating, is skewed or has wild values. With subjects that are in every group it is Friedman's test. It does not see a change of spread alone, which `anderson-darling` and `energy` do. For the size of one pair's difference in the column's units, run `wilcoxon` on that pair.",
    assumptions: [
      "The rows are independent of one another, or `--subject` says how they are not.",
      "Under the null hypothesis the groups have one distribution. Unequal spreads can raise the level.",
      "The interval of the effect is approximate.",
    ],
    statistic: "H, or with paired subjects Friedman's Q. Both are corrected for ties.",
    details: {
      ...LAYOUT_GUIDE,
      df: "One less than the number of groups.",
      calibration: "How the p-value was found.",
      resamples: "How many permutations were drawn, if any.",
      meanRanks: "Each group's mean rank: among all values, or within the subjects.",
      pairs:
        "With three or more groups: Dunn's z for `a` against `b` as `statistic`, its `pValue`, and Holm's `pAdjusted`.",
    },
    charts: [
      "**Which groups differ** and **The pairs** give Dunn's z for each pair, and mark those that pass after the adjustment.",
      EFFECT_CHART_GUIDE,
      "**The statistic against chance** is drawn when the p-value comes from permutations.",
    ],
  },
  example: {
    files: ["seedlings.csv"],
    roles: { group: "soil", columns: ["height_cm"] },
    shows:
      "Seedlings were grown in four soils. Those in clay tend to be shorter than the rest, which cannot be told apart.",
  },
  input: oneVariable({ minGroups: 2 }),
  designs: {
    takes: ["subject"],
    byFormula: true,
    instead: waysOut({
      words: "use anova or wilcoxon for strata, and energy for a series",
      offers: [{ test: "anova" }, { test: "wilcoxon" }, { test: "energy" }],
    }),
  },
  usesRanks: true,
  options: {
    calibration: calibrationOption(["asymptotic", "permutation"], "takes the chi-squared curve"),
    resamples: resamplesOption("permutation"),
  },
  advice: adviceForOneOutcome({
    groups: "more",
    scores: [0.8, 0.93],
    reason: "The usual test for ratings or skewed values in several groups: it says which tend to be higher.",
    withSubjects:
      "The usual test for ratings or skewed values: Friedman's if subjects are in every group, and otherwise on their averages.",
  }),
  cost: ({ rows, groups: { length } }, { calibration, resamples }) => ({
    operations: rows * (4000 + (calibration === "permutation" ? 200 * resamples : 0)) + 2e4 * length ** 2,
    bytes: 96 * rows + 16 * resamples + 400 * length ** 2,
    advice: waysOut({ options: { calibration: "asymptotic" } }, "choose fewer groups with --levels"),
  }),

  run(samples, { calibration, resamples }, context) {
    const { alpha } = context;
    const variable = variableOf(samples, context);
    const { values, sizes, paired, groupNames } = variable;
    const subjects = blocksOf(variable);
    const ranks = centredRanks(values, subjects);
    // N - 1, or n (k - 1): the most that the statistic can be.
    const most = values.length - (subjects?.length ?? 1);
    const ranked = { ranks, sizes, variance: dot(ranks, ranks) / most };
    if (ranked.variance === 0)
      throw new Refusal(
        `Column ${variable.name} is constant within each subject, so there is nothing to rank. Choose a column that varies between the groups.`,
      );
    const means = meanRanksOf(ranked, groupLabels(sizes));
    const [statistic, df] = [statisticOf(ranked, means), sizes.length - 1];

    const draws =
      calibration === "permutation" ? permutationsOf(variable.design, resamples, context.random) : undefined;
    const resampled = draws && { statistic, nullDraws: permute(ranked, draws, context.threads) };
    if (!draws && extent(sizes)[0] < FEWEST_FOR_CURVE)
      warnWithRemedy(
        context.warn,
        `A group has fewer than ${FEWEST_FOR_CURVE} values, so the chi-squared curve gives a rough p-value.`,
        { options: { calibration: "permutation" } },
      );

    const value = Math.min(1, statistic / most);
    const effect: Effect = {
      name: paired ? "Kendall's W" : "Epsilon squared",
      value,
      interval: noncentralInterval(noncentralChiSquared(statistic, df), alpha, (lambda) => lambda / most, value),
      help: paired
        ? "How far the subjects agree on the groups' order, from 0 to 1."
        : "The share of the ranks' variance that the groups explain, from 0 to 1.",
    };
    const pairs = comparePairs(ranked, means, groupNames);
    const compared = () => pairs.map((pair) => ({ ...pair, value: pair.statistic }));
    return {
      statistic,
      pValue: resampled ? permutationPValue(resampled, draws, context) : chiSquaredTail(statistic, df),
      method: paired ? FRIEDMAN : undefined,
      claim: "the mean ranks differ",
      effect,
      designUsed: designUsed(variable, draws?.enumerated),
      finding: `${describeEnds(variable, means)} ${effect.name} is ${effectText(effect, alpha)}.${pairs.length > 0 ? ` ${describePairs(pairs, alpha)}` : ""}`,
      details: {
        ...layoutDetails(variable),
        df,
        calibration: draws ? "permutation" : "asymptotic",
        resamples: draws?.count,
        meanRanks: means.map((rank) => rank + ((paired ? sizes.length : values.length) + 1) / 2),
        pairs: pairs.length > 0 ? pairs : undefined,
      },
      diagnostics: () => [
        ...(pairs.length > 0
          ? pairCharts(compared(), { names: groupNames, measure: "Dunn's z", alpha, reversed: (z) => -z })
          : []),
        ...effectChart(effect, samples.columns[0], alpha),
        ...(resampled ? [nullHistogram(resampled, paired ? "Q" : "H")] : []),
      ],
    };
  },
});
