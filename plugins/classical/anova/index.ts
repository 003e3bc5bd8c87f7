import {
  defineTest,
  type Effect,
  formatNumber,
  fTail,
  mean,
  options,
  quoted,
  Refusal,
  remedied,
  type RunContext,
  SMALLEST_P_VALUE,
  sum,
  waysOut,
} from "nullbench/plugin";
import { describePairs, noncentralF, noncentralInterval, pairCharts } from "nullbench/unstable";
import { studentInterval } from "../laws/sides.js";
import { type Contrast, welchContrast } from "../laws/welch.js";
import { sidesInWords } from "../layout/differences.js";
import { pairsAmong } from "../layout/pairs.js";
import { blocksOf, designUsed } from "../layout/subjects.js";
import {
  isRounding,
  LAYOUT_GUIDE,
  layoutDetails,
  momentsOf,
  oneVariable,
  requireSizes,
  type Variable,
  variableOf,
} from "../layout/variable.js";
import { adviceForOneOutcome } from "../reporting/advice.js";
import { EFFECT_CHART_GUIDE, effectChart, pairIntervalChart, shiftInWords } from "../reporting/effects.js";
import { quantilePlot } from "../reporting/quantile-plot.js";
import { type Fit, fitGroups, sphericity } from "./model.js";
import { StudentizedRange } from "./studentized-range.js";

interface FTest {
  readonly statistic: number;
  readonly df: readonly [number, number];
  contrast(a: number, b: number): Contrast;
}

function ordinaryF(fit: Fit, { name, values }: Variable, isBlocked: boolean): FTest {
  const { groupSquares, residualSquares, scale, df } = fit;
  if (df[1] < 1)
    throw new Refusal(
      "There are too few rows: none is left to show how much the values vary within a group. Add rows.",
    );
  if (isRounding(scale * Math.sqrt(residualSquares / values.length), values)) {
    const cause = isBlocked
      ? "is fully explained by the groups and the subjects or strata"
      : "is constant within each group";
    throw new Refusal(
      remedied(`Column ${name} ${cause}, so there is no variation to judge a difference by.`, {
        words: "use a test on ranks, such as kruskal-wallis",
        offers: [{ test: "kruskal-wallis" }],
      }),
    );
  }
  return { df, contrast: (a, b) => fit.contrast(a, b), statistic: groupSquares / df[0] / (residualSquares / df[1]) };
}

function welchF(variable: Variable, { scale }: Fit): FTest {
  requireSizes(variable, 2);
  const groups = momentsOf(variable);
  const flat = groups.findIndex(({ deviation }, group) => isRounding(deviation, variable.groups[group]));
  if (flat >= 0) {
    throw new Refusal(
      remedied(
        `Column ${variable.name} is constant in the group ${quoted(variable.groupNames[flat])}, and Welch's test divides by each group's variance.`,
        { options: { equalVariance: true } },
        { test: "kruskal-wallis" },
      ),
    );
  }
  const k = groups.length;
  const weights = groups.map(({ size, deviation }) => size * (scale / deviation) ** 2);
  const total = sum(weights);
  const centre = sum(groups.map((group, a) => weights[a] * group.mean)) / total;
  const between = sum(groups.map((group, a) => weights[a] * ((group.mean - centre) / scale) ** 2)) / (k - 1);
  const doubt = sum(groups.map(({ size }, a) => (1 - weights[a] / total) ** 2 / (size - 1))) / (k * k - 1);
  return {
    statistic: between / (1 + 2 * (k - 2) * doubt),
    df: [k - 1, 1 / (3 * doubt)],
    contrast: (a, b) => welchContrast(groups[a], groups[b]),
  };
}

function etaSquared({ statistic, df: [df1, df2] }: FTest, isBlocked: boolean, alpha: number): Effect {
  const value = (statistic * df1) / (statistic * df1 + df2);
  return {
    name: isBlocked ? "Partial eta squared" : "Eta squared",
    value,
    interval: noncentralInterval(
      noncentralF(statistic, df1, df2),
      alpha,
      (lambda) => lambda / (lambda + df1 + df2 + 1),
      value,
    ),
    help: `The share of the variance${isBlocked ? " within subjects or strata" : ""} that the groups explain, from 0 to 1.`,
  };
}

