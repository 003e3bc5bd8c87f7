import { Refusal } from "../refusal.js";
import type { Column, Table } from "../table/table.js";
import { quoted } from "../wording.js";
import { readField } from "./variables.js";

/** A column that must hold plain numbers, not text or dates. `what` says what they are, such as "ranks". */
export function readNumbers(table: Table, column: Column, what: string, warn: (message: string) => void) {
  const { values } = readField(table, column);
  if (!values || column.type !== "number") {
    const holds = column.type === "date" ? "dates" : "text";
    throw new Refusal(`Column ${quoted(column.name)} of ${table.name} holds ${holds}. Name a column of ${what}.`);
  }
  column.notes?.forEach((note) => warn(note));
  return { column, values };
}
