import { citationFor, originText, questionAsked, type TestDescription } from "../../src/contract/description.js";
import type { Diagnostic, RowTable } from "../../src/contract/diagnostics.js";
import { applies, labelOf } from "../../src/contract/option-spec.js";
import type { Provenance, Result } from "../../src/contract/result.js";
import { stepsText } from "../../src/output/steps-text.js";
import type { OpenedRow } from "../../src/panel/state.js";
import { spelt } from "../../src/panel/words.js";
import { whereText } from "../../src/wording.js";
import type { Charted } from "../charts/draw.js";
import type { Build, Child } from "../elements.js";
import { answerView } from "./answer.js";
import { estimatesView } from "./estimates.js";
import { prose } from "./prose.js";
import { tableView } from "./table.js";
import { entriesOf, entriesView, type Entry } from "./value.js";

// A table with more columns takes a whole row of the page.
const MOST_COLUMNS_SIDE_BY_SIDE = 4;

/** What the panel adds to a result. */
export interface Extras {
  readonly unfolded?: boolean;
  readonly row?: OpenedRow;
  readonly tools?: HTMLElement;
  /** For each warning, the buttons of its remedies. */
  readonly remedies?: readonly Child[];
  /** A button for the diagnostic at this place. */
  readonly chartTool?: (index: number) => HTMLElement;
}

type Part = "leading" | "own" | "description" | "weights";

/** Where each diagnostic goes. Where nothing is marked as the picture of the data, the test's first chart leads. */
function partsOf(diagnostics: readonly Diagnostic[]): Part[] {
  const leading = diagnostics.find(({ picture }) => picture) ?? diagnostics.find(({ kind }) => kind !== "table");
  const isRanked = diagnostics.some(({ descriptive, kind }) => descriptive && kind === "table");
  return diagnostics.map((chart) => {
    if (chart === leading) return "leading";
    return chart.descriptive ? "description" : chart.ranksColumns && isRanked ? "weights" : "own";
  });
}

/** A whole result, for the panel and the report alike. Its charts are empty slots, which charts/draw.ts fills. */
export function resultView(
  h: Build,
  result: Result,
  test: TestDescription,
  { unfolded = false, row, tools, remedies, chartTool }: Extras = {},
): HTMLElement {
  const fold = (title: string, ...content: Child[]) =>
    h("details", { class: "fold", open: unfolded }, h("summary", {}, title), h("div", {}, ...content));
  const [{ guide }, citation] = [test, citationFor(test, result.provenance.options, result.method)];
  const { plugin } = result.provenance;
  // One entry of the guide may explain several keys, as in "groups, sizes". It is shown after the last of them.
  const helpAfter = new Map(
    Object.entries(guide?.details ?? {}).map(([keys, help]) => [
      keys.split(", ").findLast((key) => key in result.details),
      help,
    ]),
  );
  const details: Entry[] = [
    { name: "Statistic", value: result.statistic, help: guide?.statistic },
    ...entriesOf(result.details).map((entry) => ({
      ...entry,
      name: spelt(entry.name),
      help: helpAfter.get(entry.name),
    })),
  ];
  const parts = partsOf(result.diagnostics);
  const figures = (wanted: Part) =>
    parts.flatMap((part, index) => (part === wanted ? figureView(h, result, index, chartTool?.(index)) : []));
  const grid = (part: Part) => h("div", { class: "diagnostics" }, ...figures(part));
  const section = (part: Part, title: string, help?: string) =>
    parts.includes(part) &&
    h("section", { class: `part ${part}` }, h("h2", {}, title), help && h("p", { class: "help" }, help), grid(part));
  return h(
    "article",
    { class: "result" },
    answerView(h, result, questionAsked(test.question, result.provenance.options), row),
    warningsView(h, result.warnings, remedies),
    h("div", { class: "leading" }, ...figures("leading"), estimatesView(h, result)),
    tools,
    section("own", "What the test saw"),
    section(
      "description",
      "The columns by group",
      "This is description, not a test: by chance alone, some column always differs most.",
    ),
    parts.includes("weights") &&
      fold(
        "The columns as the method weighs them",
        h(
          "p",
          { class: "help" },
          "This is the method's own measure, so the order need not be that of the table above.",
        ),
        grid("weights"),
      ),
    fold("The method's figures", entriesView(h, details)),
    guide &&
      fold(
        "About this test",
        h("p", {}, ...prose(h, guide.use)),
        h("p", {}, "It assumes:"),
        h("ul", {}, ...guide.assumptions.map((assumption) => h("li", {}, ...prose(h, assumption)))),
      ),
    fold("How to reproduce it", entriesView(h, provenanceEntries(result, test))),
    citation &&
      h("p", { class: "citation" }, `${citation.authors} (${citation.year}). `, h("cite", {}, citation.title)),
    plugin && h("p", { class: "citation" }, `From ${originText(plugin)}.`),
  );
}

