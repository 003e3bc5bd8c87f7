// From named columns to their cells, as numbers or as labels.
import type { Field } from "../geometry/coding.js";
import { Refusal } from "../refusal.js";
import { findColumn } from "../table/find-column.js";
import { readLabels } from "../table/read-labels.js";
import { cellsOf, type Column, refusalAtRow, type Table } from "../table/table.js";
import { asText } from "../table/yes-no.js";
import { quoted } from "../wording.js";

/** Refuses a column that has no values, or a cell that cannot be read. */
export function readField(table: Table, column: Column): Field {
  if (column.fault) throw refusalAtRow(table, column.fault.row, column.fault.message);
  if (column.missing === table.rows) {
    throw new Refusal(`Column ${quoted(column.name)} of ${table.name} has no values. Choose other columns.`);
  }
  return column.values ? { column, values: column.values } : { column, labels: readLabels(table, column) };
}

/** Each table's field for each name. A variable must be of one type and in one unit in all of them. */
export function readVariables(
  tables: readonly Table[],
  names: readonly string[],
  warn: (message: string) => void,
): Field[][] {
  const notes = new Set<string>();
  const isText = names.map((name) => tables.some((table) => findColumn(table, name).type === "text"));
  const fields = tables.map((table) => {
    const used = new Set<Column>();
    return names.map((name, index) => {
      const column = findColumn(table, name);
      if (used.has(column)) throw new Refusal(`Column ${quoted(column.name)} is named twice. Name each column once.`);
      used.add(column);
      const read = isText[index] ? asText(column) : column;
      read.notes?.forEach((note) => notes.add(note));
      return readField(table, read);
    });
  });
  for (let file = 1; file < tables.length; file++) {
    fields[file].forEach(({ column }, index) =>
      checkAlike(fields[0][index].column, tables[0].name, column, tables[file].name),
    );
  }
  [...notes].slice(0, 20).forEach((note) => warn(note));
  return fields;
}

/** One column's fields in several files, with TRUE in one and True in another spelt as in the first. */
export function speltAlike(fields: readonly Field[]): Field[] {
  const spellings = new Map<string, string>();
  const spell = (level: string) =>
    spellings.get(level.toLowerCase()) ?? (spellings.set(level.toLowerCase(), level), level);
  return fields.map((field) => {
    const { column, labels } = field;
    return labels && column.yesNo ? { column, labels: { ...labels, levels: labels.levels.map(spell) } } : field;
  });
}

const TYPE_WORDS = { number: "numbers", date: "dates", text: "text" };

export function checkAlike(first: Column, firstFile: string, other: Column, otherFile: string): void {
  // A bare 0.12 beside 12% is a clash; a bare 12 beside 12 kg is most likely none.
  const unitsClash = first.unit !== other.unit && ((first.unit && other.unit) || (first.unit ?? other.unit) === "%");
  if (first.type === other.type && !unitsClash) return;
  const holds = (column: Column) => {
    const example = cellsOf(column, 100).find((cell) => cell.trim() !== "");
    return `${TYPE_WORDS[column.type]}${example ? ` such as ${quoted(example)}` : ""}`;
  };
  throw new Refusal(
    `Column ${quoted(first.name)} holds ${holds(first)} in ${firstFile}, but ${holds(other)} in ${otherFile}. ` +
      `Write it in the same way in both, or leave it out with --columns.`,
  );
}
