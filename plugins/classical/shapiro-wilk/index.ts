import {
  counted,
  defineTest,
  formatCount,
  mean,
  Refusal,
  remedied,
  standardDeviation,
  waysOut,
  withPooled,
} from "nullbench/plugin";
import { shapeOf } from "../laws/shape.js";
import { differencesOf } from "../layout/differences.js";
import { designUsed } from "../layout/subjects.js";
import {
  cutInto,
  isRounding,
  LAYOUT_GUIDE,
  layoutDetails,
  oneVariable,
  type Variable,
  variableOf,
} from "../layout/variable.js";
import { brief } from "../reporting/effects.js";
import { quantilePlot } from "../reporting/quantile-plot.js";
import { shapiroWilk } from "./royston.js";

const [FEWEST, MOST] = [3, 5000];

/** What is tested, and its name. */
function testedOf({ values, groups, sizes, paired }: Variable): { values: Float64Array; what: string } {
  if (groups.length === 1) return { values, what: "values" };
  if (paired && groups.length > 2)
    throw new Refusal(
      "With paired subjects this test takes the differences of two groups. Choose two with --levels, or look at the quantile plot of anova.",
    );
  if (paired) return { values: differencesOf(groups), what: "paired differences" };
  const deviations = values.slice();
  for (const group of cutInto(deviations, sizes)) {
    const centre = mean(group);
    group.forEach((value, at) => (group[at] = value - centre));
  }
  return { values: deviations, what: "deviations from the group means" };
}

export default defineTest({
  id: "shapiro-wilk",
  title: "Shapiro-Wilk test of normality",
  method: "the Shapiro-Wilk test",
  family: "classical",
  question: "goodness-of-fit",
  summary:
    "Does one column depart from a normal distribution? For 3 to 5,000 values, also within groups or for paired differences.",
  otherNames: ["normality test", "Q-Q plot", "Royston"],
  citation: {
    authors: "Shapiro and Wilk",
    year: 1965,
    title: "An analysis of variance test for normality (complete samples)",
  },
  guide: {
    use: "Pick it to look for a departure from normality in one column. With `--group` it tests the deviations from the group means, and with two paired groups the differences, which is what `anova` and `t-test` assume to be normal. Few values hide even a large departure and many show a harmless one, so read the quantile plot too. For several columns together, or more values, use `kernel-normality`.",
    assumptions: [
      "The rows are independent of one another, or `--subject` says how they are not.",
      "The values are not coarsely rounded: ties alone are a departure.",
      "Groups have equal spreads, and more than a few values each.",
    ],
    statistic:
      "W, the squared correlation of the sorted values with weights made for a normal sample. It is at most 1, and smaller is less normal.",
    details: {
      ...LAYOUT_GUIDE,
      "skewness, excessKurtosis": "Those of the tested values. Both are 0 for a normal law.",
    },
    charts: [
      "**Normal quantile plot** shows the sorted values against normal ones. A bow shows skew, and ends that leave the line show heavy tails or outliers.",
    ],
  },
  example: {
    files: ["clinic-waits.csv"],
    roles: { group: "rota", columns: ["wait_min"] },
    shows:
      "Waiting times at a clinic have a long tail of patients who were held up, so the quantile plot bends upwards at its right end.",
  },
  input: oneVariable({ minGroups: 1 }),
  designs: {
    takes: ["subject"],
    byFormula: true,
    instead: waysOut("give the strata's column to --group", {
      words: "use ksd with a stated model for a series",
      offers: [{ test: "ksd" }],
    }),
  },
  options: {},
  advice: ({ columns, rows, tiedShare, groups }) =>
    columns === 1 && groups.length === 1 && tiedShare === 0 && rows >= FEWEST && rows <= MOST
      ? { score: 0.45, reason: "The usual check of whether one column departs from a normal distribution." }
      : undefined,
  cost: ({ rows }) => ({ operations: 5000 * rows, bytes: 96 * rows }),

  nullData: (samples) => ({
    method: "the values were drawn from a normal distribution",
    draw: (random) =>
      withPooled(samples, { ...samples.pooled, values: samples.pooled.values.map(() => random.normal()) }),
  }),

  run(samples, _, context) {
    const variable = variableOf(samples, context, samples.groups.length > 1 ? 2 : 1);
    const { values, what } = testedOf(variable);
    if (values.length < FEWEST || values.length > MOST) {
      throw new Refusal(
        remedied(
          `This test takes ${FEWEST} to ${formatCount(MOST)} values, and ${variable.name} has ${counted(values.length, "value")} to test.`,
          values.length > MOST ? { test: "kernel-normality" } : "add rows",
        ),
      );
    }
    if (isRounding(standardDeviation(values), variable.values))
      throw new Refusal(
        `The ${what} of ${variable.name} are constant, so they have no shape to test. Choose a column that varies.`,
      );
    const { statistic, pValue } = shapiroWilk(values);
    const shape = shapeOf(values);
    const caution = pValue > context.alpha ? " A departure may have gone unseen." : "";
    return {
      statistic,
      pValue,
      effect: {
        name: "Misfit (1 - W)",
        value: 1 - statistic,
        help: "The share of the values' variance that the straight line of the quantile plot leaves unexplained.",
      },
      fullClaim: `the ${what} of ${variable.name} depart from a normal distribution`,
      designUsed: designUsed(variable),
      finding: `Their skewness is ${brief(shape.skewness)} and their excess kurtosis ${brief(shape.excessKurtosis)}, where a normal distribution has 0.${caution}`,
      details: { ...layoutDetails(variable), ...shape },
      diagnostics: () => [{ ...quantilePlot(values, what), picture: true }],
    };
  },
});
