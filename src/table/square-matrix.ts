// Tells a matrix of distances or similarities between the rows from a table of measurements.
import { tidy } from "./spelling.js";
import { cellsOf, type Column, type Table } from "./table.js";
import { holdsQuantities } from "./yes-no.js";

const FEWEST_ROWS = 4;

/** Symmetric as far as rounding allows, with one value all along the diagonal. A half that is left empty agrees. */
function diagonalOf(columns: readonly Column[]): number | undefined {
  const diagonal = columns[0].values![0];
  const agree = (a: number, b: number) => !(Math.abs(a - b) > 1e-3 * Math.max(Math.abs(a), Math.abs(b)));
  const isSymmetric = columns.every(
    ({ values }, i) =>
      Math.abs(values![i] - diagonal) < 1e-6 &&
      columns.every((other, j) => j >= i || agree(values![j], other.values![i])),
  );
  return isSymmetric && columns.some(({ values }) => Math.abs(values![0] - diagonal) >= 1e-6) ? diagonal : undefined;
}

/** What a table's square part holds, if it has one. Its columns are named after the rows, or stand together at one end. */
export function squarePartOf({ rows, columns }: Table): "distances" | "similarities" | undefined {
  if (rows < FEWEST_ROWS || columns.length < rows) return undefined;
  const numeric = columns.filter(holdsQuantities);
  const byName = new Map(numeric.map((column) => [column.name, column]));
  const named = cellsOf(columns[0]).flatMap((cell) => byName.get(tidy(cell)) ?? []);
  const [diagonal] = [named, numeric.slice(-rows), numeric.slice(0, rows)]
    .filter(({ length }) => length === rows)
    .flatMap((square) => diagonalOf(square) ?? []);
  return diagonal === undefined ? undefined : Math.abs(diagonal) < 1e-6 ? "distances" : "similarities";
}

/** A matrix is no longer square once rows are left out, so it is detected before. */
export function withSquarePartMarked(table: Table): Table {
  const squarePart = squarePartOf(table);
  return squarePart ? { ...table, squarePart } : table;
}
