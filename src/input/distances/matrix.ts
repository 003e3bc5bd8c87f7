// A table as a matrix of distances between labelled rows.
import { createMatrix, type Matrix } from "../../numerics/matrix.js";
import { extent } from "../../numerics/vectors.js";
import { Refusal } from "../../refusal.js";
import { tidy } from "../../table/spelling.js";
import { cellsOf, type Column, refusalAtRow, type Table } from "../../table/table.js";
import { formatNumber, listedInQuotes, quoted } from "../../wording.js";

export interface DistanceMatrix {
  readonly matrix: Matrix;
  /** Each label's place in it, from 1. */
  readonly placeOf: ReadonlyMap<string, number>;
}

// The share of the largest cell that a file's rounding may account for.
const ROUNDING = 1e-6;

/** The labels of a table's rows: its first column, as text. */
export const rowLabelsOf = ({ columns }: Table): string[] => cellsOf(columns[0]).map(tidy);

function placesOf(table: Table, labels: readonly string[]): Map<string, number> {
  const placeOf = new Map<string, number>();
  labels.forEach((label, row) => {
    if (placeOf.has(label))
      throw refusalAtRow(table, row, `the label ${quoted(label)} is repeated. Give each row of the distances its own.`);
    placeOf.set(label, row + 1);
  });
  return placeOf;
}

/** The columns of distances, in the order of the rows. */
function columnsByLabel(table: Table, placeOf: ReadonlyMap<string, number>): Column[] {
  const byName = new Map(table.columns.slice(1).map((column) => [tidy(column.name), column]));
  const strangers = [...byName.keys()].filter((name) => !placeOf.has(name));
  const lacking = [...placeOf.keys()].filter((label) => !byName.has(label));
  if (strangers.length + lacking.length === 0) return Array.from(placeOf.keys(), (label) => byName.get(label)!);
  const faults = [
    lacking.length > 0 && `the header lacks ${listedInQuotes(lacking, "and", 5)}`,
    strangers.length > 0 && `the first column lacks ${listedInQuotes(strangers, "and", 5)}`,
  ];
  throw new Refusal(
    `The labels in the header of ${table.name} are not those of its rows: ${faults.filter(Boolean).join(", and ")}. ` +
      "--table distances takes a square matrix with the same labels, each once, in its first column and in its header.",
  );
}

const nameCell = (from: string, to: string) => `the distance from ${quoted(from)} to ${quoted(to)}`;

function readCells(table: Table, labels: readonly string[], columns: readonly Column[]): Matrix {
  const side = labels.length;
  const matrix = createMatrix(side, side);
  columns.forEach((column, j) => {
    const values =
      column.type === "number"
        ? column.values!
        : Float64Array.from(cellsOf(column), (cell) => (tidy(cell) ? Number(cell) : NaN));
    const row = values.findIndex((value) => !(value >= 0 && value < Infinity));
    if (row >= 0) {
      const cell = tidy(cellsOf(column)[row]);
      const fault = values[row] < 0 ? `is negative: ${cell}` : cell ? `is no number: ${quoted(cell)}` : "is empty";
      throw refusalAtRow(
        table,
        row,
        `${nameCell(labels[row], labels[j])} ${fault}. Give every cell a number, 0 or more.`,
        column,
      );
    }
    // As its transpose, which is quicker to fill.
    matrix.values.set(values, j * side);
  });
  return matrix;
}

/** Takes the mean of each cell and its mirror image, once they agree. */
function symmetrize(table: Table, labels: readonly string[], { rows: side, values }: Matrix): void {
  const slack = ROUNDING * extent(values)[1];
  for (let i = 0; i < side; i++) {
    if (values[i * side + i] > slack) {
      const cause = `the diagonal must be 0, but the distance from ${quoted(labels[i])} to itself is ${formatNumber(values[i * side + i], 7)}.`;
      throw refusalAtRow(table, i, `${cause} If these are similarities, turn them into distances first.`);
    }
    values[i * side + i] = 0;
    for (let j = 0; j < i; j++) {
      const [there, back] = [values[j * side + i], values[i * side + j]];
      if (Math.abs(there - back) > slack) {
        const cause = `${nameCell(labels[i], labels[j])} is ${formatNumber(there, 7)}, and the way back ${formatNumber(back, 7)}`;
        throw refusalAtRow(table, i, `the matrix is not symmetric: ${cause}. Make the two equal.`);
      }
      values[i * side + j] = values[j * side + i] = (there + back) / 2;
    }
  }
}

// A study builds its input from the same table many times.
const known = new WeakMap<Table, DistanceMatrix>();

/** Refuses a table that is no matrix of distances, and names the labels at fault. */
export function readDistanceMatrix(table: Table): DistanceMatrix {
  let read = known.get(table);
  if (read) return read;
  const labels = rowLabelsOf(table);
  const placeOf = placesOf(table, labels);
  const matrix = readCells(table, labels, columnsByLabel(table, placeOf));
  symmetrize(table, labels, matrix);
  known.set(table, (read = { matrix, placeOf }));
  return read;
}
