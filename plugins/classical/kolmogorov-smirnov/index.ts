import { clamp, defineTest, type Effect, formatNumber, quoted, waysOut } from "nullbench/plugin";
import { effectText, radixSorted } from "nullbench/unstable";
import { calibrationOption, chooseCalibration, exactIf, MOST_EXACT_STEPS } from "../laws/calibration.js";
import { alternativeOption } from "../laws/sides.js";
import { sidesInWords } from "../layout/differences.js";
import { designUsed } from "../layout/subjects.js";
import { LAYOUT_GUIDE, layoutDetails, oneVariable, variableOf } from "../layout/variable.js";
import { mergeRuns, type Runs } from "../ordering/runs.js";
import { adviceForOneOutcome } from "../reporting/advice.js";
import { distributionChart } from "../reporting/distribution-chart.js";
import { brief, EFFECT_CHART_GUIDE, effectChart } from "../reporting/effects.js";
import { exactTail, limitTail } from "./tails.js";

const EXACT_BELOW_PAIRS = 10_000;

/** For each alternative, the largest gap, times m n, and the run of ties at which it lies. */
function largestGaps({ upToX, upToY }: Runs, [m, n]: readonly number[]) {
  const [greater, less] = [0, 1].map(() => ({ gap: 0, run: 0 }));
  for (let run = 0; run < upToX.length; run++) {
    const gap = upToY[run] * m - upToX[run] * n;
    if (gap > greater.gap) Object.assign(greater, { gap, run });
    else if (-gap > less.gap) Object.assign(less, { gap: -gap, run });
  }
  return { greater, less, "two-sided": greater.gap >= less.gap ? greater : less };
}

/** By the inequality of Dvoretzky, Kiefer and Wolfowitz, for each group at half of alpha. */
function distanceEffect(value: number, [m, n]: readonly number[], alpha: number): Effect {
  const reach = Math.sqrt(Math.log(4 / alpha) / 2) * (1 / Math.sqrt(m) + 1 / Math.sqrt(n));
  return {
    name: "Largest gap (D)",
    value,
    interval: [clamp(value - reach, 0, 1), clamp(value + reach, 0, 1)],
    help: "The most by which the groups' shares below a value differ, from 0 to 1. Its interval is safe but wide.",
  };
}

export default defineTest({
  id: "kolmogorov-smirnov",
  title: "Kolmogorov-Smirnov test",
  method: "the two-sample Kolmogorov-Smirnov test",
  family: "classical",
  question: "two-sample",
  summary:
    "Do two groups' distributions of one variable differ anywhere, and at which value most? Exact for small groups, ties included.",
  otherNames: ["KS test", "two-sample KS", "Smirnov"],
  citation: {
    authors: "Smirnov",
    year: 1939,
    title: "On the estimation of the discrepancy between empirical curves of distribution for two independent samples",
  },
  guide: {
    use: "Pick it to compare the whole distribution of one variable in two groups, when readers expect this test or the largest gap is the measure that matters. It is most sensitive near the middle; `anderson-darling` and `energy` usually have more power, above all in the tails.",
    assumptions: [
      "The rows are independent of one another, or `--subject` names clusters, whose averages are compared. There is no paired form.",
      "With many ties, the asymptotic p-value is too large. The exact one allows for them.",
    ],
    statistic: "The largest gap between the two distribution functions, in the direction of the alternative.",
    details: {
      ...LAYOUT_GUIDE,
      calibration: "How the p-value was found.",
      location: "The value at which the two-sided gap is largest.",
    },
    charts: [
      "**The distribution functions** shows the share of each group at or below each value, with the largest gap marked.",
      EFFECT_CHART_GUIDE,
    ],
  },
  example: {
    files: ["seedlings.csv"],
    roles: { group: "soil", levels: ["sand", "loam"], columns: ["root_cm"] },
    shows:
      "Roots grow longer in sand than in loam, so the curve for sand lies to the right. The marked gap is where the two differ most.",
  },
  input: oneVariable({ minGroups: 2, maxGroups: 2 }),
  designs: {
    takes: ["subject"],
    byFormula: true,
    refuses: ["pairs"],
    instead: waysOut(
      { test: "energy", note: "which takes any design" },
      { test: "wilcoxon", note: "for pairs and strata" },
    ),
  },
  usesRanks: true,
  options: {
    alternative: alternativeOption("the first group has the larger values, which R and SciPy call less"),
    calibration: calibrationOption(
      ["exact", "asymptotic"],
      "is exact while the product of the groups' sizes is under 10,000",
    ),
  },
  advice: adviceForOneOutcome({
    groups: "two",
    scores: [0.5, 0.3],
    reason: "Compares the two whole distributions, and shows the value at which they differ most.",
  }),
  cost: ({ rows }, { calibration }) => ({
    operations: 2000 * rows + (calibration === "exact" ? 10 * Math.min(rows ** 2, MOST_EXACT_STEPS) : 0),
    bytes: 64 * rows,
  }),

  run(samples, { alternative, calibration: asked }, context) {
    const { alpha } = context;
    const variable = variableOf(samples, context);
    const { sizes, name } = variable;
    const [m, n] = sizes;
    const [x, y] = variable.groups.map((group) => radixSorted(group));
    const runs = mergeRuns(x, y);
    const gaps = largestGaps(runs, sizes);
    const statistic = gaps[alternative].gap / (m * n);
    const calibration = chooseCalibration(asked, exactIf(m * n < EXACT_BELOW_PAIRS), "This test");

    const { gap, run } = gaps["two-sided"];
    const [inX, inY] = [runs.upToX[run], runs.upToY[run]];
    const location = Math.max(x[inX - 1] ?? -Infinity, y[inY - 1] ?? -Infinity);
    const shares = [inX / m, inY / n];
    const effect = distanceEffect(gap / (m * n), sizes, alpha);
    const [first, second] = shares.map(
      (share, group) => `${brief(100 * share)}% of ${quoted(variable.groupNames[group])}`,
    );
    return {
      statistic,
      pValue:
        calibration === "exact"
          ? exactTail(gaps[alternative].gap, runs, sizes, alternative)
          : limitTail((statistic ** 2 * m * n) / (m + n), alternative),
      claim: "the distributions differ",
      fullClaim:
        alternative === "two-sided"
          ? undefined
          : `some quantiles of ${name} are ${alternative === "greater" ? "higher" : "lower"}${sidesInWords(variable)}`,
      effect,
      designUsed: designUsed(variable, calibration === "exact"),
      finding: `The largest gap is ${effectText(effect, alpha)}: ${name} is at most ${formatNumber(location, 10)} in ${first} and ${second}.`,
      details: { ...layoutDetails(variable), calibration, location },
      diagnostics: () => [
        distributionChart(variable, { name: "Largest gap", x: [location, location], y: shares, style: "reference" }),
        ...effectChart(effect, samples.columns[0], alpha),
      ],
    };
  },
});