export function warningsView(h: Build, warnings: readonly string[], remedies: readonly Child[] = []): Child {
  const items = warnings.map((warning, at) => h("li", {}, ...prose(h, warning), remedies[at]));
  return items.length > 0 && h("ul", { class: "notice warning", "aria-label": "Warnings" }, ...items);
}

export function figureView(
  h: Build,
  { diagnostics, provenance }: Charted,
  index: number,
  tool?: HTMLElement,
): HTMLElement {
  const diagnostic: Diagnostic = diagnostics[index];
  const wide = diagnostic.kind === "table" && diagnostic.columns.length > MOST_COLUMNS_SIDE_BY_SIDE;
  return h(
    "figure",
    { class: `diagnostic ${diagnostic.kind}${wide ? " wide" : ""}` },
    h("h2", {}, diagnostic.title),
    diagnostic.kind === "table" ? rowTableView(h, diagnostic, provenance) : h("div", { "data-chart": String(index) }),
    tool,
    h("figcaption", {}, ...prose(h, diagnostic.caption)),
  );
}

function rowTableView(h: Build, { title, columns, rows }: RowTable, { files }: Provenance): HTMLElement {
  const located = rows.some(({ row }) => row !== undefined);
  const place = !located ? [] : files.length > 1 ? ["File", "At line"] : ["At line"];
  return tableView(h, {
    label: title,
    head: [...place, ...columns],
    rowAttributes: rows.map(({ row }) => (row ? { "data-file": String(row.file), "data-line": String(row.line) } : {})),
    rows: rows.map(({ cells, row }) => {
      const origin = [row ? (files[row.file]?.name ?? null) : null, row?.line ?? null];
      return [...origin.slice(origin.length - place.length), ...cells];
    }),
  });
}

export function provenanceEntries(
  { provenance, alpha }: Pick<Result, "provenance" | "alpha">,
  test: TestDescription,
): Entry[] {
  const { version, plugin, seed, roles, align, steps, where, options, files } = provenance;
  // As text, since a setting must be repeated exactly and a number would be rounded for display.
  const settings = Object.entries(options)
    .filter(([name]) => !(name in test.options) || applies(test.options[name], options))
    .map(([name, value]) => ({ name: labelOf(name, test.options[name]), value: [value].flat().join(", ") || "none" }));
  const readingText = (reading: object) =>
    Object.entries(reading)
      .map(([name, value]) => `${name} ${JSON.stringify(value)}`)
      .join(", ");
  return [
    { name: "Test", value: `${test.title}, in Nullbench ${version}` },
    ...(plugin ? [{ name: "From", value: originText(plugin), help: `SHA-256 ${plugin.sha256}` }] : []),
    ...Object.entries(roles).flatMap(([name, value]) =>
      value === undefined
        ? []
        : {
            name: labelOf(
              name,
              test.input.roles.find((role) => role.name === name),
            ),
            value,
          },
    ),
    ...(align ? [{ name: "Align", value: "true" }] : []),
    ...(steps ? [{ name: "Prepared", value: stepsText(steps) }] : []),
    ...(where ? [{ name: "Where", value: whereText(where) }] : []),
    ...settings,
    { name: "Seed", value: String(seed) },
    { name: "Level", value: String(alpha) },
    ...files.map(({ name, sha256, table, option, reading }) => ({
      name: table ? spelt(table) : option ? labelOf(option, test.options[option]) : "File",
      value: name,
      help: `${reading ? `Read with ${readingText(reading)}. ` : ""}SHA-256 ${sha256}`,
    })),
  ];
}
