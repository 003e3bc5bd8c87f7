// One file as a square matrix, with or without the nodes' names along its top and its side.
import { messageOf } from "../../message.js";
import { Refusal } from "../../refusal.js";
import { tidy } from "../../table/spelling.js";
import { cellsOf, type Column, refusalAtRow, type Table } from "../../table/table.js";
import { counted, quoted } from "../../wording.js";

export interface Adjacency {
  readonly table: Table;
  /** In the order of the rows. Without names they are numbered from 1. */
  readonly nodes: readonly string[];
  /** Row after row, with the columns in the order of the rows. */
  readonly values: Float64Array;
}

// Correlations that were computed twice, in 32 bits, differ by about this share of the largest.
const ROUNDING = 1e-6;

const slackAmong = (values: Float64Array) =>
  ROUNDING * values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);

/** The columns that hold the values, if they make a square of numbers. */
export function squareOf({ rows, columns }: Table): readonly Column[] | undefined {
  const square = columns.length === rows + 1 ? columns.slice(1) : columns;
  const isNumeric = ({ type, missing }: Column) => type === "number" || missing === rows;
  return rows > 1 && square.length === rows && square.every(isNumeric) ? square : undefined;
}

function namesOf(table: Table, square: readonly Column[]) {
  const top = table.reading?.header === false ? undefined : square.map(({ name }) => tidy(name));
  const side = square.length < table.columns.length ? cellsOf(table.columns[0]).map(tidy) : undefined;
  const nodes = side ?? top ?? square.map((_, node) => String(node + 1));
  return { nodes, top: top ?? nodes };
}

export function readAdjacency(table: Table): Adjacency {
  const square = squareOf(table);
  if (!square) {
    throw new Refusal(
      `${table.name} has ${counted(table.rows, "row")} and ${counted(table.columns.length, "column")}, and is no square of numbers as an adjacency ` +
        "matrix is. Only its first row and column may hold names. If its first row was misread, pass --header or --no-header.",
    );
  }
  const { nodes, top } = namesOf(table, square);
  const unmatched = new Map(top.map((name, place) => [name, square[place]]));
  const size = nodes.length;
  const values = new Float64Array(size * size);
  nodes.forEach((name, to) => {
    const column = unmatched.get(name);
    if (!column)
      throw refusalAtRow(
        table,
        to,
        `the row ${quoted(name)} has no column of its own. Name the rows and the columns alike.`,
      );
    unmatched.delete(name);
    // Fisher's z is infinite on the diagonal.
    if (column.fault && column.fault.row !== to) throw refusalAtRow(table, column.fault.row, messageOf(column.fault));
    for (let from = 0; from < size; from++) values[from * size + to] = column.values?.[from] ?? NaN;
  });
  return completed({ table, nodes, values });
}

/** Mirrors a triangle whose other half is blank, evens out rounding, and refuses any other blank off the diagonal. */
function completed(matrix: Adjacency): Adjacency {
  const { table, nodes, values } = matrix;
  const size = nodes.length;
  const isBlank = (side: number) =>
    values.every((value, at) => Math.sign((at % size) - Math.floor(at / size)) !== side || Number.isNaN(value));
  const isTriangle = isBlank(1) || isBlank(-1);
  // Counts are exact, however large.
  const slack = values.some((value) => Math.abs(value % 1) > 0) ? slackAmong(values) : 0;
  for (let from = 0; from < size; from++) {
    values[from * size + from] ||= 0;
    for (let to = from + 1; to < size; to++) {
      const [upper, lower] = [values[from * size + to], values[to * size + from]];
      const known = Number.isNaN(upper) ? lower : upper;
      if (Number.isNaN(isTriangle ? known : upper + lower)) {
        const [row, column] = Number.isNaN(upper) ? [from, to] : [to, from];
        throw refusalAtRow(
          table,
          row,
          `the edge to ${quoted(nodes[column])} has no value. Fill it in, with 0 for no edge.`,
        );
      }
      if (isTriangle || Math.abs(upper - lower) <= slack) values[from * size + to] = values[to * size + from] = known;
    }
  }
  return matrix;
}

/** Whether nothing else is likely: a table of measurements can be square too, but has neither of these marks. */
export function isPlainlyAdjacency(table: Table): boolean {
  const square = squareOf(table);
  if (!square || table.rows < 3) return false;
  const { nodes, top } = namesOf(table, square);
  if (square.length < table.columns.length && top !== nodes) return nodes.every((name) => top.includes(name));
  const at = (row: number, column: number) => square[column].values?.[row] ?? NaN;
  const slack = slackAmong(square[0].values ?? new Float64Array());
  return nodes.every((_, node) => !(Math.abs(at(0, node) - at(node, 0)) > slack));
}
