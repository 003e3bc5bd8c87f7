// From fields to a matrix: numbers and dates as they are, text as one 0/1 column for each label.
import { createMatrix, type Matrix } from "../numerics/matrix.js";
import { Refusal } from "../refusal.js";
import type { Labels } from "../table/labels.js";
import { lookalikeLabels } from "../table/read-labels.js";
import { type Column, refusalAtRow, type Table } from "../table/table.js";
import { counted, formatCount, listedInQuotes, quoted } from "../wording.js";

/** A column in use, as numbers or as labels. */
export type Field =
  | { readonly column: Column; readonly values: Float64Array; readonly labels?: undefined }
  | { readonly column: Column; readonly labels: Labels; readonly values?: undefined };

/** Some rows of one table, and its field for each variable. */
export interface Selection {
  readonly table: Table;
  readonly fields: readonly Field[];
  readonly rows: Int32Array;
}

/** How one variable becomes columns of the matrix. */
export interface Coding {
  readonly column: Column;
  /** For text, the label that each 0/1 column stands for. */
  readonly levels?: readonly string[];
}

const MOST_CODED_LEVELS = 1000;
const MOST_ENTRIES = 2 ** 29;

/** Text is coded by the labels that the selected rows have, in order of first appearance. Only a distance that `seesCoding` is told of it. */
export function chooseCodings(
  selections: readonly Selection[],
  warn: (message: string) => void,
  seesCoding = true,
): Coding[] {
  const rowCount = selections.reduce((sum, { rows }) => sum + rows.length, 0);
  return selections[0].fields.map(({ column, labels }, index) => {
    if (!labels) return { column };
    const found = new Set<string>();
    for (const { fields, rows } of selections) {
      const { levels, codes } = fields[index].labels ?? labels;
      for (let i = 0; i < rows.length && found.size <= MOST_CODED_LEVELS; i++) found.add(levels[codes[rows[i]]]);
    }
    const levels = [...found];
    const name = quoted(column.name);
    if (levels.length > MOST_CODED_LEVELS || (levels.length === rowCount && rowCount > 2)) {
      const count =
        levels.length === rowCount ? "a different label in every row" : `over ${formatCount(MOST_CODED_LEVELS)} labels`;
      throw new Refusal(
        `Column ${name} is text with ${count}, such as ${quoted(levels[0])}, so it cannot be a variable. ` +
          `Leave it out, or write its cells as plain numbers.`,
      );
    }
    if (seesCoding)
      warn(
        `Column ${name} is text, so it was one-hot coded as ${counted(levels.length, "column")} of 0 and 1, ` +
          `for ${listedInQuotes(levels)}.`,
      );
    const lookalikes = lookalikeLabels(column.name, levels);
    if (lookalikes) warn(lookalikes);
    return { column, levels };
  });
}

/** The names of the matrix's columns, such as `mass` and `sex=female`. */
export function codedNames(codings: readonly Coding[]): string[] {
  return codings.flatMap(({ column, levels }) => levels?.map((level) => `${column.name}=${level}`) ?? column.name);
}

/** The places of the matrix's columns that hold numbers, and not the 0 and 1 of a label. */
export function numericPlaces(codings: readonly Coding[]): number[] {
  return codings
    .flatMap(({ levels }) => levels?.map(() => false) ?? true)
    .flatMap((isNumber, place) => (isNumber ? place : []));
}

/** For each of the matrix's columns that holds the 0 and 1 of a label, the name of its variable. */
export function textOfColumns(codings: readonly Coding[]): (string | undefined)[] {
  return codings.flatMap(({ column, levels }) => levels?.map(() => column.name) ?? [undefined]);
}

/** The place of each text variable's last 0/1 column, which is 1 less the sum of its others. */
export function impliedPlaces(codings: readonly Coding[]): number[] {
  let end = 0;
  return codings.flatMap(({ levels }) => {
    const width = levels?.length ?? 1;
    end += width;
    return width > 1 ? end - 1 : [];
  });
}

// Filling a few rows at a time keeps them in the cache while each column is written into them.
const ROWS_AT_A_TIME = 1024;

/** The selected rows, one selection under the other. */
export function codeVariables(codings: readonly Coding[], selections: readonly Selection[]): Matrix {
  const width = codings.reduce((sum, { levels }) => sum + (levels?.length ?? 1), 0);
  const height = selections.reduce((sum, { rows }) => sum + rows.length, 0);
  if (width * height > MOST_ENTRIES) {
    throw new Refusal(
      `${counted(height, "row")} of ${counted(width, "variable")} would take more than 4 GB. Use fewer rows or --columns.`,
    );
  }
  const matrix = createMatrix(height, width);
  const entries = matrix.values;
  let top = 0;
  for (const selection of selections) {
    const { fields, rows } = selection;
    const places = codings.map((coding, index) => placesOfLevels(coding, selection, fields[index]));
    for (let start = 0; start < rows.length; start += ROWS_AT_A_TIME) {
      const end = Math.min(start + ROWS_AT_A_TIME, rows.length);
      let left = top * width;
      fields.forEach(({ values, labels }, index) => {
        if (values) for (let i = start; i < end; i++) entries[left + i * width] = values[rows[i]];
        else for (let i = start; i < end; i++) entries[left + i * width + places[index][labels.codes[rows[i]]]] = 1;
        left += codings[index].levels?.length ?? 1;
      });
    }
    top += rows.length;
  }
  return matrix;
}

/** For each of a field's labels, which of the variable's 0/1 columns it sets. */
function placesOfLevels({ column, levels }: Coding, { table, rows }: Selection, { labels }: Field): number[] {
  if (!levels || !labels) return [];
  const placeOf = new Map(levels.map((level, place) => [level, place]));
  const places = labels.levels.map((level) => placeOf.get(level) ?? -1);
  const stranger = rows.find((row) => places[labels.codes[row]] < 0);
  if (stranger === undefined) return places;
  const label = quoted(labels.levels[labels.codes[stranger]]);
  const message = `${label} in column ${quoted(column.name)} is not in the data. Use ${listedInQuotes(levels, "or")}.`;
  throw refusalAtRow(table, stranger, message, column);
}