/** Tukey and Kramer's comparisons, which with Welch's contrasts are Games and Howell's. */
function comparePairs(test: FTest, { groupNames }: Variable, alpha: number) {
  const law = new StudentizedRange(groupNames.length);
  return pairsAmong(groupNames.length).map(([a, b]) => {
    const { difference, error, df } = test.contrast(a, b);
    const reach = (law.critical(alpha, df) * error) / Math.SQRT2;
    const pAdjusted = law.tail((Math.SQRT2 * Math.abs(difference)) / error, df);
    return {
      a: groupNames[a],
      b: groupNames[b],
      difference,
      interval: [difference - reach, difference + reach] as const,
      pAdjusted,
    };
  });
}

function correctedForSphericity(
  { statistic, df: [df1, df2] }: FTest,
  epsilon: number,
  { alpha, warn }: RunContext,
): number {
  const corrected = Math.max(SMALLEST_P_VALUE, fTail(statistic, epsilon * df1, epsilon * df2));
  if (corrected <= alpha !== fTail(statistic, df1, df2) <= alpha) {
    warn(
      `Some pairs of groups vary more within a subject than others. Allowing for that (Greenhouse-Geisser) gives p = ${formatNumber(corrected, 2)}, which changes the verdict. Report that p-value.`,
    );
  }
  return corrected;
}

/** Which way and how far: for two groups their difference, and for more the widest. */
function describeDifference(
  test: FTest,
  pairs: ReturnType<typeof comparePairs>,
  variable: Variable,
  alpha: number,
): string {
  const contrast = test.contrast(0, 1);
  const [difference, interval] = [contrast.difference, studentInterval(contrast, { alternative: "two-sided", alpha })];
  const [a, b] = variable.groupNames;
  const widest = pairs.reduce(
    (most, pair) => (Math.abs(pair.difference) > Math.abs(most.difference) ? pair : most),
    pairs[0] ?? { a, b, difference, interval },
  );
  const shift = shiftInWords(
    { value: widest.difference, interval: widest.interval },
    sidesInWords({ groupNames: [widest.a, widest.b] }),
    alpha,
  );
  return pairs.length > 0
    ? `At the widest, the mean of ${variable.name} is ${shift}. ${describePairs(pairs, alpha)}`
    : `The mean of ${variable.name} is ${shift}.`;
}

const forMore = adviceForOneOutcome({
  groups: "more",
  scores: [0.95, 0.6],
  reason: "The usual test for one outcome in several groups: it says which means differ, and by how much.",
  withSubjects:
    "The usual test for one outcome: repeated measures if subjects are in every group, and otherwise on their averages.",
});
const forStrata = adviceForOneOutcome({
  groups: "any",
  scores: [0.95, 0.6],
  reason: "The usual test for one outcome within strata: it says which means differ, and by how much.",
});

const BLOCKED = "an analysis of variance with blocks";
const FISHER = { authors: "Fisher", year: 1925, title: "Statistical methods for research workers" };

