import { byColumn, columnOf, type Matrix } from "./matrix.js";
import { largestIndices, quantile, sum } from "./vectors.js";

/** A few rows that hold nearly all of one column's spread. */
export interface DominantRows {
  readonly column: number;
  /** The farthest first. */
  readonly rows: readonly number[];
  readonly values: readonly number[];
  /** Of the squares about the median. */
  readonly share: number;
}

const LEAST_SHARE = 0.95;

/** One row in ten up to five, and in a long table one in fifty. */
const mostRows = (rows: number) => Math.floor(Math.max(Math.min(5, rows / 10), Math.min(200, rows / 50)));

/** The columns in which one row is far enough out for `most` such rows to hold that share. One pass serves them all. */
function suspectColumns(matrix: Matrix, most: number): number[] {
  const { rows, columns, values } = matrix;
  const [totals, squares, lows, highs] = [0, 1, 2, 3].map(() => new Float64Array(columns));
  byColumn(matrix, (column, from, to) => {
    const first = values[column];
    let total = totals[column];
    let square = squares[column];
    for (let at = from; at < to; at += columns) {
      const value = values[at] - first;
      total += value;
      square += value * value;
      if (value < lows[column]) lows[column] = value;
      if (value > highs[column]) highs[column] = value;
    }
    totals[column] = total;
    squares[column] = square;
  });
  return Array.from(totals.keys()).filter((column) => {
    const centre = totals[column] / rows;
    const farthest = Math.max(highs[column] - centre, centre - lows[column]);
    return 1.25 * most * farthest ** 2 > LEAST_SHARE * (squares[column] - rows * centre ** 2);
  });
}

/** A column whose other rows do not vary at all, such as a rare flag, is not among them. */
export function dominantRows(matrix: Matrix): DominantRows[] {
  const most = mostRows(matrix.rows);
  return (most === 0 ? [] : suspectColumns(matrix, most)).flatMap((column) => {
    const values = columnOf(matrix, column);
    const median = quantile(values, 0.5);
    const squares = values.map((value) => (value - median) ** 2);
    const [total, farthest] = [sum(squares), largestIndices(squares, most + 1)];
    let [count, held] = [0, 0];
    // Rows that lie as far out as the last one that was needed belong with it.
    while (count < most && (held < LEAST_SHARE * total || squares[farthest[count]] === squares[farthest[count - 1]]))
      held += squares[farthest[count++]];
    if (
      !(held >= LEAST_SHARE * total) ||
      squares[farthest[count]] === 0 ||
      squares[farthest[count]] === squares[farthest[count - 1]]
    )
      return [];
    const rows = farthest.slice(0, count);
    return [{ column, rows, values: rows.map((row) => values[row]), share: held / total }];
  });
}
