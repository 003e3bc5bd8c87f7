// A result in the forms that go into a paper or a note.
import { type Citation, citationFor, originText, type TestDescription } from "../contract/description.js";
import { applies } from "../contract/option-spec.js";
import type { Result } from "../contract/result.js";
import { counted, formatNumber, listed, listedInQuotes, whereText } from "../wording.js";
import { stepsText } from "./steps-text.js";
import { creditsOf, designColumnsText, keyFigures } from "./text.js";
import { optionText } from "./usage.js";

/** A column's name must not become a link, a tag or another cell. */
const escaped = (text: string) => text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>|&~$#@]/g, "\\$&");

export function markdownOf(result: Result, test: TestDescription): string {
  const files = listed(result.provenance.files.map(({ name }) => name));
  const figures = keyFigures(result).map((cells) => `| ${cells.map(escaped).join(" | ")} |`);
  const parts = [
    `### ${escaped(`${test.title}: ${files}`)}`,
    escaped(result.verdict),
    ["| Figure | Value |", "| --- | --- |", ...figures].join("\n"),
    result.warnings.map((warning) => `- **Warning:** ${escaped(warning)}`).join("\n"),
    escaped([...creditsOf(test, result.provenance.options), `Nullbench ${result.provenance.version}.`].join(" ")),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

export function methodsSentenceOf(result: Result, test: TestDescription): string {
  const { provenance, alpha, reject, verdict, design } = result;
  const { version, plugin, seed, options, columns, where, steps, rowsUsed, rowsDropped } = provenance;
  const settings = Object.entries(options)
    .filter(
      ([name, value]) => optionText(value) !== "" && (!(name in test.options) || applies(test.options[name], options)),
    )
    .map(([name, value]) => `${name} = ${optionText(value)}`);
  const citation = citationFor(test, options);
  const cited = citation ? ` (${citation.authors}, ${citation.year})` : "";
  const dropped = rowsDropped > 0 ? `, after dropping ${counted(rowsDropped, "row")} with a missing value` : "";
  const data = `${columns.length > 0 ? `${listedInQuotes(columns)} in ` : ""}${counted(rowsUsed, "row")}${where ? ` where ${whereText(where)}` : ""}${dropped}`;
  const prepared = steps ? ` (${stepsText(steps)})` : "";
  const restricted = design ? `, allowing for the study's design (${designColumnsText(result)})` : "";
  const level = reject === undefined ? "" : `, at level ${formatNumber(alpha)}`;
  const software = `Nullbench ${version}${plugin ? ` with ${originText(plugin)}` : ""}`;
  return `We applied the ${test.title.replace(/^The /, "")} method${cited} to ${data}${prepared}${restricted}${level}, using ${software} (${[...settings, `seed = ${seed}`].join("; ")}). ${verdict}`;
}

export function bibtexOf({ authors, year, title }: Citation): string {
  const SPELT: Readonly<Record<string, string>> = { "\\": "\\textbackslash{}", "~": "\\~{}", "^": "\\^{}" };
  const tex = (text: string) => text.replace(/[\\{}%&$#_~^]/g, (mark) => SPELT[mark] ?? `\\${mark}`);
  const names = authors.replace(/,? et al\.?$/, " and others").split(/,? and |, /);
  const key = `${names[0].normalize("NFD").replace(/[^a-z]/gi, "")}${year}`.toLowerCase();
  const author = names.map((name) => (name.includes(" ") ? `{${tex(name)}}` : tex(name))).join(" and ");
  return `@misc{${key},\n  author = {${author}},\n  title = {{${tex(title)}}},\n  year = {${year}}\n}\n`;
}
