// Turns a column for each group into rows, with the group's name in one column and the value in another.
import { kept, messageOf } from "../../message.js";
import { createBuffer } from "../../numerics/matrix.js";
import { range } from "../../numerics/random.js";
import { Refusal } from "../../refusal.js";
import type { Warn } from "../../warn.js";
import { formatCount, quoted } from "../../wording.js";
import { findColumn } from "../find-column.js";
import { LIMITS } from "../limits.js";
import { CellPacker, scanCells } from "../packed-cells.js";
import type { Column, Table } from "../table.js";
import { takeTableRows } from "../take-rows.js";
import { asText } from "../yes-no.js";
import { besides, computedColumn, labelColumn, textOf } from "./columns.js";
import { expandNames } from "./patterns.js";

export const STACKED = { name: "name", value: "value", row: "row" } as const;

/** How many rows a column has, without the empty cells below its last one. */
function lengthOf({ text, values }: Column): number {
  if (!text) return values!.findLastIndex((value) => !Number.isNaN(value)) + 1;
  let length = 0;
  scanCells(text, (cell, row) => {
    if (cell.trim() !== "") length = row + 1;
    return true;
  });
  return length;
}

function chosenColumns(table: Table, names: readonly string[]): Column[] {
  const named = expandNames(table, names, "--stack").map((name) => findColumn(table, name));
  if (new Set(named).size < Math.max(2, named.length))
    throw new Refusal("--stack takes two or more columns, each named once, such as --stack before,after.");
  const columns = named.some(({ type }) => type === "text") ? named.map(asText) : named;
  const [first] = columns;
  for (const column of columns) {
    if (column.missing === table.rows)
      throw new Refusal(`Column ${quoted(column.name)} of ${table.name} has no values. Take it out of --stack.`);
    if (column.type === first.type && (column.unit ?? first.unit) === (first.unit ?? column.unit)) continue;
    const kindOf = ({ type, unit }: Column) => (type === "text" ? "text" : `${type}s${unit ? ` in ${unit}` : ""}`);
    throw new Refusal(
      `${quoted(first.name)} holds ${kindOf(first)} and ${quoted(column.name)} holds ${kindOf(column)}, so they cannot be stacked into one column. Stack columns of one kind.`,
    );
  }
  return columns;
}

/** Columns of one type, one under the other. */
function concatenated(parts: readonly Column[], lengths: readonly number[], rows: number): Column {
  const values = parts[0].values && new Float64Array(createBuffer(8 * rows));
  const packer = parts.some(({ text }) => text) ? new CellPacker() : undefined;
  let [start, missing] = [0, 0];
  let fault: Column["fault"];
  parts.forEach((part, place) => {
    if (part.values) values?.set(part.values, start);
    packer?.addPacked(textOf(part));
    fault ??= part.fault && { row: start + part.fault.row, ...kept(messageOf(part.fault)) };
    missing += part.missing;
    start += lengths[place];
  });
  const notes = parts.flatMap((part) => part.notes ?? []);
  const { type, unit } = parts[0];
  const missingMarks = parts.flatMap((part) => part.missingMarks ?? []);
  const yesNo = parts.every((part) => part.yesNo) || undefined;
  return {
    name: STACKED.value,
    type,
    unit,
    yesNo,
    missingMarks,
    missing,
    values,
    text: packer?.finish(),
    fault,
    notes,
  };
}

/** Each new row keeps the line, and the other cells, of the row that it came from. */
export function stackColumns(table: Table, names: readonly string[], warn: Warn): Table {
  const stacked = chosenColumns(table, names);
  const lengths = stacked.map(lengthOf);
  const rows = lengths.reduce((total, length) => total + length, 0);
  const chosen = new Set(stacked.map(({ name }) => name));
  const others = table.columns.filter(({ name }) => !chosen.has(name));
  if (rows > LIMITS.rows || rows * (others.length + 3) > LIMITS.cells) {
    throw new Refusal(
      `Stacked, ${table.name} would have ${formatCount(rows)} rows of ${formatCount(others.length + 3)} columns, which is more than a table can hold. Stack fewer columns.`,
    );
  }
  const [source, group] = [new Int32Array(rows), new Int32Array(rows)];
  let start = 0;
  const parts = stacked.map((column, place) => {
    const own = range(lengths[place]);
    source.set(own, start);
    group.fill(place, start, (start += own.length));
    return takeTableRows(table, own, [column]).columns[0];
  });
  const levels = stacked.map(({ name }) => name);
  const made = [
    labelColumn(STACKED.name, levels, group),
    concatenated(parts, lengths, rows),
    { ...computedColumn(STACKED.row, rows, (row) => source[row] + 1), excluded: true },
  ];
  const repeated = takeTableRows(table, source, others);
  return { ...repeated, columns: [...made, ...besides(made, repeated.columns, table.name, warn)] };
}
