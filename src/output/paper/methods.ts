// The Methods paragraph: what was compared, the design, the preparation, how the p-value was found, and the software.
import { citationFor, originText, type TestDescription } from "../../contract/description.js";
import { confidenceText } from "../../contract/effect-text.js";
import type { Result } from "../../contract/result.js";
import { namesIn } from "../../input/roles.js";
import { counted, formatNumber, listed, listedInQuotes, lowerFirst, quoted } from "../../wording.js";
import { citedInText } from "./bibtex.js";
import { pValueSentence } from "./p-value.js";
import { preparationSentences } from "./preparation.js";
import { settingsSentences } from "./settings.js";

const MOST_NAMES = 6;

const named = (names: readonly string[], noun = "variable") =>
  names.length > MOST_NAMES ? counted(names.length, noun) : listedInQuotes(names);

function groupsText({ roles: { group, levels }, files }: Result["provenance"]): string | undefined {
  if (group && levels && levels.length > 1)
    return `the ${levels.length > MOST_NAMES ? "" : "groups "}${named(levels, "group")} of ${quoted(group)}`;
  const data = files.filter(({ table, option, joined }) => !table && !option && !joined).map(({ name }) => name);
  return data.length > 1 ? `the data sets ${named(data, "file")}` : undefined;
}

/** What the rows hold, by the roles that the input has. */
function subjectText({ roles, columns }: Result["provenance"]): string {
  if (roles.network) return "the networks";
  if (roles.from) return "the interactions";
  if (roles.winner ?? roles.sides) return "the outcomes of paired comparisons";
  return roles.ranking ? "the rankings" : columns.length > 0 ? named(columns) : "the data";
}

function aimOf({ provenance }: Result, { question }: TestDescription): string {
  const { roles } = provenance;
  const [subject, groups] = [subjectText(provenance), groupsText(provenance)];
  const within =
    !groups && roles.group && roles.levels
      ? ` in the group ${listedInQuotes(roles.levels)} of ${quoted(roles.group)}`
      : "";
  if (roles.covariate) return `tested the relation of ${subject} to ${listedInQuotes(namesIn(roles.covariate))}`;
  if (roles.blocks && roles.blocks.length > 1) {
    const blocks = roles.blocks.map((block) =>
      block.length > 1 && block.length <= MOST_NAMES ? `(${named(block)})` : named(block),
    );
    return `tested for a relation ${blocks.length > 2 ? "among" : "between"} ${listed(blocks)}`;
  }
  switch (question) {
    case "independence":
      return `tested for a relation ${provenance.columns.length > 2 ? "among" : "between"} ${subject}`;
    case "goodness-of-fit":
      return `tested the fit of a model to ${subject}${groups ? ` in ${groups}` : within}`;
    case "equivalence":
      return groups
        ? `tested the equivalence of ${groups} in ${subject}`
        : `tested the equivalence of ${subject}${within} to a model`;
    default:
      return groups ? `compared ${subject} between ${groups}` : `analysed ${subject}${within}`;
  }
}

function designSentences({ design, provenance: { roles, align } }: Result): string[] {
  if (!design) return [];
  const subject = `subject (${listedInQuotes(namesIn(roles.subject))})`;
  const bySubject = {
    paired: `Observations were paired by ${subject}, and the groups were compared within each of the ${counted(design.subjects, "subject")}.`,
    mixed: `Observations were linked by ${subject}. Subjects seen in several groups were compared with themselves, and the others were treated as wholes.`,
    clustered: `Observations were clustered by ${subject}, and each of the ${counted(design.subjects, "subject")} was treated as one unit.`,
    independent: roles.subject && `Each ${subject} was observed once.`,
    series: `The observations formed a series in ${listedInQuotes(namesIn(roles.series))}, and ${design.runLength ? `runs of about ${design.runLength} consecutive observations were treated as units` : "the series were shifted against one another to keep their serial dependence"}.`,
  };
  return [
    bySubject[design.kind],
    roles.strata &&
      `The analysis was stratified by ${listedInQuotes(roles.strata)} (${counted(design.strata, "stratum", "strata")}).`,
    align && `The mean of each ${design.kind === "paired" ? "subject" : "stratum"} was subtracted before testing.`,
  ].filter((sentence) => typeof sentence === "string" && sentence !== "") as string[];
}

function intervalSentences({ estimates = [], design, alpha }: Result): string[] {
  if (estimates.length === 0) return [];
  const allowing = design ? " that allow for the design" : "";
  return [`Differences between the groups are given with ${confidenceText(alpha)} confidence intervals${allowing}.`];
}

export function methodsOf(result: Result, test: TestDescription): string {
  const { provenance, alpha, pValue, effect } = result;
  const { version, plugin, options, roles, seed } = provenance;
  const citation = citationFor(test, options, result.method);
  const method = result.method ?? test.method ?? `the method ${quoted(test.title, 200)}`;
  const given = namesIn(roles.given).length > 0 ? `, adjusting for ${named(namesIn(roles.given))},` : "";
  return [
    `We ${aimOf(result, test)}${given} with ${method}${citation ? ` (${citedInText(citation)})` : ""}.`,
    ...designSentences(result),
    ...preparationSentences(provenance),
    ...settingsSentences(result, test),
    ...pValueSentence(result, test),
    ...(pValue === undefined ? [] : [`The significance level was ${formatNumber(alpha)}.`]),
    ...(effect ? [`The effect size is reported as ${quoted(effect.name)}: ${lowerFirst(effect.help)}`] : []),
    ...intervalSentences(result),
    `The analysis was run in Nullbench ${version}${plugin ? ` with ${originText(plugin)}` : ""} (random seed ${seed}).`,
  ].join(" ");
}
