// Making and placing the columns that steps produce.
import { messageOf } from "../../message.js";
import { createBuffer } from "../../numerics/matrix.js";
import { Refusal } from "../../refusal.js";
import type { Warn } from "../../warn.js";
import { quoted } from "../../wording.js";
import { packCells, type PackedCells } from "../packed-cells.js";
import { distinctNames } from "../spelling.js";
import { type Column, refusalAtRow, type Table } from "../table.js";

/** A column's cells as text, also if it was made from numbers. */
export function textOf({ text, values = new Float64Array(), type }: Column): PackedCells {
  const spell = (value: number) => (type === "date" ? new Date(1000 * value).toISOString() : String(value));
  return text ?? packCells(values.length, (row) => (Number.isNaN(values[row]) ? "" : spell(values[row])));
}

/** `codes` has a place among `levels` for each row, or -1 for a missing cell. Groups come in the order of `levels`. */
export function labelColumn(name: string, levels: readonly string[], codes: Int32Array): Column {
  const missing = codes.reduce((count, code) => count + Number(code < 0), 0);
  return { name, type: "text", missing, text: packCells(codes.length, (row) => levels[codes[row]] ?? ""), levels };
}

/**
 * `valueAt` gives nothing for a missing cell. A value that is not finite is a fault, which `complaint` words: it is
 * refused once the column is used, unless a later step has left its row out.
 */
export function computedColumn(
  name: string,
  rows: number,
  valueAt: (row: number) => number | undefined,
  complaint = "",
): Column {
  const values = new Float64Array(createBuffer(8 * rows));
  const faulty: number[] = [];
  let missing = 0;
  for (let row = 0; row < rows; row++) {
    const value = valueAt(row);
    if (value === undefined) missing++;
    else if (!Number.isFinite(value)) faulty.push(row);
    values[row] = Number.isFinite(value) ? value! : NaN;
  }
  const fault = faulty.length > 0 && { row: faulty[0], rows: Int32Array.from(faulty), message: complaint };
  return { name, type: "number", missing, values, ...(fault && { fault }) };
}

/** The numbers or dates that a step computes with. `use` ends the sentence of a refusal, such as "cut". */
export function valuesFor(table: Table, column: Column, use: string): Float64Array {
  if (column.fault) throw refusalAtRow(table, column.fault.row, messageOf(column.fault), column);
  if (column.values) return column.values;
  throw new Refusal(
    `Column ${quoted(column.name)} of ${table.name} holds text, so it cannot be ${use}. Choose a column of numbers or dates.`,
  );
}

/** The same table, in which each of some columns gives way to another. */
export function withReplaced(table: Table, replacements: ReadonlyMap<Column, Column>): Table {
  return { ...table, columns: table.columns.map((column) => replacements.get(column) ?? column) };
}

/** The `others`, renamed where one of the `kept` columns has their name already. */
export function besides(kept: readonly Column[], others: readonly Column[], owner: string, warn: Warn): Column[] {
  const names = distinctNames([...kept, ...others].map(({ name }) => name)).slice(kept.length);
  return others.map((column, place) => {
    if (names[place] === column.name) return column;
    warn(`The name ${quoted(column.name)} is taken, so that column of ${owner} is now ${quoted(names[place])}.`);
    return { ...column, name: names[place] };
  });
}
