import { defineTest, type Effect, nullHistogram, Refusal, remedied, waysOut } from "nullbench/plugin";
import { calibrationOption, MOST_EXACT_STEPS, resamplesOption } from "../laws/calibration.js";
import { alternativeOption, sidedInterval } from "../laws/sides.js";
import { muOption, reflectedSample, sidesInWords, termsOf } from "../layout/differences.js";
import { blocksOf, designUsed } from "../layout/subjects.js";
import { LAYOUT_GUIDE, layoutDetails, oneVariable, variableOf } from "../layout/variable.js";
import { adviceForOneOutcome } from "../reporting/advice.js";
import { EFFECT_CHART_GUIDE, effectChart, shiftInWords } from "../reporting/effects.js";
import { rankSum } from "./rank-sum.js";
import { signedRank } from "./signed-rank.js";
import { vanElteren } from "./van-elteren.js";

const WAYS = { "two-sided": "higher or lower", greater: "higher", less: "lower" };

const STRATIFIED = "van Elteren's stratified rank-sum test";

export default defineTest({
  id: "wilcoxon",
  title: "Wilcoxon and Mann-Whitney tests",
  method: "the Wilcoxon-Mann-Whitney rank-sum test",
  family: "classical",
  question: "two-sample",
  summary:
    "Does one group tend to have larger values, and by how much? It uses only ranks, so it suits ratings and skewed data. Also for pairs, strata or one sample.",
  otherNames: ["Mann-Whitney U", "rank-sum", "signed-rank", "paired Wilcoxon", "van Elteren", "Hodges-Lehmann"],
  citation: { authors: "Wilcoxon", year: 1945, title: "Individual comparisons by ranking methods" },
  variants: [
    {
      when: {},
      method: STRATIFIED,
      citation: {
        authors: "van Elteren",
        year: 1960,
        title: "On the combination of independent two-sample tests of Wilcoxon",
      },
    },
  ],
  guide: {
    use: "Pick it for one outcome in two groups that is a rating, is skewed or has wild values. Two groups get the rank-sum (Mann-Whitney) test. Paired subjects, or one sample against `mu`, get the signed-rank test, and `--strata` van Elteren's. It does not see a change of spread alone, which `anderson-darling` and `energy` do.",
    assumptions: [
      "The rows are independent of one another, or `--subject` or `--strata` says how they are not.",
      "Under the null hypothesis the groups have one distribution, or the differences are symmetric about 0. Unequal spreads can raise the level.",
      "The interval is that of a shift, and takes no account of ties.",
    ],
    statistic:
      "U, the number of pairs in which the first group's value is the larger, with ties counting half. For differences, the sum of the ranks of the positive ones. With strata, z.",
    details: {
      ...LAYOUT_GUIDE,
      calibration: "How the p-value was found.",
      resamples: "How many permutations were drawn, if any.",
      probabilityOfSuperiority: "The share of the differences that are above 0, with a zero counting half.",
      zeros:
        "In the signed-rank test: how many differences are 0. The p-value leaves them out, and the shift keeps them.",
    },
    charts: [EFFECT_CHART_GUIDE, "**The statistic against chance** is drawn when the p-value comes from permutations."],
  },
  example: {
    files: ["seedlings.csv"],
    roles: { group: "soil", levels: ["clay", "loam"], columns: ["height_cm"] },
    shows: "Seedlings in clay tend to be shorter than those in loam. The shift says by how many centimetres.",
  },
  input: oneVariable({ minGroups: 2, maxGroups: 2, orOneSample: true }),
  designs: {
    takes: ["subject", "strata"],
    byFormula: true,
    instead: waysOut({ test: "energy", note: "which takes a series" }),
  },
  usesRanks: true,
  options: {
    alternative: alternativeOption("the first group tends to be higher"),
    mu: muOption(),
    calibration: calibrationOption(
      ["exact", "asymptotic", "permutation"],
      "is exact under 50 values in each group. Strata have no exact form, and only they have permutations",
    ),
    resamples: resamplesOption("permutation"),
  },
  advice: adviceForOneOutcome({
    groups: "two",
    scores: [0.8, 0.93],
    reason:
      "The usual test for ratings or skewed values in two groups: it says which tends to be higher, and by how much.",
    withSubjects:
      "The usual test for ratings or skewed values: signed ranks if subjects are in both groups, and otherwise on their averages.",
  }),
  cost: ({ rows }, { calibration, resamples }) => ({
    operations:
      5000 * rows +
      (calibration === "exact" ? 10 * Math.min(rows ** 4 / 8, MOST_EXACT_STEPS) : 0) +
      (calibration === "permutation" ? 200 * rows * resamples : 0),
    bytes: 160 * rows + (calibration === "exact" ? Math.min(2 * rows ** 3, 1e8) : 0) + 16 * resamples,
  }),
  nullData: (samples, { mu }, context) => reflectedSample(samples, mu, context),

  run(samples, settings, context) {
    const { alternative, mu } = settings;
    const { alpha } = context;
    const variable = variableOf(samples, context);
    const terms = termsOf(variable, mu);
    if (!samples.groups[1] && context.design.structure?.roles.includes("strata"))
      throw new Refusal(
        remedied(
          "A single sample has no groups to compare within strata.",
          { roles: { strata: null } },
          "give its column to --subject if rows that share a label are alike",
        ),
      );
    const strata = terms ? undefined : blocksOf(variable);
    const form = terms
      ? signedRank(terms, settings, context)
      : strata
        ? vanElteren(variable, strata, settings, context)
        : rankSum(variable, settings, context);
    const { shifts, calibration, permuted, probabilityOfSuperiority, zeros } = form;

    const effect: Effect = {
      name: "Hodges-Lehmann shift",
      value: shifts.median(),
      interval: sidedInterval({ alternative, alpha }, (side, tail) => {
        const depth = form.depth(tail);
        return depth > 0 ? shifts.reaching(depth, side) : null;
      }),
      neutral: 0,
      help: `The typical difference, ${samples.groups[1] ? "the first group less the second" : "the value less mu"}, in the column's units.`,
    };
    const sides = sidesInWords(variable, mu);
    return {
      statistic: form.statistic,
      pValue: form.pValue,
      method: terms ? "the Wilcoxon signed-rank test" : strata && STRATIFIED,
      fullClaim: `${variable.name} tends to be ${WAYS[alternative]}${sides}`,
      effect,
      designUsed: designUsed(variable, permuted?.draws.enumerated ?? calibration === "exact"),
      finding: `Its values are typically ${shiftInWords(effect, sides, alpha)}.`,
      details: {
        ...layoutDetails(variable),
        calibration,
        resamples: permuted?.draws.count,
        probabilityOfSuperiority,
        zeros,
      },
      diagnostics: () => [
        ...effectChart(effect, samples.columns[0], alpha),
        ...(permuted ? [nullHistogram(permuted.resampled, "z")] : []),
      ],
    };
  },
});
