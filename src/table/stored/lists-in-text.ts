// Cells such as "[0.1, 0.2]" and NumPy's "[0.1 0.2]", which is how a column of embeddings reaches a CSV file.
import type { Warn } from "../../warn.js";
import { quoted } from "../../wording.js";
import type { CellRules } from "../column-types.js";
import { type PackedCells, scanCells, unpackCells } from "../packed-cells.js";
import { distinctNames, missingSpellings, tidy } from "../spelling.js";
import type { Column } from "../table.js";
import { missingNumbersOf } from "./column-builder.js";
import { ListColumn } from "./list-column.js";
import { SizeGuard } from "./size-guard.js";
import { typeStoredColumns } from "./stored-types.js";

const OPENING_BRACKET = 0x5b;
const LIST = /^(?:(?:array|tensor)\()?\[([^[\]]*)(\]?)(?:(?:,\s*\w+=[^=]*)*\))?$/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const ELLIPSIS = /\.{3}|…/;
const MOST_INTERVALS = 50;

function numberIn(item: string): number | undefined {
  if (NUMBER.test(item)) return Number(item);
  if (/^(?:nan|none|null|na)$/i.test(item)) return NaN;
  return /^[+-]?inf(?:inity)?$/i.test(item) ? (item.startsWith("-") ? -Infinity : Infinity) : undefined;
}

function parseList(cell: string): number[] | "shortened" | undefined {
  const [, inside, closing] = LIST.exec(cell) ?? [];
  if (inside === undefined) return undefined;
  const isShortened = ELLIPSIS.test(inside);
  // NumPy 2 shows each number of a plain list with its type.
  const items = (isShortened ? inside.split(ELLIPSIS)[0].replace(/[^\s,]*$/, "") : inside)
    .replace(/np\.\w{1,10}\(([^()]*)\)/g, "$1")
    .trim()
    .replace(/,$/, "");
  // In "[0,5, 1,5]" some of the commas are decimal marks.
  if (/,\d/.test(items) && /,\s/.test(items)) return undefined;
  const numbers =
    items === "" ? [] : items.split(items.includes(",") ? "," : /\s+/).map((item) => numberIn(item.trim()));
  if (!numbers.every((number) => number !== undefined)) return undefined;
  if (isShortened) return numbers.length > 0 ? "shortened" : undefined;
  return closing ? numbers : undefined;
}

/** A few ranges such as [18, 30] that come again and again, or references such as [7], are labels. */
function areLabels(text: PackedCells, rows: number, missing: ReadonlySet<string>): boolean {
  const seen = new Set<string>();
  let [ranges, references] = [true, true];
  scanCells(text, (cell) => {
    if (seen.has(cell) || missing.has(cell.trim())) return true;
    const list = parseList(cell.trim());
    if (ranges) seen.add(cell);
    ranges &&= Array.isArray(list) && list.length === 2 && list[0] < list[1];
    ranges &&= seen.size <= Math.min(MOST_INTERVALS, rows / 2);
    references &&= /^\s*\[\d+\]\s*$/.test(cell);
    return ranges || references;
  });
  return ranges || references;
}

const mayHoldLists = ({ type, fault, text }: Column) => type === "text" && !fault && text?.includes(OPENING_BRACKET);

function listsOf(column: Column, rows: number, missing: ReadonlySet<string>, guard: SizeGuard): ListColumn | undefined {
  const { text } = column;
  if (!text || !mayHoldLists(column) || areLabels(text, rows, missing)) return undefined;
  // The first cells tell whether the rest are worth parsing.
  const first = unpackCells(text, column.missing + 10);
  if (!first.some((cell) => parseList(cell.trim()))) return undefined;
  const lists = new ListColumn(guard, rows);
  let lead = 0;
  scanCells(text, (cell, row) => {
    const list = parseList(cell.trim());
    if (list === "shortened") lists.addShortened(row);
    else if (list && list.length > 0) lists.add(row, list);
    else if (list || missing.has(tidy(cell))) return true;
    else lists.addStranger(row);
    lead += list ? 1 : -1;
    return true;
  });
  return lead > 0 ? lists : undefined;
}

/** The columns, with each one that holds lists of numbers replaced by name_1, name_2 and so on. */
export function expandListsInText(
  columns: readonly Column[],
  { name: file, rows, rules, warn }: { name: string; rows: number; rules: CellRules; warn: Warn },
): readonly Column[] {
  if (!columns.some(mayHoldLists)) return columns;
  const guard = new SizeGuard(file);
  guard.addColumns(columns.length, rows);
  const [missing, missingNumbers] = [missingSpellings(rules.missing), missingNumbersOf(rules)];
  let taken = columns.map(({ name }) => name);
  return columns.flatMap((column) => {
    const lists = listsOf(column, rows, missing, guard);
    if (!lists) return column;
    const faulty = lists.faulty(column.name, rows, column);
    if (faulty) return faulty;
    const wanted = lists.parts.map((_, at) => `${column.name}_${at + 1}`);
    taken = distinctNames([...taken, ...wanted]);
    const names = taken.slice(-wanted.length);
    const clash = names.findIndex((name, at) => name !== wanted[at]);
    if (clash >= 0)
      warn(`there is a column ${quoted(wanted[clash])} already, so that of the lists is ${quoted(names[clash])}.`);
    return lists.parts.map((part, at) => {
      const own = part.finish(names[at], rows, missingNumbers);
      return {
        ...("type" in own ? own : typeStoredColumns([own], rows, rules).columns[0]),
        list: column.name,
        letters: column.letters,
      };
    });
  });
}
