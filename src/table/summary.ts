import { textOf } from "../message.js";
import { notesOn } from "./column-notes.js";
import { parseDateCell } from "./date-cell.js";
import { countLevels, labelsOf } from "./labels.js";
import { tidy } from "./spelling.js";
import { cellsOf, type Column, lineOf, missingIn, refusalAtRow, type Table } from "./table.js";
import type { ColumnSummary, TableSummary } from "./types.js";
import { holdsWords } from "./yes-no.js";

const MOST_LEVELS_SHOWN = 50;
/** In a table of few columns, which may be a list of edges whose nodes the form offers. */
const MOST_NODES_SHOWN = 2000;
const MOST_EDGE_LIST_COLUMNS = 12;
const MOST_FAULTS_SHOWN = 20;
const PREVIEW_ROWS = 10;
const PREVIEW_CELLS = 20_000;
const LONGEST_PREVIEW_CELL = 200;

/** What `inspect` and the panel show. Its warnings also foretell what would be said on using each column. */
export function summarize(table: Table): TableSummary {
  const rows = Math.min(table.rows, PREVIEW_ROWS, Math.ceil(PREVIEW_CELLS / table.columns.length));
  const previews = table.columns.map((column) => previewCells(table, column, rows));
  const faults = table.columns
    .filter(({ fault }) => fault)
    .slice(0, MOST_FAULTS_SHOWN)
    .map((column) => refusalAtRow(table, column.fault!.row, column.fault!.message, column).message);
  const notes = table.columns.flatMap((column) => (column.type === "date" ? [] : notesOn(table, column).map(textOf)));
  return {
    name: table.name,
    rows: table.rows,
    columns: table.columns.map((column) => summarizeColumn(table, column)),
    ...(table.format && { format: table.format }),
    ...(table.sheets && { sheets: table.sheets }),
    reading: table.reading ?? {},
    preview: Array.from({ length: rows }, (_, row) => ({
      line: lineOf(table, row),
      cells: previews.map((cells) => cells[row]),
    })),
    warnings: [...table.warnings, ...faults, ...notes.slice(0, MOST_FAULTS_SHOWN)],
  };
}

function summarizeColumn(table: Table, column: Column): ColumnSummary {
  const { name, type, missing } = column;
  // Numbers that hardly repeat are measurements, even in a short file.
  const most = holdsWords(column) ? MOST_LEVELS_SHOWN : Math.min(MOST_LEVELS_SHOWN, Math.max(2, table.rows / 2));
  const narrow = table.columns.length <= MOST_EDGE_LIST_COLUMNS && type !== "date";
  const mostNames = narrow ? Math.max(most, Math.min(MOST_NODES_SHOWN, table.rows / 4)) : most;
  const labels = labelsOf(table, column, { most: mostNames });
  const tooMany = labels.levels.length > mostNames;
  if (tooMany || labels.levels.some((level) => level.length > LONGEST_PREVIEW_CELL)) return { name, type, missing };
  if (labels.levels.length > most) {
    const areNames = type === "text" || labels.levels.every((level) => /^\d+$/.test(level));
    return { name, type, missing, ...(areNames && { labels: labels.levels }) };
  }
  const counts = countLevels(labels);
  return { name, type, missing, levels: labels.levels.map((level, code) => ({ name: level, rows: counts[code] })) };
}

/** The first cells of a column as they were understood, with `null` for a missing one. */
export function previewCells(table: Table, column: Column, rows: number): (string | null)[] {
  const missing = missingIn(table, column);
  return cellsOf(column, rows).map((typed, row) => {
    const cell = tidy(typed);
    if (missing.has(cell)) return null;
    const value = column.values?.[row] ?? NaN;
    // A column in doubt shows its cells as typed, and so does a code such as 007.
    if (Number.isNaN(value) || column.fault || column.yesNo || /^\d+$/.test(cell)) {
      return cell.length > LONGEST_PREVIEW_CELL ? `${cell.slice(0, LONGEST_PREVIEW_CELL - 1)}…` : cell;
    }
    if (column.type === "number") return String(value);
    return /^\d+:/.test(cell) || parseDateCell(cell)?.kind === "time"
      ? cell
      : new Date(value * 1000).toISOString().replace(/(?:T00:00:00)?\.000Z$|Z$/, "");
  });
}
