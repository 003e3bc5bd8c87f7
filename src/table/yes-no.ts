// A column of true and false, or of yes and no, which serves both as a variable of 1 and 0 and as labels.
import { createBuffer } from "../numerics/matrix.js";
import { quoted } from "../wording.js";
import { type PackedCells, scanCells } from "./packed-cells.js";
import { tidy } from "./spelling.js";
import type { Column } from "./table.js";

/** The word for 0, and the word for 1. */
const PAIRS = [
  ["false", "true"],
  ["no", "yes"],
];

/** Absent unless every filled cell is a word of one pair, in any letter case. */
export function readYesNoColumn(
  name: string,
  text: PackedCells,
  rows: number,
  missingCells: ReadonlySet<string>,
): Column | undefined {
  let pair: string[] | undefined;
  let values: Float64Array | undefined;
  let [missing, fits] = [0, true];
  scanCells(text, (typed, row) => {
    const cell = tidy(typed);
    if (missingCells.has(cell)) return ++missing > 0;
    const word = cell.toLowerCase();
    pair ??= PAIRS.find((words) => words.includes(word));
    const value = pair?.indexOf(word) ?? -1;
    if (value >= 0) (values ??= new Float64Array(createBuffer(8 * rows)).fill(NaN))[row] = value;
    return (fits = value >= 0);
  });
  if (!fits || !pair) return undefined;
  const notes = [`In column ${quoted(name)}, ${pair[1]} is used as 1 and ${pair[0]} as 0.`];
  return { name, type: "number", yesNo: true, missing, values, text, notes };
}

/** Whether its cells are words, which are likelier to name groups than to measure anything. */
export const holdsWords = ({ type, yesNo }: Column): boolean => type === "text" || yesNo === true;

/** Whether it holds numbers that were written as numbers. */
export const holdsQuantities = ({ type, yesNo }: Column): boolean => type === "number" && !yesNo;

/** A column of yes and no as plain labels, as it must be beside one that also has "maybe". */
export function asText(column: Column): Column {
  return column.yesNo ? { ...column, type: "text", yesNo: undefined, values: undefined, notes: undefined } : column;
}
