// The Results paragraph: the sizes, the p-value, the statistic, and the effect with its interval.
import { questionAsked, type TestDescription } from "../../contract/description.js";
import { effectText, estimateSentence, intervalText } from "../../contract/effect-text.js";
import type { Result } from "../../contract/result.js";
import { formatCount, formatNumber, listed, lowerFirst, quoted } from "../../wording.js";
import { groupNamesOf } from "../text.js";

const MOST_GROUPS = 8;

/** A verdict opens as a headline does, with "Evidence that", "No evidence that" or, for equivalence, "Not shown that". */
function opening({ verdict, reject, provenance }: Result, { question }: TestDescription): string {
  const isOfEquivalence = questionAsked(question, provenance.options) === "equivalence";
  if (reject === undefined) return verdict;
  return `${isOfEquivalence && !reject ? "It was" : "We found"} ${lowerFirst(verdict)}`;
}

function figuresSentence({ statistic, details, effect, alpha, reject, verdict }: Result): string[] {
  // An exact p-value comes from no curve that has degrees of freedom.
  const df = [details.df ?? [], details.dfDenominator ?? []]
    .flat()
    .filter((value): value is number => typeof value === "number" && details.calibration !== "exact");
  const isStated = effect?.interval && verdict.includes(intervalText(effect.interval));
  const freedom =
    df.length > 0
      ? ` on ${listed(df.map((value) => formatNumber(value, 3)))} degree${df.join() === "1" ? "" : "s"} of freedom`
      : "";
  const clauses = [
    statistic !== null &&
      reject !== undefined &&
      statistic !== effect?.value &&
      `the test statistic was ${formatNumber(statistic)}${freedom}`,
    effect && !isStated && `the effect size (${lowerFirst(effect.name)}) was ${effectText(effect, alpha)}`,
  ].filter(Boolean);
  return clauses.length > 0 ? [`T${clauses.join(", and ").slice(1)}.`] : [];
}

/** A verdict counts the rows of two groups apart, and those of more groups together. */
function sizesSentence({ details: { groups, sizes } }: Result): string[] {
  if (!Array.isArray(groups) || !Array.isArray(sizes) || sizes.length < 3 || sizes.length > MOST_GROUPS) return [];
  const each = sizes.map((size, group) => `${formatCount(Number(size))} for ${quoted(String(groups[group]))}`);
  return [`The sample sizes were ${listed(each)}.`];
}

function floorSentence({ pValue, details: { resamples }, design }: Result): string[] {
  const isLeast = typeof resamples === "number" && pValue === 1 / (1 + resamples) && !design?.enumerated;
  return isLeast ? [`The p-value is the smallest that ${formatCount(resamples)} resamples can give.`] : [];
}

/** With one variable, the verdict has said this already. */
function leadingEstimateSentences(result: Result): string[] {
  const [first] = result.estimates ?? [];
  if (!first?.pickedFrom) return [];
  return [
    `Of the ${formatCount(first.pickedFrom)} variables, the one whose distribution differed most is described here, without allowing for that selection.`,
    estimateSentence(first, groupNamesOf(result), result.alpha),
  ];
}

export const resultsOf = (result: Result, test: TestDescription): string =>
  [
    ...sizesSentence(result),
    opening(result, test),
    ...figuresSentence(result),
    ...floorSentence(result),
    ...leadingEstimateSentences(result),
  ].join(" ");