export default defineTest({
  id: "anova",
  title: "Analysis of variance (ANOVA)",
  method: "Welch's analysis of variance",
  calibration: "f",
  family: "classical",
  question: "two-sample",
  summary:
    "Do the means of one variable differ among several groups, and which pairs do? Also for repeated measures and blocks.",
  otherNames: [
    "one-way ANOVA",
    "Welch's ANOVA",
    "repeated measures ANOVA",
    "randomized blocks",
    "F-test",
    "Tukey HSD",
    "Games-Howell",
  ],
  citation: {
    authors: "Welch",
    year: 1951,
    title: "On the comparison of several mean values: an alternative approach",
  },
  variants: [
    { when: { equalVariance: [true] }, citation: FISHER },
    { when: {}, method: BLOCKED, citation: FISHER },
  ],
  guide: {
    use: "Pick it for one measured outcome in three or more groups, when the question is about the means. With paired subjects or `--strata` it tests the groups after those, in an additive model. It does not see a change of spread or shape, which `energy` does. For ratings, or a few wild values, use `kruskal-wallis`.",
    assumptions: [
      "The rows are independent of one another, or `--subject` or `--strata` says how they are not.",
      "The residuals are about normal, or the groups are large and not strongly skewed.",
      "With `equalVariance`, paired subjects or strata, the groups vary equally. The interval of eta squared always assumes that.",
    ],
    statistic: "Welch's F, or the ordinary F with `equalVariance`, paired subjects or strata.",
    details: {
      ...LAYOUT_GUIDE,
      df: "The degrees of freedom of F's numerator and denominator.",
      means: "Each group's plain mean.",
      pGreenhouseGeisser:
        "With paired subjects: the p-value that does not assume that all pairs of groups vary equally within a subject.",
      pairs:
        "With three or more groups: each pair's `difference` (`a` less `b`), its simultaneous `interval` and `pAdjusted`, by Games-Howell under Welch's test and otherwise by Tukey-Kramer.",
    },
    charts: [
      "**The differences and their intervals** shows each pair of groups. A pair whose line misses 0 differs.",
      "**Which groups differ** and **The pairs** give the same as a heat map and a table.",
      EFFECT_CHART_GUIDE,
      "**Normal quantile plot** shows the residuals. A bow or stray ends speak for `kruskal-wallis` or a transform.",
    ],
  },
  example: {
    files: ["seedlings.csv"],
    roles: { group: "soil", columns: ["root_cm"] },
    shows:
      "Seedlings were grown in four soils. Roots are longer in sand and shorter in clay, while loam and peat cannot be told apart.",
  },
  input: oneVariable({ minGroups: 2 }),
  designs: {
    takes: ["subject", "strata"],
    byFormula: true,
    instead: waysOut({ test: "energy", note: "which takes a series" }),
  },
  options: {
    equalVariance: options.boolean({
      default: false,
      label: "Assume equal variances",
      help: "Take all groups to have the same spread. Their variances are then pooled, for the ordinary F and Tukey's pairs. With paired subjects or strata they are always pooled.",
    }),
  },
  advice: (profile) => (profile.roles.strata ? forStrata : forMore)(profile),
  cost: ({ rows, groups: { length } }) => ({
    operations: rows * (2000 + 10 * length) + 3e6 * length ** 2 + 10 * length ** 3,
    bytes: 96 * rows + 400 * length ** 2,
    advice: "Choose fewer groups with --levels.",
  }),

  run(samples, { equalVariance }, context) {
    const { alpha } = context;
    const variable = variableOf(samples, context);
    const blocks = blocksOf(variable);
    const fit = fitGroups(variable, blocks);
    const ordinary = ordinaryF(fit, variable, blocks !== undefined);
    const test = blocks || equalVariance ? ordinary : welchF(variable, fit);
    const effect = etaSquared(ordinary, blocks !== undefined, alpha);
    const pairs = comparePairs(test, variable, alpha);
    const asCompared = () => pairs.map((pair) => ({ ...pair, value: pair.difference }));
    return {
      statistic: test.statistic,
      pValue: fTail(test.statistic, ...test.df),
      method: blocks ? BLOCKED : equalVariance ? "a one-way analysis of variance" : undefined,
      claim: "the means differ",
      effect,
      designUsed: designUsed(variable),
      finding: describeDifference(test, pairs, variable, alpha),
      details: {
        ...layoutDetails(variable),
        df: test.df,
        means: variable.groups.map(mean),
        pGreenhouseGeisser: variable.paired
          ? correctedForSphericity(test, sphericity(fit, variable.sizes), context)
          : undefined,
        pairs: pairs.length > 0 ? pairs : undefined,
      },
      diagnostics: () => [
        ...(pairs.length > 0
          ? [
              pairIntervalChart(pairs, variable.name, alpha),
              ...pairCharts(asCompared(), {
                names: variable.groupNames,
                measure: "Difference of means",
                alpha,
                reversed: (value) => -value,
              }),
            ]
          : []),
        ...effectChart(effect, samples.columns[0], alpha),
        quantilePlot(fit.residuals, "residuals"),
      ],
    };
  },
});
