// A result as a terminal shows it.
import { type Citation, citationFor, originText, type TestDescription } from "../contract/description.js";
import { confidenceText, effectText, formatterFor, intervalText } from "../contract/effect-text.js";
import type { Json, Provenance, Result } from "../contract/result.js";
import { DESIGN_ROLES } from "../design/design.js";
import { explainEValue } from "../engine/run/verdict.js";
import { namesIn } from "../input/roles.js";
import { distinctNames } from "../table/spelling.js";
import { formatCount, formatNumber, listed, listedInQuotes, whereText } from "../wording.js";
import { alignColumns, wrap } from "./columns.js";
import { stepsText } from "./steps-text.js";

const MOST_ITEMS = 8;
const MOST_ROWS = 20;

type Entries = Readonly<Record<string, Json>>;

const isList = (value: Json): value is readonly Json[] => Array.isArray(value);
const isEntries = (value: Json): value is Entries => typeof value === "object" && value !== null && !isList(value);

function inline(value: Json): string {
  if (typeof value === "number") return formatNumber(value, 6);
  if (isEntries(value)) return `{${Object.keys(value).length} entries}`;
  if (!isList(value)) return value === null ? "-" : String(value);
  const flat = value.length <= MOST_ITEMS && value.every((item) => typeof item !== "object");
  return flat ? value.map(inline).join(", ") : `[${formatCount(value.length)} values]`;
}

function tableOf(name: string, items: readonly Entries[]): string[] {
  const keys = [...new Set(items.flatMap(Object.keys))];
  const rows = items.slice(0, MOST_ROWS).map((item) => keys.map((key) => inline(item[key] ?? null)));
  const rest =
    items.length > MOST_ROWS ? [`  and ${formatCount(items.length - MOST_ROWS)} more; --json has them all`] : [];
  return ["", name, ...alignColumns([keys, ...rows], "  "), ...rest];
}

function detailLines(details: Entries): string[] {
  const plain: string[][] = [];
  const tables: string[] = [];
  for (const [name, value] of Object.entries(details)) {
    if (isList(value) && value.length > 0 && value.every(isEntries)) tables.push(...tableOf(name, value));
    else plain.push([name, inline(value)]);
  }
  return [...(plain.length > 0 ? ["", "Details", ...alignColumns(plain, "  ")] : []), ...tables];
}

export function citationOf({ authors, year, title }: Citation): string {
  return `${authors} (${year}), "${title}".`;
}

/** The citation of a test, or of its method in a run with these options, and the plugin that it comes from, as far as it has them. */
export function creditsOf(test: TestDescription, result?: Result): string[] {
  const [citation, { plugin }] = [citationFor(test, result?.provenance.options ?? {}, result?.method), test];
  return [...(citation ? [citationOf(citation)] : []), ...(plugin ? [`From ${originText(plugin)}.`] : [])];
}

export const designName = ({ kind, strata }: NonNullable<Result["design"]>): string =>
  kind === "independent" && strata > 1 ? "stratified" : kind;

/** Whether the p-value was counted from all of a design's arrangements, in a sentence. */
export function arrangementsText({ arrangements, enumerated }: NonNullable<Result["design"]>): string {
  if (enumerated) return `All ${formatCount(arrangements)} arrangements were tried.`;
  return `It allows ${arrangements < 1e9 ? formatCount(arrangements) : "over a billion"} arrangements.`;
}

/** `subject "ID" and strata "site", aligned`, or nothing without a design. */
export function designColumnsText({ design, provenance: { roles, align } }: Result): string {
  const given = DESIGN_ROLES.filter((role) => design && roles[role]);
  return listed(given.map((role) => `${role} ${listedInQuotes(namesIn(roles[role]))}`)) + (align ? ", aligned" : "");
}

/** The numbers that a reader would quote, as pairs of a name and a value. */
export function keyFigures(result: Result): string[][] {
  const { pValue, eValue, alpha, effect, design, provenance } = result;
  const dropped = provenance.rowsDropped > 0 ? `, ${formatCount(provenance.rowsDropped)} dropped` : "";
  return [
    pValue === undefined ? [] : ["p-value", `${formatNumber(pValue)} (alpha ${alpha})`],
    eValue === undefined ? [] : ["e-value", `${formatNumber(eValue)}  ${explainEValue(alpha)}`],
    ["Statistic", result.statistic === null ? "none" : formatNumber(result.statistic, 6)],
    effect ? [effect.name, `${effectText(effect, alpha)}  ${effect.help}`] : [],
    ["Rows", `${formatCount(provenance.rowsUsed)} used${dropped}`],
    design ? ["Design", `${designName(design)}, by ${designColumnsText(result)}. ${arrangementsText(design)}`] : [],
    provenance.steps ? ["Prepared", stepsText(provenance.steps)] : [],
    provenance.where ? ["Where", whereText(provenance.where)] : [],
    ["Columns", listed(provenance.columns)],
    ["Seed", String(provenance.seed)],
  ].filter((row) => row.length > 0);
}

export const groupNamesOf = ({ provenance: { roles, files } }: Result): readonly string[] =>
  roles.levels ?? distinctNames(files.map(({ name }) => name));

/** The files, and any filter on their rows: what a heading must name. */
export function subjectOf({ files, where, steps }: Pick<Provenance, "files" | "where" | "steps">): string {
  const filters = [...(where ? [whereText(where)] : []), ...(steps?.conditions ?? [])];
  return listed(files.map(({ name }) => name)) + (filters.length > 0 ? `, where ${listed(filters)}` : "");
}

/** What a reader must know of the estimates, in a sentence or two. */
export function estimatesNote({ estimates = [], design, provenance }: Result): string {
  const { pickedFrom } = estimates[0];
  const notes = [
    `These describe the data, and are no tests.${design ? " The intervals allow for the design." : ""}`,
    pickedFrom &&
      `The columns are ranked by how much they differ, among ${formatCount(pickedFrom)}, so the first ones may overstate it.`,
    namesIn(provenance.roles.given).length > 0 && "They are not adjusted for the given columns.",
  ];
  return notes.filter(Boolean).join(" ");
}

/** The estimates as text. The first row holds the headings. */
export function estimatesTable(result: Result): string[][] {
  const [{ estimates = [], alpha }, names] = [result, groupNamesOf(result)];
  const rows = estimates.map(({ column, name, value, interval, groups }) => {
    const format = formatterFor(interval);
    return [column, name, format(value), intervalText(interval, format), ...groups.map(formatterFor(groups))];
  });
  return [["Column", "Measure", "Value", `${confidenceText(alpha)} interval`, ...names.slice(0, 2)], ...rows];
}

const estimateLines = (result: Result) =>
  result.estimates?.length
    ? [
        "",
        "The first group against the second",
        ...alignColumns(estimatesTable(result), "  "),
        ...wrap(estimatesNote(result)),
      ]
    : [];

/** Everything but the warnings, which go to standard error, and the charts. */
export function resultText(result: Result, test: TestDescription): string {
  const heading = [`${test.title}: ${subjectOf(result.provenance)}`, "", result.verdict, ""];
  return [
    ...heading,
    ...alignColumns(keyFigures(result), "  "),
    ...estimateLines(result),
    ...detailLines(result.details),
    "",
    ...creditsOf(test, result),
  ]
    .join("\n")
    .trimEnd();
}
