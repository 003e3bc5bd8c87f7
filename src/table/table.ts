import type { Message, Remedied } from "../message.js";
import { Refusal } from "../refusal.js";
import { joinMessages } from "../remedy.js";
import { formatCount, listedInQuotes, quoted } from "../wording.js";
import { type PackedCells, unpackCells } from "./packed-cells.js";
import { missingSpellings } from "./spelling.js";
import type { ColumnType, FileFormat, ReadOptions } from "./types.js";

/** A cell that keeps its column from being used as numbers. As labels, the column still serves. */
export interface CellFault {
  readonly row: number;
  /** Cause and way out; the place is added when it is reported. */
  readonly message: string;
  readonly remedied?: Remedied;
  /** In a computed column: every row that has this fault. */
  readonly rows?: Int32Array;
}

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  /** How many cells are missing. */
  readonly missing: number;
  /** Numbers, or dates as seconds since 1970, with NaN for a cell that is missing or at fault. Absent for text. */
  readonly values?: Float64Array;
  /** The cells as typed. Absent when the column was made from numbers. Read them with `cellsOf`. */
  readonly text?: PackedCells;
  readonly fault?: CellFault;
  /** What to tell a user who takes the column as numbers, such as that a unit was dropped. */
  readonly notes?: readonly string[];
  /** The unit, percent or currency sign that the numbers carried. */
  readonly unit?: string;
  /** The marks, such as a lone dot, that mean a missing cell in this column alone. */
  readonly missingMarks?: readonly string[];
  /** Its cells are true and false, or yes and no. Its values are 1 and 0, and its labels those words. */
  readonly yesNo?: boolean;
  /** The header left this column's name blank. */
  readonly unnamed?: boolean;
  /** Why it is a row identifier, if that was told before rows were left out. */
  readonly identifier?: string;
  /** Its numbers are the rows' places in another table, and measure nothing. */
  readonly holdsPlaces?: boolean;
  /** The user asked to leave it out of the variables. */
  readonly excluded?: boolean;
  /** The order in which its labels count, if that is not the order in which they appear. */
  readonly levels?: readonly string[];
  /** The name of the column of lists that it is one place of. */
  readonly list?: string;
  /** In a workbook, the letters of the sheet's column. */
  readonly letters?: string;
}

/** Typed columns of equal length. It is plain data, and other threads share its large arrays without a copy. */
export interface Table {
  readonly kind: "table";
  readonly name: string;
  /** The absolute path of its file's folder, if it has one: where a file that an option names is looked for. */
  readonly folder?: string;
  /** Of the bytes as given; for a table made in memory, of its content. */
  readonly sha256: string;
  readonly rows: number;
  readonly columns: readonly Column[];
  /** The line on which each row starts, or its number in a workbook's sheet. Absent if the rows have no such place. */
  readonly lines?: Uint32Array;
  /** Its rows are the file's columns, and `lines` has their numbers. */
  readonly transposed?: boolean;
  /** What its square part held, if that was told before rows were left out. */
  readonly squarePart?: "distances" | "similarities";
  /** Absent for delimited text, and for a table made in memory. */
  readonly format?: FileFormat;
  /** The names of all of a workbook's sheets. `reading.sheet` is the one that was read. */
  readonly sheets?: readonly string[];
  /** The names of the file's columns that were not in use, and so not read. */
  readonly unread?: readonly string[];
  /** How the file was read, whether detected or chosen. */
  readonly reading?: ReadOptions;
  readonly warnings: readonly string[];
  /** Those of the warnings that another way of reading can end. */
  readonly remedied?: readonly Remedied[];
}

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && "kind" in value && value.kind === "table" && "columns" in value;
}

/** A column's cells as they were typed, less the quotes around them. `rows` takes only the first so many. */
export function cellsOf({ text, values }: Column, rows = Infinity): string[] {
  if (text) return unpackCells(text, rows);
  return Array.from(values?.subarray(0, rows) ?? [], (value) => (Number.isNaN(value) ? "" : String(value)));
}

/** The tidied spellings of a missing cell in this column. */
export function missingIn({ reading }: Table, { missingMarks = [] }: Column): ReadonlySet<string> {
  return missingSpellings([...(reading?.missing ?? []), ...missingMarks]);
}

/** The line of a row, counted from 1. In a table made in memory, the row's own number. */
export function lineOf(table: Table, row: number): number {
  return table.lines ? table.lines[row] : row + 1;
}

export function refusalAtLine(file: string, line: number, message: Message): Refusal {
  return new Refusal(joinMessages(`${file}, line ${line}:`, message), { file, line });
}

type Origin = Pick<Table, "name" | "format" | "reading">;

/** Whether the places of a table's rows are lines of text, which an editor can show. */
export function hasTextLines({ format }: Pick<Table, "format">): boolean {
  return format === undefined || format === "json" || format === "jsonl";
}

/** Names the place as the format has it: a line, a workbook's cell, or a row. */
export function refusalAt(table: Origin, line: number, message: Message, column?: Pick<Column, "letters">): Refusal {
  if (hasTextLines(table)) return refusalAtLine(table.name, line, message);
  const sheet = table.reading?.sheet;
  const row = column?.letters ? `cell ${column.letters}${line}` : `row ${line}`;
  const place = sheet === undefined ? row : `sheet ${quoted(String(sheet))}, ${row}`;
  return new Refusal(joinMessages(`${table.name}, ${place}:`, message), { file: table.name, line });
}

export function refusalAtRow(table: Table, row: number, message: Message, column?: Column): Refusal {
  if (table.transposed) return new Refusal(joinMessages(`${table.name}, column ${lineOf(table, row)}:`, message));
  return table.lines || !hasTextLines(table)
    ? refusalAt(table, lineOf(table, row), message, column)
    : new Refusal(joinMessages(`${table.name}, row ${formatCount(row + 1)}:`, message));
}

/** For a refusal that another sheet could end. */
export function sheetAdvice({ sheets = [], reading }: Table): string {
  const others = sheets.filter((sheet) => sheet !== reading?.sheet);
  if (others.length === 0) return "";
  return ` The sheet ${quoted(String(reading?.sheet))} was read. To read ${listedInQuotes(others, "or")}, pass --sheet.`;
}
