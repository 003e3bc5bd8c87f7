import { Refusal } from "../../refusal.js";
import { findColumn } from "../../table/find-column.js";
import { tableFrom } from "../../table/from.js";
import type { Column, Table } from "../../table/table.js";
import { holdsWords } from "../../table/yes-no.js";
import { quoted } from "../../wording.js";
import { chooseDefaultColumns } from "../default-columns.js";
import type { RoleSpec } from "../types.js";
import type { Clock } from "./types.js";

export const TIME_ROLE: RoleSpec = {
  name: "time",
  label: "Time",
  help: "When each event happened: a number, a date, a timestamp or a time of day.",
  takes: "column",
  as: "numbers",
  required: true,
};

const TIME_NAME = /^(?:t|ts)$|time|date|when|hour|_at$/i;

export function looksLikeTime({ name, type }: Column): boolean {
  return type === "date" || TIME_NAME.test(name);
}

/** A column of dates, else a numeric one named like a time, else the only numeric one. */
export function guessTime(table: Table, taken: readonly (string | undefined)[] = []): string | undefined {
  const free = table.columns.filter((column) => !holdsWords(column) && !taken.includes(column.name));
  const named = free.find(({ type }) => type === "date") ?? free.find(({ name }) => TIME_NAME.test(name));
  const numeric = chooseDefaultColumns(
    [table],
    new Set(table.columns.filter((column) => !free.includes(column))),
  ).names;
  return named?.name ?? (numeric.length === 1 ? numeric[0] : undefined);
}

export function findTime(table: Table, name: string): Column {
  const column = findColumn(table, name);
  if (holdsWords(column)) {
    throw new Refusal(
      `Column ${quoted(column.name)} of ${table.name} ${column.missing === table.rows ? "is empty" : "holds text"}. Give --time a column of numbers, dates or times of day.`,
    );
  }
  return column;
}

export function clockOf(isDate: boolean): Clock {
  return {
    isDate,
    parse(text) {
      const [{ type, values, fault }] = tableFrom({ time: [text] }).columns;
      if (values && !fault && !Number.isNaN(values[0]) && (type === "date") === isDate) return values[0];
      throw new Refusal(
        `${quoted(text)} is not ${isDate ? "a date or time such as 2024-01-31 or 2024-01-31T08:00" : "a number"}, as the data's are.`,
      );
    },
  };
}
