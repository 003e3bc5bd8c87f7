// The numbers behind a result, for a spreadsheet.
import type { Diagnostic, Point } from "../contract/diagnostics.js";
import type { Json, Provenance, Result } from "../contract/result.js";
import type { RowOrigin } from "../input/types.js";
import { groupNamesOf } from "./text.js";

type Cell = string | number | boolean | null | undefined;

export interface Sheet {
  readonly title: string;
  /** Says so if the rows are only some of the data's. */
  readonly note?: string;
  /** The first is the header. */
  readonly rows: readonly (readonly Cell[])[];
}

/** Text that a spreadsheet would run as a formula gets an apostrophe, its mark for "this is text". */
export const inertText = (text: string): string => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text);

function cellText(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const inert = inertText(cell);
  // Where the list separator is a semicolon or a tab, those too would start a new cell.
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** With a byte order mark, without which Excel garbles all but ASCII. */
export function csvOf({ rows }: Sheet): string {
  return `\uFEFF${rows.map((cells) => `${cells.map(cellText).join(",")}\n`).join("")}`;
}

/** Leaves out the columns that are empty in every row. */
function filledColumns([head, ...rows]: readonly (readonly Cell[])[]): Cell[][] {
  const filled = head.map((_, column) => rows.some((cells) => cells[column] !== undefined));
  return [head, ...rows].map((cells) => cells.filter((_, column) => filled[column]));
}

function rowsOf(chart: Diagnostic, { files }: Provenance): Cell[][] {
  const place = (row?: RowOrigin) => [row && files.length > 1 ? files[row.file]?.name : undefined, row?.line];
  const pointRows = (points: readonly Point[], x: string, y: string, value = "Value") => [
    ["File", "Line", "Group", "Label", x, y, value],
    ...points.map((point) => [...place(point.row), point.group, point.label, point.x, point.y, point.value]),
  ];
  switch (chart.kind) {
    case "table":
      return [["File", "Line", ...chart.columns], ...chart.rows.map(({ row, cells }) => [...place(row), ...cells])];
    case "scatter":
      return pointRows(chart.points, chart.x.label, chart.y.label, chart.color?.label);
    case "network":
      return pointRows(chart.points, chart.x.label, chart.y.label);
    case "lines":
      return [
        ["Line", chart.x.label, chart.y.label],
        ...chart.lines.flatMap(({ name, x, y }) => x.map((at, index) => [name, at, y[index]])),
      ];
    case "bars":
      return [
        [chart.y.label, "Group", chart.x.label, "From", "To"],
        ...chart.bars.map((bar) => [bar.label, bar.group, bar.value, ...(bar.interval ?? [])]),
      ];
    case "heatmap":
      return [[chart.y.label, ...chart.x.names], ...chart.values.map((values, at) => [chart.y.names[at], ...values])];
    case "histogram": {
      const { edges, series } = chart;
      const bins = edges.slice(1).map((end, bin) => [edges[bin], end, ...series.map(({ heights }) => heights[bin])]);
      return [["From", "To", ...series.map(({ name }) => name)], ...bins];
    }
  }
}

function detailRows(name: string, items: readonly Json[]): Cell[][] {
  const cell = (value: Json | undefined) => (typeof value === "object" && value ? JSON.stringify(value) : value);
  const records = items.map(
    (item) => (typeof item === "object" && item ? item : { [name]: item }) as Record<string, Json>,
  );
  const keys = [...new Set(records.flatMap(Object.keys))];
  return [keys, ...records.map((record) => keys.map((key) => cell(record[key])))];
}

// A shorter list is read off the page.
const FEWEST_DETAIL_VALUES = 8;

export function chartSheet(chart: Diagnostic, provenance: Provenance): Sheet {
  return {
    title: chart.title,
    note: /Drawn from a random [^.]*\./.exec(chart.caption)?.[0],
    rows: filledColumns(rowsOf(chart, provenance)),
  };
}

/** A sheet for each chart and table, with each row's line in the data file, and one for each long list of the details. */
export function sheetsOf(result: Result): Sheet[] {
  const lists = Object.entries(result.details).flatMap(([name, value]) =>
    Array.isArray(value) && (value.length >= FEWEST_DETAIL_VALUES || typeof value[0] === "object")
      ? [{ title: `Details: ${name}`, rows: detailRows(name, value as Json[]) }]
      : [],
  );
  const charts = result.diagnostics.map((chart) => chartSheet(chart, result.provenance));
  const estimates = (result.estimates ?? []).map(({ column, name, value, interval, groups }) => [
    column,
    name,
    value,
    ...interval,
    ...groups,
  ]);
  const head = ["Column", "Measure", "Value", "From", "To", ...groupNamesOf(result).slice(0, 2)];
  return [{ title: "Estimates", rows: [head, ...estimates] }, ...charts, ...lists].filter(
    ({ rows }) => rows.length > 1,
  );
}

/** Every row's score, from a result that was asked for them. */
export function scoreSheet({ rowScores, provenance: { files } }: Result): Sheet {
  const rows = (rowScores?.rows ?? []).map(({ file, line, group, score }) => [files[file].name, line, group, score]);
  return { title: "Scores", rows: filledColumns([["File", "Line", "Group", rowScores?.name], ...rows]) };
}
