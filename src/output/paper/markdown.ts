// A result as Markdown, with the two paragraphs of a paper.
import { citationFor, type TestDescription } from "../../contract/description.js";
import type { Result } from "../../contract/result.js";
import { isRun, provenancesOf } from "../finding.js";
import { type Reported, studyReportOf } from "../report.js";
import { estimatesNote, estimatesTable, subjectOf } from "../text.js";
import { bibtexOf } from "./bibtex.js";
import { methodsOf } from "./methods.js";
import { resultsOf } from "./results.js";
import { markdownTable, markdownText } from "./tables.js";

const joined = (parts: readonly (string | false | undefined)[]) => `${parts.filter(Boolean).join("\n\n")}\n`;

const warningParts = (warnings: readonly string[]) =>
  warnings.length > 0
    ? ["### Check before you publish", warnings.map((warning) => `- ${markdownText(warning)}`).join("\n")]
    : [];

/** The paragraphs as plain text, for pasting. */
export const paragraphsOf = (result: Result, test: TestDescription): string =>
  joined(["Methods", methodsOf(result, test), "Results", resultsOf(result, test)]);

function runMarkdown(result: Result, test: TestDescription, name = test.title): string {
  const citation = citationFor(test, result.provenance.options, result.method);
  return joined([
    `## ${markdownText(`${name}: ${subjectOf(result.provenance)}`)}`,
    ...["### Methods", markdownText(methodsOf(result, test)), "### Results", markdownText(resultsOf(result, test))],
    ...(result.estimates?.length ? [markdownTable(estimatesTable(result)), markdownText(estimatesNote(result))] : []),
    ...warningParts(result.warnings),
    // Indented, since no text in it can then end the block.
    citation && `### Reference\n\n${bibtexOf(citation).trimEnd().replace(/^/gm, "    ")}`,
  ]);
}

export function markdownOf({ result, tests, name }: Reported): string {
  if (isRun(result)) return runMarkdown(result, tests[0], name);
  const { heading, summary, table, warnings } = studyReportOf(result, tests);
  const title = `${name ?? heading}: ${subjectOf(provenancesOf({ result })[0])}`;
  return joined([
    ...[`## ${markdownText(title)}`, markdownText(summary), markdownText(result.verdict)],
    table.length > 1 && markdownTable(table),
    ...warningParts(warnings),
  ]);
}
