// From named columns to their cells, as numbers or as labels.
import type { Field } from "../geometry/coding.js";
import { type Message, messageOf, textOf } from "../message.js";
import { Refusal } from "../refusal.js";
import { joinMessages, warnWithRemedy } from "../remedy.js";
import { notesOn } from "../table/column-notes.js";
import { findColumn } from "../table/find-column.js";
import { liesOnItsSide, transposeAdvice } from "../table/orientation.js";
import { readLabels } from "../table/read-labels.js";
import { cellsOf, type Column, refusalAtRow, type Table } from "../table/table.js";
import { asText } from "../table/yes-no.js";
import { messagesOf, type Warn, warned } from "../warn.js";
import { counted, quoted } from "../wording.js";
import { inTwoRoles } from "./one-role.js";

/** Refuses a column that has no values, or a cell that cannot be read. */
export function readField(table: Table, column: Column): Field {
  if (column.fault) {
    const { row } = column.fault;
    const sideways = liesOnItsSide(table);
    const isLabel = sideways?.labelRows.some((labels) => labels.row === row);
    throw refusalAtRow(
      table,
      row,
      sideways && isLabel ? `this row holds labels. ${transposeAdvice(sideways)}` : messageOf(column.fault),
      column,
    );
  }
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
  const notes = tables.map(() => new Map<string, Message>());
  const isText = names.map((name) => tables.some((table) => findColumn(table, name).type === "text"));
  const fields = tables.map((table, file) => {
    const used = new Set<Column>();
    return names.map((name, index) => {
      const column = findColumn(table, name);
      if (used.has(column)) throw inTwoRoles(column, "columns", "columns");
      used.add(column);
      const read = isText[index] ? asText(column) : column;
      for (const note of notesOn(table, read)) notes[file].set(textOf(note), note);
      return readField(table, read);
    });
  });
  for (let file = 1; file < tables.length; file++) {
    fields[file].forEach(({ column }, index) =>
      checkAlike(fields[0][index].column, tables[0].name, column, tables[file].name),
    );
  }
  warnOfNotes(tables, notes, warn);
  return fields;
}

const MOST_NOTES = 20;

/** A note that does not hold for every file names its own. */
function warnOfNotes(tables: readonly Table[], notes: readonly Map<string, Message>[], warn: Warn): void {
  const placed = notes.flatMap((own, file) =>
    [...own].map(([text, note]) =>
      notes.every((other) => other.has(text)) ? note : joinMessages(`${tables[file].name}:`, note),
    ),
  );
  const distinct = messagesOf(warned(placed));
  distinct.slice(0, MOST_NOTES).forEach((note) => warnWithRemedy(warn, note));
  if (distinct.length > MOST_NOTES)
    warn(`Not shown: ${counted(distinct.length - MOST_NOTES, "more note")} on how columns were read.`);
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
