import {
  defineTest,
  type Effect,
  extent,
  nullHistogram,
  options,
  quoted,
  Refusal,
  remedied,
  sum,
  waysOut,
} from "nullbench/plugin";
import { categoriesInput, effectText } from "nullbench/unstable";
import { calibrationOption, resamplesOption } from "../laws/calibration.js";
import { alternativeOption } from "../laws/sides.js";
import { sidesInWords } from "../layout/differences.js";
import { blocksOf, designUsed, unitsFor } from "../layout/subjects.js";
import { LAYOUT_GUIDE, layoutDetails, requireOneColumn } from "../layout/variable.js";
import { brief, EFFECT_CHART_GUIDE, effectChart } from "../reporting/effects.js";
import { type Labelled, residualMap, shareChart, sharesOf } from "./charts.js";
import { testTable } from "./independent.js";
import { mantelHaenszel } from "./mantel-haenszel.js";
import { mcNemar } from "./mcnemar.js";
import { isTwoByTwo, tabulate } from "./table.js";

const MOST_ADVISED_CATEGORIES = 20;

/** The event's shares or, in a larger table, those of the category that differs most. */
function describeShares(
  { counts, groups, categories, column }: Labelled,
  effect: Effect | undefined,
  alpha: number,
): string {
  const byGroup = sharesOf(counts);
  const byCategory = categories.map((_, place) => byGroup.map((row) => row[place]));
  const widths = byCategory.map(extent).map(([low, high]) => high - low);
  const place = categories.length === 2 ? 0 : widths.indexOf(extent(widths)[1]);
  const shares = byCategory[place];
  const [low, high] = extent(shares);
  const [one, other] = (groups.length === 2 ? [0, 1] : [shares.lastIndexOf(high), shares.indexOf(low)]).map(
    (group) => `${brief(100 * shares[group])}% of ${quoted(groups[group])}`,
  );
  const size = effect
    ? ` ${effect.neutral ? `The ${effect.name.toLowerCase()}` : effect.name} is ${effectText(effect, alpha)}.`
    : "";
  return `${isTwoByTwo(counts) ? "" : "At the widest, "}${quoted(column)} is ${quoted(categories[place])} in ${one} and ${other}.${size}`;
}

const METHODS: Readonly<Record<string, string>> = {
  fisher: "Fisher's exact test",
  "chi-squared": "Pearson's chi-squared test",
  g: "the G-test",
};

