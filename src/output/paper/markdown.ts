// A result as Markdown, with the two paragraphs of a paper.
import { citationFor, type TestDescription } from "../../contract/description.js";
import type { Result } from "../../contract/result.js";
import type { StudyReport } from "../study-text.js";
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

export function markdownOf(result: Result, test: TestDescription): string {
  const citation = citationFor(test, result.provenance.options, result.method);
  return joined([
    `## ${markdownText(`${test.title}: ${subjectOf(result.provenance)}`)}`,
    ...["### Methods", markdownText(methodsOf(result, test)), "### Results", markdownText(resultsOf(result, test))],
    ...(result.estimates?.length ? [markdownTable(estimatesTable(result)), markdownText(estimatesNote(result))] : []),
    ...warningParts(result.warnings),
    // Indented, since no text in it can then end the block.
    citation && `### Reference\n\n${bibtexOf(citation).trimEnd().replace(/^/gm, "    ")}`,
  ]);
}

export function studyMarkdownOf({ heading, summary, result, table }: StudyReport): string {
  const title = `## ${markdownText(`${heading}: ${summary}`)}`;
  return joined([title, markdownText(result.verdict), markdownTable(table), ...warningParts(result.warnings)]);
}
