// Some rows of a table, as a table. Each row keeps its line, and the table its file's hash.
import { kept, messageOf } from "../message.js";
import { createBuffer } from "../numerics/matrix.js";
import { range } from "../numerics/random.js";
import { joinMessages } from "../remedy.js";
import { quoted } from "../wording.js";
import { complaintAbout } from "./cell-advice.js";
import { endOfCell, type PackedCells, unpackCells } from "./packed-cells.js";
import { missingSpellings, tidy } from "./spelling.js";
import { type CellFault, type Column, lineOf, missingIn, type Table } from "./table.js";

// A study takes rows from the same cells many times.
const knownStarts = new WeakMap<PackedCells, Uint32Array>();

function cellStarts(packed: PackedCells, rows: number): Uint32Array {
  let starts = knownStarts.get(packed);
  if (!starts) {
    knownStarts.set(packed, (starts = new Uint32Array(rows + 1)));
    for (let row = 0; row < rows; row++) starts[row + 1] = endOfCell(packed, starts[row]) + 1;
  }
  return starts;
}

function takeCells(packed: PackedCells, starts: Uint32Array, rows: Int32Array): PackedCells {
  const taken = new Uint8Array(createBuffer(rows.reduce((size, row) => size + starts[row + 1] - starts[row], 0)));
  let end = 0;
  for (const row of rows) for (let at = starts[row]; at < starts[row + 1]; at++) taken[end++] = packed[at];
  return taken;
}

/** A column records only its first bad cell, so a later one among these rows has to be found again. */
function faultsAmong(whole: Table, column: Column, rows: Int32Array, taken: Pick<Column, "values" | "text">) {
  const { name, fault } = column;
  if (!fault) return [];
  if (fault.rows) {
    const faulty = new Set(fault.rows);
    const found = range(rows.length).filter((row) => faulty.has(rows[row]));
    return Array.from(found, (row) => ({ row, rows: found, message: fault.message }));
  }
  const missing = missingIn(whole, column);
  const cells = taken.text ? unpackCells(taken.text) : [];
  return Array.from(rows).flatMap((source, row): CellFault[] => {
    if (source === fault.row) return [{ row, ...kept(messageOf(fault)) }];
    if (!Number.isNaN(taken.values?.[row]) || missing.has(tidy(cells[row] ?? ""))) return [];
    const complaint = complaintAbout(tidy(cells[row] ?? ""), "cannot be read as the other cells are");
    return [{ row, ...kept(joinMessages(`${quoted(cells[row])} in column ${quoted(name)}`, complaint)) }];
  });
}

function takeColumn(table: Table, column: Column, rows: Int32Array): Column {
  const text = column.text && takeCells(column.text, cellStarts(column.text, table.rows), rows);
  const values = column.values && new Float64Array(createBuffer(8 * rows.length));
  if (values) for (let i = 0; i < rows.length; i++) values[i] = column.values[rows[i]];
  const faults = faultsAmong(table, column, rows, { values, text });

  let missing = 0;
  if (column.missing > 0 && values) missing = Math.max(0, values.filter(Number.isNaN).length - faults.length);
  else if (column.missing > 0 && text) {
    const spellings = missingSpellings(table.reading?.missing);
    missing = unpackCells(text).filter((cell) => spellings.has(tidy(cell))).length;
  }
  return { ...column, text, values, missing, fault: faults.at(0) };
}

/** `rows` may repeat. `columns` are those of the table's to keep. */
export function takeTableRows(table: Table, rows: Int32Array, columns = table.columns): Table {
  return {
    ...table,
    rows: rows.length,
    columns: columns.map((column) => takeColumn(table, column, rows)),
    lines: Uint32Array.from(rows, (row) => lineOf(table, row)),
  };
}

/** The opposite of `lineOf`. */
export function rowAtLine({ lines }: Table, line: number): number {
  if (!lines) return line - 1;
  let [low, high] = [0, lines.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (lines[middle] < line) low = middle + 1;
    else high = middle;
  }
  return low;
}