export default defineTest({
  id: "contingency",
  title: "Contingency table: chi-squared and Fisher's exact test",
  method: "a test of a contingency table",
  family: "classical",
  question: "two-sample",
  summary:
    "Do groups differ in a yes/no outcome or a label? It gives the shares and the odds ratio, from rows or from counts, also for pairs and strata.",
  otherNames: [
    "chi-square",
    "chi-squared",
    "Fisher's exact",
    "G-test",
    "McNemar",
    "Cochran-Mantel-Haenszel",
    "Cochran's Q",
    "odds ratio",
    "two proportions",
    "paired proportions",
    "A/B test",
    "crosstab",
  ],
  citation: {
    authors: "Agresti",
    year: 2013,
    title: "Categorical data analysis, third edition",
  },
  guide: {
    use: "Pick it when the outcome is a label: yes or no, cured or not, one of a few kinds. A 2 x 2 table gets Fisher's exact test, and a larger one the chi-squared test. Paired subjects get McNemar's test or Cochran's Q, and `--strata` the Cochran-Mantel-Haenszel test. It ignores any order among the labels, so for ratings `wilcoxon` has more power.",
    assumptions: [
      "The observations are independent of one another, or `--subject` pairs them, or `--strata` says within what they are.",
      "A subject has at most one row in each group.",
      "With strata, the relation runs the same way in each. Opposite ones cancel.",
    ],
    statistic:
      "For Fisher's test the first cell's count, and for McNemar's exact test the first of `discordant`. Otherwise chi-squared, or G.",
    details: {
      ...LAYOUT_GUIDE,
      "categories, counts": "The outcome's labels, and for each group its count of each.",
      "method, calibration": "The test that was used, and how its p-value was found.",
      resamples: "How many random tables were drawn, if any.",
      df: "The degrees of freedom.",
      "expected, chiSquared, g":
        "Without pairs or strata: the counts expected with no relation, and both statistics without a correction.",
      discordant:
        "In McNemar's test: how many subjects have the event in the first group only, and in the second only.",
    },
    charts: [
      "**Each group's shares** shows how each group divides among the categories.",
      "**Where the counts depart** shows which cells have more or fewer than expected.",
      EFFECT_CHART_GUIDE,
      "**The statistic against chance** is drawn when the p-value comes from random tables.",
    ],
  },
  example: {
    files: ["reminders.csv"],
    roles: { group: "reminder", columns: ["attended"] },
    options: { event: "yes" },
    shows:
      "A clinic reminded patients of their appointments by text or by letter. More of those who got a text attended, and the odds ratio says how many more.",
  },
  input: categoriesInput(),
  designs: {
    takes: ["subject", "strata"],
    byFormula: true,
    refuses: ["repeats"],
    instead: waysOut(
      { test: "energy", note: "which takes any design" },
      { test: "t-test", note: "on a 0/1 column to compare the subjects' shares" },
    ),
  },
  options: {
    event: options.text({
      default: "",
      label: "Category that counts as the event",
      help: "The category whose odds are compared, such as yes or cured. Without it, the one that comes first in the file.",
    }),
    method: options.choice(["auto", "chi-squared", "g", "fisher"], {
      default: "auto",
      label: "Test",
      help: "Which test of the table to use. auto takes Fisher's for 2 x 2 and otherwise chi-squared; g is the likelihood-ratio test.",
    }),
    alternative: alternativeOption("the event is more common in the first group. Only a 2 x 2 table has a direction"),
    correction: options.boolean({
      default: true,
      label: "Continuity correction",
      help: "Makes an approximate p-value a little more cautious. It is Yates's correction, as in R, and matters only to the asymptotic chi-squared tests of 2 x 2 tables.",
    }),
    calibration: calibrationOption(
      ["exact", "asymptotic", "permutation"],
      "is exact for Fisher's and McNemar's tests, and permutes a plain table if an expected count is under 5",
    ),
    resamples: resamplesOption("auto", "permutation"),
  },
  advice({ columns, categories, rows, roles }) {
    if (columns !== 1 || !categories || categories.count > Math.min(MOST_ADVISED_CATEGORIES, rows / 2))
      return undefined;
    if (categories.numeric && categories.count > 2)
      return { score: 0.35, reason: "Compares the shares of each value, whatever their order." };
    const form = roles.subject ? ", here McNemar's or Cochran's if subjects are paired" : "";
    return {
      score: 0.96,
      reason: `The usual test for a yes/no outcome or a label${form}: it compares the groups' shares.`,
    };
  },
  cost({ rows, groups, categories, wholes }, { method, calibration, resamples }) {
    const cells = groups.length * (categories?.count ?? 2);
    const mayPermute =
      calibration === "permutation" || (calibration === "auto" && !wholes && (cells > 4 || method !== "auto"));
    return {
      operations: 1000 * rows + (mayPermute ? 3000 * cells * resamples : 0) + (wholes ? 50 * wholes * cells : 0),
      bytes: 32 * rows + 200 * cells + 16 * resamples,
      advice: "Use fewer resamples, or merge some labels.",
    };
  },

  run(data, { event, ...chosen }, context) {
    const { alpha } = context;
    const settings = { ...chosen, alpha };
    const { alternative, method } = settings;
    requireOneColumn(data.columns);
    const units = unitsFor(context);
    const table = tabulate(data, units, event);
    const [counts, blocks] = [table.countsOf(), blocksOf(units)];
    if (alternative !== "two-sided" && !isTwoByTwo(counts))
      throw new Refusal(
        `Only a 2 x 2 table has a direction, and this one is ${counts.length} x ${counts[0].length}. Leave out the option alternative.`,
      );
    if (blocks && (method === "fisher" || method === "g"))
      throw new Refusal(
        remedied(`method=${method} has no form for paired subjects or strata.`, "leave it out", {
          options: { method: "chi-squared" },
        }),
      );

    // One table at a time, since there may be as many as subjects.
    const strata = blocks && {
      *[Symbol.iterator]() {
        for (const block of blocks) yield table.countsOf(block);
      },
    };
    const isMcNemar = units.paired && isTwoByTwo(counts);
    const { resampled, details, ...found } = !strata
      ? testTable(counts, settings, context)
      : isMcNemar
        ? mcNemar(strata, settings, context)
        : mantelHaenszel(strata, counts, settings, context);

    const { categories } = table;
    const groupNames = data.groups.map(({ name }) => name);
    const labelled = { counts, groups: groupNames, categories, column: data.columns[0] };
    const oneSided = `${quoted(categories[0])} is ${alternative === "greater" ? "more" : "less"} common${sidesInWords({ groupNames })}`;
    return {
      ...found,
      method: !strata
        ? METHODS[String(details.method)]
        : isMcNemar
          ? "McNemar's test"
          : "the Cochran-Mantel-Haenszel test",
      claim: `the shares of ${quoted(labelled.column)} differ`,
      fullClaim: alternative === "two-sided" ? undefined : oneSided,
      designUsed: designUsed(units, details.calibration === "exact"),
      finding: describeShares(labelled, found.effect, alpha),
      details: {
        ...layoutDetails({ ...units, groupNames, sizes: counts.map(sum) }),
        categories,
        counts,
        ...details,
        resamples: resampled?.nullDraws.length,
      },
      diagnostics: () => [
        shareChart(labelled),
        residualMap(labelled, blocks !== undefined),
        ...effectChart(found.effect, labelled.column, alpha),
        ...(resampled ? [nullHistogram(resampled, details.method === "g" ? "G" : "Chi-squared")] : []),
      ],
    };
  },
});
