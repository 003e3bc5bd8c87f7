// A bound that a user typed, on the scale of a column of numbers or dates.
import { Refusal } from "../../refusal.js";
import { quoted } from "../../wording.js";
import { type CellRules, typeColumns } from "../column-types.js";
import { packCells } from "../packed-cells.js";
import { cellsOf, type Column, type Table } from "../table.js";

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

function dateOf(text: string, { reading }: Table): number {
  // A year or a month stands for its first day.
  const whole = /^\d{4}(?:-\d\d)?$/.test(text) ? `${text}-01-01`.slice(0, 10) : text;
  const rules = { dateFormat: /^\d{4}-/.test(whole) ? undefined : reading?.dateFormat } as CellRules;
  const [{ type, values, fault }] = typeColumns([{ name: "", text: packCells(1, () => whole) }], 1, rules).columns;
  return type === "date" && !fault ? values![0] : NaN;
}

/** `flag` is for the refusal. */
export function boundIn(table: Table, column: Column, typed: string, flag: string): number {
  const text = typed.trim();
  const value = column.type === "date" ? dateOf(text, table) : NUMBER.test(text) ? Number(text) : NaN;
  if (Number.isFinite(value)) return value;
  const example = cellsOf(column, 100).find((cell) => cell.trim() !== "") ?? "";
  const kind = column.type === "date" ? `date such as 2024-03-01 or ${quoted(example)}` : "number such as 30 or 0.5";
  throw new Refusal(`${quoted(text)} in ${flag} is no bound for column ${quoted(column.name)}. Give a ${kind}.`);
}
