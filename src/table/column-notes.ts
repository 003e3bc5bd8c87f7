// What to tell a user who takes a column as a variable: how it was read, and what its values give reason to suspect.
import type { Message } from "../message.js";
import { remedied } from "../remedy.js";
import { counted, formatNumber, listed, quoted } from "../wording.js";
import { suspectedCodes } from "./missing-codes.js";
import { type Column, lineOf, type Table } from "./table.js";
import { holdsQuantities } from "./yes-no.js";

// What R and other programs call a column that had no name. R's second such column is X.1.
const R_NAMELESS = /^X(?:\.\d+)?$/;
const NAMELESS = /^(?:X1|V1|Var1|_c0|field1|Column1)$/;
const FEWEST_ROW_NUMBERS = 5;
const LINES_NAMED = 5;

function codesNote(table: Table, name: string, values: Float64Array): Message[] {
  const found = suspectedCodes(values);
  if (!found) return [];
  const { codes, low, high } = found;
  const lines: string[] = [];
  values.forEach((value, row) => codes.includes(value) && lines.push(`line ${lineOf(table, row)}`));
  return [
    remedied(
      `Column ${quoted(name)} has ${listed(codes.map(String), "or")} in ${counted(lines.length, "row")} (${listed(lines, "and", LINES_NAMED)}), ` +
        `while its other values run from ${formatNumber(low, 6)} to ${formatNumber(high, 6)}. Used as a number, such a code can act as an outlier and decide the result. ` +
        "If it means that nothing was recorded,",
      { reading: { missing: codes.map(String) } },
    ),
  ];
}

/** Rows that were picked from a larger table keep their numbers, with gaps, and after sorting in any order. */
function rowNumbersNote({ columns }: Table, name: string, values: Float64Array): Message[] {
  const isFromR = R_NAMELESS.test(name) && columns.slice(0, 3).some((column) => column.name === name);
  if (!isFromR && !(NAMELESS.test(name) && columns[0].name === name)) return [];
  if (values.length < FEWEST_ROW_NUMBERS || !values.every((value) => Number.isInteger(value) && value >= 0)) return [];
  const rises = values.every((value, row) => row === 0 || value > values[row - 1]);
  const isShuffled =
    isFromR && !columns.some((column) => column.name === "Y") && new Set(values).size === values.length;
  if (!rises && !isShuffled) return [];
  return [
    remedied(
      `Column ${quoted(name)} may hold old row numbers: its whole numbers ${rises ? "only rise" : "all differ"}, and programs give that name to a ` +
        `column that had none. In a sorted file they alone make a test reject. If they measure nothing,`,
      { steps: { exclude: [name] } },
    ),
  ];
}

export function notesOn(table: Table, column: Column): Message[] {
  const { name, values, notes = [] } = column;
  if (!values || column.holdsPlaces || !holdsQuantities(column)) return [...notes];
  return [...notes, ...codesNote(table, name, values), ...rowNumbersNote(table, name, values)];
}
