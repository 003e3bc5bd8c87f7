import {
  defineTest,
  type Effect,
  formatNumber,
  mean,
  options,
  quoted,
  Refusal,
  remedied,
  standardDeviation,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import { logGamma } from "nullbench/unstable";
import { shapeOf } from "./laws/shape.js";
import { type Alternative, alternativeOption, studentInterval, studentPValue } from "./laws/sides.js";
import { type Contrast, welchContrast } from "./laws/welch.js";
import { differencesOf, muOption, reflectedSample, sidesInWords, termsOf } from "./layout/differences.js";
import { designUsed } from "./layout/subjects.js";
import {
  isRounding,
  LAYOUT_GUIDE,
  layoutDetails,
  momentsOf,
  oneVariable,
  type Variable,
  variableOf,
} from "./layout/variable.js";
import { adviceForOneOutcome } from "./reporting/advice.js";
import { EFFECT_CHART_GUIDE, effectChart, shiftInWords } from "./reporting/effects.js";

// From here on, a test at 5% raises false alarms noticeably more often than that.
const MOST_SKEWNESS = 0.3;

/** With the standard deviation that Hedges' g divides by, and its degrees of freedom. */
type Estimate = Contrast & { readonly deviation: number; readonly deviationDf: number };

function meanDifference(differences: Float64Array): Estimate {
  const [deviation, df] = [standardDeviation(differences), differences.length - 1];
  return { difference: mean(differences), error: deviation / Math.sqrt(df + 1), df, deviation, deviationDf: df };
}

function differenceOfMeans(variable: Variable, equalVariance: boolean): Estimate {
  const [x, y] = momentsOf(variable);
  const df = x.size + y.size - 2;
  const deviation = Math.hypot(...[x, y].map((group) => group.deviation * Math.sqrt((group.size - 1) / df)));
  const pooled = { difference: x.mean - y.mean, error: deviation * Math.sqrt(1 / x.size + 1 / y.size), df };
  return { ...(equalVariance ? pooled : welchContrast(x, y)), deviation, deviationDf: df };
}

/** The skewness of the estimate itself. That of two groups of equal size cancels, however skewed their values are. */
function skewnessOfEstimate(samples: readonly Float64Array[]): number {
  const centres = samples.map(mean);
  const residuals = samples.flatMap((own, group) => Array.from(own, (value) => value - centres[group]));
  const [m, n = Infinity] = samples.map(({ length }) => length);
  return (shapeOf(Float64Array.from(residuals)).skewness * (1 / m ** 2 - 1 / n ** 2)) / (1 / m + 1 / n) ** 1.5;
}

function hedgesG({ difference, deviation, deviationDf: df }: Estimate): number {
  return ((Math.exp(logGamma(df / 2) - logGamma((df - 1) / 2)) / Math.sqrt(df / 2)) * difference) / deviation;
}

function testAgainst(value: number, { difference, error, df }: Contrast, alternative: Alternative) {
  const statistic = (difference - value) / error;
  return { statistic, pValue: studentPValue(statistic, df, alternative) };
}

/** Schuirmann's two one-sided tests, or the one that the alternative keeps. */
function testWithin(margin: number, contrast: Contrast, alternative: Alternative) {
  const side = alternative !== "two-sided" ? alternative : contrast.difference > 0 ? "less" : "greater";
  return testAgainst(side === "less" ? margin : -margin, contrast, side);
}

function claimsOf(variable: Variable, mu: number, alternative: Alternative, hasMargin: boolean) {
  const [subject, sides] = [`the mean of ${variable.name}`, sidesInWords(variable, mu)];
  const [x, y] = variable.groupNames.map((name) => quoted(name));
  if (alternative !== "two-sided") {
    const [way, other] = alternative === "greater" ? ["higher", "lower"] : ["lower", "higher"];
    return hasMargin ? { claim: `${subject} is no ${other}${sides},` } : { fullClaim: `${subject} is ${way}${sides}` };
  }
  if (y) return { claim: hasMargin ? `the means of ${x} and ${y} are equivalent` : "the means differ" };
  return { claim: `${subject} ${hasMargin ? "is equivalent to" : "differs from"} ${formatNumber(mu, 15)}` };
}

const [PAIRED, ONE_SAMPLE] = ["the paired t-test", "the one-sample t-test"];
const STUDENT = { authors: "Student", year: 1908, title: "The probable error of a mean" };

function methodOf({ paired, groups }: Variable, equalVariance: boolean): string {
  if (groups.length === 1) return ONE_SAMPLE;
  return paired ? PAIRED : equalVariance ? "Student's t-test" : "Welch's t-test";
}

export default defineTest({
  id: "t-test",
  title: "t-test",
  method: "Welch's t-test",
  calibration: "t",
  family: "classical",
  question: "two-sample",
  summary:
    "Do the means of one variable differ, and by how much? For two groups, pairs or one sample, and with a margin a test of equivalence.",
  otherNames: [
    "Welch's t-test",
    "Student's t-test",
    "paired t-test",
    "one-sample t-test",
    "TOST",
    "equivalence",
    "non-inferiority",
  ],
  citation: {
    authors: "Welch",
    year: 1947,
    title: "The generalization of 'Student's' problem when several different population variances are involved",
  },
  variants: [
    { when: { equalVariance: [true] }, citation: STUDENT },
    ...[PAIRED, ONE_SAMPLE].map((method) => ({ when: {}, method, citation: STUDENT })),
  ],
  guide: {
    use: "Pick it for one measured outcome in two groups, when the question is about the mean. With `--subject` it is the paired test if subjects are in both groups, and otherwise compares the subjects' averages. Without groups it compares the mean with `mu`. It does not see a change of spread or shape, which `energy` does. For ratings, or a few wild values, use `wilcoxon`.",
    assumptions: [
      "The rows are independent of one another, or `--subject` says how they are not.",
      "The means are about normal: the values are, or there are some dozens of them without strong skew.",
    ],
    statistic:
      "t, the difference over its standard error. With a `margin`, the t of the one-sided test that has the larger p-value.",
    details: {
      ...LAYOUT_GUIDE,
      df: "The degrees of freedom, by Satterthwaite's formula in Welch's test.",
      means: "Each group's mean.",
      standardError: "That of the difference.",
      hedgesG:
        "The difference in pooled standard deviations, or in those of the paired differences, corrected for bias.",
      equivalenceInterval:
        "With a `margin`: the interval at the confidence 1 - 2 alpha. It lies inside the margins just when the two-sided test rejects.",
    },
    charts: [EFFECT_CHART_GUIDE],
  },
  example: {
    files: ["grip.csv"],
    roles: { group: "phase", levels: ["after", "before"], columns: ["grip_kg"], subject: "volunteer" },
    shows:
      "Fourteen volunteers had their grip measured before and after training. They differ far more from one another than training changes them, so only the paired test sees the gain.",
  },
  input: oneVariable({ minGroups: 2, maxGroups: 2, orOneSample: true }),
  designs: {
    takes: ["subject"],
    byFormula: true,
    instead: waysOut({
      words: "use anova or wilcoxon for strata, and energy for a series",
      offers: [{ test: "anova" }, { test: "wilcoxon" }, { test: "energy" }],
    }),
  },
  options: {
    alternative: alternativeOption("the first group has the higher mean"),
    equalVariance: options.boolean({
      default: false,
      label: "Assume equal variances",
      help: "Take the two groups to have the same spread, as Student's test does. Welch's test, the default, loses little when they are equal and keeps its level when they are not.",
    }),
    mu: muOption(),
    margin: options.number({
      default: "none",
      words: ["none"],
      above: 0,
      label: "Equivalence margin",
      help: "The largest difference that would not matter, in the column's units. With one, rejecting shows that the difference lies within it; with a direction too, that the first group is not worse by that much.",
    }),
  },
  advice: adviceForOneOutcome({
    groups: "two",
    scores: [0.95, 0.6],
    reason: "The usual test for one outcome in two groups: it gives the difference of the means, with its interval.",
    withSubjects:
      "The usual test for one outcome: paired if subjects are in both groups, and otherwise on their averages.",
  }),
  cost: ({ rows }) => ({ operations: 500 * rows, bytes: 48 * rows }),

  nullData(samples, { mu, margin }, context) {
    if (margin === "none") return reflectedSample(samples, mu, context);
    throw new Refusal(
      'With a margin, its null hypothesis is a difference at least that large, which no shuffle makes true. "nullbench power" shows how often it finds equivalence.',
    );
  },

  run(samples, { alternative, equalVariance, mu, ...settings }, context) {
    const { alpha } = context;
    const margin = settings.margin === "none" ? undefined : settings.margin;
    const variable = variableOf(samples, context, 2);
    const terms = termsOf(variable, mu);
    const estimate = terms ? meanDifference(differencesOf(terms)) : differenceOfMeans(variable, equalVariance);
    if (isRounding(estimate.deviation, variable.values)) {
      const cause = variable.paired ? "changes by the same amount in every subject" : "is constant within each group";
      throw new Refusal(
        remedied(`Column ${variable.name} ${cause}, so there is no variation to judge a difference by.`, {
          test: "wilcoxon",
          note: "which needs none",
        }),
      );
    }

    if (Math.abs(skewnessOfEstimate(terms ? [differencesOf(terms)] : variable.groups)) > MOST_SKEWNESS) {
      warnWithRemedy(
        context.warn,
        `The ${terms ? "differences are skewed and few" : "values are skewed and the groups unequal"}, so the p-value may be too small and the interval too short.`,
        { test: "wilcoxon" },
        "take logarithms",
      );
    }

    const effect: Effect = {
      name: samples.groups.length > 1 ? "Difference of means" : "Difference from mu",
      value: estimate.difference,
      interval: studentInterval(estimate, { alternative, alpha }),
      neutral: 0,
      help: `${samples.groups.length > 1 ? "The first group less the second" : "The mean less mu"}, in the column's units.`,
    };
    return {
      ...(margin === undefined ? testAgainst(0, estimate, alternative) : testWithin(margin, estimate, alternative)),
      ...claimsOf(variable, mu, alternative, margin !== undefined),
      method: methodOf(variable, equalVariance),
      margin,
      effect,
      designUsed: designUsed(variable),
      finding: `The mean of ${variable.name} is ${shiftInWords(effect, sidesInWords(variable, mu), alpha)}.`,
      details: {
        ...layoutDetails(variable),
        df: estimate.df,
        means: variable.groups.map(mean),
        standardError: estimate.error,
        hedgesG: hedgesG(estimate),
        equivalenceInterval:
          margin === undefined ? undefined : studentInterval(estimate, { alternative: "two-sided", alpha: 2 * alpha }),
      },
      diagnostics: () => effectChart(effect, samples.columns[0], alpha, margin),
    };
  },
});
